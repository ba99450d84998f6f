import { expect, test } from "vitest";
import { describeFinding, examine, shrinkFinding } from "./campaign.ts";
import { PROFILES } from "./generator/profiles.ts";
import { emptyCounts } from "./trial.ts";

// Generous, because a deadline here only stops a loop. long.ts runs more federations, and other seeds.
const SETTINGS = { deadlineMs: 30_000 };

const PROPERTIES = [
  { check: "finiteModels", each: 10, title: "every answer agrees with a search for finite models" },
  { check: "closedDomains", each: 4, title: "in closed domains, the search for models gives exactly the same answers" },
  { check: "flattening", each: 5, title: "a federation answers as its flattening does" },
  { check: "renaming", each: 1, title: "renaming changes no answer" },
  { check: "reordering", each: 2, title: "reordering axioms, operands, components and links changes no answer" },
  { check: "messageOrder", each: 2, title: "the order of messages changes no answer" },
  { check: "optimisations", each: 3, title: "switching optimisations off changes no answer" },
  { check: "impatience", each: 6, title: "nor does learning and reusing from the first step" },
  { check: "questionOrder", each: 1, title: "asking in another order, or all at once, changes no answer" },
  { check: "explanations", each: 2, title: "an explanation entails its conclusion, and needs every premise" },
  { check: "members", each: 12, title: "dealing the components out to members changes no answer" },
  { check: "explanationsOfMembers", each: 1, title: "so it is where the premises lie on several members" },
  { check: "retrieval", each: 2, title: "a query finds exactly the tuples that are entailed one by one" },
  { check: "increments", each: 2, title: "after any series of updates, each version answers as a fresh start does" },
  { check: "withdrawals", each: 2, title: "so it does where a few assertions at a time are taken out of a model" },
  { check: "arguments", each: 3, title: "every step of an argument follows from the premises above it" },
  {
    check: "counterExamples",
    each: 4,
    title: "a finite counter-example satisfies the axioms and refutes the conclusion",
  },
  { check: "counterExamplesOfMembers", each: 2, title: "so it does where its elements lie on several members" },
  { check: "threads", each: 4, title: "leaving the saturation to another thread changes no answer" },
  { check: "schemaChanges", each: 2, title: "a version answers as a fresh start does after changes of schema too" },
  { check: "updatesOfMembers", each: 2, title: "and after updates of the members of shared domains" },
];

test.for(PROPERTIES.map((property) => [property.title, property]))("%s", async ([, property]) => {
  const counts = emptyCounts();
  let seed = 1000 * PROPERTIES.indexOf(property);
  for (const profile of Object.keys(PROFILES)) {
    for (let left = property.each; left > 0; left--) {
      const found = await examine(profile, ++seed, [property.check], SETTINGS, counts);
      if (found) expect.fail(describeFinding(await shrinkFinding(found, SETTINGS, 500)));
    }
  }
  // A property says little of federations that are refused or inconsistent.
  expect(counts.refused + counts.skipped + counts.inconsistent).toBeLessThan(0.6 * counts.federations);
});
