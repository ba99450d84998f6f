import type { Datatype, Facets } from "../datatype.ts";
import { between, halfLine, type Intervals, WHOLE_LINE } from "../intervals.ts";
import { denseIn, integersIn, type Line, LineSet } from "../line-set.ts";
import { fraction, isDecimal, parseDecimal, type Rational, spell, whole } from "../rational.ts";
import { Region, type Value } from "../region.ts";
import { collapse } from "../white-space.ts";

/** Each space is what its datatype adds to the ones before it. */
const SPACES = ["integer", "decimal", "rational", "real"] as const;
type Space = (typeof SPACES)[number];

function numberValue(point: Rational): Value<Rational> {
  const space: Space = point.denominator === 1n ? "integer" : isDecimal(point) ? "decimal" : "rational";
  return { space, key: `number ${spell(point)}`, point };
}

function lineOf(space: Space): Line {
  if (space === "integer") return (interval) => [integersIn(interval, (integer) => numberValue(whole(integer)).key)];
  return (interval) =>
    denseIn(interval, (point) => {
      const value = numberValue(point);
      return value.space === space ? value.key : undefined;
    });
}

function numbersUpTo(widest: Space, intervals: Intervals): Region {
  const spaces = SPACES.slice(0, SPACES.indexOf(widest) + 1);
  return new Region(spaces.map((space) => [space, new LineSet(lineOf(space), intervals)]));
}

const FACETS: Facets = {
  bound: (bound, { space, point }) =>
    SPACES.includes(space as Space) ? numbersUpTo("real", halfLine(bound, point as Rational)) : undefined,
};

function numberType(widest: Space, intervals: Intervals, parse: (text: string) => Rational | undefined): Datatype {
  return {
    values: () => numbersUpTo(widest, intervals),
    parse(text: string): Value | undefined {
      const point = parse(collapse(text));
      return point && numberValue(point);
    },
    facets: FACETS,
  };
}

export function integerType(least?: bigint, most?: bigint): Datatype {
  const [low, high] = [least, most].map((limit) => (limit === undefined ? undefined : whole(limit)));
  return numberType("integer", between(low, high), (text) =>
    /^[+-]?\d+$/.test(text) ? whole(BigInt(text)) : undefined,
  );
}

export function decimalType(): Datatype {
  return numberType("decimal", WHOLE_LINE, parseDecimal);
}

export function rationalType(): Datatype {
  return numberType("rational", WHOLE_LINE, (text) => {
    const match = /^([+-]?\d+) ?\/ ?\+?(0*[1-9]\d*)$/.exec(text);
    return match ? fraction(BigInt(match[1]), BigInt(match[2])) : undefined;
  });
}

/** It has no literals of its own. */
export function realType(): Datatype {
  return numberType("real", WHOLE_LINE, () => undefined);
}

export function asInteger({ space, point }: Value): bigint | undefined {
  return space === "integer" ? (point as Rational).numerator : undefined;
}
