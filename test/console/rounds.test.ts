import { expect, test } from "vitest";
import type { Question } from "../../coordinator/console/answers.ts";
import type { Trace } from "../../coordinator/console/replies.ts";
import { traceRounds } from "../../coordinator/console/rounds.ts";
import { context } from "../motion/support.ts";
import { federationOf, PETS } from "../support/sources.ts";
import { embedded, range } from "./support.ts";

async function trace(source: string, kind: Question["kind"], text = "", withholding: string[] = []) {
  const { coordinator } = await embedded(source, true, withholding);
  const own = { ...context(), parameters: { now: "30" } };
  // What the session has cached by now must not hide any round.
  await coordinator.classify({ all: false, onlyNew: false }, own);
  const { statistics } = context();
  const traced = await coordinator.inspect({ ...own, statistics }, (prover, suppose) =>
    traceRounds(prover, suppose, { kind, text }),
  );
  return { ...traced, statistics };
}

function factsOf({ runs }: Trace) {
  return runs
    .flatMap(({ rounds }) => rounds.flatMap(({ crossings }) => crossings))
    .flatMap(({ from, to, bundles }) => bundles.flatMap(({ facts }) => facts.map((fact) => `${from}>${to} ${fact}`)));
}

test("edges are told with their link and their individuals", async () => {
  const traced = await trace(PETS, "entails", "DogOwner SubClassOf PetOwner");
  expect(traced.holds).toBe(true);
  expect(traced.runs.map(({ component, satisfiable }) => [component, satisfiable])).toEqual([
    ["", true],
    ["people", false],
  ]);
  expect(factsOf(traced)).toEqual(
    expect.arrayContaining(["people>pets ada owns biscuit", "people>pets x₁ owns x₂, and x₂ is new"]),
  );
  expect((await trace(PETS, "entails", "PetOwner SubClassOf DogOwner")).holds).toBe(false);
});

test("nominals, rollbacks and chains are seen to cross, as many as the statistics count", async () => {
  const ferries = await trace("examples/ferries", "entails", "Ferry SubClassOf Electric");
  expect(factsOf(ferries)).toContain("harbour>fleet x₁ must become a nominal");
  const rollbacks = ferries.runs.flatMap(({ rounds }) => rounds).filter(({ turn }) => turn === "rollback");
  expect(rollbacks).toHaveLength(ferries.statistics.rollbacks);
  const regions = await trace("examples/regions", "entails", "lighthouse Type within some Country");
  expect(factsOf(regions)).toContainEqual(expect.stringMatching(/must satisfy the rest of (inverse )?within only /));
  for (const [{ runs, statistics }, kind] of [
    [ferries, "nominalExport"],
    [regions, "transitivityChain"],
  ] as const) {
    const bundles = runs.flatMap(({ totals }) => totals.flatMap((each) => each.bundles));
    const count = bundles.reduce((sum, each) => sum + (each.kind === kind ? each.count : 0), 0);
    expect(count).toBeGreaterThan(0);
    expect(count).toBe(statistics.facts[kind]);
  }
});

test("concepts are told in the words of the ontology, and a domain's own only if it discloses", async () => {
  const source = federationOf(
    `SubClassOf(a:Keeper ObjectSomeValuesFrom(l:to ObjectIntersectionOf(b:Wolf ObjectMaxCardinality(2 b:eats b:Sheep)
       DataAllValuesFrom(b:age xsd:integer) ObjectAllValuesFrom(ObjectInverseOf(l:to) a:Secret))))
     SubClassOf(ObjectIntersectionOf(a:Secret ObjectSomeValuesFrom(l:to b:Wild)) a:Brave)`,
    "SubClassOf(b:Wolf b:Wild)",
  );
  const concepts = async (...withholding: string[]) =>
    factsOf(await trace(source, "entails", "Keeper SubClassOf Brave", withholding))
      .filter((fact) => fact.includes("satisfy"))
      .sort();
  const told = (own: string, ...back: string[]) => [
    `alpha>beta x₂ must satisfy Wolf and eats max 2 Sheep and age only xsd:integer and inverse to only ${own}`,
    ...back.map((concept) => `beta>alpha x₁ must satisfy ${concept}`),
  ];
  expect(await concepts()).toEqual(told("Secret", "Secret", "to some Wild"));
  expect(await concepts("beta")).toEqual(told("Secret", "Secret", "to some Wild"));
  const hidden = "‹undisclosed by alpha›";
  expect(await concepts("alpha")).toEqual(told(hidden, hidden, hidden));
});

test("a question's own motion relation is named among the links", async () => {
  const traced = await trace("examples/border-watch", "satisfiable", "Helicopter and far(400, 1, 1) some Tank");
  expect(traced.holds).toBe(false);
  expect(factsOf(traced)).toContain("air>nations dodo country midland");
  expect(factsOf(traced)).toContain("air>surface albatross far(400, 1, 1) badger");
});

test("the record is bounded, and the totals still count everything", async () => {
  const edges = range(5_000).map((at) => `ObjectPropertyAssertion(l:to a:i${at} b:j${at})`);
  const traced = await trace(federationOf(edges.join("\n"), ""), "consistent");
  expect(traced.runs[0].totals[0].bundles).toMatchObject([{ kind: "linkEdge", link: "to", count: 5_000 }]);
  expect(factsOf(traced)).toHaveLength(20);
});
