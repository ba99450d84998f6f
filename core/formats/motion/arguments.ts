import { badInput, type OntofedError } from "../../errors.ts";
import { MOTION_REGIONS, MOTION_RELATIONS, type MotionAtom } from "../../logic/motion.ts";
import { argumentNames, bindAtom, spellAtom } from "./atoms.ts";
import { DISTANCE_UNITS, parseDistance, parseNumber, type Quantity } from "./quantities.ts";
import type { Rectangle } from "./rectangle.ts";
import type { Frame } from "./theory.ts";
import { parseTimestamp } from "./timestamps.ts";

/** An atom whose arguments are numbers in the theory's own plane and time. */
export type GroundAtom = { readonly text: string; readonly from: number; readonly to: number } & (
  | { readonly query: (typeof MOTION_RELATIONS)[number]; readonly distance: Quantity }
  | { readonly query: (typeof MOTION_REGIONS)[number]; readonly rectangle: Rectangle }
);

type Complain = (problem: string) => OntofedError;

export function groundAtom(atom: MotionAtom, frame: Frame): GroundAtom {
  const text = spellAtom(atom);
  const complain: Complain = (problem) => badInput(`${text}: ${problem}`);
  const values = bindAtom(atom, {}).arguments;
  const names = argumentNames(atom);
  if (values.length !== names.length) throw complain(`it takes ${names.length} values: ${names.join(", ")}.`);
  const [from, to] = values.slice(-2).map((value) => readTime(value, frame, complain));
  if (from > to) throw complain("the interval ends before it begins. Give the earlier time first.");
  const region = MOTION_REGIONS.find((name) => name === atom.query);
  if (region) return { text, from, to, query: region, rectangle: readRectangle(values, frame, complain) };
  const query = MOTION_RELATIONS.find((name) => name === atom.query);
  if (!query) throw complain("there is no such motion query.");
  const distance = parseDistance(values[0]);
  if (!distance || distance.value < 0) {
    throw complain(`"${values[0]}" is not a distance. Write a number from 0 up, alone or with ${DISTANCE_UNITS}.`);
  }
  return { text, from, to, query, distance };
}

function readTime(value: string, { isDated }: Frame, complain: Complain): number {
  const number = parseNumber(value);
  if (number !== undefined) return number;
  const seconds = parseTimestamp(value);
  if (seconds === undefined) throw complain(`"${value}" is not a time. Write a number, or as in 2024-05-31T14:30:00Z.`);
  if (!isDated)
    throw complain(`the theory's times are not timestamps or seconds since 1970. Give "${value}" as a number.`);
  return seconds;
}

function readRectangle(values: readonly string[], { isGeographic }: Frame, complain: Complain): Rectangle {
  const [x1, y1, x2, y2] = values.slice(0, 4).map((value) => {
    const length = isGeographic ? undefined : parseDistance(value);
    // Fifteen digits undo the rounding of the product.
    const coordinate = length?.unit ? Number((length.value * length.unit).toPrecision(15)) : parseNumber(value);
    if (coordinate === undefined)
      throw complain(`"${value}" is not ${isGeographic ? "in decimal degrees" : "a coordinate"}.`);
    return coordinate;
  });
  if (isGeographic && (Math.max(Math.abs(x1), Math.abs(x2)) > 180 || Math.max(Math.abs(y1), Math.abs(y2)) > 90)) {
    throw complain("the tracks are geographic, so give each corner as longitude and then latitude, in degrees.");
  }
  // From an eastern longitude to a western one, a region crosses longitude 180.
  const rectangle = { x1, y1, x2: isGeographic && x1 > 0 && x2 < 0 ? x2 + 360 : x2, y2 };
  if (rectangle.x1 > rectangle.x2 || rectangle.y1 > rectangle.y2) {
    throw complain("give the lower left corner first, and then the upper right one.");
  }
  return rectangle;
}
