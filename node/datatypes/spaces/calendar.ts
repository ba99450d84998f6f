import type { Datatype } from "../datatype.ts";
import {
  type Bound,
  firstIntegerAfter,
  halfLine,
  type Interval,
  type Intervals,
  isLower,
  meet,
  shift,
  WHOLE_LINE,
} from "../intervals.ts";
import { denseIn, ENDLESS, integerRun, LineSet, type Run } from "../line-set.ts";
import { compare, floorDivide, parseDecimal, plus, type Rational, spell, whole } from "../rational.ts";
import { Region, type Value } from "../region.ts";
import { collapse } from "../white-space.ts";
import { DAY, firstMonthFrom, monthNumber, startOfMonth } from "./gregorian.ts";

/** The local times at which the values of a discrete type begin, numbered in order. */
interface Grid {
  start(index: bigint): bigint;
  firstFrom(second: bigint): bigint;
}

const DAYS: Grid = { start: (day) => day * DAY, firstFrom: (second) => -floorDivide(-second, DAY) };
const MONTHS: Grid = { start: startOfMonth, firstFrom: firstMonthFrom };
const YEARS: Grid = {
  start: (year) => startOfMonth(year * 12n),
  firstFrom: (second) => -floorDivide(-firstMonthFrom(second), 12n),
};

interface Shape {
  readonly syntax: string;
  /** Left out where seconds have decimals, so that the values are dense. */
  readonly grid?: Grid;
  /** A type with no year lies within so many days from the start of `REFERENCE_YEAR`. */
  readonly days?: bigint;
}

const YEAR = "(?<year>-?(?:[1-9]\\d{3,}|0\\d{3}))";
const MONTH = "(?<month>0[1-9]|1[0-2])";
const DAY_OF_MONTH = "(?<day>0[1-9]|[12]\\d|3[01])";
const TIME = "(?<hour>[01]\\d|2[0-4]):(?<minute>[0-5]\\d):(?<second>[0-5]\\d(?:\\.\\d+)?)";
const ZONE = "(?<zone>Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?";

const SHAPES = {
  dateTime: { syntax: `${YEAR}-${MONTH}-${DAY_OF_MONTH}T${TIME}` },
  time: { syntax: TIME, days: 1n },
  date: { syntax: `${YEAR}-${MONTH}-${DAY_OF_MONTH}`, grid: DAYS },
  gYearMonth: { syntax: `${YEAR}-${MONTH}`, grid: MONTHS },
  gYear: { syntax: YEAR, grid: YEARS },
  gMonthDay: { syntax: `--${MONTH}-${DAY_OF_MONTH}`, grid: DAYS, days: 366n },
  gMonth: { syntax: `--${MONTH}`, grid: MONTHS, days: 366n },
  gDay: { syntax: `---${DAY_OF_MONTH}`, grid: DAYS, days: 31n },
} satisfies Record<string, Shape>;

export type CalendarName = keyof typeof SHAPES;

/** A leap year, so that `--02-29` exists. */
const REFERENCE_YEAR = 1972n;
const WIDEST_OFFSET = 14n * 3600n;

/**
 * A value is a place on the time line, with or without a zone offset. Values at one instant with different offsets
 * compare as equal and yet are different. One with no zone is ordered against one that has a zone only if every
 * offset would give the same strict order.
 */
export function calendarType(name: CalendarName, needsZone = false): Datatype {
  const { syntax, grid, days }: Shape = SHAPES[name];
  const lexical = new RegExp(`^${syntax}${ZONE}$`);
  const zoned = `${name} with a zone`;
  const origin = startOfMonth(monthNumber(REFERENCE_YEAR, 1));
  const extent =
    days === undefined
      ? WHOLE_LINE
      : meet(halfLine("minInclusive", whole(origin)), halfLine("maxExclusive", whole(origin + days * DAY)));
  const keyOf = (local: Rational, offset: bigint | undefined): string => `${name} ${spell(local)} ${offset ?? "local"}`;

  function* runsAt(interval: Interval, offset?: bigint): Iterable<Run> {
    for (const local of meet([shift(interval, offset ?? 0n)], extent)) {
      if (!grid) yield* denseIn(local, (point) => keyOf(point, offset));
      else if (!local.low || !local.high) yield ENDLESS;
      else {
        const [first, end] = [local.low, local.high].map((cut) => grid.firstFrom(firstIntegerAfter(cut)));
        yield integerRun(first, end, (index) => keyOf(whole(grid.start(index)), offset));
      }
    }
  }
  function* runsAtAnyOffset(interval: Interval): Iterable<Run> {
    for (let offset = -WIDEST_OFFSET; offset <= WIDEST_OFFSET; offset += 60n) yield* runsAt(interval, offset);
  }
  const regionOf = (withZone: Intervals, withoutZone: Intervals): Region =>
    new Region([
      [zoned, new LineSet(runsAtAnyOffset, withZone)],
      [name, new LineSet(runsAt, withoutZone)],
    ]);

  return {
    values: () => regionOf(WHOLE_LINE, needsZone ? [] : WHOLE_LINE),
    parse(text: string): Value | undefined {
      const fields = lexical.exec(collapse(text))?.groups;
      const local = fields && localTimeOf(fields);
      if (!local) return undefined;
      const offset = fields.zone === undefined ? undefined : offsetOf(fields.zone);
      return {
        space: offset === undefined ? name : zoned,
        key: keyOf(local, offset),
        point: plus(local, -(offset ?? 0n)),
      };
    },
    facets: {
      bound(bound: Bound, { space, point }: Value): Region | undefined {
        if (space !== name && space !== zoned) return undefined;
        const limit = point as Rational;
        const alike = halfLine(bound, limit);
        const unlike = isLower(bound)
          ? halfLine("minExclusive", plus(limit, WIDEST_OFFSET))
          : halfLine("maxExclusive", plus(limit, -WIDEST_OFFSET));
        return space === zoned ? regionOf(alike, unlike) : regionOf(unlike, alike);
      },
    },
  };
}

function localTimeOf(fields: Partial<Record<string, string>>): Rational | undefined {
  const month = monthNumber(BigInt(fields.year ?? REFERENCE_YEAR), Number(fields.month ?? 1));
  const midnight = startOfMonth(month) + (BigInt(fields.day ?? 1) - 1n) * DAY;
  const seconds = parseDecimal(fields.second ?? "0");
  if (!seconds || midnight >= startOfMonth(month + 1n)) return undefined;
  const time = plus(seconds, BigInt(fields.hour ?? 0) * 3600n + BigInt(fields.minute ?? 0) * 60n);
  if (compare(time, whole(DAY)) > 0) return undefined;
  // 24:00:00 is the next midnight, which for a bare time is the same as 00:00:00.
  return fields.hour === "24" && fields.day === undefined ? whole(midnight) : plus(time, midnight);
}

function offsetOf(zone: string): bigint {
  if (zone === "Z") return 0n;
  const seconds = BigInt(zone.slice(1, 3)) * 3600n + BigInt(zone.slice(4)) * 60n;
  return zone.startsWith("-") ? -seconds : seconds;
}
