import type { Leg } from "../formats/motion/theory.ts";

/** A leg, with the index of its object. */
export interface OwnedLeg extends Leg {
  readonly object: number;
}

/** Legs as a flat list of numbers, which is several times smaller than a message for each. */
export interface PackedLegs {
  readonly files: string[];
  readonly numbers: number[];
}

const WIDTH = 13;
const NO_SPEED = -1;

export function packLegs(legs: readonly OwnedLeg[]): PackedLegs {
  const files = [...new Set(legs.map(({ file }) => file))];
  const numbers = legs.flatMap((leg) => [
    ...[leg.object, files.indexOf(leg.file), leg.line, leg.x1, leg.y1, leg.x2, leg.y2],
    ...[leg.departMin, leg.departMax, leg.arriveMin, leg.arriveMax],
    ...(leg.speeds ? [leg.speeds.min, leg.speeds.max] : [NO_SPEED, NO_SPEED]),
  ]);
  return { files, numbers };
}

export function unpackLegs({ files, numbers }: PackedLegs): OwnedLeg[] {
  return Array.from({ length: numbers.length / WIDTH }, (_, index) => {
    const [object, file, line, x1, y1, x2, y2, ...timing] = numbers.slice(index * WIDTH, (index + 1) * WIDTH);
    const [departMin, departMax, arriveMin, arriveMax, min, max] = timing;
    const speeds = min === NO_SPEED ? undefined : { min, max };
    return { object, file: files[file], line, x1, y1, x2, y2, departMin, departMax, arriveMin, arriveMax, speeds };
  });
}
