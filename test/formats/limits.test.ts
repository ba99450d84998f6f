import { truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { LIMITS, MemoryGuard } from "../../core/formats/limits.ts";
import { readOntology } from "../../core/formats/read.ts";
import { folder, functional, read, turtle, ZOO } from "./support.ts";

const nest = (open: string, core: string, close: string, depth: number) =>
  open.repeat(depth) + core + close.repeat(depth);
const rdfXml = (body: string, entities = "") =>
  `<!DOCTYPE rdf:RDF [${entities}]><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    xmlns="http://www.w3.org/2002/07/owl#">${body}</rdf:RDF>`;

const NESTED: Record<string, (depth: number) => string> = {
  functional: (depth) => functional(`SubClassOf(:A ${nest("ObjectComplementOf(", ":B", ")", depth)})`),
  Turtle: (depth) => turtle(`:A rdfs:subClassOf ${nest("[ owl:complementOf ", ":B", "]", depth)} .`),
  Manchester: (depth) => `Prefix: : <${ZOO}> Class: A SubClassOf: ${nest("p some (", "B", ")", depth)}`,
  "RDF/XML": (depth) =>
    rdfXml(`<Class rdf:ID="A"><equivalentClass>
      ${nest("<Class><complementOf>", '<Class rdf:ID="B"/>', "</complementOf></Class>", depth)}</equivalentClass></Class>`),
  "OWL/XML": (depth) =>
    `<Ontology><SubClassOf><Class IRI="#A"/>
      ${nest("<ObjectComplementOf>", '<Class IRI="#B"/>', "</ObjectComplementOf>", depth)}</SubClassOf></Ontology>`,
  "JSON-LD": (depth) =>
    `{"@context": {"@vocab": "http://www.w3.org/2002/07/owl#"}, "@id": "#A",
      "equivalentClass": ${nest('{"unionOf": {"@list": [', '{"@id": "#B"}', "]}}", depth)}}`,
};

describe.each(Object.keys(NESTED))("nesting in %s", (syntax) => {
  it("is read up to the limit", async () => {
    expect((await read(NESTED[syntax](LIMITS.expressionDepth))).axioms).toHaveLength(1);
  });

  it.each([LIMITS.expressionDepth + 1, 20_000])("is refused at depth %i", async (depth) => {
    await expect(read(NESTED[syntax](depth))).rejects.toThrow(/^input:\d+: .*limit/);
  });
});

it.each(['{"urn:p":', '{"@graph":', '{"@context":{"@vocab":"urn:"},"p":'])(
  "reads JSON-LD of %s to the limit of JSON, and refuses more",
  async (open) => {
    const deep = (depth: number) => read(nest(open, '{"urn:p":1}', "}", depth));
    expect((await deep(LIMITS.jsonDepth - 2)).axioms.length).toBeGreaterThan(0);
    await expect(deep(LIMITS.jsonDepth + 1)).rejects.toThrow(/^input:1: .*limit/);
  },
  30_000,
);

it("reads a line of OBO, and a chain of @nest, up to their limits", async () => {
  const long = "y".repeat(3_300_000);
  const line = `relationship: r B:${long} {a="${long}", b=${long}}`;
  expect((await read(`[Term]\nid: A:1\n${line}`)).axioms).toHaveLength(1);
  expect((await read(nest('{"@nest":', '{"urn:p":1}', "}", 300))).axioms).toHaveLength(1);
}, 30_000);

it("reads a long list that is spelled out cell within cell", async () => {
  const { axioms } = await read(
    turtle(`:A owl:unionOf ${nest("[ rdf:first :B ; rdf:rest ", "rdf:nil", "]", 30_000)} .`),
  );
  expect(axioms).toHaveProperty("0.classes.1.operands.length", 30_000);
});

it("refuses blank nodes that double at each level", async () => {
  const levels = Array.from({ length: 60 }, (_, n) => `_:n${n} owl:unionOf (_:n${n + 1} _:n${n + 1}) .`);
  const text = turtle(`:A rdfs:subClassOf _:n0 . ${levels.join(" ")} _:n60 owl:complementOf :B .`);
  await expect(read(text)).rejects.toThrow(/^input:2: shared blank nodes/);
});

it.each([
  ["grow tenfold at each level", "&e12;", /limit/],
  ["are used too often", "&e4;".repeat(100), /limit/],
  ["refer to themselves", "&loop;", /refers to itself/],
  ["are external", "&outside;", /never fetched/],
])("refuses entities that %s", async (_, use, cause) => {
  const growing = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join("");
  const entities = `<!ENTITY e0 "0123456789">${growing}<!ENTITY loop "&loop;"><!ENTITY outside SYSTEM "other.xml">`;
  await expect(read(rdfXml(`<Class><versionInfo>${use}</versionInfo></Class>`, entities))).rejects.toThrow(cause);
});

it("refuses a file that is too large, before or after decompression", async () => {
  const member = gzipSync(Buffer.alloc(2 ** 20, " "));
  const path = folder({ sparse: "", packed: Buffer.concat(Array(100).fill(member)) });
  truncateSync(path("sparse"), LIMITS.fileBytes + 1);
  await expect(readOntology([path("sparse")])).rejects.toThrow(/larger than the limit/);
  await expect(readOntology([path("packed")])).rejects.toThrow(/expands more than the limit/);
}, 60_000);

it("refuses a string that is too long", async () => {
  const string = `"${"x".repeat(LIMITS.stringLength + 1)}"`;
  for (const text of [
    functional(`Annotation(:p ${string})`),
    turtle(`:a :p ${string} .`),
    `Ontology: Annotations: p ${string}`,
    `[Term]\nname: ${string}`,
    `{"graphs": [{"id": ${string}}]}`,
  ]) {
    await expect(read(text)).rejects.toThrow(/^input:\d: a string is longer/);
  }
});

it("stops with an error before the heap is full", () => {
  const guard = new MemoryGuard();
  guard.origin = { file: "input", line: 0 };
  expect(() => guard.reserve(2 ** 40)).toThrow(/^input: too large for the heap/);
});
