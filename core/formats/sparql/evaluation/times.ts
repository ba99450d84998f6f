// Dates, times and durations as SPARQL compares them. A time with no zone is in UTC.
import { type Literal, XSD } from "../../../logic/terms.ts";
import { calculateExactly, compareNumbers, type Decimal, decimalOf } from "./numbers.ts";

/** The fields that its datatype has. */
export interface Moment {
  readonly type: string;
  readonly year?: number;
  readonly month?: number;
  readonly day?: number;
  readonly hour?: number;
  readonly minute?: number;
  readonly second?: Decimal;
  readonly zone: string;
}

interface Duration {
  readonly months: number;
  readonly seconds: Decimal;
}

const YEAR = String.raw`(?<year>-?(?:\d{4}|[1-9]\d{4,11}))`;
const MONTH = "(?<month>0[1-9]|1[0-2])";
const DAY = String.raw`(?<day>0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`(?<hour>[01]\d|2[0-3]|24(?=:00:00(?!\.0*[1-9]))):(?<minute>[0-5]\d):(?<second>[0-5]\d(?:\.\d+)?)`;
const ZONE = String.raw`(?<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;
const FORMS: Readonly<Record<string, string>> = {
  dateTime: `${YEAR}-${MONTH}-${DAY}T${TIME}`,
  date: `${YEAR}-${MONTH}-${DAY}`,
  time: TIME,
  gYear: YEAR,
  gYearMonth: `${YEAR}-${MONTH}`,
  gMonthDay: `--${MONTH}-${DAY}`,
  gMonth: `--${MONTH}`,
  gDay: `---${DAY}`,
};
const DURATION = /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
const DURATION_FORMS = new Map([
  [`${XSD}duration`, /^/],
  [`${XSD}yearMonthDuration`, /^[^DT]*$/],
  [`${XSD}dayTimeDuration`, /^[^YM]*(T|$)/],
]);
/** XML Schema orders two durations only if they have the same order from the first of each of these months. */
const REFERENCE_MONTHS = [12 * 1696 + 8, 12 * 1697 + 1, 12 * 1903 + 2, 12 * 1903 + 6];
const LEAP_YEAR = 1972;
const DAY_SECONDS = 86_400;

const patterns = new Map<string, RegExp>();

export function momentOf({ text, datatype }: Literal): Moment | undefined {
  const name = datatype.startsWith(XSD) ? datatype.slice(XSD.length) : "";
  const type = name === "dateTimeStamp" ? "dateTime" : name;
  if (!Object.hasOwn(FORMS, type)) return undefined;
  if (!patterns.has(type)) patterns.set(type, new RegExp(`^${FORMS[type]}${ZONE}$`));
  const fields = patterns.get(type)?.exec(text.trim())?.groups;
  if (!fields) return undefined;
  const [year, month, day, hour, minute] = ["year", "month", "day", "hour", "minute"].map((field) =>
    fields[field] === undefined ? undefined : Number(fields[field]),
  );
  const months = 12 * (year ?? LEAP_YEAR) + (month ?? 1) - 1;
  if ((day ?? 1) > daysBefore(months + 1) - daysBefore(months)) return undefined;
  const second = fields.second === undefined ? undefined : decimalOf(fields.second);
  const moment = { type, year, month, day, hour, minute, second, zone: fields.zone ?? "" };
  return hour === 24 ? atStartOfNextDay(moment) : moment;
}

function atStartOfNextDay(moment: Moment): Moment {
  const { year, month = 1, day = 1 } = moment;
  if (year === undefined) return { ...moment, hour: 0 };
  if (day < daysBefore(12 * year + month) - daysBefore(12 * year + month - 1))
    return { ...moment, day: day + 1, hour: 0 };
  return { ...moment, year: year + Math.floor(month / 12), month: (month % 12) + 1, day: 1, hour: 0 };
}

export function durationOf({ text, datatype }: Literal): Duration | undefined {
  const match = DURATION_FORMS.get(datatype)?.test(text) && DURATION.exec(text.trim());
  if (!match) return undefined;
  const [, sign, years = "0", months = "0", days = "0", hours = "0", minutes = "0", seconds = "0"] = match;
  const whole = ((BigInt(days) * 24n + BigInt(hours)) * 60n + BigInt(minutes)) * 60n;
  const { digits, places } = plus(decimalOf(seconds), whole);
  const count = 12 * Number(years) + Number(months);
  if (count > 2 ** 44) return undefined;
  return sign
    ? { months: -count, seconds: { digits: -digits, places } }
    : { months: count, seconds: { digits, places } };
}

/** The days from the start of year 0 to a month, which is counted from then too. */
function daysBefore(months: number): number {
  // In a year that starts in March, the leap day comes last.
  const year = Math.floor((months - 2) / 12);
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  return 365 * year + leapDays + Math.floor((153 * (months - 2 - 12 * year) + 2) / 5) + 60;
}

function plus(seconds: Decimal, whole: bigint): Decimal {
  return calculateExactly("+", seconds, { digits: whole, places: 0 }) as Decimal;
}

function minutesOf(zone: string): number {
  return zone.length < 6 ? 0 : (zone[0] === "-" ? -1 : 1) * (60 * Number(zone.slice(1, 3)) + Number(zone.slice(4)));
}

function instantOf({ year = LEAP_YEAR, month = 1, day = 1, hour = 0, minute = 0, second, zone }: Moment): Decimal {
  const days = BigInt(daysBefore(12 * year + month - 1) + day - 1);
  const minutes = 60 * hour + minute - minutesOf(zone);
  return plus(second ?? decimalOf("0"), days * BigInt(DAY_SECONDS) + BigInt(60 * minutes));
}

function lengthFrom(start: number, { months, seconds }: Duration): Decimal {
  return plus(seconds, BigInt(daysBefore(start + months) - daysBefore(start)) * BigInt(DAY_SECONDS));
}

/** Nothing if they are not two times of one type, or two durations that have an order. */
export function compareTimes(first: Literal, second: Literal): number | undefined {
  const [one, other] = [momentOf(first), momentOf(second)];
  if (one && other) return one.type === other.type ? compareNumbers(instantOf(one), instantOf(other)) : undefined;
  const [length, otherLength] = [durationOf(first), durationOf(second)];
  if (!length || !otherLength) return undefined;
  const [order, ...others] = REFERENCE_MONTHS.map((start) =>
    compareNumbers(lengthFrom(start, length), lengthFrom(start, otherLength)),
  );
  return others.every((each) => each === order) ? order : undefined;
}

/** A total order that agrees with `compareTimes`. */
export function sortingPlaceOf(literal: Literal): { family: string; number: Decimal } | undefined {
  const moment = momentOf(literal);
  if (moment) return { family: moment.type, number: instantOf(moment) };
  const duration = durationOf(literal);
  return duration && { family: "duration", number: lengthFrom(REFERENCE_MONTHS[0], duration) };
}

export function zoneAsDuration(zone: string): Literal {
  const offset = minutesOf(zone);
  const [hours, minutes] = [Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60];
  const text = `${offset < 0 ? "-" : ""}PT${hours ? `${hours}H` : ""}${minutes ? `${minutes}M` : ""}${offset ? "" : "0S"}`;
  return { text, datatype: `${XSD}dayTimeDuration` };
}
