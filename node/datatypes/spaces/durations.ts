import { noAnswer } from "../../../core/errors.ts";
import type { Datatype } from "../datatype.ts";
import {
  type Bound,
  between,
  contains,
  gaps,
  halfLine,
  type Intervals,
  isLower,
  meet,
  WHOLE_LINE,
} from "../intervals.ts";
import { countRuns, denseIn, ENDLESS, keysOfRuns, type Run } from "../line-set.ts";
import { floor, negate, parseDecimal, plus, type Rational, spell, whole } from "../rational.ts";
import { Region, type Subset, type Value } from "../region.ts";
import { collapse } from "../white-space.ts";
import { DAY, monthNumber, startOfMonth } from "./gregorian.ts";

/** The two parts never differ in sign. */
interface Duration {
  readonly months: bigint;
  readonly seconds: Rational;
}

export type DurationName = "duration" | "yearMonthDuration" | "dayTimeDuration";

const SYNTAX =
  /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d*)?|\.\d+)S)?)?$/;
const MOST_MONTHS = 240_000n;
/** XSD calls a duration longer than another if it ends later from the start of each of these months. */
const REFERENCE_MONTHS = [monthNumber(1696n, 9), monthNumber(1697n, 2), monthNumber(1903n, 3), monthNumber(1903n, 7)];

/** The seconds that go with each number of months. More than `reach` months from zero, they no longer change. */
class DurationSet implements Subset<Duration> {
  private readonly reach: bigint;
  private readonly secondsAt: (months: bigint) => Intervals;

  constructor(reach: bigint, secondsAt: (months: bigint) => Intervals) {
    this.reach = reach;
    this.secondsAt = secondsAt;
  }

  has({ months, seconds }: Duration): boolean {
    return contains(this.secondsAt(months), seconds);
  }

  intersect(other: DurationSet): DurationSet {
    const { reach } = this.reach > other.reach ? this : other;
    return new DurationSet(reach, (months) => meet(this.secondsAt(months), other.secondsAt(months)));
  }

  complement(): DurationSet {
    return new DurationSet(this.reach, (months) => gaps(this.secondsAt(months)));
  }

  count(cap: number): number {
    return countRuns(this.runs(), cap);
  }

  keys(): Iterable<string> {
    return keysOfRuns(this.runs());
  }

  private *runs(): Iterable<Run> {
    if ([this.reach + 1n, -this.reach - 1n].some((months) => this.runsAt(months).length > 0)) yield ENDLESS;
    yield* this.runsAt(0n);
    for (let months = 1n; months <= this.reach; months++) {
      if (months > MOST_MONTHS) throw noAnswer(`durations cannot be counted beyond ${MOST_MONTHS / 12n} years`);
      yield* [...this.runsAt(months), ...this.runsAt(-months)];
    }
  }

  private runsAt(months: bigint): Run[] {
    const sameSign = between(months > 0n ? whole(0) : undefined, months < 0n ? whole(0) : undefined);
    return meet(this.secondsAt(months), sameSign).flatMap((interval) =>
      denseIn(interval, (seconds) => keyOf({ months, seconds })),
    );
  }
}

export function durationType(name: DurationName): Datatype {
  const secondsAt = (months: bigint): Intervals => {
    if (name === "yearMonthDuration") return between(whole(0), whole(0));
    return name === "duration" || months === 0n ? WHOLE_LINE : [];
  };
  return {
    values: () => new Region([["duration", new DurationSet(0n, secondsAt)]]),
    parse(text: string): Value | undefined {
      const point = parseDuration(collapse(text));
      return point && { space: "duration", key: keyOf(point), point };
    },
    facets: {
      bound: (bound, { space, point }) =>
        space === "duration" ? new Region([[space, boundedBy(bound, point as Duration)]]) : undefined,
    },
  };
}

function boundedBy(bound: Bound, limit: Duration): DurationSet {
  const length = limit.months + floor(limit.seconds) / (28n * DAY);
  return new DurationSet((length < 0n ? -length : length) + 2n, (months) => {
    if (months === limit.months) return halfLine(bound, limit.seconds);
    const differences = REFERENCE_MONTHS.map(
      (start) => startOfMonth(start + limit.months) - startOfMonth(start + months),
    );
    const strictest = differences.reduce((a, b) => (a > b === isLower(bound) ? a : b));
    return halfLine(isLower(bound) ? "minExclusive" : "maxExclusive", plus(limit.seconds, strictest));
  });
}

function parseDuration(text: string): Duration | undefined {
  const match = SYNTAX.exec(text);
  const fractional = match && parseDecimal(match[7] ?? "0");
  if (!fractional) return undefined;
  const [years, wholeMonths, days, hours, minutes] = match.slice(2, 7).map((digits) => BigInt(digits ?? 0));
  const months = years * 12n + wholeMonths;
  const seconds = plus(fractional, days * DAY + hours * 3600n + minutes * 60n);
  return match[1] === "-" ? { months: -months, seconds: negate(seconds) } : { months, seconds };
}

function keyOf({ months, seconds }: Duration): string {
  return `duration ${months} ${spell(seconds)}`;
}
