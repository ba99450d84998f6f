import fc from "fast-check";
import { expect, test } from "vitest";
import { editDistance } from "../../core/formats/names.ts";
import { Speller } from "../../core/formats/speller.ts";

test("the speller finds the first of the nearest names, as measuring every one does", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "B", "c"), maxLength: 8 });
  fc.assert(
    fc.property(fc.array(word, { maxLength: 40 }), word, fc.nat(4), (names, token, most) => {
      const distances = names.map((name) => editDistance(token.toLowerCase(), name.toLowerCase()));
      const least = Math.min(...distances);
      expect(new Speller(names).nearest(token, most)).toBe(least <= most ? names[distances.indexOf(least)] : undefined);
    }),
    { numRuns: 3000, seed: 1 },
  );
});
