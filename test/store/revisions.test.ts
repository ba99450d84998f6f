import { expect, onTestFinished, test, vi } from "vitest";
import { Coordinator } from "../../coordinator/coordinator.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { Engine } from "../../node/engine.ts";
import { documentOf } from "../support/hosting.ts";
import { folderOf } from "../support/sources.ts";
import { quietly, type StoredNode, stored } from "./support.ts";

const MANIFEST = 'prefixes: { a: "urn:a#" }\ncomponents:\n  all: { files: [all.ofn], owns: ["a:*"] }\n';
const ontology = (axioms: string) =>
  `Prefix(a:=<urn:a#>) Prefix(fed:=<urn:ontofed:>) Prefix(geo:=<http://www.opengis.net/ont/geosparql#>) Ontology(${axioms})`;

/** Each question goes to a new coordinator, which takes over from the last if it can. */
async function running(files: Record<string, string>, names = ["all"], reading = {}) {
  const source = folderOf(files);
  const manifest = await loadManifest(source, reading);
  const nodes: Record<string, StoredNode> = {};
  for (const name of names) nodes[name] = await stored(source, name, undefined, { reading });
  const compilations = vi.spyOn(Engine.prototype, "firstRegistrations");
  onTestFinished(() => compilations.mockRestore());
  let latest: Coordinator | undefined;
  const ask = async (expression: string) => {
    const bus = new InProcessBus(new Map(names.map((name) => [name, nodes[name].handler()])));
    const coordinator = new Coordinator(manifest, bus, [], latest);
    onTestFinished(() => coordinator.close());
    latest = coordinator;
    compilations.mockClear();
    const warnings: string[] = [];
    const iris = await coordinator.instances(expression, { ...quietly(), warn: (text) => void warnings.push(text) });
    const found = iris.map((iri) => iri.replace("urn:a#", "")).sort();
    return { found, isCompiled: compilations.mock.calls.length > 0, warnings: warnings.join() };
  };
  return { nodes, ask };
}

test("under --lenient an update is taken up in place, unless it touches what is left out", async () => {
  const axioms =
    'DataPropertyDomain(a:age a:P) DataPropertyAssertion(a:age a:ann "old"^^xsd:integer) ClassAssertion(a:P a:ann) ClassAssertion(a:P a:zoe)';
  const { nodes, ask } = await running({ "federation.yaml": MANIFEST, "all.ofn": ontology(axioms) }, ["all"], {
    lenient: true,
  });
  expect(await ask("P")).toMatchObject({ found: ["ann", "zoe"], isCompiled: true });
  await nodes.all.update({ addAxioms: ["a:bob age 7"], removeAxioms: ["ann Type P"] });
  expect(await ask("P")).toEqual({
    found: ["bob", "zoe"],
    isCompiled: false,
    warnings: expect.stringContaining("old"),
  });
  expect((await ask("owl:Thing")).found).toEqual(["ann", "bob", "zoe"]);
  expect((await nodes.all.lines()).join()).toMatch(/"old".*a:bob/);
  await nodes.all.update({ addAxioms: ['a:cat age "young"^^xsd:integer'] });
  expect(await ask("P")).toEqual({
    found: ["bob", "zoe"],
    isCompiled: true,
    warnings: expect.stringContaining("young"),
  });
});

test("with a vocabulary of constraints an update is taken up in place, and exported without its axioms", async () => {
  const inside = (inner: string, outer: string) => `ObjectPropertyAssertion(geo:rcc8ntpp a:${inner} a:${outer})`;
  const files = {
    "federation.yaml": `${MANIFEST}constraints: [geosparql]\n`,
    "all.ofn": ontology(inside("x", "y") + inside("y", "z")),
  };
  const { nodes, ask } = await running(files);
  await ask("owl:Thing");
  await nodes.all.update({ addAxioms: ["z rcc8ntpp a:w"] });
  expect(await ask("rcc8ntpp some owl:Thing")).toMatchObject({ found: ["x", "y", "z"], isCompiled: false });
  expect((await nodes.all.lines()).join()).not.toContain("Domain");
  await nodes.all.update({ addAxioms: ["w rcc8ntpp x"] });
  await expect(ask("owl:Thing")).rejects.toMatchObject({ code: "inconsistent" });
  await nodes.all.update({ removeAxioms: ["y rcc8ntpp z"] });
  expect(await ask("rcc8ntpp some owl:Thing")).toMatchObject({ found: ["w", "x", "z"], isCompiled: false });
});

test("new legs compile nothing, unless they change a fact that the axioms use", async () => {
  const legs = (...rows: string[]) =>
    ["object,x1,y1,x2,y2,depart_min,depart_max,arrive_min,arrive_max,speed_min,speed_max", ...rows].join("\n");
  const files = {
    "federation.yaml": `${MANIFEST}motion: { files: [legs.csv] }\n`,
    "all.ofn": ontology(
      'Declaration(Class(a:Home)) AnnotationAssertion(fed:equivalentTo a:Home "in(-1, -1, 1, 1, 20, 20)")',
    ),
    "legs.csv": legs("a:tern,0,0,0,0,0,0,30,30,0,0", "a:gull,9,0,0,0,0,0,9,9,1,1"),
  };
  const { nodes, ask } = await running(files, ["all", "motion"]);
  expect(await ask("Home")).toMatchObject({ found: ["tern"], isCompiled: true });
  await nodes.motion.update({ add: [documentOf("later.csv", legs("a:tern,0,0,5,0,40,40,45,45,1,1"))] });
  expect(await ask("Home")).toMatchObject({ found: ["tern"], isCompiled: false });
  await nodes.motion.update({ add: [documentOf("stay.csv", legs("a:gull,0,0,0,0,10,10,30,30,0,0"))] });
  expect(await ask("Home")).toMatchObject({ found: ["gull", "tern"], isCompiled: true });
});
