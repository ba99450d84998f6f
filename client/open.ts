import { badInput, noAnswer } from "../core/errors.ts";
import type { Difference } from "../core/logic/differences.ts";
import type { Parameters } from "../core/logic/motion.ts";
import {
  type ClassRelation,
  type Document,
  emptyStatistics,
  type ListingOptions,
  type QuestionContext,
  readStrategy,
} from "../core/logic/questions.ts";
import { USUAL_ELEMENTS } from "../core/logic/why-not.ts";
import { abortReason, onAbort, toOntofedError } from "../core/transport/failures.ts";
import type { Answer, AskOptions, Conclusion, ListOptions, OpenOptions, Reasoner } from "./api.ts";
import { readConclusions } from "./conclusions.ts";
import { connect } from "./connect.ts";
import type { Connection } from "./connection.ts";
import { sortHierarchy, sortMemberships, sortPropertyHierarchy, sortValues } from "./sorting.ts";

/** Opens an ontology file, a go-theory, a manifest or its folder, or a running coordinator at `grpc://HOST:PORT`. */
export async function open(source: string, options: OpenOptions = {}): Promise<Reasoner> {
  const inquirer = new Inquirer(options.strict ?? false, parametersOf(options));
  const { connection } = await inquirer.ask(options, async (context) => {
    const connection = await connect(requireText(source, "source"), { ...options, keepsAnnotations: true }, context);
    try {
      await connection.questions.join(context);
      return { connection };
    } catch (error) {
      await connection.close();
      throw error;
    }
  });
  return createReasoner(connection, inquirer);
}

/** What follows from the second source and not from the first, and the other way round. The options are for both. */
export async function diff(before: string, after: string, options: OpenOptions = {}): Promise<Answer & Difference> {
  const { diffSources } = await import("./diff.ts");
  return new Inquirer(options.strict ?? false, {}).ask(options, async (context) => {
    const sources = [requireText(before, "source"), requireText(after, "source")] as const;
    return (await diffSources(sources, options, context)).difference;
  });
}

function createReasoner(connection: Connection, inquirer: Inquirer): Reasoner {
  const { questions } = connection;
  let closing: Promise<void> | undefined;
  const related =
    (relation: ClassRelation): Reasoner["subclasses"] =>
    (expression, options) =>
      inquirer.ask(options, async (context) => ({
        classes: (
          await questions.relatedClasses(
            requireText(expression, "expression"),
            relation,
            options?.all ?? false,
            context,
          )
        ).toSorted(),
      }));
  return {
    subclasses: related("subclasses"),
    superclasses: related("superclasses"),
    equivalents: related("equivalents"),
    consistent: (options) =>
      inquirer.ask(options, async (context) => ({ consistent: await questions.consistent(context) })),
    satisfiable: (expression, options) =>
      inquirer.ask(options, async (context) => ({
        satisfiable: await questions.satisfiable(requireText(expression, "expression"), context),
      })),
    entails: (conclusion, options) =>
      inquirer.ask(options, async (context) => ({ entailed: await questions.entails(contentOf(conclusion), context) })),
    classify: (options) =>
      inquirer.ask(options, async (context) => ({
        classes: sortHierarchy(await questions.classify(listing(options), context)),
      })),
    classifyProperties: (options) =>
      inquirer.ask(options, async (context) =>
        sortPropertyHierarchy(await questions.classifyProperties(listing(options), context)),
      ),
    realize: (options) =>
      inquirer.ask(options, async (context) => ({
        individuals: sortMemberships(await questions.realize(listing(options), context)),
      })),
    propertyValues: (options) =>
      inquirer.ask(options, async (context) => ({
        values: sortValues(await questions.propertyValues(listing(options), context)),
      })),
    instances: (expression, options) =>
      inquirer.ask(options, async (context) => ({
        instances: (await questions.instances(requireText(expression, "expression"), context)).toSorted(),
      })),
    query: (query, options) =>
      inquirer.ask(options, (context) =>
        questions.query(requireText(query, "query"), readStrategy(options?.strategy), context),
      ),
    contains: (first, second, options) =>
      inquirer.ask(options, async (context) => ({
        contained: await questions.contains(requireText(first, "query"), requireText(second, "query"), context),
      })),
    motion: (atom, options) => inquirer.ask(options, (context) => questions.motion(requireText(atom, "atom"), context)),
    relate: (first, second, options) =>
      inquirer.ask(options, (context) =>
        questions.relate(requireText(first, "name"), requireText(second, "name"), context),
      ),
    explain: (conclusion, options) =>
      inquirer.ask(options, async (context) => ({
        findings: await questions.explain(
          conclusion === undefined ? undefined : contentOf(conclusion),
          options?.most ?? 1,
          context,
          options?.onFound,
        ),
      })),
    whyNot: (conclusion, options) =>
      inquirer.ask(options, async (context) => {
        const counterExample = await questions.whyNot(contentOf(conclusion), options?.most ?? USUAL_ELEMENTS, context);
        return counterExample ? { entailed: false, counterExample } : { entailed: true };
      }),
    close(): Promise<void> {
      inquirer.close();
      closing ??= connection.close();
      return closing;
    },
  };
}

/** Gives each question its context, and ends those that are in progress when the reasoner closes. */
class Inquirer {
  private readonly strict: boolean;
  private readonly parameters: Parameters;
  private readonly running = new Set<AbortController>();
  private closed = false;

  constructor(strict: boolean, parameters: Parameters) {
    this.parameters = parameters;
    this.strict = strict;
  }

  async ask<T>(options: AskOptions | undefined, work: (context: QuestionContext) => Promise<T>): Promise<Answer & T> {
    const { signal, onProgress } = options ?? {};
    if (this.closed) throw noAnswer("the reasoner is closed");
    if (signal?.aborted) throw abortReason(signal);
    const controller = new AbortController();
    const stopListening = signal && onAbort(signal, (reason) => controller.abort(reason));
    this.running.add(controller);
    const warnings = new Set<string>();
    const statistics = emptyStatistics();
    let rested: Pick<Answer, "versions"> = {};
    try {
      const result = await work({
        signal: controller.signal,
        strict: this.strict,
        parameters: { ...this.parameters, ...parametersOf(options) },
        statistics,
        rests(versions): void {
          rested = { versions };
        },
        warn: (message) => warnings.add(message),
        progress: (progress) => onProgress?.(progress),
      });
      return { ...result, warnings: [...warnings], statistics, ...rested };
    } catch (error) {
      throw toOntofedError(error);
    } finally {
      this.running.delete(controller);
      stopListening?.();
    }
  }

  close(): void {
    this.closed = true;
    for (const controller of this.running) controller.abort(noAnswer("the reasoner was closed"));
  }
}

function listing({ all = false, onlyNew = false }: ListOptions = {}): ListingOptions {
  return { all, onlyNew };
}

function parametersOf(options: AskOptions | undefined): Parameters {
  const entries = Object.entries(options?.parameters ?? {}).map(([name, value]) => [
    name,
    Number.isFinite(value) ? String(value) : requireText(value, `parameter ${name}, unless it is a number,`),
  ]);
  return Object.fromEntries(entries);
}

/** Callers in plain JavaScript have no compiler to tell them. */
function requireText(value: unknown, name: string): string {
  if (typeof value !== "string") throw badInput(`the ${name} must be a string`);
  return value;
}

function contentOf(conclusion: Conclusion): string | Document {
  if (typeof conclusion === "object" && conclusion !== null) {
    if ("axiom" in conclusion) return requireText(conclusion.axiom, "axiom");
    if ("file" in conclusion) return readConclusions(requireText(conclusion.file, "file"));
    if (conclusion.document?.bytes instanceof Uint8Array) return conclusion.document;
  }
  throw badInput("a conclusion is { axiom }, { file } or { document: { name, bytes } }");
}
