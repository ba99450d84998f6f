// @ts-expect-error The package has no types.
import jsonld from "jsonld";
import { expect, it } from "vitest";
import { readOntology } from "../../core/formats/read.ts";
import { folder, lines, read, sample, ZOO } from "./support.ts";

const document = (context: object, body: object) => ({
  "@context": { "@vocab": ZOO, "@base": ZOO, ...context },
  ...body,
});

it.each([
  document({ type: "@type" }, { "@id": "#a", "@type": "A", type: "B" }),
  document({ A: { "@context": { p: `${ZOO}q` } } }, { "@id": "#a", "@type": "A", p: { "@id": "#b", p: 1 } }),
  document({ more: "@nest" }, { more: { "@id": "#a", p: [1.5, true, 5e21, { "@value": 2, "@type": `${ZOO}T` }] } }),
  document({ p: { "@container": "@language" }, q: { "@container": "@type" } }, { p: { en: "x" }, q: { A: "#b" } }),
  document(
    { back: { "@reverse": "p", "@type": "@id" } },
    { "@id": "#g", back: "#b", "@graph": { "@id": "#c", p: "x" } },
  ),
  document(
    { j: { "@type": "@json" } },
    { "@id": "#a", j: { b: 1, a: [null] }, "@included": { "@id": "_:n", "@type": "A" } },
  ),
])("gives the axioms of the package's own triples (%#)", async (json) => {
  const expected = lines(await read(await jsonld.toRDF(json, { format: "application/n-quads" })));
  expect(expected).not.toEqual([]);
  expect(lines(await read(JSON.stringify(json)))).toEqual(expected);
});

it("keeps every digit of a long integer", async () => {
  const { axioms } = await read('{"@id": "urn:a", "urn:p": 9007199254740993}');
  expect(axioms).toMatchObject([{ value: { text: "9007199254740993" } }]);
});

it("reports a key that no context defines, and locates an error", async () => {
  expect((await read('{"@id": "urn:a", "urn:p": 1,\n"name": 2}')).unused).toMatchObject([{ line: 2 }]);
  await expect(read('{"urn:p":\n\n{"@id": 5}}')).rejects.toThrow(/^input:3: not valid JSON-LD \(invalid @id value\)/);
});

it("takes contexts from files and from the catalog", async () => {
  const path = folder({
    "data.jsonld": '{"@context": ["lib/near.json", "https://example.org/far"], "@id": "z:a", "@type": "A"}',
    "lib/near.json": `{"@context": {"z": "${ZOO}"}}`,
    "lib/far.json": `{"@context": {"@vocab": "${ZOO}"}}`,
    "catalog-v001.xml": '<catalog><uri name="https://example.org/far" uri="lib/far.json"/></catalog>',
  });
  expect(lines(await readOntology([path("data.jsonld")]))).toEqual(["ClassAssertion(:A :a)"]);
  const sent = read(JSON.stringify({ "@context": `file://${path("lib/far.json")}`, "@type": "A" }));
  await expect(sent).rejects.toThrow(/not a local file/);
});

it.each(["trig", "nq"])("reads the %s sample as the Turtle one", async (syntax) => {
  expect(lines(await read(sample(syntax)))).toEqual(lines(await read(sample("ttl"))));
});
