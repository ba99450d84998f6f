import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export const PETS = "examples/people-and-pets";
export const RULE = "DLSafeRule(Body(ClassAtom(a:A Variable(a:x))) Head(ClassAtom(a:B Variable(a:x))))";

/** A folder of files that lasts as long as the current test. */
export function folderOf(files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), "ontofed-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export function ontology(axioms: string) {
  return `Prefix(a:=<urn:a#>) Prefix(b:=<urn:b#>) Prefix(l:=<urn:l#>) Prefix(c:=<urn:common#>)\nOntology(\n${axioms}\n)\n`;
}

export function fileOf(axioms: string) {
  return join(folderOf({ "one.ofn": ontology(axioms) }), "one.ofn");
}

export const MANIFEST = `
prefixes: { a: "urn:a#", b: "urn:b#", l: "urn:l#" }
components:
  alpha: { files: [alpha.ofn], owns: ["a:*"] }
  beta: { files: [beta.ofn], owns: ["b:*"] }
links:
  "l:to": [alpha -> beta]
`;

/** Components `alpha` and `beta`, which own `a:` and `b:`, with the link `l:to` from the first to the second. */
export function federationOf(alpha: string, beta: string) {
  return folderOf({ "federation.yaml": MANIFEST, "alpha.ofn": ontology(alpha), "beta.ofn": ontology(beta) });
}

const range = (length: number) => Array.from({ length }, (_, index) => index);

/** `b:Endless` puts 25 pigeons into 24 holes, which no search by cases refutes in a lifetime. */
export function pigeonholes() {
  const [pigeons, holes] = [range(25), range(24)];
  const seat = (pigeon: number, hole: number) => `b:P${pigeon}H${hole}`;
  return [
    ...pigeons.map(
      (pigeon) => `SubClassOf(b:Endless ObjectUnionOf(${holes.map((hole) => seat(pigeon, hole)).join(" ")}))`,
    ),
    ...holes.map((hole) => `DisjointClasses(${pigeons.map((pigeon) => seat(pigeon, hole)).join(" ")})`),
  ].join("\n");
}

/** Whether `Hard` is satisfiable keeps `beta` busy for ever. Questions about `Easy` take no time. */
export function endlessFederation() {
  return federationOf(
    "SubClassOf(a:Hard ObjectSomeValuesFrom(l:to b:Endless)) SubClassOf(a:Easy ObjectSomeValuesFrom(l:to b:Plain))",
    `Declaration(Class(b:Plain))\n${pigeonholes()}`,
  );
}

/** Long, so that a few thousand classes make megabytes. */
export function longName(index: number) {
  return `b:C${index}_${String(index).repeat(600).slice(0, 600)}`;
}

export function manySubclasses(count: number) {
  return range(count)
    .map((index) => `SubClassOf(${longName(index)} b:Root)`)
    .join("\n");
}

/** Arithmetic leaves data values out, so a model of `Huge` has an element for each of these. */
export function hugeClass(prefix: string) {
  return `SubClassOf(${prefix}:Huge DataMinCardinality(1500000 ${prefix}:reading xsd:integer))
    SubClassOf(${prefix}:Huge DataMaxCardinality(1500000 ${prefix}:reading xsd:nonNegativeInteger))`;
}

/** One explanation of why `Hard` is unsatisfiable is found at once, and the search for a second never ends. */
export function halfEndless() {
  return federationOf(
    "SubClassOf(a:Hard a:Void) SubClassOf(a:Void owl:Nothing) SubClassOf(a:Hard ObjectSomeValuesFrom(l:to b:Endless))",
    pigeonholes(),
  );
}
