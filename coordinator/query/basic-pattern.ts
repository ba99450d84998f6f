import { THING } from "../../core/logic/expressions.ts";
import type { Strategy } from "../../core/logic/questions.ts";
import type { Prover } from "../session/prover.ts";
import type { Atom } from "./atoms.ts";
import { requireOracle, solveMotionPart } from "./motion-part.ts";
import { type Candidates, candidatesIn, solveOntologyPart } from "./ontology-part.ts";
import { chooseStrategy } from "./planner.ts";
import type { Retrieval } from "./retrieval.ts";
import type { Table } from "./table.ts";
import { rollUpAtoms } from "./trees.ts";

const ANYTHING: Candidates = new Map();

/** Tables whose join is the solutions of a basic pattern. */
export async function solveBasicPattern(
  { session, context }: Prover,
  retrieval: Retrieval,
  atoms: readonly Atom[],
  override: Strategy | undefined,
): Promise<Table[]> {
  const conditions = rollUpAtoms(atoms);
  if (conditions.motions.length === 0) return solveOntologyPart(retrieval, conditions, ANYTHING);
  const oracle = requireOracle(session.oracle);
  const objects = new Set((await oracle.describe(context)).objects);
  let hasAliases = false;
  const motion = (candidates: Candidates): Promise<Table[]> =>
    solveMotionPart(oracle, conditions.motions, candidates, context);
  const ontology = async (candidates: Candidates): Promise<Table[]> => {
    const [tables, moving] = await Promise.all([
      solveOntologyPart(retrieval, conditions, candidates),
      retrieval.members(THING, objects),
    ]);
    hasAliases = moving.length > objects.size;
    return tables;
  };
  const tables = await combine(override ?? chooseStrategy(conditions), ontology, motion);
  // The oracle knows nothing of a name that must be one of its objects. Only the tableau can answer for that.
  return hasAliases ? solveOntologyPart(retrieval, rollUpAtoms(atoms, true), ANYTHING) : tables;
}

type Part = (candidates: Candidates) => Promise<Table[]>;

async function combine(strategy: Strategy, ontology: Part, motion: Part): Promise<Table[]> {
  if (strategy === "join") return (await Promise.all([ontology(ANYTHING), motion(ANYTHING)])).flat();
  const [first, second] = strategy === "motion-first" ? [motion, ontology] : [ontology, motion];
  const tables = await first(ANYTHING);
  return [...tables, ...(await second(candidatesIn(tables)))];
}
