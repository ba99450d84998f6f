import { expect, test } from "vitest";
import { solveInIntegers } from "../../node/tableau/arithmetic/simplex.ts";
import { Random } from "../properties/random.ts";

test("a system has a solution in whole numbers exactly if trying all finds one", () => {
  const outcomes = new Set();
  const points = Array.from({ length: 6 ** 3 }, (_, at) => [at % 6, Math.floor(at / 6) % 6, Math.floor(at / 36)]);
  for (let seed = 0; seed < 500; seed++) {
    const random = new Random(seed);
    const row = () => ({
      coefficients: random.several(3, 3, () => random.between(0, 6) - 3),
      bound: random.between(0, 10) - 5,
    });
    const system = [{ coefficients: [1, 1, 1], bound: 5 }, ...random.several(2, 4, row)];
    const fits = (point) =>
      system.every(
        ({ coefficients, bound }) => coefficients.reduce((sum, each, at) => sum + each * point[at], 0) <= bound,
      );
    const solution = solveInIntegers(system, 3, { left: 1e6 });
    outcomes.add(solution === undefined);
    if (solution === undefined) expect(points.some(fits)).toBe(false);
    else expect(points.filter(fits)).toContainEqual(solution);
  }
  expect(outcomes.size).toBe(2);
});
