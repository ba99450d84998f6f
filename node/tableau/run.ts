import type { DomainIndex } from "../../core/federation/domains.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import type { ConceptId } from "../../core/logic/ids.ts";
import type { GlobalId } from "../../core/protocol/messages.ts";
import { isPremise, type PremiseId } from "../../core/protocol/premises.ts";
import type { ChoiceKey } from "../../core/protocol/rounds.ts";
import { Mode } from "../../core/protocol/steps.ts";
import type { Individuals } from "../compile/individuals.ts";
import { IntList } from "../compile/int-list.ts";
import type { Participant } from "../compile/participant.ts";
import type { Program } from "../compile/program.ts";
import { DATA } from "../compile/properties.ts";
import type { Roles } from "../compile/roles.ts";
import type { Topology } from "../compile/topology.ts";
import type { Translator } from "../compile/translator.ts";
import type { LabelCache } from "../saturation/label-cache.ts";
import { RefutedLabels } from "../saturation/refuted-labels.ts";
import { Attempts } from "./attempts.ts";
import { ASSUMED, CERTAIN, Dependencies, type Deps } from "./dependencies.ts";
import type { FailureLog } from "./failure-log.ts";
import { Graph, type GraphSize } from "./graph.ts";
import { Journal } from "./journal.ts";
import { ELEMENT_WIDTH, type ElementId, type FactId, GLOBAL_ID, HOME, NONE, OWNER, RANK } from "./layout.ts";
import { ClauseStore } from "./learning/clause-store.ts";
import type { Cut } from "./learning/cuts.ts";
import { Pace } from "./learning/pace.ts";
import { type NetworkMarks, Networks } from "./networks.ts";
import { Nogoods } from "./nogoods.ts";
import { Outbox } from "./outbox.ts";

export const NO_CLASH = -1;

/** A moment at which no deterministic rule applied, and to which the run can return. */
export interface Checkpoint {
  readonly graph: GraphSize;
  readonly dependencies: number;
  readonly networks: NetworkMarks;
  readonly serial: number;
  readonly sent: number;
  readonly keyBearers: number;
  /** The length and the head of each queue. */
  readonly queues: readonly number[];
}

/** This node's part of one completion graph, and the work that is left in it. The rules are functions over it. */
export class Run {
  readonly program: Program;
  readonly roles: Roles;
  /** Its domain. */
  readonly self: DomainIndex;
  readonly node: ComponentIndex;
  /** Other members of its domain hold elements too. */
  readonly isShared: boolean;
  readonly topology: Topology;
  individuals: Individuals;
  translator: Translator;
  readonly salt: string;
  readonly cache: LabelCache;
  readonly graph = new Graph();
  readonly dependencies = new Dependencies();
  readonly networks = new Networks();
  readonly outbox = new Outbox();
  readonly choices: Choice[] = [];

  /** Facts get nodes of their own in the implication graph. */
  readonly learns: boolean;
  clauses = new ClauseStore(this.graph);
  readonly pace: Pace;
  readonly attempts: Attempts;
  /** They may rest on what is certain of the individuals, so they hold for this graph alone. */
  readonly refutedHere = new RefutedLabels();

  round = 0;
  roundStart: Checkpoint | undefined = undefined;
  /** What this round's assumptions rest on, and other nodes' facts too, which may follow from assumptions. */
  assumed: Deps = CERTAIN;
  mode: Mode = Mode.Closed;
  holdsIndividuals = false;
  needsIndividuals = false;
  tooLarge = false;
  /** The first round with a clash or an exclusion. What follows from one can rest on elements that no edge leads to. */
  firstSearch = Number.POSITIVE_INFINITY;
  /** The networks have proved too hard to solve after every change. */
  solvesLate = false;
  /** One long step has used up the slice. */
  paused = false;
  clash: Deps = NO_CLASH;
  /** In a closed round: the clash that goes furthest back so far, and the latest choice of every clash. */
  earliestClash: Deps = NO_CLASH;
  readonly suspects = new Set<ChoiceKey>();
  /** Those of the clashes that rest on one choice. */
  readonly lemmas: Deps[] = [];
  readonly nogoods = new Nogoods();
  /** Present while premises are doubted: those that have been refuted, and are still to be reported. */
  refuted: Set<PremiseId> | undefined = undefined;
  readonly lastFailures: FailureLog;
  /** Demands that have been taken while very many were waiting. */
  wideSteps = 0;
  /** Numbers the tags and the nominals. */
  serial = 0;

  // Deterministic work. It is all done before any checkpoint.
  nextFact: FactId = 1;
  nextEdge = 1;
  readonly limitsToCheck = new Set<FactId>();
  readonly labelsToCheck = new Set<FactId>();
  readonly tagsToMatch = new Set<number>();
  readonly valuesToCheck = new Set<ElementId>();

  /** The data values that bear on an opaque datatype, and some that did before backtracking. */
  readonly opaqueValues = new Set<ElementId>();
  hasNewOpaqueValues = false;

  /** Limits of nominals that may need a choice. */
  readonly urgent = new IntList();
  /** Disjunctions and other limits that may need a choice. */
  readonly undecided = new IntList();
  readonly demands = new IntList();
  /** Limits that wait for another node. */
  readonly postponed = new IntList();
  /** The same for nominals. Until they are settled, nothing more is built. */
  readonly stalled = new IntList();
  readonly parked = new IntList();
  /** Pairs of a new successor and its filler, which an older element might stand in for. */
  readonly reusable = new IntList();
  /** The successors that have been made nominals to stand in for others. */
  readonly promoted = new IntList();
  /** For each demand that made several successors: the first, the element after the last, and the round. */
  readonly twins = new IntList();
  /** Elements whose blocking must be looked at again. */
  readonly dirty = new IntList();
  /** Pairs of an element whose network must be completed and the twin that it is compared with. */
  readonly incomplete = new IntList();
  /** The features of nominals that subtrees constrain. */
  readonly anchors = new IntList();
  /** Pairs of a hash and the blocker that it had before. */
  readonly formerBlockers = new IntList();
  /** Pairs of a tag and a data value that has it, or an element that has it and a choice among individuals. */
  readonly bearerLog = new IntList();

  /** The elements that have crossed a link, and the individuals. */
  readonly byGlobalId = new Map<GlobalId, ElementId>();
  /** The sessions of earlier versions still read them. */
  readonly retractedMirrors = new Map<GlobalId, ElementId[]>();
  /** The element that last registered as the blocker for each hash of a key. Its key may have changed since. */
  readonly blockers = new Map<number, ElementId>();
  readonly bearersByTag = new Map<number, ElementId[]>();

  /** In a shared domain: what other members have been sent, and the variables of the networks, by id and feature. */
  readonly sent = new Journal<number>();
  /** How many values there are to choose from for those, on any member, that are taken to differ from all others. */
  readonly keyRooms = new IntList();
  /** The first individual for each digest of a key that this member looks after. */
  readonly keyBearers = new Journal<{ readonly id: GlobalId; readonly deps: Deps }>();

  private readonly queues: readonly IntList[];

  constructor(
    { program, topology, individuals, translator, salt }: Participant,
    cache: LabelCache,
    lastFailures: FailureLog,
  ) {
    this.lastFailures = lastFailures;
    this.program = program;
    this.roles = program.roles;
    this.self = program.self;
    this.node = topology.node;
    this.isShared = topology.members.length > 1;
    this.topology = topology;
    this.individuals = individuals;
    this.translator = translator;
    this.salt = salt;
    this.cache = cache;
    this.pace = new Pace(program.optimisations.patience);
    this.attempts = new Attempts(this.graph, program.optimisations.patience);
    this.learns = program.optimisations.clauseLearning || program.optimisations.refutedLabels;
    this.queues = [
      this.bearerLog,
      this.formerBlockers,
      this.urgent,
      this.undecided,
      this.demands,
      this.postponed,
      this.stalled,
      this.parked,
      this.incomplete,
      this.anchors,
      this.dirty,
      this.reusable,
      this.promoted,
      this.twins,
      this.keyRooms,
      this.outbox.log,
    ];
  }

  get choosesByActivity(): boolean {
    return this.pace.isHardAt(this.graph.factCount) && this.program.optimisations.restarts;
  }

  /** It is in this node's domain, as a mirror is too. */
  isOwn(element: ElementId): boolean {
    return this.graph.cells[element * ELEMENT_WIDTH + OWNER] === this.self;
  }

  isMirror(element: ElementId): boolean {
    return this.isShared && this.graph.get(element, HOME) !== this.node && this.isOwn(element);
  }

  isValue(element: ElementId): boolean {
    return this.graph.cells[element * ELEMENT_WIDTH + OWNER] === DATA;
  }

  isStub(element: ElementId): boolean {
    return !this.isOwn(element) && !this.isValue(element);
  }

  isNominal(element: ElementId): boolean {
    return this.graph.cells[element * ELEMENT_WIDTH + RANK] !== 0;
  }

  union(first: Deps, second: Deps): Deps {
    if (second === CERTAIN || first === second) return first;
    return first === CERTAIN ? second : this.dependencies.union(first, second);
  }

  noteSearch(): void {
    if (this.round < this.firstSearch) this.firstSearch = this.round;
  }

  fail(deps: Deps): void {
    this.noteSearch();
    const { dependencies, earliestClash } = this;
    const isFinal = !dependencies.needsChoice(deps);
    if (this.refuted && isFinal && !dependencies.isEntailed(deps)) {
      if (this.secondLatest(deps) === ASSUMED) this.refuted.add(dependencies.latest(deps));
      return;
    }
    if (this.mode !== Mode.Closed || isFinal) {
      if (this.clash === NO_CLASH) this.clash = deps;
      return;
    }
    // A closed round cannot repair it, and goes on to find the others.
    this.suspects.add(dependencies.latest(deps));
    if (isPremise(this.secondLatest(deps))) this.lemmas.push(deps);
    if (earliestClash === NO_CLASH || dependencies.latest(deps) < dependencies.latest(earliestClash))
      this.earliestClash = deps;
  }

  private secondLatest(deps: Deps): ChoiceKey {
    const { sets } = this.dependencies;
    return sets.latest(sets.earlier(this.dependencies.flatten(deps)));
  }

  checkpoint(): Checkpoint {
    const queues: number[] = new Array(2 * this.queues.length);
    for (let index = 0; index < this.queues.length; index++) {
      queues[2 * index] = this.queues[index].length;
      queues[2 * index + 1] = this.queues[index].head;
    }
    return {
      graph: this.graph.size(),
      dependencies: this.dependencies.size,
      networks: this.networks.mark(),
      serial: this.serial,
      sent: this.sent.size,
      keyBearers: this.keyBearers.size,
      queues,
    };
  }

  /**
   * Makes a new run what another was at a checkpoint, or is now. It shares the choices made before, and must never
   * return to one of them. Clauses are not copied.
   */
  copyFrom(other: Run, checkpoint: Checkpoint = other.checkpoint()): void {
    this.graph.copyFrom(other.graph);
    this.dependencies.copyFrom(other.dependencies);
    this.networks.copyFrom(other.networks, checkpoint.networks);
    this.outbox.copyTextsFrom(other.outbox);
    this.sent.copyFrom(other.sent);
    this.keyBearers.copyFrom(other.keyBearers);
    for (const [index, queue] of this.queues.entries()) queue.copyFrom(other.queues[index]);
    for (const [id, element] of other.byGlobalId) this.byGlobalId.set(id, element);
    for (const [hash, element] of other.blockers) this.blockers.set(hash, element);
    for (const [tag, bearers] of other.bearersByTag) this.bearersByTag.set(tag, bearers.slice());
    for (const value of other.opaqueValues) this.opaqueValues.add(value);
    for (const choice of other.choices) this.choices.push(choice);
    this.hasNewOpaqueValues = other.hasNewOpaqueValues;
    this.individuals = other.individuals;
    this.restore(checkpoint);
  }

  restore(checkpoint: Checkpoint): void {
    const { graph, bearerLog, formerBlockers } = this;
    for (let element = checkpoint.graph.elements; element < graph.elementCount; element++) {
      const id = graph.get(element, GLOBAL_ID);
      if (id !== NONE) this.byGlobalId.delete(id);
    }
    for (let at = checkpoint.queues[0]; at < bearerLog.length; at += 2)
      this.bearersByTag.get(bearerLog.items[at])?.pop();
    for (let at = formerBlockers.length - 2; at >= checkpoint.queues[2]; at -= 2) {
      const former = formerBlockers.items[at + 1];
      if (former === NONE) this.blockers.delete(formerBlockers.items[at]);
      else this.blockers.set(formerBlockers.items[at], former);
    }
    this.networks.undo(checkpoint.networks);
    graph.shrinkTo(checkpoint.graph);
    this.dependencies.truncate(checkpoint.dependencies);
    this.clauses.truncate(graph.elementCount, graph.factCount, checkpoint.dependencies);
    for (let index = 0; index < this.queues.length; index++) {
      this.queues[index].length = checkpoint.queues[2 * index];
      this.queues[index].head = checkpoint.queues[2 * index + 1];
    }
    this.serial = checkpoint.serial;
    this.sent.truncate(checkpoint.sent);
    this.keyBearers.truncate(checkpoint.keyBearers);
    this.nextFact = graph.factCount;
    this.nextEdge = graph.edgeCount;
    if (this.limitsToCheck.size > 0) this.limitsToCheck.clear();
    if (this.labelsToCheck.size > 0) this.labelsToCheck.clear();
    if (this.tagsToMatch.size > 0) this.tagsToMatch.clear();
    if (this.valuesToCheck.size > 0) this.valuesToCheck.clear();
    this.clash = NO_CLASH;
    this.earliestClash = NO_CLASH;
    if (this.suspects.size > 0) {
      this.suspects.clear();
      this.lemmas.length = 0;
    }
    this.needsIndividuals = false;
    this.tooLarge = false;
  }
}

export type Alternative =
  | { readonly kind: "concept" | "excluded"; readonly element: ElementId; readonly concept: ConceptId }
  | { readonly kind: "same" | "different"; readonly first: ElementId; readonly second: ElementId };

export interface Choice {
  readonly key: ChoiceKey;
  /** Where it was made. */
  readonly element: ElementId;
  readonly checkpoint: Checkpoint;
  readonly alternatives: readonly Alternative[];
  /** Why one of the alternatives must hold. */
  readonly deps: Deps;
  /** For each alternative that has failed, what else its clash rested on. */
  readonly failures: Cut[];
  /** Takes the place of the next alternative, once the run is back at the checkpoint. */
  readonly retry: ((clash: Cut) => void) | undefined;
}
