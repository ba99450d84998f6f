import { expect, test } from "vitest";
import { groundAtom } from "../../core/formats/motion/arguments.ts";
import type { Leg } from "../../core/formats/motion/theory.ts";
import { MOTION_RELATIONS } from "../../core/logic/motion.ts";
import { episodesOf } from "../../node/motion/episodes.ts";
import { itineraryOf } from "../../node/motion/itinerary.ts";
import { Judge } from "../../node/motion/judge.ts";
import { Real } from "../../node/motion/numbers/real.ts";
import { canBeBeyond, canBeWithin } from "../../node/motion/positions.ts";
import { canKeep } from "../../node/motion/reach/refinement.ts";
import { extremeRun } from "../../node/motion/runs.ts";
import type { Work } from "../../node/motion/work.ts";
import { atomOf, context, oracleOf, pairsOf, randomFrom, theoryOf } from "./support.ts";
import { placeAt, randomLegs, sampleTrajectory, timesToCheck } from "./trajectories.ts";

/** What a grid of times can miss between two of its points. */
const GRID = 0.3;
const ROUNDING = 1e-9;

function finish<Result>(work: Work<Result>): Result {
  for (let step = work.next(); ; step = work.next()) if (step.done) return step.value;
}

function randomWindow(random: () => number): [number, number] {
  const from = Math.round(50 * random());
  return [from / 10, (from + (random() < 0.2 ? 0 : Math.round(30 * random()))) / 10];
}

test("no sampled trajectory contradicts a yes", async () => {
  const random = randomFrom(1);
  const confirmed = new Map<string, number>();
  for (let round = 0; round < 300; round++) {
    const legs = [randomLegs(random), randomLegs(random)];
    const { holds } = oracleOf(theoryOf(legs));
    const [from, to] = randomWindow(random);
    const d = 0.53 + Math.round(9 * random());
    const [x, y] = [Math.round(8 * random()), Math.round(8 * random())];
    const questions = [
      ...MOTION_RELATIONS.map((query) => `${query}(o0, o1, ${d}, ${from}, ${to})`),
      ...["in", "notIn"].map((query) => `${query}(o0, ${x}, ${y}, ${x + 5}, ${y + 5}, ${from}, ${to})`),
    ];
    const answers = await Promise.all(questions.map(holds));
    for (let sample = 0; sample < 12; sample++) {
      const [first, second] = legs.map((each) => sampleTrajectory(each, random));
      if (!first || !second) continue;
      const places = timesToCheck([first, second], from, to).map((time) => [
        placeAt(first, time),
        placeAt(second, time),
      ]);
      // Off its legs an object is taken to be wherever suits the answer least, so each test of NaN fails.
      const gaps = places.map(([a, b]) => (a && b ? Math.hypot(a[0] - b[0], a[1] - b[1]) : Number.NaN));
      const outside = places.map(([a]) => (a ? Math.max(x - a[0], a[0] - x - 5, y - a[1], a[1] - y - 5) : Number.NaN));
      const satisfied = [
        gaps.every((gap) => gap <= d + ROUNDING),
        gaps.every((gap) => gap > d - ROUNDING),
        gaps.some((gap) => gap > d - ROUNDING),
        gaps.some((gap) => gap <= d + GRID),
        outside.some((gap) => gap <= GRID),
        outside.every((gap) => gap > -ROUNDING),
      ];
      for (const [index, question] of questions.entries()) {
        if (!answers[index]) continue;
        if (!satisfied[index]) expect.fail(`${question} in ${JSON.stringify(legs)}`);
        const { query } = atomOf(question);
        confirmed.set(query, (confirmed.get(query) ?? 0) + 1);
      }
    }
  }
  expect([...confirmed.values()].filter((count) => count > 50)).toHaveLength(6);
});

test("neither the index, the filter nor the slicing changes an answer", async () => {
  const random = randomFrom(2);
  const shifted = (legs: Leg[], by: number) => legs.map((leg) => ({ ...leg, x1: leg.x1 + by, x2: leg.x2 + by }));
  const theory = theoryOf(Array.from({ length: 20 }, (_, index) => shifted(randomLegs(random, 5), index)));
  const { oracle } = oracleOf(theory, 0);
  const objects = [...theory.objects.keys()];
  for (const query of MOTION_RELATIONS) {
    for (const values of ["3.37, 2, 2", "4.61, 1.5, 2.5"]) {
      const atom = atomOf(`${query}(${values})`);
      const judge = new Judge(theory.legs.map(episodesOf), groundAtom(atom, theory));
      const distance = { value: Number(atom.arguments[0]), unit: undefined };
      const expected = objects
        .flatMap((a) =>
          objects
            .filter((b) => a < b && finish(judge.decide(a, b, distance)))
            .flatMap((b) => [`${a} ${b}`, `${b} ${a}`]),
        )
        .sort();
      const [all, row, column] = await oracle.extensions(
        [{ atom }, { atom, subjects: [7, 3, 7] }, { atom, objects: [9] }],
        context(),
      );
      expect(expected.length).toBeGreaterThan(0);
      expect(pairsOf(all)).toEqual(expected);
      expect(pairsOf(row)).toEqual(expected.filter((pair) => /^[37] /.test(pair)));
      expect(pairsOf(column)).toEqual(expected.filter((pair) => pair.endsWith(" 9")));
    }
  }
  const atom = atomOf("in(5, 0, 14, 4, 1, 4)");
  const [all, ...each] = await oracle.extensions(
    [{ atom }, ...objects.map((one) => ({ atom, subjects: [one] }))],
    context(),
  );
  expect(all.length).toBeGreaterThan(0);
  expect([...all]).toEqual(each.flatMap((found) => [...found]));
});

test("refinement finds a counter-model wherever the earliest trajectories are one", () => {
  const random = randomFrom(3);
  let found = 0;
  for (let round = 0; round < 60; round++) {
    const [from, to] = randomWindow(random);
    const window = { from: Real.of(from + 0.01), to: Real.of(to + 1.03) };
    const both = [itineraryOf(randomLegs(random), window), itineraryOf(randomLegs(random), window)] as const;
    const [first, second] = both.map((itinerary) => extremeRun(itinerary, "earliest"));
    const distance = Real.of(0.53 + Math.round(8 * random()));
    for (const [aim, canFail] of [
      ["within", canBeBeyond],
      ["beyond", canBeWithin],
    ] as const) {
      if (canFail(first, second, distance, window)) continue;
      expect(finish(canKeep(aim, both, distance, window))).toBe(true);
      found++;
    }
  }
  expect(found).toBeGreaterThan(30);
});

test("the order of the rows changes no answer", async () => {
  const random = randomFrom(4);
  for (let round = 0; round < 20; round++) {
    const legs = [randomLegs(random), randomLegs(random)];
    const questions = MOTION_RELATIONS.map((query) => ({ atom: atomOf(`${query}(5.53, 2, 4)`) }));
    const [given, reversed] = [legs, legs.map((each) => each.toReversed())].map(
      (each) => oracleOf(theoryOf(each)).oracle,
    );
    expect(await reversed.extensions(questions, context())).toEqual(await given.extensions(questions, context()));
  }
});
