import { type ConceptId, WITNESS } from "../../core/logic/ids.ts";
import { isAnonymous } from "../../core/logic/terms.ts";
import type { GlobalId } from "../../core/protocol/messages.ts";
import {
  indexOfRef,
  Kind,
  kindOfRef,
  Level,
  type LocalRef,
  localRef,
  type Merge,
  type Pinned,
} from "../../core/protocol/retrieval.ts";
import { MOST_COMPONENTS } from "../../core/protocol/rounds.ts";
import type { RoleId } from "../compile/roles.ts";
import type { Deps } from "../tableau/dependencies.ts";
import { elementWithId, follow } from "../tableau/elements.ts";
import { globalIdOf } from "../tableau/facts.ts";
import type { GraphSize } from "../tableau/graph.ts";
import {
  BLOCKER,
  EDGES,
  type EdgeId,
  type ElementId,
  FATE,
  type FactId,
  FREE,
  GLOBAL_ID,
  HOLDERS,
  HOME,
  INDIRECTLY,
  Interest,
  LABEL,
  NONE,
  PARENT,
  RETRACTED,
} from "../tableau/layout.ts";
import type { Run } from "../tableau/run.ts";

const ALIVE = 1;
const NOMINAL = 2;
const BLOCKED = 4;
const UNDER_BLOCKED = 8;

const latest = new WeakMap<Run, FrozenModel>();

export function levelOf({ dependencies }: Run, deps: Deps): number {
  return dependencies.isEntailed(deps) ? Level.Proved : Level.True;
}

/**
 * A complete graph, as it was when it was frozen. Tests go on extending the graph meanwhile. They only append facts and
 * edges, so those are read in place, and just what they can change of an element is copied.
 */
export class FrozenModel {
  readonly run: Run;
  readonly summary: Pinned;
  readonly size: GraphSize;
  private readonly states: Uint8Array;
  private readonly survivors: Map<ElementId, { readonly element: ElementId; readonly merge: Merge }>;
  /** By the index of a nominal. */
  private readonly individuals: Int32Array;
  private listed: ElementId[] | undefined;

  /** A graph that an update has extended is read only where it has changed, unless some of its nominals have merged. */
  static of(run: Run): FrozenModel {
    const earlier = latest.get(run);
    const changed = earlier ? run.graph.changedSince(earlier.size) : [];
    const hasMerged = changed.some(
      (each) => earlier?.isNominal(each) && !run.graph.isAlive(each) && run.graph.get(each, FATE) !== RETRACTED,
    );
    const model = hasMerged ? new FrozenModel(run, undefined, []) : new FrozenModel(run, earlier, changed);
    latest.set(run, model);
    return model;
  }

  private constructor(run: Run, earlier: FrozenModel | undefined, changed: readonly ElementId[]) {
    const { graph } = run;
    const first = earlier?.size.elements ?? 1;
    this.run = run;
    this.size = graph.size();
    this.survivors = new Map(earlier?.survivors);
    this.states = new Uint8Array(graph.elementCount);
    this.states.set(earlier?.states ?? []);
    this.individuals = new Int32Array(run.program.formulas.conceptCount >> 1);
    this.individuals.set(earlier?.individuals ?? []);
    const { merges = [], hasBlocked = false, hasBlocker = false, hasHub = false } = earlier?.summary ?? {};
    const summary = { merges: [...merges], hasBlocked, hasBlocker, hasHub };
    this.summary = summary;
    const wereAlive = [...new Set(changed)].filter((element) => earlier?.isAlive(element));
    for (const element of wereAlive) this.note(element, summary);
    for (let element = first; element < graph.elementCount; element++) this.note(element, summary);
    const leadsUp = (edge: EdgeId): boolean =>
      run.isOwn(graph.sourceOf(edge)) && this.isAlive(graph.targetOf(edge)) && this.leadsUp(edge);
    for (let edge = earlier?.size.edges ?? 1; edge < graph.edgeCount && !summary.hasHub; edge++)
      summary.hasHub = leadsUp(edge);
    const promoted = wereAlive.filter((element) => this.isNominal(element) && !earlier?.isNominal(element));
    summary.hasHub ||= promoted.some((element) => this.edgesOf(element).some(leadsUp));
  }

  private note(element: ElementId, summary: { -readonly [Field in keyof Pinned]: Pinned[Field] }): void {
    const { run } = this;
    const { graph } = run;
    const id = graph.get(element, GLOBAL_ID);
    const isHome = this.isHome(element);
    const isRetracted = graph.get(element, FATE) === RETRACTED;
    // The element that takes a retracted one's name comes later.
    if (isHome && id < 0) this.individuals[run.individuals.nominalWithId(id) >> 1] = isRetracted ? NONE : element;
    if (graph.isAlive(element)) {
      const blocker = isHome ? graph.get(element, BLOCKER) : FREE;
      const blocking = blocker === FREE ? 0 : blocker === INDIRECTLY ? BLOCKED | UNDER_BLOCKED : BLOCKED;
      this.states[element] = ALIVE | blocking | (run.isNominal(element) ? NOMINAL : 0);
      summary.hasBlocked ||= blocker !== FREE;
      summary.hasBlocker ||= blocker > 0;
      return;
    }
    this.states[element] = 0;
    if (!isHome || isRetracted || !run.isNominal(element)) return;
    const { element: kept, deps } = follow(run, element);
    const merge: Merge = [graph.get(kept, HOME), globalIdOf(run, kept), levelOf(this.run, deps)];
    this.survivors.set(element, { element: kept, merge });
    if (kindOfRef(this.refOf(element)) !== Kind.Element) summary.merges.push([this.refOf(element), merge]);
  }

  /** This node's own, and alive. */
  get nominals(): readonly ElementId[] {
    if (this.listed) return this.listed;
    this.listed = [];
    for (let element = 1; element < this.size.elements; element++)
      if (this.isNominal(element) && this.isHome(element)) this.listed.push(element);
    return this.listed;
  }

  isHome(element: ElementId): boolean {
    return this.run.isOwn(element) && !this.run.isMirror(element);
  }

  /** The other members of the domain that may have edges of an element. */
  mirroringOf(element: ElementId): number[] {
    const { graph, isShared } = this.run;
    const members: number[] = [];
    for (let note = graph.get(element, HOLDERS); isShared && note !== NONE; note = graph.nextInList(note)) {
      const isEdges = Math.floor(graph.noteOf(note) / MOST_COMPONENTS) === Interest.Edges;
      if (isEdges && note < this.size.facts) members.push(graph.noteOf(note) % MOST_COMPONENTS);
    }
    return members;
  }

  isAlive(element: ElementId): boolean {
    return (this.states[element] & ALIVE) !== 0;
  }

  isNominal(element: ElementId): boolean {
    return (this.states[element] & NOMINAL) !== 0;
  }

  isBlocked(element: ElementId): boolean {
    return (this.states[element] & BLOCKED) !== 0;
  }

  /** An element below a blocked one is not in the model, so only what is proved of it counts. */
  shown(element: ElementId, level: number): number {
    return (this.states[element] & UNDER_BLOCKED) !== 0 && Math.abs(level) < Level.Proved ? Level.Unknown : level;
  }

  /** It leads from a nominal to a blockable predecessor, of which the model may have many copies. */
  leadsUp(edge: EdgeId): boolean {
    const { graph } = this.run;
    const [source, target] = [graph.sourceOf(edge), graph.targetOf(edge)];
    return (
      this.isNominal(source) &&
      !this.isNominal(target) &&
      !this.run.isValue(target) &&
      graph.get(target, PARENT) !== source
    );
  }

  /** Those that end at a living element, oldest first. With a role, only those below it. */
  edgesOf(element: ElementId, role?: RoleId): EdgeId[] {
    const { graph, roles } = this.run;
    const edges: EdgeId[] = [];
    for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
      if (role !== undefined && !roles.isBelow(graph.roleOf(edge), role)) continue;
      if (edge < this.size.edges && this.isAlive(graph.targetOf(edge))) edges.push(edge);
    }
    return edges.reverse();
  }

  labelOf(element: ElementId): FactId[] {
    const { graph } = this.run;
    const facts: FactId[] = [];
    for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact))
      if (fact < this.size.facts) facts.push(fact);
    return facts;
  }

  /** `Unknown` if the label has neither the concept nor its complement. */
  levelInLabel(element: ElementId, concept: ConceptId): number {
    const { graph } = this.run;
    const fact = graph.findEither(element, concept);
    if (fact === NONE || fact >= this.size.facts) return Level.Unknown;
    return (graph.conceptOf(fact) === concept ? 1 : -1) * levelOf(this.run, graph.depsOf(fact));
  }

  refOf(element: ElementId): LocalRef {
    const id = this.run.graph.get(element, GLOBAL_ID);
    const ref = id < 0 ? this.refOfNominal(this.run.individuals.nominalWithId(id)) : undefined;
    return ref ?? localRef(Kind.Element, element);
  }

  /** Nothing if it is not one of this node's individuals. */
  refOfNominal(nominal: ConceptId): LocalRef | undefined {
    const name = this.nameOf(nominal);
    if (name === WITNESS || !this.individuals[nominal >> 1]) return undefined;
    return localRef(isAnonymous(name) ? Kind.Anonymous : Kind.Named, nominal >> 1);
  }

  nameOf(nominal: ConceptId): string {
    return (this.run.program.formulas.of(nominal) as { name: string }).name;
  }

  elementOf(ref: LocalRef): ElementId {
    return kindOfRef(ref) <= Kind.Anonymous ? this.individuals[indexOfRef(ref)] : indexOfRef(ref);
  }

  /** With the merge that led there, if the element has given way. */
  elementWithId(id: GlobalId): { readonly element: ElementId; readonly merge?: Merge } {
    const { run } = this;
    // A later version may have given an individual another element.
    const isOwnIndividual = id < 0 && run.topology.homeOf(id, run.self) === run.node;
    const then = isOwnIndividual
      ? this.individuals[run.individuals.nominalWithId(id) >> 1]
      : run.retractedMirrors.get(id)?.find((mirror) => this.isAlive(mirror));
    const element = then || elementWithId(run, id, run.self);
    return this.survivors.get(element) ?? { element };
  }
}
