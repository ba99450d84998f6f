// Machines write a time as a bare number in many units. For any likely year, its size shows which.
import { badInput } from "../../errors.ts";
import type { Report } from "./report.ts";
import { parseTimestamp } from "./timestamps.ts";

interface Unit {
  readonly name: string;
  /** Nothing if the number is not in this unit. */
  secondsOf(number: number): number | undefined;
}

/** The years 1973 to 2286. */
export const [EARLIEST_DATE, LATEST_DATE] = [1e8, 1e10];

function since1970(name: string, perSecond: number): Unit {
  return {
    name: `${name} since 1970`,
    secondsOf(number: number): number | undefined {
      const seconds = number / perSecond;
      return seconds >= EARLIEST_DATE && seconds < LATEST_DATE ? Number(seconds.toFixed(6)) : undefined;
    },
  };
}

function digits(name: string, shape: RegExp): Unit {
  return {
    name,
    secondsOf: (number) =>
      shape.test(String(number)) ? parseTimestamp(String(number).replace(/^\d{8}/, "$&T")) : undefined,
  };
}

const UNITS: readonly Unit[] = [
  since1970("milliseconds", 1e3),
  since1970("microseconds", 1e6),
  since1970("nanoseconds", 1e9),
  digits("the digits of a date and time", /^(19|20)\d{12}(\.\d+)?$/),
  digits("the digits of a date, hour and minute", /^(19|20)\d{10}$/),
];

/** The reports with their times in seconds since 1970. Nothing if the numbers are too small to be anything but seconds. */
export function inSeconds(reports: readonly Report[], heading: string): Report[] | undefined {
  const first = reports.find(({ time }) => time >= LATEST_DATE);
  if (!first) return undefined;
  const fix = "Write timestamps such as 2024-05-31T14:30:00Z, or seconds since 1970";
  const fitting = UNITS.filter((unit) => reports.every(({ time }) => unit.secondsOf(time) !== undefined));
  if (fitting.length === 1)
    return reports.map((report) => ({ ...report, time: fitting[0].secondsOf(report.time) as number }));
  if (fitting.length > 1) {
    throw badInput(
      `${first.time} under ${heading} may be ${fitting.map(({ name }) => name).join(", or ")}. ${fix}.`,
      first,
    );
  }
  const unit = UNITS.find((each) => each.secondsOf(first.time) !== undefined);
  const odd = reports.find(({ time }) => unit?.secondsOf(time) === undefined) ?? first;
  const cause = unit ? `is not in ${unit.name}, as line ${first.line} is` : "is no time in any usual unit";
  throw badInput(`${odd.time} under ${heading} ${cause}. ${fix}.`, odd);
}
