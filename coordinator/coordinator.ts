import { badInput, noAnswer, OntofedError } from "../core/errors.ts";
import type { Manifest } from "../core/federation/model.ts";
import { type Finding, type OnFound, oneByOne, withoutRepeats } from "../core/logic/explanations.ts";
import type { Optimisation } from "../core/logic/optimisations.ts";
import type {
  ClassRelation,
  Document,
  HierarchyEntry,
  ListingOptions,
  Membership,
  PropertyHierarchy,
  PropertyValue,
  QuestionContext,
  Questions,
  Relations,
  Solutions,
  Strategy,
} from "../core/logic/questions.ts";
import type { Iri } from "../core/logic/terms.ts";
import type { CounterExample } from "../core/logic/why-not.ts";
import type { Bus } from "../core/transport/bus.ts";
import { untilAborted } from "../core/transport/failures.ts";
import type { RowStream } from "./query/row-stream.ts";
import { follows, readClaim } from "./questions/entailment.ts";
import { readExpression } from "./questions/expression.ts";
import { listClasses, listMemberships } from "./questions/listings.ts";
import { isAnySatisfiable, type Suppose, withSpecialNames } from "./questions/satisfiability.ts";
import { SessionLost } from "./rounds/node-link.ts";
import { throwIfAborted } from "./rounds/waiting.ts";
import { Prover } from "./session/prover.ts";
import { NO_SUPPOSITIONS, Session, type Suppositions } from "./session/session.ts";

/** How often a question starts again because a node has forgotten its session. */
const MOST_RESTARTS = 3;

type Task<Result> = (prover: Prover, suppose: Suppose) => Promise<Result>;

/** Answers questions about a federation. It sees the manifest and what the nodes send, and never their files. */
export class Coordinator implements Questions {
  private readonly manifest: Manifest;
  private readonly bus: Bus;
  private readonly disabled: readonly Optimisation[];
  private readonly sessions = new Set<Session>();
  private current: Session | undefined;
  /** The session that the first of its own may take over from. */
  private earlier: Session | undefined;
  private closed = false;

  /** `earlier` serves other versions of the same nodes, and must stay open until this one has joined. */
  constructor(manifest: Manifest, bus: Bus, disabled: readonly Optimisation[] = [], earlier?: Coordinator) {
    this.earlier = earlier?.current ?? earlier?.earlier;
    this.manifest = manifest;
    this.bus = bus;
    this.disabled = disabled;
  }

  /** A coordinator for later versions could take over a model from it. */
  get hasIdleModel(): boolean {
    return (this.current?.idleModels.length ?? 0) > 0;
  }

  async join(context: QuestionContext): Promise<void> {
    await this.ask(context, async () => undefined).catch((error: unknown) => {
      // Parameters come with the questions, and compiling has to wait for them.
      if (!this.current?.lacksParameters) throw error;
    });
  }

  /** Once it has joined: for each member of a shared domain, the id of its domain's assembly. */
  get assemblies(): readonly string[] {
    return this.current?.publicFacts?.assemblies ?? [];
  }

  consistent(context: QuestionContext): Promise<boolean> {
    return this.ask(context, (prover) => prover.isConsistent());
  }

  satisfiable(text: string, context: QuestionContext): Promise<boolean> {
    return this.recall(["satisfiable", text], context, async (prover, suppose) => {
      const { expression, owners } = await readExpression(prover, text);
      return !(await warnIfVacuous(prover, !(await isAnySatisfiable(prover, suppose, [expression], owners))));
    });
  }

  entails(conclusion: string | Document, context: QuestionContext): Promise<boolean> {
    return this.recall(["entails", keyOf(conclusion)], context, async (prover, suppose) =>
      warnIfVacuous(prover, await follows(prover, suppose, await readClaim(prover, conclusion))),
    );
  }

  async explain(
    conclusion: string | Document | undefined,
    most: number,
    context: QuestionContext,
    onFound?: OnFound,
  ): Promise<Finding[]> {
    const { explain } = await import("./explanation/findings.ts");
    const deliver = onFound && withoutRepeats(onFound);
    const task: Task<Finding[]> = (prover, suppose) => explain(prover, suppose, conclusion, most, deliver);
    const findings = await this.recall(["explain", keyOf(conclusion), most], context, task);
    // A remembered answer comes all at once.
    if (deliver) oneByOne(findings).forEach(deliver);
    return structuredClone(findings);
  }

  async whyNot(
    conclusion: string | Document,
    most: number,
    context: QuestionContext,
  ): Promise<CounterExample | undefined> {
    const { whyNot } = await import("./explanation/why-not/why-not.ts");
    const task: Task<CounterExample | undefined> = async (prover, suppose) => {
      const counterExample = await whyNot(prover, suppose, conclusion, most);
      await warnIfVacuous(prover, !counterExample);
      return counterExample;
    };
    return structuredClone(await this.recall(["why not", keyOf(conclusion), most], context, task));
  }

  classify(options: ListingOptions, context: QuestionContext): Promise<HierarchyEntry[]> {
    return this.recall(["classify", options], context, (prover) => listClasses(prover, options));
  }

  async classifyProperties(options: ListingOptions, context: QuestionContext): Promise<PropertyHierarchy> {
    const { listProperties } = await import("./questions/property-hierarchy.ts");
    return this.recall(["properties", options], context, (prover, suppose) => listProperties(prover, suppose, options));
  }

  realize(options: ListingOptions, context: QuestionContext): Promise<Membership[]> {
    return this.recall(["realize", options], context, (prover) => listMemberships(prover, options));
  }

  async propertyValues(options: ListingOptions, context: QuestionContext): Promise<PropertyValue[]> {
    const { listPropertyValues } = await import("./retrieval/listings.ts");
    return this.recall(["values", options], context, (prover, suppose) => listPropertyValues(prover, suppose, options));
  }

  async instances(text: string, context: QuestionContext): Promise<Iri[]> {
    const { listInstances } = await import("./retrieval/listings.ts");
    return this.recall(["instances", text], context, async (prover, suppose) => {
      const { expression, owners } = await readExpression(prover, text);
      return listInstances(prover, suppose, expression, owners);
    });
  }

  async relatedClasses(text: string, relation: ClassRelation, all: boolean, context: QuestionContext): Promise<Iri[]> {
    const { listRelatedClasses } = await import("./questions/related-classes.ts");
    return this.recall([relation, text, all], context, async (prover, suppose) => {
      const { expression, owners } = await readExpression(prover, text);
      return withSpecialNames(prover, suppose, [expression], (own) =>
        listRelatedClasses(own, expression, owners, relation, all),
      );
    });
  }

  /** The answer lacks the rows that have gone to the `stream`. */
  async query(
    text: string,
    strategy: Strategy | undefined,
    context: QuestionContext,
    stream?: RowStream,
  ): Promise<Solutions> {
    const { answerQuery } = await import("./query/answer.ts");
    const task: Task<Solutions> = (prover, suppose) => answerQuery(prover, suppose, text, strategy, stream);
    const mayVary = stream !== undefined || /\b(rand|now|(str)?uuid)\s*[(#]/i.test(text);
    return copyOf(await (mayVary ? this.ask(context, task) : this.recall(["query", text, strategy], context, task)));
  }

  async contains(first: string, second: string, context: QuestionContext): Promise<boolean> {
    const { isContained } = await import("./query/containment.ts");
    return this.recall(["contains", first, second], context, async (prover, suppose) =>
      warnIfVacuous(prover, await isContained(prover, suppose, first, second)),
    );
  }

  async motion(atom: string, context: QuestionContext): Promise<Solutions> {
    const { manifest, bus } = this;
    const { askFederation, askTheory } = await import("./motion/question.ts");
    if (!(manifest.standalone && manifest.motion)) return this.ask(context, (prover) => askFederation(prover, atom));
    const { Oracle } = await import("./session/oracle.ts");
    return askTheory(new Oracle(manifest, bus), atom, context);
  }

  async relate(first: string, second: string, context: QuestionContext): Promise<Relations> {
    const { relate } = await import("./questions/relate.ts");
    const task: Task<Relations> = (prover, suppose) => relate(prover, suppose, first, second);
    return structuredClone(await this.recall(["relate", first, second], context, task));
  }

  /** Runs a task of the caller's own in the current session, and remembers nothing of it. */
  inspect<Result>(context: QuestionContext, task: Task<Result>): Promise<Result> {
    return this.ask(context, task);
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.sessions].map((session) => this.end(session)));
  }

  /** As `ask`, but the session remembers the answer. Callers must not change it. */
  private recall<Result>(question: readonly unknown[], context: QuestionContext, task: Task<Result>): Promise<Result> {
    if (this.disabled.includes("answerCache")) return this.ask(context, task);
    return this.ask(context, task, JSON.stringify([question, context.strict, context.parameters]));
  }

  private async ask<Result>(context: QuestionContext, task: Task<Result>, key?: string): Promise<Result> {
    for (let restarts = 0; ; restarts++) {
      if (!this.current?.fits(context.parameters)) {
        if (this.current) this.retire(this.current);
        this.current = this.begin(NO_SUPPOSITIONS, context, this.earlier);
        this.earlier = undefined;
      }
      try {
        const session = this.current;
        const work = (own: QuestionContext): Promise<Result> =>
          this.use(session, own, (prover) => {
            disclose(session, own);
            return task(prover, this.supposing(own));
          });
        throwIfAborted(context.signal);
        return await (key === undefined ? work(context) : session.answers.obtain(key, context, work));
      } catch (error) {
        if (!(error instanceof SessionLost) || restarts === MOST_RESTARTS) throw error;
      }
    }
  }

  private supposing(context: QuestionContext): Suppose {
    return (suppositions, inner) => {
      const session = this.begin(suppositions, context);
      session.retired = true;
      return this.use(session, context, inner);
    };
  }

  private begin(suppositions: Suppositions, context: QuestionContext, earlier?: Session): Session {
    throwIfAborted(context.signal);
    if (this.closed) throw noAnswer("the coordinator has closed");
    const session = new Session(this.manifest, this.bus, this.disabled, suppositions, context, earlier);
    this.sessions.add(session);
    return session;
  }

  private async use<Result>(
    session: Session,
    context: QuestionContext,
    task: (prover: Prover) => Promise<Result>,
  ): Promise<Result> {
    const prover = new Prover(session, context);
    const work = session.ready.then(() => task(prover)).finally(() => prover.finish());
    session.users++;
    try {
      return await untilAborted(work, context.signal);
    } catch (error) {
      // A node that failed or was lost may have done half of something.
      const isNodeAtFault = !context.signal.aborted && !(error instanceof OntofedError && error.code !== "no-answer");
      if (isNodeAtFault || (!session.isReady && !context.signal.aborted)) session.retired = true;
      throw error;
    } finally {
      // With nobody waiting for it, a session that is still joining is stopped too.
      if (--session.users === 0 && (session.retired || !session.isReady)) void this.end(session);
    }
  }

  private retire(session: Session): void {
    session.retired = true;
    if (session.users === 0) void this.end(session);
  }

  private async end(session: Session): Promise<void> {
    if (this.sessions.delete(session)) await session.close();
  }
}

/** An inconsistent source entails everything, and whoever hears "yes" for that reason must be told. */
async function warnIfVacuous(prover: Prover, isEntailed: boolean): Promise<boolean> {
  if (isEntailed && !(await prover.isConsistent()))
    prover.context.warn("the source is inconsistent: it has no model, so everything follows from it");
  return isEntailed;
}

function keyOf(conclusion: string | Document | undefined): unknown {
  return typeof conclusion === "object"
    ? [conclusion.name, Buffer.from(conclusion.bytes).toString("latin1")]
    : conclusion;
}

function copyOf(solutions: Solutions): Solutions {
  return { ...solutions, variables: [...solutions.variables], rows: solutions.rows.map((row) => [...row]) };
}

function disclose({ unused, warnings }: Session, context: QuestionContext): void {
  if (context.strict && unused.length > 0) throw badInput(unused.join("\n"));
  for (const warning of new Set([...unused, ...warnings])) context.warn(warning);
}
