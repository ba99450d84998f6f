import { expect, test } from "vitest";
import { flatten } from "../../client/authoring/flatten/flatten.ts";
import { loadComponent } from "../../core/federation/component.ts";
import { missingPairsOfComponent } from "../../core/federation/link-checks.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { describeAxiom } from "../../core/formats/write-functional.ts";
import { federation, writeFolder } from "../federation/folders.ts";

const LINKS = 'links: { "ex:to": [a -> b] }';
const below = (text: string) => `AnnotationAssertion(fed:subClassOf a:A "${text}")`;

test.each([
  [below("[a:x, ex:to/a:x] only allen(b)"), /a.ofn:2: ex:to is a link.*\n.*SubClassOf\(a:A \[a:x, ex:to\/a:x\]/],
  [
    `${below("[a:x, a:y] some allen(b)")}\n${below("a:p some [a:z, a:x] only rcc8(dc)")}`,
    /a.ofn:3: the feature a:x is used in two systems, rcc8 here and allen at .*a.ofn:2/,
  ],
])("%s is refused with the axiom and the reason", async (a, message) => {
  await expect(loadComponent(await federation(LINKS, { a }), 0)).rejects.toThrow(message);
});

test("a motion relation reaches every component with no link, and no pattern owns a region", async () => {
  const manifest = await loadManifest(
    writeFolder({
      "federation.yaml": `prefixes: { a: "urn:a#", b: "urn:b#" }
components:
  a: { files: [a.ofn], owns: ["a:*"] }
  b: { files: [b.ofn], owns: ["urn:*"] }`,
      "a.ofn": `Ontology(AnnotationAssertion(<urn:ontofed:subClassOf> <urn:a#A>
        "in(0, 0, 1, 1, 2, 3) and near(1, 2, 3) some b:B and far(1, 2, 3) some (b:p some a:A)"))`,
      "b.ofn": "Ontology()",
    }),
  );
  const missing = missingPairsOfComponent(manifest, await loadComponent(manifest, 0), []);
  expect(missing).toEqual([]);
  await expect(flatten(manifest)).rejects.toThrow(/a.ofn:1: cannot flatten an axiom about motion/);
});

test("a vocabulary is read as constraints only where the manifest asks for it", async () => {
  const a = `ObjectPropertyAssertion(<http://www.w3.org/2006/time#intervalIn> a:x a:y)
    ObjectPropertyAssertion(<http://www.opengis.net/ont/geosparql#rcc8ec> a:x a:y)`;
  const axiomsWith = async (setting: string) => {
    const { privateAxioms } = await loadComponent(await federation(setting, { a }), 0);
    return privateAxioms.map((axiom) => describeAxiom(axiom)).join("\n");
  };
  expect(await axiomsWith("")).not.toMatch(/allen|rcc8\(/);
  expect(await axiomsWith("constraints: [owl-time]")).toContain("only allen(d, s, f)");
  expect(await axiomsWith("constraints: [owl-time]")).not.toContain("rcc8(");
  expect(await axiomsWith("constraints: [geosparql]")).toContain("only rcc8(ec)");
});
