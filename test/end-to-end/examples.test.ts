import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../scripts/project.ts";
import { lines, ontofed } from "../support/command.ts";
import { folderOf, PETS } from "../support/sources.ts";

describe.each([
  ["embedded", []],
  ["distributed", ["--distributed"]],
])("%s", (_, mode) => {
  const ask = async (...args: string[]) => {
    const { stdout, stderr } = await ontofed(...args, ...mode);
    expect(stderr).toBe("");
    return lines(stdout);
  };

  test("people and pets: conclusions cross the link in both directions", async () => {
    expect(await ask("realize", PETS)).toEqual([
      "people:",
      "  ada Type DogOwner",
      "  ben Type CatPerson",
      "pets:",
      "  biscuit Type Beagle, HomedPet",
      "  mitten Type Cat, HomedPet",
      "  rascal Type Dog",
    ]);
    expect(await ask("satisfiable", PETS, "CatPerson and DogOwner")).toEqual(["unsatisfiable"]);
  });

  test("clinics: a key joins two holders' records, and a link tells what the drugs are", async () => {
    expect(await ask("instances", "examples/clinics", "AtRisk")).toEqual(["ada", "patient1"]);
    expect(await ask("instances", "examples/clinics", "ToBeCalled")).toEqual(["doctor1", "doctorDee"]);
    expect(await ask("entails", "examples/clinics", "--axiom", "doctorDee SameAs doctor1")).toEqual(["entailed"]);
    expect(await ask("entails", "examples/clinics", "--axiom", "doctorDee SameAs doctor2")).toEqual(["not entailed"]);
  });

  test("regions: `within` chains only along the chosen pairs", async () => {
    expect(await ask("instances", "examples/regions", "within value germany")).toEqual([
      "heligoland",
      "lighthouse",
      "schleswigHolstein",
    ]);
    expect(await ask("instances", "examples/regions", "within some CustomsUnion")).toEqual(["germany"]);
  });

  test("ferries: a count in one domain bounds a class in the other", async () => {
    expect(await ask("entails", "examples/ferries", "--axiom", "Ferry EquivalentTo {gull, tern}")).toEqual([
      "entailed",
    ]);
    expect(await ask("instances", "examples/ferries", "Electric")).toEqual(["gull", "nightBoat", "tern"]);
    expect(await ask("entails", "examples/ferries", "--axiom", "nightBoat SameAs gull")).toEqual(["not entailed"]);
  });
});

test.each(["north", "south"])("clinics: without the %s, nobody is known to be at risk", async (clinic) => {
  const folder = folderOf({});
  cpSync(join(ROOT, "examples/clinics"), folder, { recursive: true });
  const manifest = join(folder, "federation.yaml");
  writeFileSync(manifest, readFileSync(manifest, "utf8").replace(new RegExp(`^  ${clinic}: {.*\\n`, "m"), ""));
  expect(await ontofed("instances", folder, "AtRisk or ToBeCalled")).toMatchObject({ status: 0, stdout: "" });
});
