import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readOntology } from "../../core/formats/read.ts";
import { folder, lines, read, SYNTAXES, sample, ZOO } from "./support.ts";

const AXIOMS = [
  "ClassAssertion(:Lion <http://example.org/zoo#zoé>)",
  'DataPropertyAssertion(:age <http://example.org/zoo#zoé> "7"^^xsd:integer)',
  "EquivalentClasses(:Hunter ObjectIntersectionOf(:Animal ObjectSomeValuesFrom(:eats :Animal)))",
  "HasKey(:Lion (:eats) (:age))",
  "ObjectPropertyAssertion(:eats <http://example.org/zoo#zoé> _:x)",
  'SubClassOf(:Cub DataSomeValuesFrom(:age DatatypeRestriction(xsd:integer xsd:maxExclusive "2"^^xsd:integer)))',
  "SubClassOf(:Lion :Animal)",
  "SubClassOf(:Lion ObjectMaxCardinality(1 ObjectInverseOf(:eats) :Hunter))",
  "TransitiveObjectProperty(:eats)",
];

/** What is written on the line where each sample says that a lion is an animal. */
const LION_IS_ANIMAL: Record<string, RegExp> = {
  ofn: /:Lion :Animal/,
  ttl: /^ {2}rdfs:subClassOf :Animal,/,
  nt: /Lion> \S+subClassOf> \S+Animal>/,
  rdf: /<rdfs:subClassOf$/,
  owx: /<SubClassOf>/,
  omn: /"a note" Animal/,
  jsonld: /"#Animal",/,
};

const SAVINGS: Record<string, (text: string) => string | Uint8Array> = {
  "plain UTF-8": (text) => text,
  "UTF-8 with a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "CR LF": (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  gzip: (text) => gzipSync(text),
};

describe.each(SYNTAXES)("the %s sample", (syntax) => {
  const text = sample(syntax);

  it.each(Object.keys(SAVINGS))("reads the same when saved as %s, whatever its extension", async (saving) => {
    const file = folder({ "zoo.txt": SAVINGS[saving](text) })("zoo.txt");
    const ontology = await readOntology([file]);
    expect(lines(ontology)).toEqual(AXIOMS);
    expect(ontology).toMatchObject({ iris: ["http://example.org/zoo"], unused: [] });
    expect(ontology.labels.get(`${ZOO}Lion`)).toEqual(["lion âgé"]);
    expect([...ontology.signature.class.keys()].sort()).toEqual(
      ["Animal", "Cub", "Hunter", "Lion"].map((name) => ZOO + name),
    );
    const axiom = ontology.axioms.find((one) => one.kind === "subClassOf" && one.super.kind === "class");
    expect(axiom?.file).toBe(file);
    expect(text.split("\n")[(axiom?.line ?? 0) - 1]).toMatch(LION_IS_ANIMAL[syntax]);
  });

  it("is refused when it is cut short", async () => {
    const cut = text.trimEnd().slice(0, -1);
    await expect(read(cut)).rejects.toThrow(/^input:\d+: .*truncated/);
    await expect(read(gzipSync(text).subarray(0, -9))).rejects.toThrow(/^input: .*truncated/);
  });
});

it.each(["rdf", "owx"])("reads a declared Latin-1 in %s", async (syntax) => {
  const text = sample(syntax).replace("?>", ' encoding="ISO-8859-1"?>');
  expect(lines(await read(Buffer.from(text, "latin1")))).toEqual(AXIOMS);
});

it("names the line of an undeclared Latin-1 byte", async () => {
  await expect(read(Buffer.from(sample("ofn"), "latin1"))).rejects.toThrow(/^input:7: .*not valid UTF-8/);
});

it.each([
  ["", /empty/],
  ["<!DOCTYPE html><html></html>", /is HTML/],
  ["<project><name>x</name></project>", /no ontology/],
  ['{"urn:s": {"urn:p": [{"type": "uri", "value": "urn:o"}]}}', /is RDF\/JSON/],
  ["<TriX><graph/></TriX>", /is TriX/],
  ["(define-primitive-concept A B)", /is KRSS/],
  ["{ <urn:a> <urn:p> ?x } => { ?x a <urn:C> } .", /Notation3/],
  ["version https://git-lfs.github.com/spec/v1", /git lfs pull/],
  ["PK\u0003\u0004", /ZIP archive/],
  ['{"name": "zoo"}', /no ontology/],
  ['{"@context": "urn:example:context"}', /never downloaded/],
  ["name,age", /not an ontology/],
])("says what is wrong with %j", async (text, cause) => {
  await expect(read(text)).rejects.toThrow(cause);
});

it("reads the floats and names that the OWL API writes in Manchester syntax", async () => {
  const text = `Prefix: : <${ZOO}>\nClass: not\nClass: A SubClassOf: not, d value -INFf, d value NaNf`;
  expect(lines(await read(text))).toEqual([
    "SubClassOf(:A :not)",
    'SubClassOf(:A DataHasValue(:d "-INF"^^xsd:float))',
    'SubClassOf(:A DataHasValue(:d "NaN"^^xsd:float))',
  ]);
});
