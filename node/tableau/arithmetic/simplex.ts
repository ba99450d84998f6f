// Integer feasibility by the simplex method and branching. The numbers are exact: a "no" here is a clash.

/** The sum of the variables, each times its coefficient, is at most `bound`. */
export interface Inequality {
  readonly coefficients: readonly number[];
  readonly bound: number;
}

/** Work that may still be done, in cells of the tableau. */
export interface Budget {
  left: number;
}

export const TOO_HARD = "too hard";
export type Solved<Solution> = Solution | undefined | typeof TOO_HARD;

const DEEPEST = 200;

/** Whole numbers from 0 up that satisfy all the inequalities, or nothing if there are none. */
export function solveInIntegers(
  system: readonly Inequality[],
  width: number,
  budget: Budget,
  depth = 0,
): Solved<number[]> {
  const point = depth > DEEPEST ? TOO_HARD : solveInFractions(system, width, budget);
  if (point === undefined || point === TOO_HARD) return point;
  const { numerators, denominator } = point;
  const floors = numerators.map((each) => Number(each / denominator));
  const split = numerators.findIndex((each) => each % denominator !== 0n);
  if (split < 0) return floors;
  const only = (sign: number): number[] => floors.map((_, variable) => (variable === split ? sign : 0));
  const [above, below] = [
    { coefficients: only(-1), bound: -floors[split] - 1 },
    { coefficients: only(1), bound: floors[split] },
  ];
  const first = solveInIntegers([...system, above], width, budget, depth + 1);
  if (Array.isArray(first)) return first;
  return solveInIntegers([...system, below], width, budget, depth + 1) ?? first;
}

interface Point {
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

/** The dual method with Bland's rule, which cannot cycle. All cells share one denominator, so none needs reducing. */
function solveInFractions(system: readonly Inequality[], width: number, budget: Budget): Solved<Point> {
  const rows = system.map(({ coefficients, bound }) => [...coefficients, bound].map(BigInt));
  const basic = system.map((_, row) => width + row);
  const nonBasic = Array.from({ length: width }, (_, column) => column);
  let denominator = 1n;
  for (;;) {
    budget.left -= rows.length * (width + 1);
    if (budget.left < 0) return TOO_HARD;
    const row = leastOf(basic, (at) => rows[at][width] < 0n);
    if (row < 0) break;
    const column = leastOf(nonBasic, (at) => rows[row][at] < 0n);
    if (column < 0) return undefined;
    denominator = pivot(rows, row, column, denominator);
    [basic[row], nonBasic[column]] = [nonBasic[column], basic[row]];
  }
  const numerators = nonBasic.map(() => 0n);
  for (const [row, variable] of basic.entries()) if (variable < width) numerators[variable] = rows[row][width];
  return { numerators, denominator };
}

/** The place of the lowest variable among those whose place suits, or -1. */
function leastOf(variables: readonly number[], suits: (place: number) => boolean): number {
  let best = -1;
  for (let at = 0; at < variables.length; at++)
    if (suits(at) && (best < 0 || variables[at] < variables[best])) best = at;
  return best;
}

/** The pivot is negative, so every sign is turned to keep the denominator positive. Returns the new one. */
function pivot(rows: bigint[][], pivotRow: number, column: number, denominator: bigint): bigint {
  const lead = rows[pivotRow];
  const value = lead[column];
  for (const row of rows) {
    if (row === lead) continue;
    const factor = row[column];
    for (let at = 0; at < row.length; at++) row[at] = (factor * lead[at] - value * row[at]) / denominator;
    row[column] = factor;
  }
  lead[column] = denominator;
  for (let at = 0; at < lead.length; at++) lead[at] = -lead[at];
  return -value;
}
