import { allDomains, membersOf } from "../../core/federation/domains.ts";
import { FOCUS, negate } from "../../core/logic/ids.ts";
import { NOMINAL, UNSATISFIABLE, UNSETTLED } from "../../core/protocol/rounds.ts";
import { Reading } from "../../core/protocol/steps.ts";
import { forEachAtOnce, RUNS_AT_ONCE } from "../rounds/waiting.ts";
import type { Prover } from "../session/prover.ts";
import type { Closure } from "../session/session.ts";
import { type Claims, settleClaims } from "./bisection.ts";
import { addWithSupers, type ClassTable, fetchClassTable, hasClass, type Label, readLabels } from "./class-table.ts";

/**
 * Classifies the first `count` classes of every domain, or all. Only what saturation left unsettled is tested.
 * It gives each node the closure of its domain.
 */
export async function classifyNodes(prover: Prover, count = Number.POSITIVE_INFINITY): Promise<readonly Closure[]> {
  const { session } = prover;
  if (session.closures) return session.closures;
  const tables = await Promise.all(allDomains(session.manifest).map((domain) => fetchClassTable(prover, domain)));
  const closures: (ArrayLike<number> | undefined)[][] = [];
  for (const { node, above, verdicts } of tables) {
    const closure = above.map((known, index) => (verdicts[index] === UNSATISFIABLE ? undefined : known));
    for (const member of membersOf(session.manifest, node)) closures[member] = closure;
  }
  const unsettled = tables.flatMap((table) =>
    table.verdicts.flatMap((verdict, index) => {
      const isWanted = index < count || index === table.verdicts.length - 1;
      return (verdict === UNSETTLED || verdict === NOMINAL) && isWanted ? [{ table, index }] : [];
    }),
  );
  // General classes first, so that those below inherit what is proved of them.
  unsettled.sort((first, second) => first.table.above[first.index].length - second.table.above[second.index].length);
  let done = 0;
  const settle = async ({ table, index }: (typeof unsettled)[number]): Promise<void> => {
    const supers = await findSupers(prover, table, index, count);
    closures[table.node][index] = supers;
    if (supers) table.above[index] = supers;
    prover.context.progress({ stage: "classifying", done: ++done, total: unsettled.length });
  };
  await forEachAtOnce(unsettled, settle, Math.max(RUNS_AT_ONCE, prover.width));
  if (count === Number.POSITIVE_INFINITY && !session.disabled.includes("answerCache")) session.closures = closures;
  return closures;
}

export async function findSupers(
  prover: Prover,
  table: ClassTable,
  index: number,
  count: number,
): Promise<number[] | undefined> {
  const { node, concepts, above } = table;
  const modelWithout = async (excluded: readonly number[]): Promise<Label | undefined> => {
    const assumed = [concepts[index], FOCUS, ...excluded.map((other) => negate(concepts[other]))];
    const model = await prover.testElement(node, assumed, Reading.Root, table.verdicts[index] === NOMINAL);
    return model && readLabels(model[0])[0];
  };
  const first = await modelWithout([]);
  if (!first) return undefined;
  if (first.possible.length === 0) return first.certain;
  const known = new Set<number>();
  for (const certain of [...first.certain, ...Array.from(above[index])]) addWithSupers(known, certain, table);
  // Specific candidates first: confirming one confirms those above it.
  let possible = first.possible
    .filter((other) => other < count)
    .sort((one, other) => above[other].length - above[one].length);
  const claims: Claims<number> = {
    isOpen: (other) => !known.has(other) && possible.includes(other),
    confirm: (other) => addWithSupers(known, other, table),
    refuteTogether: async (others) => {
      const label = await modelWithout(others);
      if (label) possible = possible.filter((other) => hasClass(label, other));
      return label !== undefined;
    },
  };
  await settleClaims(possible, claims, prover.width);
  return [...known];
}
