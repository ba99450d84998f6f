import { expect, test } from "vitest";
import type { Leg } from "../../core/formats/motion/theory.ts";
import { context, oracleOf, randomFrom, theoryOf } from "./support.ts";

/** A journey at whole times: diagonally, then resting, then back along the same line. */
const PLACES = [0, 1, 3, 4, 4, 4, 2, 1];
const STRETCHES = [
  [0, 3],
  [3, 5],
  [5, 7],
];

test("legs that are cut from one journey, however they overlap, allow that journey", async () => {
  const random = randomFrom(6);
  const upTo = (most: number) => Math.floor((most + 1) * random());
  const slack = () => [0, 0, 0.5, 2][upTo(3)];
  for (let round = 0; round < 120; round++) {
    const legs = Array.from({ length: 2 + upTo(3) }, (_, line): Leg => {
      const [first, last] = STRETCHES[upTo(2)];
      const [start, end] = [first + upTo(last - first), first + upTo(last - first)].sort();
      const [from, to] = [PLACES[start], PLACES[end]];
      return {
        ...{ file: "journey", line, x1: from, y1: from, x2: to, y2: to },
        ...{
          departMin: start - slack(),
          departMax: start + slack(),
          arriveMin: end - slack(),
          arriveMax: end + slack(),
        },
        speeds: { min: from === to ? 0 : [0, 1.4][upTo(1)], max: 2.9 },
      };
    });
    const { oracle, holds } = oracleOf(theoryOf([legs]));
    expect((await oracle.describe(context())).conflict, JSON.stringify(legs)).toBeUndefined();
    const time = upTo(7);
    const place = PLACES[time];
    expect(await holds(`notIn(o0, ${place}, ${place}, ${place}, ${place}, ${time}, ${time})`)).toBe(false);
    expect(await holds(`in(o0, ${place + 0.001}, 0, 9, 9, ${time}, ${time})`)).toBe(false);
  }
});
