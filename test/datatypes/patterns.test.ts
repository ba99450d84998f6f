import fc from "fast-check";
import { expect, test } from "vitest";
import { Datatypes, hasAtLeast, isEmpty } from "../../node/datatypes/index.ts";
import { and, datatypes, includes, literal, not, restricted, sizeOf } from "./ranges.ts";

const matching = (pattern: string) => restricted("string", { pattern });
const EMAIL = matching(".{1,64}@.{1,255}");

test("a pattern of long bounded repeats is matched, counted and compared", () => {
  expect(includes(EMAIL, literal("ada@example.org", "string"))).toBe(true);
  expect(includes(EMAIL, literal(`${"a".repeat(65)}@b`, "string"))).toBe(false);
  expect(hasAtLeast(datatypes.valuesOf(EMAIL), 1000)).toBe(true);
  expect(isEmpty(datatypes.valuesOf(and(EMAIL, not(matching(".+@.+")))))).toBe(true);
  expect(isEmpty(datatypes.valuesOf(and(matching(".+@.+"), not(EMAIL))))).toBe(false);
});

test("a limit names the pattern and its line", () => {
  const own = new Datatypes(new Map(), () => {});
  own.origin = { file: "codes.ofn", line: 7 };
  const values = own.valuesOf(and(matching("[ab]*a[ab]{30}"), not(matching("[ab]*a[ab]{29}[ab]"))));
  expect(() => isEmpty(values)).toThrow(/"\[ab\]\*a\[ab\]\{30\}" \(codes.ofn:7\).*limit/);
}, 60_000);

test("patterns agree with JavaScript's on every short word", () => {
  const { pattern } = fc.letrec<{ pattern: string }>((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("a", "b", "[ab]"),
      fc.tuple(tie("pattern"), fc.constantFrom("", "|"), tie("pattern")).map((parts) => `(${parts.join("")})`),
      fc
        .tuple(tie("pattern"), fc.constantFrom("?", "*", "{2}", "{0,2}", "{1,3}", "{2,4}", "{2,}"))
        .map(([body, count]) => `(${body})${count}`),
    ),
  }));
  const words = [""];
  for (const word of words) if (word.length < 6) words.push(`${word}a`, `${word}b`);
  const property = fc.property(pattern, pattern, (inside, outside) => {
    const [wanted, unwanted] = [inside, outside].map((source) => new RegExp(`^(${source})$`));
    const expected = words.filter((word) => wanted.test(word) && !unwanted.test(word));
    const range = and(restricted("string", { pattern: inside, maxLength: 6 }), not(matching(outside)));
    expect(words.filter((word) => includes(range, literal(word, "string")))).toEqual(expected);
    expect(isEmpty(datatypes.valuesOf(range))).toBe(expected.length === 0);
    expect(sizeOf(range)).toBe(expected.length);
  });
  fc.assert(property, { seed: 3, numRuns: 400 });
}, 60_000);
