import type { Datatype } from "../datatype.ts";
import { type Bound, between, halfLine, type Intervals, meet } from "../intervals.ts";
import { integersIn, LineSet } from "../line-set.ts";
import { compare, fraction, parseDecimal, type Rational, whole } from "../rational.ts";
import { Region, type Value } from "../region.ts";
import { collapse } from "../white-space.ts";

const NUMERAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;
const FLOAT_OVERFLOW = 2 ** 128;

/**
 * The values are ranked by consecutive integers: -INF, …, -0 (rank -1), +0 (rank 0), …, INF, and last NaN.
 * The two zeros are different values that compare as equal, and NaN compares with nothing.
 */
export function floatingType(space: "float" | "double"): Datatype {
  const bytes = new DataView(new ArrayBuffer(8));
  function rankOf(number: number): bigint {
    if (Number.isNaN(number)) return rankOf(Infinity) + 1n;
    if (space === "float") bytes.setFloat32(0, Math.abs(number));
    else bytes.setFloat64(0, Math.abs(number));
    const magnitude = space === "float" ? BigInt(bytes.getUint32(0)) : bytes.getBigUint64(0);
    return number < 0 || Object.is(number, -0) ? -1n - magnitude : magnitude;
  }
  const keyOf = (rank: bigint): string => `${space} ${rank}`;
  const all = between(whole(rankOf(-Infinity)), whole(rankOf(Number.NaN)));
  const ordered = between(whole(rankOf(-Infinity)), whole(rankOf(Infinity)));
  const regionOf = (ranks: Intervals): Region =>
    new Region([
      [space, new LineSet((interval) => meet([interval], all).map((part) => integersIn(part, keyOf)), ranks)],
    ]);

  return {
    values: () => regionOf(all),
    parse(text: string): Value | undefined {
      const number = parseFloating(collapse(text), space === "float");
      if (number === undefined) return undefined;
      const rank = rankOf(number);
      return { space, key: keyOf(rank), point: whole(rank) };
    },
    facets: {
      bound(bound: Bound, limit: Value): Region | undefined {
        if (limit.space !== space) return undefined;
        let rank = (limit.point as Rational).numerator;
        if (rank === rankOf(Number.NaN)) return regionOf([]);
        if (rank === 0n || rank === -1n) rank = bound === "minInclusive" || bound === "maxExclusive" ? -1n : 0n;
        return regionOf(meet(ordered, halfLine(bound, whole(rank))));
      },
    },
  };
}

function parseFloating(text: string, isSingle: boolean): number | undefined {
  if (NUMERAL.test(text)) return isSingle ? roundToSingle(text) : Number(text);
  // "Infinity" is how Java writes it.
  if (/^[+-]?(INF|Infinity)$/.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return text === "NaN" ? Number.NaN : undefined;
}

/** Rounding through a double goes wrong only when that lands exactly between two floats. */
function roundToSingle(text: string): number {
  const double = Number(text);
  const nearest = Math.max(-FLOAT_OVERFLOW, Math.min(FLOAT_OVERFLOW, Math.fround(double)));
  const opposite = 2 * double - nearest;
  const isTie = opposite !== nearest && Math.abs(double) < FLOAT_OVERFLOW && Math.fround(opposite) === opposite;
  const exact = isTie ? parseDecimal(text) : undefined;
  const side = exact ? compare(exact, fraction(BigInt(double * 2 ** 150), 2n ** 150n)) : 0;
  if (side === 0) return Math.fround(double);
  const chosen = side > 0 ? Math.max(nearest, opposite) : Math.min(nearest, opposite);
  return Math.sign(double) * Math.fround(Math.abs(chosen));
}
