import fc from "fast-check";
import { expect, it } from "vitest";
import { OntofedError } from "../../core/errors.ts";
import { parseAxiom } from "../../core/formats/manchester/question.ts";
import { read, SYNTAXES, sample } from "./support.ts";

const RUNS = { seed: 7, numRuns: Number(process.env.MUTATIONS ?? 300) };
const NOISE = [
  ..."()[]{}<>\"'\\#@^&;:,. \n\0é",
  "_:x",
  "<!--",
  "&#0;",
  "null",
  "-1",
  "1e999",
  "__proto__",
  "constructor",
];

/** Deletes, copies and overwrites a few tokens, and sometimes cuts the text short. */
function mutants(text: string): fc.Arbitrary<string> {
  const tokens = text.match(/\w+|\s+|./g) ?? [];
  const place = fc.noBias(fc.nat(tokens.length - 1));
  const replacement = fc.oneof(
    fc.constant(""),
    fc.constantFrom(...NOISE),
    place.map((index) => tokens[index]),
  );
  const edits = fc.array(fc.tuple(place, fc.nat(3), replacement), { minLength: 1, maxLength: 3 });
  return fc.tuple(edits, fc.option(place, { freq: 2 })).map(([changes, end]) => {
    const result = tokens.slice(0, end !== null && end % 4 === 0 ? end : undefined);
    for (const [index, removed, inserted] of changes) result.splice(index, removed, inserted);
    return result.join("");
  });
}

function expectLocated(error: unknown, location: RegExp): void {
  if (!(error instanceof OntofedError)) throw error;
  expect(error).toMatchObject({ code: "bad-input", message: expect.stringMatching(location) });
}

it.each([...SYNTAXES, "sssom.tsv", "alignment.rdf", "obo", "graphs.json", "trig", "nq"])(
  "a damaged %s file gives axioms or a located error",
  async (syntax) => {
    const property = fc.asyncProperty(mutants(sample(syntax)), (text) =>
      read(text).then(
        ({ axioms }) => axioms.every(({ line }) => line > 0),
        (error) => expectLocated(error, /^input:\d+: /),
      ),
    );
    await fc.assert(property, RUNS);
  },
  120_000,
);

it("a damaged question gives statements or an error with its column", () => {
  const kinds = { p: "objectProperty", d: "dataProperty", a: "individual" } as const;
  const resolve = (iri: string) => [{ kind: kinds[iri as keyof typeof kinds] ?? ("class" as const), iri }];
  const text = 'A and not (inverse p min 2 {a}) SubClassOf d some xsd:int[> 1, < 5] or d value "x"@en, p Self';
  const property = fc.property(mutants(text), (mutant) => {
    try {
      expect(parseAxiom(mutant, resolve)).not.toEqual([]);
    } catch (error) {
      expectLocated(error, /^column \d+ /);
    }
  });
  fc.assert(property, { ...RUNS, numRuns: 3 * RUNS.numRuns });
}, 120_000);
