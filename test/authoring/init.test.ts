import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { compareAnswers } from "../../client/authoring/comparison.ts";
import type { Hints } from "../../client/authoring/init/told.ts";
import { initialise } from "../../client/authoring/init/write-federation.ts";
import { saveFiles } from "../../client/authoring/saving.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { ROOT } from "../../scripts/project.ts";
import { folderOf } from "../support/sources.ts";
import { answersFrom, entails, inquiryOf, linksOf, manifestIn } from "./support.ts";

const PREFIXES = ["people", "pets", "upper", "ex"]
  .map((name) => `Prefix(${name}:=<http://example.org/${name}#>)`)
  .join(" ");

/** Each file is named after its ontology, and has its first axiom on line 2. A name with a star is not passed. */
async function init(texts: Record<string, string>, hints: Partial<Hints> = {}, names: Record<string, string> = {}) {
  const files = Object.entries(texts).map(([key, text]) => {
    const name = key.replace("*", "");
    return [`${name}.ofn`, `${PREFIXES} Ontology(<http://example.org/${name}>\n${text}\n)`];
  });
  const folder = folderOf(Object.fromEntries(files));
  const given = Object.keys(texts).filter((name) => !name.endsWith("*"));
  const args = given.map((name) => (name in names ? `${names[name]}=` : "") + join(folder, `${name}.ofn`));
  const warnings: string[] = [];
  const result = await initialise(args, manifestIn(folder), { owns: [], common: [], ...hints }, inquiryOf(warnings));
  saveFiles(result.files);
  const manifest = await loadManifest(folder);
  const ownerOf = (curie: string) =>
    manifest.components[manifest.ownerOf(`http://example.org/${curie.replace(":", "#")}`) ?? -1]?.name;
  return {
    folder,
    manifest,
    ownerOf,
    warnings,
    links: linksOf(manifest),
    text: readFileSync(manifestIn(folder), "utf8"),
  };
}

const PETS = "SubClassOf(pets:Dog pets:Animal) SubClassOf(pets:Beagle pets:Dog)";
const IMPORT_PETS = "Import(<http://example.org/pets>)";

it("makes a component of each of two files, one importing the other", async () => {
  const { folder, text, links, warnings } = await init({
    people: `${IMPORT_PETS} EquivalentClasses(people:DogOwner ObjectSomeValuesFrom(ex:owns pets:Dog))
      InverseObjectProperties(ex:owns ex:ownedBy) ObjectPropertyAssertion(ex:owns people:ada pets:rex)`,
    pets: `${PETS} ClassAssertion(pets:Beagle pets:rex)`,
  });
  expect(text).toContain('  people:\n    files: [people.ofn]\n    owns: ["people:*"]');
  expect(text).toContain("# Because of people.ofn:2: people:DogOwner EquivalentTo ex:owns some pets:Dog");
  expect(links).toEqual({ owns: ["people -> pets"], ownedBy: ["pets -> people"] });
  expect(warnings).toEqual([]);
  expect(await entails(folder, "ada Type DogOwner")).toBe(true);
});

it.each(["people-and-pets", "ferries", "treatment-plan"])(
  "gives the files of examples/%s the answers of their manifest",
  async (name) => {
    const example = join(ROOT, "examples", name);
    const args = (await loadManifest(example)).components.flatMap(({ files }) => files);
    const out = manifestIn(folderOf({}));
    saveFiles((await initialise(args, out, { owns: [], common: [] }, inquiryOf())).files);
    expect(compareAnswers(await answersFrom(example), await answersFrom(out))).toEqual([]);
  },
);

it("names a made-up namespace after its component, and warns of a declaration that a node will not see", async () => {
  const header = (number: number) =>
    `@prefix : <http://example.org/untitled-${number}#> . <http://example.org/untitled-${number}> a owl:Ontology`;
  const folder = folderOf({
    "people.ttl": `${header(1)} ; owl:imports <http://example.org/untitled-2> .\n:ada a :Person ; <urn:x:note> "hello" .`,
    "pets.ttl": `${header(2)} . :Dog a owl:Class . <urn:x:note> a owl:AnnotationProperty .`,
  });
  const warnings: string[] = [];
  const args = ["people.ttl", "pets.ttl"].map((name) => join(folder, name));
  const { files } = await initialise(args, manifestIn(folder), { owns: [], common: [] }, inquiryOf(warnings));
  expect(files[0].text).toContain('pets: "http://example.org/untitled-2#"');
  expect(warnings).toEqual([expect.stringMatching(/people\.ttl:2: .*note.* is read as a data property/)]);
});

it("takes a go-theory as the motion theory", async () => {
  const files = ["air.ofn", "nations.ofn", "surface.ofn", "plans.csv"].map((name) =>
    join(ROOT, "examples/border-watch", name),
  );
  const out = manifestIn(folderOf({}));
  saveFiles((await initialise(files, out, { owns: [], common: [] }, inquiryOf())).files);
  expect((await loadManifest(out)).motion?.files).toEqual([files[3]]);
});

it("links a property by its domain and range alone, and lists what a chain implies", async () => {
  const { links } = await init({
    people: `ObjectPropertyDomain(ex:feeds people:Person) ObjectPropertyRange(ex:feeds pets:Animal)
      SubClassOf(people:Child ObjectSomeValuesFrom(ex:knows people:Person))
      SubObjectPropertyOf(ObjectPropertyChain(ex:knows ex:feeds) ex:visits)`,
    pets: PETS,
  });
  expect(links).toEqual({ feeds: ["people -> pets"], visits: ["people -> pets"] });
});

it("lets a successor lie wherever the files allow, so that the pairs add no conclusion", async () => {
  const people = `SubClassOf(people:Fan ObjectSomeValuesFrom(ex:loves pets:Dog))
    SubClassOf(people:Rebel ObjectSomeValuesFrom(ex:loves ObjectComplementOf(pets:Dog)))`;
  const pets = `${PETS} SubClassOf(owl:Thing pets:Animal)`;
  const { folder, links } = await init({ people, pets });
  expect(links.loves).toEqual(["people -> people", "people -> pets"]);
  expect(await entails(folder, "Rebel SubClassOf loves some Animal")).toBe(false);
  const ranged = await init({ people: `${people} ObjectPropertyRange(ex:loves pets:Animal)`, pets });
  expect(ranged.links.loves).toEqual(["people -> pets"]);
});

it("makes a link of a property whose axioms another file relies on, and warns where it cannot", async () => {
  const { folder, links, warnings } = await init({
    people: `${IMPORT_PETS} ObjectPropertyAssertion(ex:near people:ada people:ben) DataPropertyAssertion(ex:age people:ada "1")`,
    pets: "SymmetricObjectProperty(ex:near) FunctionalDataProperty(ex:age)",
  });
  expect(links).toEqual({ near: ["people -> people"] });
  expect(await entails(folder, "ben near ada")).toBe(true);
  expect(warnings).toEqual([expect.stringMatching(/pets\.ofn:2: Functional: ex:age\n.*only within pets/)]);
});

it("claims the names of a shared namespace one by one, and a long list in a file", async () => {
  const breeds = Array.from({ length: 20 }, (_, index) => `SubClassOf(ex:Breed${index} ex:Dog)`).join(" ");
  const { text, ownerOf } = await init({
    people: "SubClassOf(ex:Walker ObjectSomeValuesFrom(ex:walks ex:Dog)) SubClassOf(ex:Walker ex:Being)",
    pets: `${breeds} SubClassOf(ex:Dog ex:Being)`,
  });
  expect(["ex:Walker", "ex:Breed7", "ex:Being"].map(ownerOf)).toEqual(["people", "pets", undefined]);
  expect(text).toContain("owns: [{ file: pets.terms }]");
});

it("puts a file of assertions with the file that defines its classes", async () => {
  const { manifest } = await init({
    kennel: "ClassAssertion(pets:Dog ex:rex)",
    pets: PETS,
    people: "SubClassOf(people:A people:B)",
  });
  expect(manifest.components.map(({ name, files }) => [name, files.length])).toEqual([
    ["pets", 2],
    ["people", 1],
  ]);
});

it.each(["upper", "upper*"])("shares an upper ontology that both files extend, given as %s", async (upper) => {
  const extend = (name: string) => `Import(<http://example.org/upper>) SubClassOf(${name} upper:Agent)`;
  const { folder, manifest, ownerOf } = await init({
    people: extend("people:Person"),
    pets: extend("pets:Dog"),
    [upper]: "SubClassOf(upper:Agent upper:Entity)",
  });
  expect(manifest.components.map(({ name }) => name)).toEqual(["people", "pets"]);
  expect(ownerOf("upper:Agent")).toBeUndefined();
  expect(await entails(folder, "Dog SubClassOf Entity")).toBe(true);
});

it("makes another file's class common if that loses no axiom", async () => {
  const { ownerOf, warnings } = await init({ people: "SubClassOf(people:Person pets:Animal)", pets: PETS });
  expect([ownerOf("pets:Animal"), ownerOf("pets:Dog"), warnings]).toEqual([undefined, "pets", []]);
});

it("names the axiom that a common class would lose, and each remedy works", async () => {
  const files = { people: "SubClassOf(people:Person pets:Animal)", pets: "SubClassOf(pets:Animal pets:Mortal)" };
  await expect(init(files)).rejects.toThrow(
    /pets\.ofn:2: pets:Animal SubClassOf pets:Mortal\n.*\n.*people\.ofn:2: people:Person SubClassOf pets:Animal\n.*--common pets:Animal.*pets=\S+people\.ofn/,
  );
  expect((await init(files, { common: ["pets:Animal"] })).ownerOf("pets:Animal")).toBeUndefined();
  const joined = await init(files, {}, { people: "pets", pets: "pets" });
  expect(await entails(joined.folder, "Person SubClassOf Mortal")).toBe(true);
  const repeated = await init({ ...files, people: `${files.people} ${files.pets}` });
  expect(await entails(repeated.folder, "Person SubClassOf Mortal")).toBe(true);
});

it("names both axioms when two files describe one individual", async () => {
  const files = {
    people: "SubClassOf(people:A people:B) ClassAssertion(people:A pets:rex)",
    pets: `${PETS} ClassAssertion(pets:Dog pets:rex)`,
  };
  await expect(init(files)).rejects.toThrow(
    /people\.ofn:2: pets:rex Type people:A\n.*\n.*pets\.ofn:2: pets:rex Type pets:Dog\n {2}Move/,
  );
});

it("asks where an individual lives if nothing shows it, and takes the answer", async () => {
  const files = {
    people: "SubClassOf(people:Local ObjectHasValue(ex:livesIn ex:paris))",
    pets: "SubClassOf(pets:Poodle ObjectHasValue(ex:livesIn ex:paris))",
  };
  await expect(init(files)).rejects.toThrow("Say which: --owns people=ex:paris or --owns pets=ex:paris");
  const { links } = await init(files, { owns: ["people=paris"] });
  expect(links.livesIn).toEqual(["people -> people", "pets -> people"]);
});

it("warns of an edge that a range rules out, and of the inconsistency that follows", async () => {
  const { warnings } = await init({
    people: "ObjectPropertyRange(ex:owns pets:Animal)\nObjectPropertyAssertion(ex:owns people:ada people:ben)",
    pets: PETS,
  });
  expect(warnings).toEqual([
    expect.stringMatching(
      /people\.ofn:3: people:ada ex:owns people:ben\n.*\n.*people\.ofn:2: ex:owns Range pets:Animal/,
    ),
    expect.stringContaining("the federation is inconsistent"),
  ]);
});

it("says when it gives a component a class of an outside vocabulary", async () => {
  const { warnings } = await init({
    people: "SubClassOf(people:Child upper:Person)",
    pets: "SubClassOf(pets:Dog ObjectSomeValuesFrom(ex:obeys upper:Person))",
  });
  expect(warnings).toEqual([expect.stringContaining("people is taken to own upper:Person")]);
});

it.each([
  [
    "a missing import",
    { people: "Import(<http://example.org/absent>)" },
    {},
    /people\.ofn:2: the import .* was not found/,
  ],
  [
    "the top property across components",
    { people: "SubClassOf(people:A ObjectSomeValuesFrom(owl:topObjectProperty pets:Dog))", pets: PETS },
    {},
    /people\.ofn:2: .*\n.*would have to cross people -> pets/,
  ],
  ["an unknown component", { pets: PETS }, { owns: ["zoo=pets:*"] }, /NAME is one of pets/],
  ["an unknown name", { pets: PETS }, { common: ["Cat"] }, /Cat is no class or individual/],
])("refuses %s", async (_, files, hints, message) => {
  await expect(init(files, hints)).rejects.toThrow(message);
});
