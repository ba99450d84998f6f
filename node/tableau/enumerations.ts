// Elements that differ pairwise, and must each be one of some individuals or have an edge to one, compete for them.
// An individual has room for one that is the same as it, and for as many edges as its limits allow.
import { type ConceptId, EVERYTHING, negate } from "../../core/logic/ids.ts";
import { Op, type Rule } from "../compile/program.ts";
import type { RoleId } from "../compile/roles.ts";
import { CERTAIN, type Deps } from "./dependencies.ts";
import { follow, type Located } from "./elements.ts";
import { differenceOf, exclude } from "./facts.ts";
import { Assignment, type HallSet } from "./hall-sets.ts";
import { EDGES, type ElementId, ENUMERATIONS, type FactId, LIMITS, NONE, TAGS } from "./layout.ts";
import type { Run } from "./run.ts";

/** The test runs after every change, so it leaves out groups with more bearers, and narrows only those with few options. */
const MOST_BEARERS = 400;
const MOST_OPTIONS = 20_000;
const MOST_OPTIONS_TO_NARROW = 1024;
/** The role of a nominal's rule. */
const IDENTITY = -1;

interface Option extends Located {
  readonly disjunct: ConceptId;
}

interface Taker {
  readonly element: ElementId;
  readonly fact: FactId;
  readonly options: readonly Option[];
}

interface Slot {
  readonly capacity: number;
  /** What the takers must have for its limit to count them. */
  readonly marker: ConceptId;
  readonly reasons: readonly Deps[];
}

/**
 *  x: {a} ⊔ C    x ≠ a
 *  ───────────────────
 *        x: ¬{a}
 *
 * Says whether it applied.
 */
export function excludeDifferent(run: Run, fact: FactId): boolean {
  const { graph } = run;
  const element = graph.elementOf(fact);
  if (graph.get(element, TAGS) === NONE || roleOf(run, fact) !== IDENTITY) return false;
  let applied = false;
  for (const option of optionsOf(run, fact) ?? []) {
    const difference = differenceOf(run, element, option.element);
    if (difference === undefined) continue;
    exclude(run, element, option.disjunct, run.union(difference, option.deps));
    applied = true;
  }
  return applied;
}

/** An edge to one of its individuals meets a choice among edges, whether or not the label says so. */
export function isMetByEdge(run: Run, fact: FactId): boolean {
  const { graph, program, roles } = run;
  const role = roleOf(run, fact);
  if (role === IDENTITY) return false;
  const { disjuncts } = program.rule(graph.conceptOf(fact));
  for (let edge = graph.get(graph.elementOf(fact), EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const other = graph.targetOf(edge);
    if (!roles.isBelow(graph.roleOf(edge), role) || !graph.isAlive(other) || !run.isNominal(other)) continue;
    if (disjuncts.some((disjunct) => graph.has(other, program.rule(disjunct).filler))) return true;
  }
  return false;
}

/** Whether an edge with this role could meet one of an element's choices among individuals. */
export function choosesEdges(run: Run, element: ElementId, role: RoleId): boolean {
  const { graph } = run;
  for (let fact = graph.get(element, ENUMERATIONS); fact !== NONE; fact = graph.nextInList(fact)) {
    const chosen = roleOf(run, fact);
    if (chosen !== IDENTITY && run.roles.isBelow(role, chosen)) return true;
  }
  return false;
}

/** Matches the bearers of a tag with the individuals that they can choose. */
export function matchBearers(run: Run, tag: number): void {
  const { graph } = run;
  const bearers = run.bearersByTag.get(tag) ?? [];
  if (bearers.length > MOST_BEARERS) return;
  const byRole = new Map<RoleId, Map<ElementId, Taker>>();
  let optionCount = 0;
  for (const element of new Set(bearers)) {
    if (!graph.isAlive(element) || run.isMirror(element)) continue;
    for (let fact = graph.get(element, ENUMERATIONS); fact !== NONE; fact = graph.nextInList(fact)) {
      const options = isMetByEdge(run, fact) ? undefined : optionsOf(run, fact);
      if (!options) continue;
      optionCount += options.length;
      if (optionCount > MOST_OPTIONS) return;
      const takers = byRole.get(roleOf(run, fact)) ?? new Map<ElementId, Taker>();
      byRole.set(roleOf(run, fact), takers);
      if (options.length < (takers.get(element)?.options.length ?? Number.POSITIVE_INFINITY))
        takers.set(element, { element, fact, options });
    }
  }
  for (const [role, takers] of byRole) match(run, tag, role, [...takers.values()]);
}

function match(run: Run, tag: number, role: RoleId, takers: readonly Taker[]): void {
  const { graph, dependencies } = run;
  const places = new Map<ElementId, number>();
  const placeOf = ({ element }: Option): number => places.get(element) ?? places.set(element, places.size).size - 1;
  const options = takers.map((taker) => taker.options.map(placeOf));
  const slots = [...places.keys()].map((element) =>
    role === IDENTITY
      ? slotOfIdentity(run, tag, element)
      : slotOfEdges(run, tag, element, run.roles.inverse(role), takers),
  );
  const whyCounted = ({ element }: Taker, among: ReadonlySet<number>): Deps[] => [
    graph.depsOf(graph.findNote(element, TAGS, tag)),
    ...[...new Set([...among].map((slot) => slots[slot].marker))]
      .filter((marker) => marker !== EVERYTHING)
      .map((marker) => graph.depsOf(graph.find(element, marker))),
  ];
  const whyFull = (set: HallSet): Deps =>
    dependencies.unionOf([
      ...[...set.slots].flatMap((slot) => slots[slot].reasons),
      ...[...set.takers].flatMap((at) => [...whyCounted(takers[at], set.slots), ...whyConfined(run, takers[at])]),
    ]);
  const assignment = new Assignment(
    options,
    slots.map(({ capacity }) => capacity),
  );
  const overfull = assignment.findOverfull();
  if (overfull) run.fail(whyFull(overfull));
  if (overfull || options.reduce((sum, { length }) => sum + length, 0) > MOST_OPTIONS_TO_NARROW) return;
  const exclusions: (readonly [ElementId, ConceptId, Deps])[] = [];
  for (let slot = 0; slot < slots.length; slot++) {
    const full = assignment.findFull(slot);
    let reason: Deps | undefined;
    for (const [at, taker] of full ? takers.entries() : []) {
      const option = full?.takers.has(at) ? undefined : taker.options[options[at].indexOf(slot)];
      if (!full || !option) continue;
      reason ??= whyFull(full);
      exclusions.push([
        taker.element,
        option.disjunct,
        dependencies.unionOf([option.deps, ...whyCounted(taker, full.slots)], reason),
      ]);
    }
  }
  for (const [element, disjunct, deps] of exclusions) exclude(run, element, disjunct, deps);
}

function whyConfined({ graph, program }: Run, { element, fact, options }: Taker): Deps[] {
  const refuters = program.rule(graph.conceptOf(fact)).disjuncts.map((each) => graph.findClaim(element, negate(each)));
  return [
    ...[fact, ...refuters].filter((each) => each !== NONE).map((each) => graph.depsOf(each)),
    ...options.map(({ deps }) => deps),
  ];
}

function slotOfIdentity({ graph }: Run, tag: number, element: ElementId): Slot {
  const note = graph.findNote(element, TAGS, tag);
  return { capacity: note === NONE ? 1 : 0, marker: EVERYTHING, reasons: note === NONE ? [] : [graph.depsOf(note)] };
}

/** The room that an individual's tightest limit leaves, beside the bearers that it counts already. */
function slotOfEdges(run: Run, tag: number, element: ElementId, back: RoleId, takers: readonly Taker[]): Slot {
  const { graph, program, roles } = run;
  const limits: [Rule, Deps][] = roles.effectsOf(back).onSource.map((concept) => [program.rule(concept), CERTAIN]);
  for (let fact = graph.get(element, LIMITS); fact !== NONE; fact = graph.nextInList(fact))
    limits.push([program.rule(graph.conceptOf(fact)), graph.depsOf(fact)]);
  let tightest: Slot = { capacity: Number.POSITIVE_INFINITY, marker: EVERYTHING, reasons: [] };
  for (const [{ op, parts, count }, deps] of limits) {
    const part = op === Op.Limit ? parts.find(({ role }) => roles.isBelow(back, role)) : undefined;
    if (!part || !takers.every((taker) => graph.has(taker.element, part.marker))) continue;
    const counted = new Map<ElementId, Deps[]>();
    for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
      const other = graph.targetOf(edge);
      if (!roles.isBelow(graph.roleOf(edge), part.role) || !graph.isAlive(other)) continue;
      const facts = [graph.findNote(other, TAGS, tag), graph.find(other, part.marker)];
      if (!facts.includes(NONE) && !takers.some((taker) => taker.element === other))
        counted.set(other, [graph.edgeDepsOf(edge), ...facts.map((fact) => graph.depsOf(fact))]);
    }
    const capacity = Math.max(0, count - counted.size);
    if (capacity < tightest.capacity)
      tightest = { capacity, marker: part.marker, reasons: [deps, ...[...counted.values()].flat()] };
  }
  return tightest;
}

function roleOf({ graph, program }: Run, fact: FactId): RoleId {
  return program.rule(program.rule(graph.conceptOf(fact)).disjuncts[0]).role;
}

/** The disjuncts that are not refuted. Nothing if one holds, or names an individual that this graph does not have yet. */
function optionsOf(run: Run, fact: FactId): Option[] | undefined {
  const { graph, program } = run;
  const element = graph.elementOf(fact);
  const options: Option[] = [];
  for (const disjunct of program.rule(graph.conceptOf(fact)).disjuncts) {
    if (graph.has(element, disjunct)) return undefined;
    if (graph.findClaim(element, negate(disjunct)) !== NONE) continue;
    const { op, filler } = program.rule(disjunct);
    const named = run.byGlobalId.get(run.individuals.findId(op === Op.Value ? filler : disjunct) ?? NONE);
    if (named === undefined) return undefined;
    const located = follow(run, named);
    if (op !== Op.Value && located.element === element) return undefined;
    options.push({ element: located.element, deps: located.deps, disjunct });
  }
  return options;
}
