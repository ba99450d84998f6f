import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { flatten } from "../../client/authoring/flatten/flatten.ts";
import { open } from "../../client/open.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { localName } from "../../core/formats/names.ts";
import { writeFunctional } from "../../core/formats/write-functional.ts";
import { writeTurtle } from "../../core/formats/write-turtle.ts";
import { SYSTEMS } from "../../core/logic/constraints.ts";
import { federationOf, fileOf, folderOf } from "../support/sources.ts";
import { networkOf, randomConstraints } from "./networks.ts";

async function opened(source: string) {
  const reasoner = await open(source);
  onTestFinished(() => reasoner.close());
  return {
    consistent: async () => (await reasoner.consistent()).consistent,
    satisfiable: async (text: string) => (await reasoner.satisfiable(text)).satisfiable,
    entails: async (axiom: string) => (await reasoner.entails({ axiom })).entailed,
    instances: async (text: string) => (await reasoner.instances(text)).instances.map(localName),
  };
}

const below = (name: string, text: string) => `AnnotationAssertion(<urn:ontofed:subClassOf> ${name} "${text}")`;

function flattened(write: typeof writeTurtle) {
  return async (source: string) => join(folderOf({ flat: write(await flatten(await loadManifest(source))) }), "flat");
}

describe.each([
  ["as it is", async (source: string) => source],
  ["flattened to functional syntax", flattened(writeFunctional)],
  ["flattened to Turtle", flattened(writeTurtle)],
])("%s", (_, prepare) => {
  test("the treatment plan has no surgery under unbroken anticoagulation", async () => {
    const plans = await opened(await prepare("examples/treatment-plan"));
    expect(await plans.satisfiable("SurgicalPlan and CoveredPlan")).toBe(false);
    expect(await plans.satisfiable("SurgicalPlan and anticoagulation some Thing")).toBe(true);
    expect(await plans.entails("SurgicalPlan SubClassOf PausedPlan")).toBe(true);
    expect(await plans.entails("PausedPlan SubClassOf SurgicalPlan")).toBe(false);
    expect(await plans.instances("Outpatient")).toEqual(["ada"]);
  });

  test("the nature reserve has no quarry on a parcel that the map puts against it", async () => {
    const land = await opened(await prepare("examples/nature-reserve"));
    expect(await land.instances("Parcel and not ClearParcel")).toEqual(["ford", "reedBed"]);
    expect(await land.instances("ClearParcel")).toEqual(["crag"]);
    expect(await land.satisfiable("Quarry and at value meadow")).toBe(true);
    expect(await land.instances("BirdHide")).toEqual(["permit1"]);
  });

  test("a property that is functional in one component alone can form a long path there", async () => {
    const alpha = `SubObjectPropertyOf(c:next c:step) FunctionalObjectProperty(c:step)
      ${below("a:Loop", "[a:when, c:next/c:next/a:when] some allen(b) and c:step Self")}`;
    const both = await opened(await prepare(federationOf(alpha, "SubClassOf(b:Fork ObjectMinCardinality(2 c:step))")));
    expect([await both.satisfiable("Loop"), await both.satisfiable("Fork")]).toEqual([false, true]);
  });
});

test("an OWL-Time timeline is checked only where the manifest asks for it", async () => {
  const timeline = `@prefix time: <http://www.w3.org/2006/time#> . @prefix : <urn:t#> .
    :jurassic time:intervalIn :mesozoic . :mesozoic time:intervalMeets :cenozoic .
    :eocene time:intervalDuring :cenozoic ; time:intervalOverlaps :jurassic .`;
  const isConsistent = async (setting: string) => {
    const manifest = `components: { eras: { files: [eras.ttl] } }\n${setting}`;
    return (await opened(folderOf({ "federation.yaml": manifest, "eras.ttl": timeline }))).consistent();
  };
  expect([await isConsistent(""), await isConsistent("constraints: [owl-time]")]).toEqual([true, false]);
});

test.each([
  ["[link:follows/when, when] some allen(b)", "is a link"],
  ["[hasStep/when, hasStep/when] only allen(b)", "not functional"],
  ["[when, when] some rcc8(eq)", "allen and rcc8"],
  ["[then, when] some allen(b)", "unknown name then"],
])("the question %s is refused", async (text, reason) => {
  await expect((await opened("examples/treatment-plan")).satisfiable(text)).rejects.toThrow(reason);
});

describe.each(SYSTEMS)("$name", (system) => {
  const spell = (set: number) => `${system.name}(${system.namesOf(set).join(", ")})`;

  test("a class together with its complement is unsatisfiable", async () => {
    const reasoner = await opened(
      fileOf(`FunctionalObjectProperty(a:f) FunctionalObjectProperty(a:g) Declaration(ObjectProperty(a:r))
        ${below("a:A", `[a:x, a:y] some ${spell(system.all)}`)}`),
    );
    const feature = fc.constantFrom("x", "y");
    const path = (step: fc.Arbitrary<string>) => fc.tuple(step, feature).map((parts) => parts.join(""));
    const functional = path(fc.constantFrom("", "f/", "g/", "f/g/"));
    const plural = path(fc.constantFrom("r/", "inverse(r)/", "inverse(f)/"));
    const paths = fc.oneof(fc.tuple(functional, functional), fc.tuple(feature, plural), fc.tuple(plural, feature));
    // The complement is spelt in two parts, so that it takes the networks, and not the spelling, to see the clash.
    const constraint = fc.tuple(paths, fc.nat(system.all), fc.nat(system.all)).map(([[first, second], set, part]) => {
      const only = (without: number) => `[${first}, ${second}] only ${spell(system.all & ~without)}`;
      return [`[${first}, ${second}] some ${spell(set)}`, `(${only(set & part)} and ${only(set & ~part)})`];
    });
    const { pair } = fc.letrec<{ pair: string[] }>((tie) => ({
      pair: fc.oneof(
        { maxDepth: 3 },
        constraint,
        tie("pair").map(([yes, no]) => [no, yes]),
        fc.tuple(tie("pair"), tie("pair")).map(([a, b]) => [`(${a[0]} and ${b[0]})`, `(${a[1]} or ${b[1]})`]),
        fc
          .tuple(fc.constantFrom("r", "f", "inverse r"), tie("pair"))
          .map(([property, [yes, no]]) => [`(${property} some ${yes})`, `(${property} only ${no})`]),
      ),
    }));
    await fc.assert(
      fc.asyncProperty(pair, async ([yes, no]) => {
        expect(await reasoner.satisfiable(`${yes} and ${no}`)).toBe(false);
        expect(await reasoner.satisfiable(`not ${yes} and not ${no}`)).toBe(false);
        expect(await reasoner.satisfiable(`${yes} or ${no}`)).toBe(true);
      }),
      { numRuns: 40 },
    );
  });

  test("a network that is asserted of individuals has the solver's answer", async () => {
    const answers = new Set<boolean>();
    for (let seed = 0; seed < 12; seed++) {
      const constraints = randomConstraints(system, 12, 6 + (seed % 4), seed);
      const axioms = constraints.map(
        (
          [a, b, set],
          index,
        ) => `ObjectPropertyAssertion(a:p${index} a:n${a} a:n${b}) FunctionalObjectProperty(a:p${index})
          ClassAssertion(a:C${index} a:n${a}) ${below(`a:C${index}`, `[a:x, a:p${index}/a:x] some ${spell(set)}`)}`,
      );
      const consistent = await (await opened(fileOf(axioms.join("\n")))).consistent();
      expect(consistent).toBe(networkOf(system, 12, constraints).solve() === undefined);
      answers.add(consistent);
    }
    expect(answers.size).toBe(2);
  });
});
