import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { readComponentFiles } from "../../core/federation/component.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { readOntology } from "../../core/formats/read.ts";
import { describeUnused } from "../../core/logic/unused.ts";
import { folder, lines, read, sample, turtle, ZOO } from "./support.ts";

const SCHEMA = turtle(`:A rdfs:subClassOf :B . :p a owl:ObjectProperty . :d a owl:DatatypeProperty . :a a :A .`);

function alignment(...cells: string[]): string {
  const written = cells.map((cell) => {
    const [first, relation, second] = cell.split(" ");
    const entities = `<entity1 rdf:resource="${ZOO}${first}"/><entity2 rdf:resource="${ZOO}${second}"/>`;
    return `<Cell>${entities}<relation>${relation.replace("<", "&lt;")}</relation></Cell>`;
  });
  return `<rdf:RDF xmlns="http://knowledgeweb.semanticweb.org/heterogeneity/alignment#"
    xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><Alignment><map>\n${written.join("\n")}</map></Alignment></rdf:RDF>`;
}

function sssom(...rows: string[]): string {
  const table = ["subject_id predicate_id object_id", ...rows].join("\n").replaceAll(" ", "\t");
  return `# curie_map:\n#   z: ${ZOO}\n${table}\n`;
}

/** The mappings come first, so their kinds cannot rest on the order of the files. */
async function beside(mappings: string) {
  const path = folder({ mappings, schema: SCHEMA });
  const ontology = await readOntology([path("mappings"), path("schema")]);
  return { ...ontology, axioms: ontology.axioms.filter(({ file }) => file === path("mappings")) };
}

it.each([
  ["A = X", "EquivalentClasses(:A :X)"],
  ["X < A", "SubClassOf(:X :A)"],
  ["X > A", "SubClassOf(:A :X)"],
  ["A % X", "DisjointClasses(:A :X)"],
  ["p = q", "EquivalentObjectProperties(:p :q)"],
  ["e < d", "SubDataPropertyOf(:e :d)"],
  ["b = a", "SameIndividual(:b :a)"],
  ["A HasInstance b", "ClassAssertion(:A :b)"],
  ["A fr.inrialpes.exmo.align.impl.rel.EquivRelation X", "EquivalentClasses(:A :X)"],
])("reads the cell %s", async (cell, axiom) => {
  const ontology = await beside(alignment(cell));
  expect(lines(ontology)).toEqual([axiom]);
  expect(ontology).toMatchObject({ axioms: [{ line: 3 }], unused: [], warnings: [] });
});

it("passes kinds along a chain of cells, and warns of names that nothing declares", async () => {
  const ontology = await beside(alignment("r = s", "q = r", "p = q", "x = y"));
  expect(lines(ontology).map((line) => line.split("(")[0])).toEqual([
    ...Array(3).fill("EquivalentObjectProperties"),
    "SameIndividual",
  ]);
  expect(ontology.warnings).toEqual([expect.stringMatching(/mappings:6: no file declares .* individuals/)]);
});

it("reports the cells that it cannot use", async () => {
  const { axioms, unused } = await beside(alignment("A = p", "p = d", "A ? B"));
  expect(axioms).toEqual([]);
  expect(describeUnused(unused)).toMatch(/1 mapping \("\?" has no logical meaning\).*:5: .*2 mappings \(the names/s);
});

it.each([
  ["z:d owl:equivalentProperty z:e", "EquivalentDataProperties(:d :e)"],
  ["z:X sssom:superClassOf z:Y", "SubClassOf(:Y :X)"],
  ["z:A z:p z:X", "SubClassOf(:A ObjectSomeValuesFrom(:p :X))"],
  [`z:a z:p <${ZOO}b>`, "ObjectPropertyAssertion(:p :a :b)"],
])("reads the row %s", async (row, axiom) => {
  const ontology = await beside(sssom(row));
  expect(lines(ontology)).toEqual([axiom]);
  expect(ontology.axioms[0].line).toBe(4);
});

it("reports SKOS matches and negated rows", async () => {
  const { axioms, unused } = await read(sample("sssom.tsv"));
  expect(axioms.map(({ line }) => line)).toEqual([6, 7]);
  expect(unused.map(({ line, cause }) => `${line} ${cause}`).sort()).toEqual([
    expect.stringMatching(/^8 a SKOS match/),
    expect.stringMatching(/^9 it is negated/),
  ]);
});

it("refuses a prefix that the file does not give", async () => {
  await expect(read(sssom("z:A rdfs:subClassOf GO:1"))).rejects.toThrow(/^input:4: the prefix of `GO:1`/);
});

it("counts SKOS matches and drops doubtful rows if the manifest says so, and only then changes its digest", async () => {
  const components = "components: { maps: { files: [maps.tsv] } }\n";
  const path = folder({
    "maps.tsv": sample("sssom.tsv"),
    "plain.yaml": components,
    "idle.yaml": `${components}mappings: { skos: false }`,
    "keen.yaml": `${components}mappings: { skos: true, leastConfidence: 0.5 }`,
    "wrong.yaml": `${components}mappings: { leastConfidence: 80 }`,
  });
  const [plain, idle, keen] = await Promise.all(
    ["plain", "idle", "keen"].map((name) => loadManifest(path(`${name}.yaml`))),
  );
  const { axioms, unused } = await readComponentFiles(keen, 0);
  expect(axioms.map(({ line }) => line)).toEqual([6, 8]);
  expect(unused).toContainEqual(expect.objectContaining({ line: 7, cause: "the confidence is below 0.5" }));
  expect([idle.digest === plain.digest, keen.digest === plain.digest]).toEqual([true, false]);
  await expect(loadManifest(path("wrong.yaml"))).rejects.toThrow(/wrong.yaml:2: "80" is not a confidence/);
});

it("does not take a table of mappings for a go-theory", async () => {
  const path = folder({ "maps.tsv.gz": gzipSync(sample("sssom.tsv")) });
  expect((await loadManifest(path("maps.tsv.gz"))).motion).toBeUndefined();
});
