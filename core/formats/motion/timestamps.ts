export type DateOrder = "day-first" | "month-first";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const YEAR_FIRST = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?!\d)/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?=T)/;
const YEAR_LAST = /^(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d\d)(?!\d)/;
const DAY_THEN_NAME = /^(\d{1,2})[-. ]*([a-z]{3,9})[-., ]*(\d{4}|\d\d)(?!\d)/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.? (\d{1,2}),? (\d{4})(?!\d)/i;
/** Go follows the offset with the name of the zone, and may add a reading of another clock. */
const CLOCK =
  /^(?:(?:T|,?\s+|_)(\d{1,2}):?(\d\d)(?::?(\d\d)([.,]\d+)?)?\s*([ap]m)?)?\s*(?:Z|UTC|GMT)?\s*(?:([+-])(\d\d)(?::?(\d\d))?(?: [a-z]{2,5}| [+-]\d{2,4})?(?: m=\S+)?)?$/i;

/** Seconds since 1970 began in UTC. A time with no zone is in UTC. A date that ends in its year needs `order`. */
export function parseTimestamp(text: string, order?: DateOrder): number | undefined {
  const date = splitDate(text, order);
  const clock = date && CLOCK.exec(text.slice(date.length));
  if (!date || !clock) return undefined;
  const [, hours = "0", minutes = "0", seconds = "0", fraction, half, sign, zoneHours = "0", zoneMinutes = "0"] = clock;
  const midnight = new Date(Date.UTC(date.year, date.month - 1, date.day));
  if (midnight.getUTCFullYear() !== date.year || midnight.getUTCMonth() !== date.month - 1) return undefined;
  if (+hours > (half ? 12 : 23) || +minutes > 59 || +seconds > 60 || +zoneHours > 14 || +zoneMinutes > 59) {
    return undefined;
  }
  const hour = half ? (+hours % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : +hours;
  const zone = (sign === "-" ? -60 : 60) * (60 * +zoneHours + +zoneMinutes);
  const whole = midnight.getTime() / 1000 + 3600 * hour + 60 * +minutes + +seconds - zone;
  return fraction ? Number((whole + Number(`.${fraction.slice(1)}`)).toFixed(6)) : whole;
}

/** What a date such as 30/06/2020 shows of the order: one order, `either`, or nothing if it needs none. */
export function orderShownBy(text: string): DateOrder | "either" | undefined {
  const match = YEAR_LAST.exec(text);
  if (!match || +match[1] === +match[2]) return undefined;
  return +match[1] > 12 ? "day-first" : +match[2] > 12 ? "month-first" : "either";
}

interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** Of its text. */
  readonly length: number;
}

function splitDate(text: string, order: DateOrder | undefined): CalendarDate | undefined {
  const forms: readonly [RegExp, year: number, month: number, day: number][] = [
    [YEAR_FIRST, 1, 2, 3],
    [COMPACT, 1, 2, 3],
    order === "month-first" ? [YEAR_LAST, 3, 1, 2] : [YEAR_LAST, 3, 2, 1],
    [DAY_THEN_NAME, 3, 2, 1],
    [NAME_THEN_DAY, 3, 1, 2],
  ];
  for (const [pattern, year, month, day] of forms) {
    const match = pattern.exec(text);
    if (!match) continue;
    if (pattern === YEAR_LAST && !order && +match[1] !== +match[2]) return undefined;
    return { year: fullYear(match[year]), month: monthOf(match[month]), day: +match[day], length: match[0].length };
  }
  return undefined;
}

/** Two digits are read as POSIX reads them. */
function fullYear(digits: string): number {
  return digits.length > 2 ? +digits : +digits + (+digits < 69 ? 2000 : 1900);
}

function monthOf(text: string): number {
  return /^\d/.test(text) ? +text : MONTHS.findIndex((name) => name.startsWith(text.toLowerCase())) + 1;
}
