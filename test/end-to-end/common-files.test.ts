import { join } from "node:path";
import { expect, test } from "vitest";
import { lines, ontofed, serve } from "../support/command.ts";
import { opened } from "../support/hosting.ts";
import { folderOf } from "../support/sources.ts";

const TURTLE = "@prefix : <urn:x#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n";
const importing = (iri: string, text = "") => `${TURTLE}[] a owl:Ontology ; owl:imports <${iri}> . ${text}`;
const LIBRARY = `${TURTLE}<urn:library> a owl:Ontology . :Ward a owl:Class . :has a owl:ObjectProperty .
  :clinic :has [ a :Ward ], [ a :Ward ] . :annex a :Ward .`;
const COUNT = "SELECT (COUNT(*) AS ?n) { ?x a <urn:x#Ward> }";

function federationOf(north: string, south: string, files: Record<string, string>, more = "") {
  const manifest = `components:\n  north: { domain: d, files: [${north}] }\n  south: { domain: d, files: [${south}] }\n`;
  return folderOf({ "federation.yaml": manifest + more, "count.rq": COUNT, ...files });
}

async function wardsIn(source: string, ...flags: string[]) {
  const { stdout, stderr } = await ontofed("query", source, join(source, "count.rq"), "--format", "csv", ...flags);
  return { count: lines(stdout)[1]?.trim(), stderr };
}

const BOTH_IMPORT = {
  "north.ttl": importing("urn:library"),
  "south.ttl": importing("urn:library", "[] a :Ward ."),
  "library.ttl": LIBRARY,
};

test("the blank nodes of a file that two members import are counted once", async () => {
  const source = federationOf("north.ttl", "south.ttl", BOTH_IMPORT);
  expect(await wardsIn(source)).toEqual({ count: "4", stderr: "" });
  expect(await wardsIn(source, "--distributed")).toEqual({ count: "4", stderr: "" });
});

test("so are those of a file that both name, or that one imports through another", async () => {
  const named = federationOf("library.ttl", "library.ttl", { "library.ttl": LIBRARY });
  expect(await wardsIn(named)).toMatchObject({ count: "3" });
  const middle = `${TURTLE}<urn:middle> a owl:Ontology ; owl:imports <urn:library> . [] a :Ward .`;
  const files = { ...BOTH_IMPORT, "north.ttl": importing("urn:middle"), "middle.ttl": middle };
  expect(await wardsIn(federationOf("north.ttl", "south.ttl", files))).toEqual({ count: "5", stderr: "" });
});

test("two files with one text keep their own blank nodes", async () => {
  const files = { "north.ttl": `${TURTLE}[] a :Ward .`, "south.ttl": `${TURTLE}[] a :Ward .` };
  expect(await wardsIn(federationOf("north.ttl", "south.ttl", files))).toMatchObject({ count: "2" });
});

test("of two different copies of an import the first is read, as in the union, and the other gets a warning", async () => {
  const source = federationOf("n/north.ttl", "s/south.ttl", {
    "n/north.ttl": importing("urn:library"),
    "n/library.ttl": LIBRARY,
    "s/south.ttl": importing("urn:library"),
    "s/library.ttl": `${LIBRARY} :wing a :Ward .`,
  });
  const { count, stderr } = await wardsIn(source);
  expect(count).toBe("3");
  expect(stderr).toMatch(/s\/library\.ttl: this import is not read, since the domain reads the copy that north has/);
});

test("a common import counts once through updates, and passes to the next member when the first drops it", async () => {
  const source = federationOf("north.ttl", "south.ttl", { ...BOTH_IMPORT, "alone.ttl": `${TURTLE}:lodge a :Ward .` });
  const { address } = await serve("up", source, "--store", folderOf({}));
  const reasoner = await opened(address);
  const count = async () => (await reasoner.query(COUNT)).rows[0][0];
  const update = async (...args: string[]) =>
    expect(await ontofed("update", address, ...args)).toMatchObject({ status: 0 });
  expect(await count()).toMatchObject({ text: "4" });
  await update("south", "--add-axiom", "<urn:x#wing> Type Ward");
  expect(await count()).toMatchObject({ text: "5" });
  await update("north", "--remove-axiom", "annex Type Ward");
  expect(await count()).toMatchObject({ text: "4" });
  await update("north", "--set", join(source, "alone.ttl"));
  expect(await count()).toMatchObject({ text: "6" });
});

test("what a vocabulary of the manifest says is one premise, however many members use it", async () => {
  const inside = (inner: string, outer: string) =>
    `Ontology(ObjectPropertyAssertion(<http://www.opengis.net/ont/geosparql#rcc8ntpp> <urn:x#${inner}> <urn:x#${outer}>))`;
  const files = { "north.ofn": inside("a", "b"), "south.ofn": inside("b", "a") };
  const source = federationOf("north.ofn", "south.ofn", files, "constraints: [geosparql]\n");
  const union = federationOf(
    "north.ofn, south.ofn",
    "empty.ofn",
    { ...files, "empty.ofn": "Ontology()" },
    "constraints: [geosparql]\n",
  );
  const explain = async (folder: string) => {
    const { stdout } = await ontofed("explain", folder, "--most", "9", "--format", "json");
    return JSON.parse(stdout).findings[0].explanations.length;
  };
  expect(await explain(union)).toBeGreaterThan(0);
  expect(await explain(source)).toBe(await explain(union));
});
