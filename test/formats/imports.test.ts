import { expect, it } from "vitest";
import { readOntology } from "../../core/formats/read.ts";
import { judgeMissingImports } from "../../core/logic/missing-imports.ts";
import { folder, functional, lines, turtle } from "./support.ts";

const main = functional("Import(<urn:base>) SubClassOf(:A :B)", "<urn:main>");
const base = functional("Import(<urn:main>) SubClassOf(:B :C)", "<urn:unversioned> <urn:base>");
const catalog = (entries: string) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;
const BOTH = ["SubClassOf(:A :B)", "SubClassOf(:B :C)"];

it("finds a sibling by its version IRI, through a cycle and past broken files", async () => {
  const path = folder({ main, other: base, broken: "Ontology(", "notes.txt": "hello" });
  const ontology = await readOntology([path("main")]);
  expect(lines(ontology)).toEqual(BOTH);
  expect(ontology).toMatchObject({ iris: ["urn:main"], missingImports: [] });
});

it.each([
  '<group xml:base="my%20imports/"><uri name="urn:base" uri="base"/></group>',
  '<rewriteURI uriStartString="urn:" rewritePrefix="my imports/"/>',
])("prefers the catalog entry %s to a sibling", async (entry) => {
  const decoy = functional("SubClassOf(:X :Y)", "<urn:base>");
  const path = folder({ main, decoy, "my imports/base": base, "catalog-v001.xml": catalog(entry) });
  expect(lines(await readOntology([path("main")]))).toEqual(BOTH);
});

it("says where it looked for a missing import, and ignores the built-in vocabularies", async () => {
  const path = folder({ main: functional("Import(<http://www.w3.org/2002/07/owl>)\nImport(<urn:base>)") });
  const { missingImports } = await readOntology([path("main")]);
  expect(missingImports).toMatchObject([{ iri: "urn:base", line: 3 }]);
  expect(missingImports[0].searched.join()).toMatch(/catalog-v001\.xml.*the files in/);
});

it("leaves another component's file alone", async () => {
  const sibling = folder({ main, base });
  const unresolved = await readOntology([sibling("main")], { foreignFiles: [sibling("base")] });
  expect(unresolved).toMatchObject({ axioms: [{ line: 2 }], missingImports: [{ iri: "urn:base" }] });
  const listed = folder({ main, base: "unreadable", "catalog-v001.xml": catalog('<uri name="urn:base" uri="base"/>') });
  const referenced = await readOntology([listed("main")], { foreignFiles: [listed("base")] });
  expect(referenced).toMatchObject({ axioms: [{ line: 2 }], missingImports: [] });
});

it("shares declarations between files, but not anonymous individuals", async () => {
  const path = folder({
    data: turtle(":p rdfs:domain :A . _:x a :A ."),
    schema: functional("Declaration(DataProperty(:p)) ClassAssertion(:A _:x)"),
  });
  const ontology = await readOntology([path("data"), path("schema")]);
  expect(lines(ontology)).toContain("DataPropertyDomain(:p :A)");
  expect(new Set(ontology.axioms.flatMap((axiom) => ("individual" in axiom ? [axiom.individual] : []))).size).toBe(2);
});

it("names a file that is missing", async () => {
  await expect(readOntology([folder({})("absent")])).rejects.toThrow(/absent: no such file/);
});

it.each([
  ["in a subfolder", { "src/main": main, "src/lib/deep/other.ofn": base }],
  [
    "through a catalog in a parent folder",
    { "src/main": main, "lib/x": base, "catalog-v001.xml": catalog('<uri name="urn:base" uri="lib/x"/>') },
  ],
  [
    "through an entry that gives another address",
    {
      "src/main": main,
      "lib/x": base,
      "src/catalog-v001.xml": catalog('<uri name="urn:base" uri="urn:moved"/><uri name="urn:moved" uri="../lib/x"/>'),
    },
  ],
  [
    "by the second of two headers",
    {
      "src/main": main,
      "src/x": turtle(
        '<urn:first> a owl:Ontology ; rdfs:seeAlso <urn:base> . <urn:base> a owl:Ontology ; rdfs:label "b" . :B rdfs:subClassOf :C .',
      ),
    },
  ],
])("finds an import %s", async (_, files) => {
  expect(lines(await readOntology([folder(files)("src/main")]))).toEqual(BOTH);
});

it("looks in a given catalog first", async () => {
  const decoy = functional("SubClassOf(:X :Y)", "<urn:base>");
  const path = folder({
    "a/main": main,
    "a/decoy": decoy,
    "b/x": base,
    "b/c.xml": catalog('<uri name="urn:base" uri="x"/>'),
  });
  expect(lines(await readOntology([path("a/main")], { reading: { catalog: path("b/c.xml") } }))).toEqual(BOTH);
});

it("warns when several files claim the IRI, and reads the one that is named after it", async () => {
  const path = folder({ main, "a.ofn": functional("SubClassOf(:X :Y)", "<urn:base>"), "base.ofn": base });
  const ontology = await readOntology([path("main")]);
  expect(lines(ontology)).toEqual(BOTH);
  expect(ontology.warnings).toEqual([expect.stringMatching(/main:2: several files .*base\.ofn, .*a\.ofn$/)]);
});

it("bounds the search below, and passes over other federations and copies of another component", async () => {
  const files = {
    main,
    "1/2/3/4/5/6/7/base.ofn": base,
    "old/federation.yaml": "",
    "old/base.ofn": base,
    "copy/b.ofn": base,
  };
  const path = folder(files);
  const { missingImports } = await readOntology([path("main")], { foreignFiles: [path("b.ofn")] });
  expect(missingImports[0].searched.at(-1)).toMatch(/limits of the search/);
});

it("gives one line to an import that many files miss", () => {
  const missing = Array.from({ length: 600 }, (_, n) => ({
    iri: `urn:${n % 2}`,
    file: `f${n}`,
    line: 1,
    searched: ["x"],
  }));
  expect(() => judgeMissingImports(missing)).toThrow(
    /^f0:1: the import <urn:0> was not found \(also imported at f2:1 and 298 more\).\nf1:1: .*\n.*\n.*--lenient.*$/,
  );
});
