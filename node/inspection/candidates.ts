// Literals that are worth trying as a member of some data ranges. Whoever tries them checks them.
import type { DataRange } from "../../core/logic/expressions.ts";
import { type Literal, RDF, XSD } from "../../core/logic/terms.ts";

const MOST_OF_A_KIND = 120;
const LONGEST_TEXT = 200;

export function literalsIn(range: DataRange): readonly Literal[] {
  switch (range.kind) {
    case "datatype":
      return [];
    case "dataOneOf":
      return range.literals;
    case "dataNot":
      return literalsIn(range.operand);
    case "restriction":
      return range.facets.map(({ value }) => value);
    default:
      return range.operands.flatMap(literalsIn);
  }
}

/** Those that the ranges name, and then ever more distant neighbours of those and plain values of each datatype. */
export function* candidatesFor(ranges: readonly DataRange[]): Iterable<Literal> {
  const named = ranges.flatMap(literalsIn);
  yield* named;
  const bounds = named.slice(0, MOST_OF_A_KIND);
  for (let step = 1; step <= MOST_OF_A_KIND; step++) {
    for (const bound of bounds) yield* near(bound, step);
    yield* plain(step);
  }
  for (const { text, datatype } of bounds) {
    for (const other of bounds) {
      const middle = (Number(text) + Number(other.text)) / 2;
      if (Number.isFinite(middle))
        yield { text: String(middle), datatype: /#(float|double)$/.test(datatype) ? datatype : `${XSD}decimal` };
    }
  }
}

function* near({ text, datatype }: Literal, step: number): Iterable<Literal> {
  const [, year, rest] = /^(\d{4})(-\d\d-\d\d.*)$/.exec(text) ?? [];
  for (const offset of [step, -step]) {
    if (year) yield { text: `${Number(year) + offset}${rest}`, datatype };
    else if (/^[+-]?\d+$/.test(text)) yield { text: String(BigInt(text) + BigInt(offset)), datatype };
    else if (text !== "" && Number.isFinite(Number(text))) yield { text: String(Number(text) + offset), datatype };
  }
  // The number may be a length.
  const length = /^\d+$/.test(text) ? Number(text) : 0;
  if (length > 0 && length <= LONGEST_TEXT)
    yield { text: wordOf(step).padStart(length, "a"), datatype: `${XSD}string` };
}

function plain(step: number): Literal[] {
  const samples = [
    ["integer", `${step}`],
    ["string", wordOf(step)],
    ["boolean", `${step % 2 === 1}`],
    ["integer", `${1 - step}`],
    ["decimal", `${step - 0.5}`],
    ["double", `${step}.0`],
    ["float", `${step}.0`],
    ["dateTime", `${1999 + step}-01-01T00:00:00Z`],
    ["date", `${1999 + step}-01-01`],
    ["anyURI", `urn:example:${wordOf(step)}`],
    ["hexBinary", step.toString(16).padStart(2, "0")],
  ];
  return [
    ...samples.map(([name, text]) => ({ text, datatype: XSD + name })),
    { text: wordOf(step), datatype: `${RDF}langString`, language: "en" },
  ];
}

/** a, b, … z, aa, ab, … */
function wordOf(number: number): string {
  return number === 0 ? "" : wordOf(Math.floor((number - 1) / 26)) + String.fromCharCode(97 + ((number - 1) % 26));
}
