import { isDeepStrictEqual } from "node:util";
import { badInput, noAnswer, OntofedError } from "../../core/errors.ts";
import { domainOf, membersOf } from "../../core/federation/domains.ts";
import { describeMissingPairs, type MissingPair, missingPairsOfSchema } from "../../core/federation/link-checks.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import type { Axiom, Statement } from "../../core/logic/axioms.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { ConceptId } from "../../core/logic/ids.ts";
import { motionIrisIn, type Parameters, parametersIn } from "../../core/logic/motion.ts";
import type { Optimisation } from "../../core/logic/optimisations.ts";
import type { QuestionContext } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { MOST_COMPONENTS } from "../../core/protocol/rounds.ts";
import type { Bus } from "../../core/transport/bus.ts";
import { type Excerpt, Phase } from "../../proto/generated/ontofed/v1/round.ts";

import { type Cite, CombinedGraph } from "../rounds/combined-graph.ts";
import { exchangeToFixpoint } from "../rounds/exchange.ts";
import { NodeLink, SessionLost } from "../rounds/node-link.ts";
import { SerialQueue } from "../rounds/waiting.ts";
import { AnswerCache } from "./answer-cache.ts";
import type { BaseModel } from "./base-model.ts";
import { gatherPublicFacts, type Owners, type PublicFacts } from "./introductions.ts";

import type { MotionFacts } from "./motion-facts.ts";
import type { Oracle } from "./oracle.ts";

/** Axioms that a question adds, in a session of its own: class axioms to every component, assertions to their subject's. */
export interface Suppositions {
  readonly axioms: readonly Statement[];
  readonly owners: Owners;
  /** Classes of those axioms. They come first among the classes that each node reports. */
  readonly probes: readonly Iri[];
  readonly selection?: Selection;
  /** Beside those that the coordinator has switched off. */
  readonly disabled?: readonly Optimisation[];
}

/** Part of the federation's axioms, which a session reasons with in place of all. */
export interface Selection {
  /** The session that has them all. */
  readonly whole: Session;
  readonly publicAxioms: readonly Axiom[];
  /** If it is given, the axioms are numbered, and it hears of those that each refutation rests on. */
  readonly cite: Cite | undefined;
  excerptFor(node: ComponentIndex): Excerpt;
  /** What a domain is told in place of its motion facts. */
  statementsFor(node: ComponentIndex, motionFacts: readonly Statement[]): Statement[];
}

export const NO_SUPPOSITIONS: Suppositions = { axioms: [], owners: {}, probes: [] };

/** Questions and updates leave concepts behind on the nodes, so a session is replaced after this many. */
const MOST_EXPRESSIONS = 100_000;
/** A long expression counts once more for every so many characters of its JSON. */
const CHARACTERS_OF_EXPRESSION = 256;
const LEAVE_MILLISECONDS = 1_000;
/** A model outlives its session. A closure of that one would keep all its answers alive. */
const UNCITED: Cite = () => undefined;

/** What the nodes have compiled. A session that takes over from another has the same. */
class Programs {
  /** What `Prover.share` keeps for as long as the schema lasts. */
  readonly shared = new Map<string, Promise<unknown>>();
  readonly registration = new SerialQueue();
  isSpoilt = false;
  graphCount = 0;
  expressionCount = 0;
}

/** The federation, compiled on its nodes for one coordinator. */
export class Session {
  readonly id: string;
  readonly manifest: Manifest;
  readonly nodes: readonly NodeLink[];
  readonly disabled: readonly Optimisation[];
  /** A round trip costs far more than a step. */
  readonly isDistant: boolean;
  readonly warnings: string[] = [];
  unused: readonly string[] = [];
  private readonly cite: Cite;
  publicFacts: PublicFacts | undefined;
  oracle: Oracle | undefined;
  motion: MotionFacts | undefined;
  /** Resolves once the nodes have compiled, registered their fillers and saturated. */
  readonly ready: Promise<void>;
  isReady = false;
  /** It takes no new questions, and is closed after its last. */
  retired = false;
  users = 0;
  consistent: boolean | undefined;
  /** It has only some of the axioms, for a test or two. */
  readonly isExcerpt: boolean;
  readonly answers = new AnswerCache();
  /** Each node's whole classification, once some question has needed it. */
  closures: readonly Closure[] | undefined;
  /** What `Prover.share` keeps. */
  readonly shared = new Map<string, Promise<unknown>>();
  readonly idleModels: BaseModel[] = [];
  private readonly stop = new AbortController();
  private readonly parameters: Parameters;
  /** Those that the axioms use, once that is known. */
  private parameterNames: readonly string[] | undefined;
  programs = new Programs();

  constructor(
    manifest: Manifest,
    bus: Bus,
    disabled: readonly Optimisation[],
    suppositions: Suppositions,
    context: QuestionContext,
    earlier?: Session,
  ) {
    // It must differ between coordinators, but need not be hard to guess.
    const id = [Date.now() / 2 ** 48, Math.random(), Math.random()].map((part) => part.toString(36).slice(2)).join("");
    this.id = id;
    this.manifest = manifest;
    this.isExcerpt = suppositions.selection !== undefined;
    const cite = suppositions.selection?.cite;
    this.cite = cite ?? UNCITED;
    // What saturation finds rests on nothing.
    this.disabled = cite ? [...disabled, "saturation"] : [...disabled, ...(suppositions.disabled ?? [])];
    this.nodes = manifest.components.map(({ name }) => new NodeLink(bus, name, id, this.stop.signal));
    this.isDistant = !bus.isLocal;
    this.parameters = context.parameters ?? {};
    const own: QuestionContext = {
      ...context,
      // Other questions may come to wait for it, so it outlives the one that began it.
      signal: this.stop.signal,
      warn: (message) => this.warnings.push(message),
      progress: (progress) => context.progress(progress),
    };
    this.ready = earlier?.canPassTo(this) ? this.succeed(earlier, bus, own) : this.join(bus, suppositions, own);
  }

  /** Whether a question with these parameters can use the session. */
  fits(parameters: Parameters = {}): boolean {
    const names = this.parameterNames ?? Object.keys({ ...parameters, ...this.parameters });
    return !this.retired && names.every((name) => parameters[name] === this.parameters[name]);
  }

  /** Its axioms use a parameter that it was not given, so it could not join. */
  get lacksParameters(): boolean {
    return this.parameterNames?.some((name) => this.parameters[name] === undefined) ?? false;
  }

  newGraph(individuals: boolean): CombinedGraph {
    return new CombinedGraph(this.nodes, ++this.programs.graphCount, individuals, this.cite, this.disabled);
  }

  /** For each domain's lead, the concept of each expression there. The other members have none. */
  prepare(expressions: readonly ClassExpression[], owners: Owners, context: QuestionContext): Promise<ConceptId[][]> {
    const { statistics } = context;
    const value = { expressionsJson: JSON.stringify(expressions), owners };
    const weight = expressions.length + Math.floor(value.expressionsJson.length / CHARACTERS_OF_EXPRESSION);
    return this.register(weight, async () => {
      const replies = await Promise.all(
        this.nodes.map((node) => node.ask({ $case: "prepare", value }, "exchanged", statistics)),
      );
      await exchangeToFixpoint(
        this.nodes,
        Phase.PHASE_REGISTER,
        statistics,
        (message) => context.warn(message),
        replies,
      );
      return replies.map((reply) => reply.concepts);
    });
  }

  /** Runs a task that adds about so many expressions to the programs. They take turns. */
  private register<Result>(count: number, task: () => Promise<Result>): Promise<Result> {
    const { programs } = this;
    programs.expressionCount += count;
    if (programs.expressionCount > MOST_EXPRESSIONS) this.retired = true;
    return programs.registration.take(async () => {
      if (programs.isSpoilt) throw new SessionLost("another question failed halfway through registering its fillers");
      try {
        return await task();
      } catch (error) {
        // Some concepts may now lack their rules. Those that were there before are whole.
        programs.isSpoilt = true;
        this.retired = true;
        throw error;
      }
    });
  }

  private canPassTo({ manifest, disabled, parameters }: Session): boolean {
    const isSound = this.isReady && !this.programs.isSpoilt && this.fits(parameters);
    return isSound && manifest === this.manifest && !disabled.includes("increments");
  }

  /** Joins afresh if more than assertions have changed, or the oracle now gives the nodes other facts. */
  private async succeed(earlier: Session, bus: Bus, context: QuestionContext): Promise<void> {
    const { amendNodes, findDifferences } = await import("./succession.ts");
    const facts = earlier.publicFacts as PublicFacts;
    const afresh = (): Promise<void> => {
      this.programs = new Programs();
      this.retired = false;
      this.warnings.length = 0;
      for (const node of this.nodes) node.assembly = "";
      return this.join(bus, NO_SUPPOSITIONS, context);
    };
    const differences = await findDifferences(this, earlier, context);
    if (differences && this.manifest.motion) await this.consultOracle(bus, facts.motionIris, context);
    if (!differences || !isDeepStrictEqual(this.motion, earlier.motion)) return afresh();
    const base = differences.every(({ fitsModel }) => fitsModel) ? earlier.idleModels.pop() : undefined;
    base?.settled?.discard(context);
    this.programs = earlier.programs;
    this.warnings.splice(0, Number.POSITIVE_INFINITY, ...earlier.warnings);
    try {
      await this.register(
        differences.reduce((sum, { size }) => sum + size, 1),
        () => amendNodes(this, differences, base, context),
      );
    } catch (error) {
      // Compiling the whole version says what is wrong with it, in the usual words.
      if (error instanceof SessionLost || (error instanceof OntofedError && error.code === "bad-input"))
        return afresh();
      throw error;
    }
    const counts = facts.counts.map((count, node) => ({ ...count, private: differences[node].privateAxioms }));
    this.publicFacts = { ...facts, counts, assemblies: this.nodes.map(({ assembly }) => assembly) };
    this.unused = earlier.unused;
    this.parameterNames = earlier.parameterNames;
    if (base) {
      const { model, steps, lacks = 0 } = base;
      model.moveTo(this.nodes);
      const hasSurplus = base.hasSurplus || differences.some(({ withdraws }) => withdraws);
      this.idleModels.push({ model, steps, lacks: lacks + 1, hasSurplus });
    }
    this.isReady = true;
  }

  async close(): Promise<void> {
    this.retired = true;
    this.stop.abort(noAnswer("the coordinator has closed"));
    const signal = AbortSignal.timeout(LEAVE_MILLISECONDS);
    await Promise.all(this.nodes.map((node) => node.leave(signal)));
  }

  private async join(bus: Bus, suppositions: Suppositions, context: QuestionContext): Promise<void> {
    const { manifest, nodes } = this;
    const { statistics, warn } = context;
    if (nodes.length > MOST_COMPONENTS) throw badInput(`a federation can have at most ${MOST_COMPONENTS} components`);
    context.progress({ stage: "compiling", done: 0, total: 0 });
    const { selection } = suppositions;
    const publicFacts = selection?.whole.publicFacts ?? (await gatherPublicFacts(manifest, nodes, statistics));
    this.publicFacts = publicFacts;
    for (const [index, node] of nodes.entries()) node.assembly = publicFacts.assemblies[index];
    this.unused = publicFacts.unused;
    for (const warning of publicFacts.warnings) warn(warning);
    this.parameterNames = publicFacts.motionIris.flatMap(parametersIn);
    const askedMotion = manifest.motion ? motionIrisIn(suppositions.axioms) : [];
    if (selection && askedMotion.length === 0) this.motion = selection.whole.motion;
    else if (manifest.motion) await this.consultOracle(bus, [...publicFacts.motionIris, ...askedMotion], context);
    const shared = {
      publicAxiomsJson: JSON.stringify((selection ?? publicFacts).publicAxioms),
      owners: { ...publicFacts.owners, ...this.motion?.owners, ...suppositions.owners },
      reported: [...suppositions.probes],
      disabled: [...this.disabled],
      isMain: suppositions === NO_SUPPOSITIONS,
    };
    const replies = await Promise.all(
      nodes.map((node, index) => {
        const domain = domainOf(manifest, index);
        const { statements = [], degrees = {} } = this.motion?.nodes[domain] ?? {};
        const value = {
          ...shared,
          suppositionsJson: JSON.stringify([
            ...(selection?.statementsFor(domain, statements) ?? statements),
            ...suppositions.axioms,
          ]),
          degreesJson: JSON.stringify(degrees),
          excerpts: selection ? membersOf(manifest, index).map((member) => selection.excerptFor(member)) : [],
        };
        return node.ask({ $case: "compile", value }, "exchanged", statistics);
      }),
    );
    const missing = [
      ...(manifest.standalone || selection ? [] : missingPairsOfSchema(manifest, publicFacts.publicAxioms)),
      ...replies.flatMap((reply): MissingPair[] => JSON.parse(reply.missingPairsJson)),
    ];
    if (missing.length > 0) throw badInput(describeMissingPairs(manifest, missing));
    await exchangeToFixpoint(nodes, Phase.PHASE_REGISTER, statistics, warn, replies);
    context.progress({ stage: "saturating", done: 0, total: 0 });
    const phases = this.disabled.includes("saturation") ? [] : [Phase.PHASE_SATURATE, Phase.PHASE_ASSESS];
    for (const phase of [...phases, Phase.PHASE_FINISH]) await exchangeToFixpoint(nodes, phase, statistics, warn);
    this.isReady = true;
  }

  private async consultOracle(bus: Bus, iris: readonly Iri[], context: QuestionContext): Promise<void> {
    const { manifest, nodes, parameters } = this;
    const [{ Oracle }, { gatherMotionFacts }] = await Promise.all([import("./oracle.ts"), import("./motion-facts.ts")]);
    this.oracle = new Oracle(manifest, bus);
    this.motion = await gatherMotionFacts(
      { manifest, nodes, oracle: this.oracle, iris: [...new Set(iris)], parameters },
      context,
    );
    this.warnings.push(...this.motion.warnings);
  }
}

/** For each class of a node, and last for EVERYTHING, all the classes above it. An unsatisfiable one has nothing. */
export type Closure = readonly (ArrayLike<number> | undefined)[];
