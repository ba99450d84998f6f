import type { UntypedHandleCall } from "@grpc/grpc-js";
import { badInput } from "../../core/errors.ts";
import type { Finding } from "../../core/logic/explanations.ts";
import { CLASS_RELATIONS, type Document, readStrategy } from "../../core/logic/questions.ts";
import { USUAL_ELEMENTS } from "../../core/logic/why-not.ts";
import type * as wire from "../../proto/generated/ontofed/v1/coordinator.ts";
import { hierarchyBatches, membershipBatches, nameBatches, solutionBatches, valueBatches } from "./batches.ts";
import { listing, plain, question } from "./calls.ts";
import type { Dispatcher } from "./dispatcher.ts";

type Methods = Record<keyof wire.CoordinatorServiceDefinition["methods"], UntypedHandleCall>;

export function coordinatorMethods(dispatcher: Dispatcher): Methods {
  const isCommon = (iri: string): boolean => dispatcher.manifest.ownerOf(iri) === undefined;
  return {
    describe: plain<wire.DescribeRequest, wire.DescribeResponse>(async () => ({
      manifestDigest: dispatcher.manifest.digest,
      standalone: dispatcher.manifest.standalone,
      prefixes: Object.fromEntries(dispatcher.manifest.prefixes),
      components: dispatcher.manifest.components.map(({ name }) => name),
    })),
    status: plain<wire.StatusRequest, wire.StatusResponse>(({ nodesOnly }) =>
      dispatcher.status(nodesOnly ? "nodes" : "all"),
    ),
    check: question<wire.CheckRequest, wire.CheckResponse>(dispatcher, async (_, questions, context) => {
      await questions.join(context);
      return {};
    }),
    consistent: question<wire.ConsistentRequest, wire.ConsistentResponse>(
      dispatcher,
      async (_, questions, context) => ({
        consistent: await questions.consistent(context),
      }),
    ),
    satisfiable: question<wire.SatisfiableRequest, wire.SatisfiableResponse>(
      dispatcher,
      async ({ expression }, questions, context) => ({
        satisfiable: await questions.satisfiable(expression, context),
      }),
    ),
    entails: question<wire.EntailsRequest, wire.EntailsResponse>(dispatcher, async (request, questions, context) => ({
      entailed: await questions.entails(conclusionOf(request), context),
    })),
    classify: listing<wire.ClassifyRequest, wire.ClassifyResponse>(
      dispatcher,
      { classes: [] },
      async ({ all, onlyNew, members }, questions, context) => {
        const entries = await questions.classify({ all, onlyNew, members }, context);
        return hierarchyBatches(entries, isCommon).map((classes) => ({ classes }));
      },
    ),
    classifyProperties: listing<wire.ClassifyPropertiesRequest, wire.ClassifyPropertiesResponse>(
      dispatcher,
      { objectProperties: [], dataProperties: [] },
      async ({ all, onlyNew }, questions, context) => {
        const found = await questions.classifyProperties({ all, onlyNew }, context);
        return [
          ...hierarchyBatches(found.objectProperties, () => false).map((objectProperties) => ({ objectProperties })),
          ...hierarchyBatches(found.dataProperties, () => false).map((dataProperties) => ({ dataProperties })),
        ];
      },
    ),
    realize: listing<wire.RealizeRequest, wire.RealizeResponse>(
      dispatcher,
      { individuals: [] },
      async ({ all, onlyNew, members }, questions, context) => {
        const memberships = await questions.realize({ all, onlyNew, members }, context);
        return membershipBatches(memberships).map((individuals) => ({ individuals }));
      },
    ),
    propertyValues: listing<wire.PropertyValuesRequest, wire.PropertyValuesResponse>(
      dispatcher,
      { values: [] },
      async ({ onlyNew }, questions, context) => {
        const found = await questions.propertyValues({ all: true, onlyNew }, context);
        return valueBatches(found).map((values) => ({ values }));
      },
    ),
    instances: listing<wire.InstancesRequest, wire.InstancesResponse>(
      dispatcher,
      { instances: [] },
      async ({ expression }, questions, context) => {
        const names = await questions.instances(expression, context);
        return nameBatches(names).map((instances) => ({ instances }));
      },
    ),
    relatedClasses: listing<wire.RelatedClassesRequest, wire.RelatedClassesResponse>(
      dispatcher,
      { classes: [] },
      async (request, questions, context) => {
        const relation = CLASS_RELATIONS.find((each) => each === request.relation);
        if (!relation)
          throw badInput(`"${request.relation}" is not a relation. Choose from ${CLASS_RELATIONS.join(", ")}.`);
        const names = await questions.relatedClasses(request.expression, relation, request.all, context);
        return nameBatches(names).map((classes) => ({ classes }));
      },
    ),
    query: listing<wire.QueryRequest, wire.QueryResponse>(
      dispatcher,
      { solutions: undefined },
      async ({ query, strategy, asFound }, questions, context, { rows }) => {
        const rest = await questions.query(query, readStrategy(strategy), context, asFound ? rows : undefined);
        return solutionBatches(rest, !rows.hasBegun);
      },
    ),
    contains: question<wire.ContainsRequest, wire.ContainsResponse>(
      dispatcher,
      async ({ first, second }, questions, context) => ({
        contained: await questions.contains(first, second, context),
      }),
    ),
    motion: listing<wire.MotionRequest, wire.MotionResponse>(
      dispatcher,
      { solutions: undefined },
      async ({ atom }, questions, context) => solutionBatches(await questions.motion(atom, context)),
    ),
    relate: question<wire.RelateRequest, wire.RelateResponse>(
      dispatcher,
      async ({ first, second }, questions, context) => {
        const { system, relations } = await questions.relate(first, second, context);
        return { system, relations: [...relations] };
      },
    ),
    whyNot: question<wire.WhyNotRequest, wire.WhyNotResponse>(dispatcher, async (request, questions, context) => {
      const found = await questions.whyNot(conclusionOf(request), request.most || USUAL_ELEMENTS, context);
      return { entailed: !found, counterExample: found as wire.CounterExampleItem | undefined };
    }),
    explain: listing<wire.ExplainRequest, wire.ExplainResponse>(
      dispatcher,
      { findings: [], found: undefined },
      async (request, questions, context, { once: sendNow }) => {
        const conclusion = request.conclusion && conclusionOf(request);
        const onFound = request.asFound ? (found: Finding) => sendNow({ found: found as wire.FindingItem }) : undefined;
        const findings = await questions.explain(conclusion, request.most || 1, context, onFound);
        return findings.map((finding) => ({ findings: [finding as wire.FindingItem] }));
      },
    ),
  };
}

function conclusionOf({ conclusion }: wire.EntailsRequest): string | Document {
  if (!conclusion) throw badInput("give an axiom or a document");
  if (conclusion.$case === "axiom") return conclusion.value;
  return { name: conclusion.value.name || "conclusions", bytes: conclusion.value.content };
}
