// The number restrictions of one element that bear on each other, read as traits: see partitions.ts.
import { EVERYTHING } from "../../../core/logic/ids.ts";
import type { Rule } from "../../compile/program.ts";
import { DATA } from "../../compile/properties.ts";
import type { RoleId } from "../../compile/roles.ts";
import { isCountedBy } from "../census.ts";
import { CERTAIN, type Deps } from "../dependencies.ts";
import { differenceOf } from "../facts.ts";
import { isMet } from "../generation.ts";
import { DEMANDS, EDGES, type ElementId, type FactId, LIMITS, NONE, PARENT, PROXY_FOR } from "../layout.ts";
import type { Cut } from "../learning/cuts.ts";
import { isNewNominal } from "../merge-choice.ts";
import type { Run } from "../run.ts";
import { type Bound, type Conflict, MOST_TRAITS } from "./partitions.ts";

export type Trait = Bound & { readonly deps: Deps } & (
    | { readonly is: "demand"; readonly fact: FactId; readonly rule: Rule; readonly roles: readonly RoleId[] }
    /** To be a neighbour that the element has already. */
    | { readonly is: "neighbour"; readonly element: ElementId; readonly roles: readonly RoleId[] }
    | { readonly is: "limit"; readonly rule: Rule }
  );

export interface Lesson {
  readonly conflict: Conflict;
  readonly because: Cut;
}

/** Fewer successors than this are as quickly merged by cases. */
const LEAST_TO_SHARE = 4;
/** So are any number under a lower limit than this. */
const LEAST_WIDE = 3;
/** As many as this are worth a proxy even if nothing limits them. */
const LEAST_ALONE = 32;
/** The size of a partition must fit in a field of its proxy. */
const MOST_IN_ALL = 2 ** 31 - 1;
/** The others are left to the rules that merge. */
const MOST_NEIGHBOURS = 8;

/** The lower bounds come first. There are none if the demand is better met as it stands. */
export function traitsAround(run: Run, demand: FactId): Trait[] | undefined {
  const { graph } = run;
  const element = graph.elementOf(demand);
  const { count, role } = ruleOf(run, demand);
  if (count < LEAST_ALONE && !hasWideLimit(run, element, role)) return undefined;
  if (isNewNominal(run, element) || isMet(run, demand)) return undefined;
  const allLimits = graph.listOf(element, LIMITS);
  const allDemands = graph
    .listOf(element, DEMANDS)
    .filter((fact) => run.roles.table[ruleOf(run, fact).role].target !== DATA);
  const { demands, limits } = closureOf(run, demand, allDemands, allLimits);
  const total = demands.reduce((sum, fact) => sum + ruleOf(run, fact).count, 0);
  const room = MOST_TRAITS - demands.length - limits.length;
  if (room < 0 || total > MOST_IN_ALL || total < (limits.length > 0 ? LEAST_TO_SHARE : LEAST_ALONE)) return undefined;
  const neighbours = neighboursCountedBy(run, element, limits);
  if (!neighbours) return undefined;
  const read = (fact: FactId): { rule: Rule; count: number; deps: Deps } => ({
    rule: ruleOf(run, fact),
    count: ruleOf(run, fact).count,
    deps: graph.depsOf(fact),
  });
  return [
    ...neighbours.slice(0, Math.min(room, MOST_NEIGHBOURS)),
    ...demands.map(
      (fact): Trait => ({ is: "demand", isLower: true, fact, roles: [ruleOf(run, fact).role], ...read(fact) }),
    ),
    ...limits.map((fact): Trait => ({ is: "limit", isLower: false, ...read(fact) })),
  ];
}

function hasWideLimit(run: Run, element: ElementId, role: RoleId): boolean {
  const { graph, program } = run;
  for (let fact = graph.get(element, LIMITS); fact !== NONE; fact = graph.nextInList(fact)) {
    const limit = program.rule(graph.conceptOf(fact));
    if (limit.count >= LEAST_WIDE && isCountedBy(run, limit, role)) return true;
  }
  return false;
}

/** The kinds that are plainly empty. */
export function firstLessons(run: Run, traits: readonly Trait[]): Lesson[] {
  const lessons: Lesson[] = [];
  traits.forEach((later, second) => {
    traits.slice(0, second).forEach((earlier, first) => {
      const deps = earlier.is === "limit" ? undefined : whyApart(run, earlier, later);
      if (deps !== undefined)
        lessons.push({ conflict: [(1 << first) | (1 << second)], because: { nodes: [deps], keys: [] } });
    });
  });
  return lessons;
}

function whyApart(run: Run, witness: Trait & { is: "demand" | "neighbour" }, other: Trait): Deps | undefined {
  const { roles } = run;
  if (other.is === "limit") {
    const counts = other.rule.parts.some(
      ({ role, marker }) => marker === EVERYTHING && roles.someBelow(witness.roles, role),
    );
    return counts ? CERTAIN : undefined;
  }
  if (roles.table[witness.roles[0]].target !== roles.table[other.roles[0]].target) return CERTAIN;
  return witness.is === "neighbour" && other.is === "neighbour"
    ? differenceOf(run, witness.element, other.element)
    : undefined;
}

/** The unmet demands, and the limits without room for them all, that are connected to one demand. */
function closureOf(
  run: Run,
  start: FactId,
  allDemands: readonly FactId[],
  allLimits: readonly FactId[],
): { demands: FactId[]; limits: FactId[] } {
  const { graph } = run;
  const demands = new Set([start]);
  const limits: FactId[] = [];
  const untried = new Set(allLimits);
  for (const demand of demands) {
    for (const limit of untried) {
      const rule = ruleOf(run, limit);
      if (!isCountedBy(run, rule, ruleOf(run, demand).role)) continue;
      untried.delete(limit);
      const counted = allDemands.filter((fact) => isCountedBy(run, rule, ruleOf(run, fact).role) && !isMet(run, fact));
      let total = counted.reduce((sum, fact) => sum + ruleOf(run, fact).count, 0);
      for (let edge = graph.get(graph.elementOf(start), EDGES); edge !== NONE; edge = graph.nextEdge(edge))
        if (isCountedBy(run, rule, graph.roleOf(edge))) total++;
      if (total <= rule.count) continue;
      limits.push(limit);
      for (const fact of counted) demands.add(fact);
    }
  }
  return { demands: [...demands], limits };
}

/** Nothing if one of them is subject to the order in which new nominals must merge, or is a proxy. */
function neighboursCountedBy(run: Run, element: ElementId, limits: readonly FactId[]): Trait[] | undefined {
  const { graph } = run;
  const found = new Map<ElementId, { roles: RoleId[]; deps: Deps }>();
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const [other, role] = [graph.targetOf(edge), graph.roleOf(edge)];
    if (!graph.isAlive(other) || !limits.some((limit) => isCountedBy(run, ruleOf(run, limit), role))) continue;
    const isChild = graph.get(other, PARENT) === element;
    const isStray = run.isNominal(element) && !run.isNominal(other) && !isChild;
    if (isStray || isNewNominal(run, other) || (isChild && graph.get(other, PROXY_FOR) > 0)) return undefined;
    if (run.isMirror(other) || other === element || (!found.has(other) && found.size === MOST_NEIGHBOURS)) continue;
    const { roles, deps } = found.get(other) ?? { roles: [], deps: CERTAIN };
    found.set(other, { roles: [...roles, role], deps: run.union(deps, graph.edgeDepsOf(edge)) });
  }
  return Array.from(found, ([other, edges]) => ({
    is: "neighbour",
    isLower: true,
    count: 1,
    element: other,
    ...edges,
  }));
}

function ruleOf({ graph, program }: Run, fact: FactId): Rule {
  return program.rule(graph.conceptOf(fact));
}
