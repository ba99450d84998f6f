import { type ConceptId, negate } from "../../core/logic/ids.ts";
import type { Rule } from "../compile/program.ts";
import type { RoleId } from "../compile/roles.ts";
import type { Deps } from "./dependencies.ts";
import { EDGES, type EdgeId, type ElementId, GLOBAL_ID, NONE, PARENT, PROXY_FOR } from "./layout.ts";
import type { Run } from "./run.ts";

export interface Neighbour {
  readonly element: ElementId;
  readonly edge: EdgeId;
  readonly marker: ConceptId;
}

export interface Census {
  readonly counted: Neighbour[];
  /** They have neither the filler nor its complement. */
  readonly unknown: Neighbour[];
}

export function isCountedBy({ roles }: Run, { parts }: Rule, role: RoleId): boolean {
  for (let at = 0; at < parts.length; at++) if (roles.isBelow(role, parts[at].role)) return true;
  return false;
}

/** Whether a limit plainly asks for nothing: it has room for all its edges, and none can make a new nominal. */
export function hasAmpleRoom(run: Run, element: ElementId, limit: Rule): boolean {
  const { graph, roles } = run;
  const { parts } = limit;
  const isNominal = run.isNominal(element);
  let room = limit.count;
  let last = NONE;
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const role = graph.roleOf(edge);
    if (parts.length === 1 ? !roles.isBelow(role, parts[0].role) : !isCountedBy(run, limit, role)) continue;
    const other = graph.targetOf(edge);
    if (other === last || !graph.isAlive(other)) continue;
    const isPlain = run.isNominal(other) ? graph.get(other, GLOBAL_ID) < 0 : graph.get(other, PARENT) === element;
    room -= weightOf(run, other, element);
    if (room < 0 || (isNominal && !isPlain)) return false;
    last = other;
  }
  return true;
}

/** How many a neighbour counts for. Each of the successors that a proxy stands for has children of its own. */
export function weightOf({ graph }: Run, neighbour: ElementId, element: ElementId): number {
  return (graph.get(neighbour, PARENT) === element && graph.get(neighbour, PROXY_FOR)) || 1;
}

/** The neighbours that a limit counts, or may come to count. */
export function takeCensus(run: Run, element: ElementId, { parts }: Rule): Census {
  const { graph, roles } = run;
  const census: Census = { counted: [], unknown: [] };
  const seen = new Set<ElementId>();
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const other = graph.targetOf(edge);
    for (let at = 0; at < parts.length; at++) {
      const { role, marker, choose } = parts[at];
      if (!roles.isBelow(graph.roleOf(edge), role) || !graph.isAlive(other) || seen.has(other)) continue;
      seen.add(other);
      if (graph.has(other, marker)) census.counted.push({ element: other, edge, marker });
      else if (choose && !graph.has(other, negate(marker))) census.unknown.push({ element: other, edge, marker });
    }
  }
  census.counted.reverse();
  return census;
}

/** Why a neighbour counts. */
export function reasonOf(run: Run, { element, edge, marker }: Neighbour): Deps {
  return run.union(run.graph.edgeDepsOf(edge), run.graph.depsOf(run.graph.find(element, marker)));
}
