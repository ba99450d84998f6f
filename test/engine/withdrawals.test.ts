import { expect, onTestFinished, test } from "vitest";
import { Coordinator } from "../../coordinator/coordinator.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { quietly, stored } from "../store/support.ts";
import { federationOf } from "../support/sources.ts";

const CROWD = Array.from({ length: 300 }, (_, at) => `ObjectPropertyAssertion(l:to a:many${at} b:many${at})`).join(" ");

/** Gives the instances after a removal, and whether the model was built again, which sends the crowd's edges. */
async function running(alpha: string, beta = "") {
  const source = federationOf(`${alpha} ${CROWD}`, beta);
  const manifest = await loadManifest(source);
  const nodes = { alpha: await stored(source, "alpha"), beta: await stored(source, "beta") };
  const next = (earlier?: Coordinator) => {
    const bus = new InProcessBus(new Map(Object.entries(nodes).map(([name, node]) => [name, node.handler()])));
    const coordinator = new Coordinator(manifest, bus, [], earlier);
    onTestFinished(() => coordinator.close());
    return coordinator;
  };
  const ask = async (coordinator: Coordinator, expression: string, context = quietly()) =>
    (await coordinator.instances(expression, context)).map((iri) => iri.replace(/.*#/, "")).sort();
  const first = next();
  let latest = first;
  await ask(first, "owl:Nothing");
  return {
    atFirst: (expression: string) => ask(first, expression),
    async after(name: keyof typeof nodes, removeAxioms: string[], expression: string, addAxioms: string[] = []) {
      await nodes[name].update({ removeAxioms, addAxioms });
      latest = next(latest);
      const context = quietly();
      return { found: await ask(latest, expression, context), isRebuilt: context.statistics.facts.linkEdge >= 300 };
    },
  };
}

const declared = (...names: string[]) => names.map((name) => `Declaration(Class(${name}))`).join(" ");
const inPlace = (...found: string[]) => ({ found, isRebuilt: false });

test("what an assertion gave across a link goes with it, unless it follows otherwise", async () => {
  const { after, atFirst } = await running(
    `SubClassOf(a:Fan ObjectAllValuesFrom(l:to b:Loved)) ClassAssertion(a:Fan a:ann) ClassAssertion(a:Fan a:bob)
     ObjectPropertyAssertion(l:to a:ann b:rex) ObjectPropertyAssertion(l:to a:ann b:tom)
     ObjectPropertyAssertion(l:to a:ann b:kit) ObjectPropertyAssertion(l:to a:bob b:tom)`,
    "SubClassOf(b:Puppy b:Loved) ClassAssertion(b:Puppy b:kit)",
  );
  expect(await after("alpha", ["ann Type Fan"], "Loved")).toEqual(inPlace("kit", "tom"));
  expect(await after("alpha", ["bob Type Fan"], "Loved", ["a:ann Type Fan"])).toEqual(inPlace("kit", "rex", "tom"));
  expect(await atFirst("to some Loved")).toEqual(["ann", "bob"]);
});

test("facts that support each other in a circle go when their ground does", async () => {
  const { after } = await running(
    `SubClassOf(a:Ill ObjectAllValuesFrom(a:meets a:Ill)) SymmetricObjectProperty(a:meets) ClassAssertion(a:Ill a:ann)
     ObjectPropertyAssertion(a:meets a:ann a:bob) ObjectPropertyAssertion(a:meets a:bob a:cat)
     ObjectPropertyAssertion(a:meets a:cat a:dan) ObjectPropertyAssertion(a:meets a:dan a:bob)`,
  );
  expect(await after("alpha", ["ann meets bob"], "Ill")).toEqual(inPlace("ann"));
});

test("an edge takes its range with it, and a neighbour that loses its witness gets another", async () => {
  const { after } = await running(
    `ObjectPropertyRange(a:has a:Had) SubClassOf(a:Parent ObjectSomeValuesFrom(a:child a:Young))
     EquivalentClasses(a:Busy ObjectSomeValuesFrom(a:child a:Young)) ClassAssertion(a:Parent a:ann)
     ObjectPropertyAssertion(a:child a:ann a:bob) ClassAssertion(a:Young a:bob) ObjectPropertyAssertion(a:has a:ann a:bob)`,
  );
  expect(await after("alpha", ["ann has bob"], "Had")).toEqual(inPlace());
  expect(await after("alpha", ["bob Type Young"], "child some Young")).toEqual(inPlace("ann"));
});

test("an individual that is made again keeps its differences, and may be given the opposite of what it lost", async () => {
  const { after } = await running(
    `${declared("a:Young")} DifferentIndividuals(a:bob a:cat) ClassAssertion(a:Young a:bob)
     ObjectPropertyAssertion(a:child a:ann a:bob) ObjectPropertyAssertion(a:child a:ann a:cat)`,
  );
  const changed = await after("alpha", ["bob Type Young"], "(child min 2) or (not Young and {bob})", [
    "bob Type not Young",
  ]);
  expect(changed.found).toEqual(["ann", "bob"]);
});

test("where individuals have merged, or a choice has failed, the model is built again", async () => {
  const merged = await running(
    `FunctionalObjectProperty(a:mother) ClassAssertion(a:Old a:eve)
     ObjectPropertyAssertion(a:mother a:ann a:eve) ObjectPropertyAssertion(a:mother a:ann a:eva) Declaration(NamedIndividual(a:eva))`,
  );
  expect(await merged.after("alpha", ["ann mother eva"], "Old")).toEqual({ found: ["eve"], isRebuilt: true });
  const both = (name: string) => `SubClassOf(a:${name} ObjectAllValuesFrom(a:r a:With${name}))`;
  for (const [barred, left] of [
    ["A", "B"],
    ["B", "A"],
  ]) {
    const searched = await running(
      `ClassAssertion(ObjectUnionOf(a:A a:B) a:ann) ${both("A")} ${both("B")} ObjectPropertyAssertion(a:r a:ann a:bob)
       ClassAssertion(ObjectComplementOf(a:With${barred}) a:bob)`,
    );
    expect(await searched.atFirst(left)).toEqual(["ann"]);
    expect((await searched.after("alpha", [`bob Type not With${barred}`], left)).found).toEqual([]);
  }
});
