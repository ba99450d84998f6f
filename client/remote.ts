import { noAnswer } from "../core/errors.ts";
import { type Finding, type OnFound, oneByOne, requireCount, withoutRepeats } from "../core/logic/explanations.ts";
import type {
  ClassRelation,
  Document,
  FactKind,
  HierarchyEntry,
  ListingOptions,
  Membership,
  PropertyHierarchy,
  PropertyValue,
  QuestionContext,
  Relations,
  Solutions,
  Strategy,
  Value,
} from "../core/logic/questions.ts";
import type { Iri, Literal } from "../core/logic/terms.ts";
import { type CounterExample, requireElementCount } from "../core/logic/why-not.ts";
import { readClientCredentials } from "../core/transport/credentials.ts";
import { toOntofedError } from "../core/transport/failures.ts";
import { GrpcClient, type Pass } from "../core/transport/grpc/client.ts";
import type { Method } from "../core/transport/grpc/definition.ts";
import {
  CoordinatorServiceDefinition,
  type EntailsRequest,
  type LiteralValue,
  type PropertyValueItem,
  type QuestionOptions,
  type Report,
  type SolutionBatch,
  type SolutionValue,
  type StatusResponse,
  type WorkProgress,
} from "../proto/generated/ontofed/v1/coordinator.ts";
import type { Connection } from "./connection.ts";

const { methods } = CoordinatorServiceDefinition;

type Fields<Request> = Omit<Request, "options">;

export async function connectRemote(
  url: string,
  credentials: string | undefined,
  context: QuestionContext,
): Promise<Connection> {
  const client = new GrpcClient(CoordinatorServiceDefinition, url, readClientCredentials(credentials));
  try {
    const { standalone, prefixes } = await client.unary(methods.describe, {}, context.signal);
    const questions = new RemoteQuestions(client);
    const isCommon = (iri: Iri): boolean => questions.commonClasses.has(iri);
    const outline = { standalone, prefixes: new Map(Object.entries(prefixes)), isCommon };
    return { questions, outline, close: async () => client.close() };
  } catch (error) {
    client.close();
    throw error;
  }
}

export function fetchStatus(
  url: string,
  pass: Pass | undefined,
  signal: AbortSignal,
  nodesOnly = false,
): Promise<StatusResponse> {
  const client = new GrpcClient(CoordinatorServiceDefinition, url, pass);
  return client.unary(methods.status, { nodesOnly }, signal).finally(() => client.close());
}

class RemoteQuestions {
  readonly commonClasses = new Set<Iri>();
  private readonly client: GrpcClient;

  constructor(client: GrpcClient) {
    this.client = client;
  }

  async join(context: QuestionContext): Promise<void> {
    await this.ask(methods.check, {}, context);
  }

  async consistent(context: QuestionContext): Promise<boolean> {
    return (await this.ask(methods.consistent, {}, context)).consistent;
  }

  async satisfiable(expression: string, context: QuestionContext): Promise<boolean> {
    return (await this.ask(methods.satisfiable, { expression }, context)).satisfiable;
  }

  async entails(content: string | Document, context: QuestionContext): Promise<boolean> {
    return (await this.ask(methods.entails, { conclusion: toConclusion(content) }, context)).entailed;
  }

  async explain(
    content: string | Document | undefined,
    most: number,
    context: QuestionContext,
    onFound?: OnFound,
  ): Promise<Finding[]> {
    const conclusion = content === undefined ? undefined : toConclusion(content);
    const deliver = onFound && withoutRepeats(onFound);
    const fields = { conclusion, most: requireCount(most), asFound: deliver !== undefined };
    const batches = await this.list(methods.explain, fields, context, ({ found }) => found && deliver?.(found));
    const findings = batches.flatMap((batch) => batch.findings);
    // A coordinator of an earlier release sends nothing before the end.
    if (deliver) oneByOne(findings).forEach(deliver);
    return findings;
  }

  async whyNot(
    content: string | Document,
    most: number,
    context: QuestionContext,
  ): Promise<CounterExample | undefined> {
    const fields = { conclusion: toConclusion(content), most: requireElementCount(most) };
    return (await this.ask(methods.whyNot, fields, context)).counterExample;
  }

  async classify(options: ListingOptions, context: QuestionContext): Promise<HierarchyEntry[]> {
    const items = (await this.list(methods.classify, options, context)).flatMap((batch) => batch.classes);
    for (const { iri, common } of items) if (common) this.commonClasses.add(iri);
    return items;
  }

  async classifyProperties(options: ListingOptions, context: QuestionContext): Promise<PropertyHierarchy> {
    const batches = await this.list(methods.classifyProperties, options, context);
    return {
      objectProperties: batches.flatMap((batch) => batch.objectProperties),
      dataProperties: batches.flatMap((batch) => batch.dataProperties),
    };
  }

  async realize(options: ListingOptions, context: QuestionContext): Promise<Membership[]> {
    return (await this.list(methods.realize, options, context)).flatMap((batch) => batch.individuals);
  }

  async propertyValues(options: ListingOptions, context: QuestionContext): Promise<PropertyValue[]> {
    return (await this.list(methods.propertyValues, options, context)).flatMap((batch) => batch.values.map(toValue));
  }

  async instances(expression: string, context: QuestionContext): Promise<Iri[]> {
    return (await this.list(methods.instances, { expression }, context)).flatMap((batch) => batch.instances);
  }

  async relatedClasses(
    expression: string,
    relation: ClassRelation,
    all: boolean,
    context: QuestionContext,
  ): Promise<Iri[]> {
    return (await this.list(methods.relatedClasses, { expression, relation, all }, context)).flatMap(
      (batch) => batch.classes,
    );
  }

  async query(query: string, strategy: Strategy | undefined, context: QuestionContext): Promise<Solutions> {
    return toSolutions(await this.list(methods.query, { query, strategy: strategy ?? "" }, context));
  }

  async contains(first: string, second: string, context: QuestionContext): Promise<boolean> {
    return (await this.ask(methods.contains, { first, second }, context)).contained;
  }

  async motion(atom: string, context: QuestionContext): Promise<Solutions> {
    return toSolutions(await this.list(methods.motion, { atom }, context));
  }

  async relate(first: string, second: string, context: QuestionContext): Promise<Relations> {
    const { system, relations } = await this.ask(methods.relate, { first, second }, context);
    return { system, relations };
  }

  private async ask<Request, Response extends { report: Report | undefined }>(
    method: Method<Request, Response>,
    fields: Fields<Request>,
    context: QuestionContext,
  ): Promise<Response> {
    const response = await this.client.unary(method, withOptions(fields, context), context.signal);
    absorb(response.report, context);
    return response;
  }

  private async list<Request, Response extends { report: Report | undefined; progress: WorkProgress | undefined }>(
    method: Method<Request, Response>,
    fields: Fields<Request>,
    context: QuestionContext,
    onResponse?: (response: Response) => void,
  ): Promise<Response[]> {
    const responses: Response[] = [];
    const listening = new AbortController();
    const signal = AbortSignal.any([context.signal, listening.signal]);
    await this.client.stream(method, withOptions(fields, context), signal, (response) => {
      if (signal.aborted) return;
      try {
        if (response.progress) context.progress(response.progress);
        else responses.push(response);
        absorb(response.report, context);
        onResponse?.(response);
      } catch (error) {
        // The caller's listener has failed, which must end its question and not its process.
        listening.abort(toOntofedError(error));
      }
    });
    if (!responses.at(-1)?.report) throw noAnswer("the coordinator's listing ended before its report");
    return responses;
  }
}

function toConclusion(content: string | Document): EntailsRequest["conclusion"] {
  return typeof content === "string"
    ? { $case: "axiom", value: content }
    : { $case: "document", value: { name: content.name, content: content.bytes } };
}

function withOptions<Request>(fields: Fields<Request>, { strict, parameters }: QuestionContext): Request {
  const options: QuestionOptions = { strict, parameters: { ...parameters } };
  return { ...fields, options } as Request;
}

/** Adds a report to the context of a question, which may span several calls. */
function absorb(report: Report | undefined, { statistics, warn, rests }: QuestionContext): void {
  for (const warning of report?.warnings ?? []) warn(warning);
  if (!report?.statistics) return;
  rests?.(report.versions);
  const { facts, nodes } = report.statistics;
  for (const count of ["runs", "rounds", "rollbacks"] as const) statistics[count] += report.statistics[count];
  for (const kind of Object.keys(facts) as FactKind[])
    statistics.facts[kind] = (statistics.facts[kind] ?? 0) + facts[kind];
  for (const [name, work] of Object.entries(nodes)) {
    statistics.nodes[name] ??= { requests: 0, bytesIn: 0, bytesOut: 0, milliseconds: 0 };
    for (const count of ["requests", "bytesIn", "bytesOut", "milliseconds"] as const) {
      statistics.nodes[name][count] += work[count];
    }
  }
}

function toValue({ subject, property, value }: PropertyValueItem): PropertyValue {
  if (!value) throw noAnswer("the coordinator sent a kind of property value that this version does not know");
  return { subject, property, value: value.$case === "individual" ? value.value : toLiteral(value.value) };
}

function toLiteral({ text, datatype, language }: LiteralValue): Literal {
  return language ? { text, datatype, language } : { text, datatype };
}

function toSolutions(responses: readonly { solutions: SolutionBatch | undefined }[]): Solutions {
  const batches = responses.flatMap(({ solutions }) => solutions ?? []);
  if (batches.length === 0) throw noAnswer("the coordinator's answer has no variables and no verdict");
  const [{ variables, holds, graph }] = batches;
  const read = ({ value }: SolutionValue): Value | null => {
    if (value?.$case === "blank") return `_:${value.value}`;
    return value?.$case === "literal" ? toLiteral(value.value) : (value?.value ?? null);
  };
  const rows = batches.flatMap((batch) => batch.rows.map(({ values }) => values.map(read)));
  return { variables, rows, ...(holds !== undefined && { holds }), ...(graph && { graph }) };
}
