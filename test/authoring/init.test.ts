import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compareAnswers } from "../../client/authoring/comparison.ts";
import type { InitRequest } from "../../client/authoring/init/write-federation.ts";
import { saveFiles } from "../../client/authoring/saving.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { ROOT } from "../../scripts/project.ts";
import { folderOf } from "../support/sources.ts";
import { answersFrom, entails, initialiseFiles, linksOf, manifestIn } from "./support.ts";

const PREFIXES = ["people", "pets", "upper", "ex"]
  .map((name) => `Prefix(${name}:=<http://example.org/${name}#>)`)
  .join(" ");

const SEPARATE = { domains: "separate" } as const;

/** Each file is named after its ontology, and has its first axiom on line 2. A name with a star is not passed. */
async function init(
  texts: Record<string, string>,
  hints: Partial<InitRequest> = {},
  names: Record<string, string> = {},
) {
  const files = Object.entries(texts).map(([key, text]) => {
    const name = key.replace("*", "");
    return [`${name}.ofn`, `${PREFIXES} Ontology(<http://example.org/${name}>\n${text}\n)`];
  });
  const folder = folderOf(Object.fromEntries(files));
  const given = Object.keys(texts).filter((name) => !name.endsWith("*"));
  const args = given.map((name) => (name in names ? `${names[name]}=` : "") + join(folder, `${name}.ofn`));
  const warnings: string[] = [];
  const result = await initialiseFiles(args, manifestIn(folder), { ...SEPARATE, ...hints }, warnings);
  saveFiles(result.files);
  const manifest = await loadManifest(folder);
  const ownerOf = (curie: string) =>
    manifest.components[manifest.ownerOf(`http://example.org/${curie.replace(":", "#")}`) ?? -1]?.name;
  return {
    folder,
    manifest,
    ownerOf,
    warnings,
    choice: result.choice,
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
    saveFiles((await initialiseFiles(args, out, SEPARATE)).files);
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
  const { files } = await initialiseFiles(args, manifestIn(folder), SEPARATE, warnings);
  expect(files[0].text).toContain('pets: "http://example.org/untitled-2#"');
  expect(warnings).toEqual([expect.stringMatching(/people\.ttl:2: .*note.* is read as a data property/)]);
});

it("takes a go-theory as the motion theory", async () => {
  const files = ["air.ofn", "nations.ofn", "surface.ofn", "plans.csv"].map((name) =>
    join(ROOT, "examples/border-watch", name),
  );
  const out = manifestIn(folderOf({}));
  saveFiles((await initialiseFiles(files, out)).files);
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
    expect.stringContaining("gained: an inconsistency, which the union does not have"),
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

describe("against the union", () => {
  const CHOOSE = { domains: undefined };
  const domainsOf = ({ manifest }) =>
    manifest.components.map(({ name, domain }) => `${name} in ${domain ?? "its own"}`);
  const OWNER = "EquivalentClasses(people:DogOwner ObjectSomeValuesFrom(ex:owns pets:Dog))";
  const COMMON_AGENT = {
    people: "SubClassOf(people:Person upper:Agent)",
    pets: "SubClassOf(upper:Agent upper:Entity)",
  };

  it("keeps domains separate where the answers are the same", async () => {
    const result = await init({ people: OWNER, pets: PETS }, CHOOSE);
    expect(domainsOf(result)).toEqual(["people in its own", "pets in its own"]);
    expect(result.choice).toEqual([expect.stringContaining("A check found the same")]);
  });

  it.each([
    ["a subsumption", COMMON_AGENT, "Person SubClassOf Entity", "  lost: people:Person SubClassOf upper:Entity"],
    [
      "a type",
      {
        people: 'ClassAssertion(people:Person people:ada) DataPropertyAssertion(ex:age people:ada "1")',
        pets: "DataPropertyDomain(ex:age pets:Mortal)",
      },
      "ada Type Mortal",
      "  lost: people:ada Type pets:Mortal",
    ],
    [
      "a satisfiable class",
      {
        people:
          "ObjectPropertyRange(ex:owns pets:Animal) SubClassOf(people:Boss ObjectSomeValuesFrom(ex:owns people:Firm))",
        pets: PETS,
      },
      "Boss SubClassOf owns some Animal",
      "  gained: people:Boss SubClassOf owl:Nothing",
    ],
    [
      "an individual that two files describe",
      {
        people: "SubClassOf(people:A people:B) ClassAssertion(people:A pets:rex)",
        pets: `${PETS} ClassAssertion(pets:Dog pets:rex)`,
      },
      "rex Type B and Animal",
      expect.stringMatching(/people\.ofn:2: pets:rex Type people:A$/),
    ],
  ])("shares a domain for the sake of %s, and says so", async (_, files, axiom, example) => {
    const result = await init(files, CHOOSE);
    expect(domainsOf(result)).toEqual(["people in shared", "pets in shared"]);
    expect(result.choice).toContainEqual(example);
    expect(result.warnings).toEqual([]);
    expect(await entails(result.folder, axiom)).toBe(true);
    expect(await entails(result.folder, "owl:Thing SubClassOf owl:Nothing")).toBe(false);
  });

  it("does not let separate domains hide an inconsistency", async () => {
    const { choice, warnings } = await init(
      {
        people: 'DataPropertyAssertion(ex:age people:ada "1") DataPropertyAssertion(ex:age people:ada "2")',
        pets: `${PETS} FunctionalDataProperty(ex:age)`,
      },
      CHOOSE,
    );
    expect(choice[1]).toBe("  lost: the inconsistency of the union");
    expect(warnings).toEqual([expect.stringContaining("the federation is inconsistent")]);
  });

  it("does not take an inconsistency on both sides for agreement", async () => {
    const result = await init({ people: "ClassAssertion(owl:Nothing people:ada)", pets: PETS }, CHOOSE);
    expect(domainsOf(result)).toEqual(["people in shared", "pets in shared"]);
  });

  it("keeps a file of assertions and an upper ontology as components", async () => {
    const extend = (name: string) => `Import(<http://example.org/upper>) SubClassOf(${name} upper:Agent)`;
    const files = {
      people: extend("people:Person"),
      pets: extend("pets:Dog"),
      upper: "SubClassOf(upper:Agent upper:Entity)",
      shared: "ClassAssertion(pets:Dog ex:rex)",
    };
    const result = await init(files, CHOOSE);
    expect(domainsOf(result)).toEqual(Object.keys(files).map((name) => `${name} in shared-2`));
    expect(await entails(result.folder, "rex Type Entity")).toBe(true);
  });

  it("shares when told to, and warns when told not to", async () => {
    const shared = await init({ people: OWNER, pets: PETS }, { domains: "shared" });
    expect(domainsOf(shared)).toEqual(["people in shared", "pets in shared"]);
    const separate = await init(COMMON_AGENT, { common: ["upper:*"] });
    expect(domainsOf(separate)).toEqual(["people in its own", "pets in its own"]);
    expect(separate.warnings).toEqual([expect.stringContaining("\n  lost: people:Person SubClassOf upper:Entity")]);
  });

  it("leaves files that name their domains in them", async () => {
    const people = "SubClassOf(people:Fan ObjectSomeValuesFrom(ex:loves <urn:ontofed:top:pets>))";
    const { links, choice } = await init({ people, pets: PETS }, CHOOSE);
    expect([links, choice]).toEqual([{ loves: ["people -> pets"] }, [expect.stringContaining("top:pets")]]);
  });

  it("refuses files whose union is outside OWL 2 DL, and its remedy works", async () => {
    const files = { people: "TransitiveObjectProperty(ex:near)", pets: `${PETS} FunctionalObjectProperty(ex:near)` };
    await expect(init(files, CHOOSE)).rejects.toThrow(/pets\.ofn:2[\s\S]*--separate/);
    expect((await init(files)).warnings).toEqual([expect.stringContaining("not compared with the union's")]);
  });

  const cell = (
    first: string,
    second: string,
  ) => `@prefix : <http://knowledgeweb.semanticweb.org/heterogeneity/alignment#> .
    [] a :Alignment ; :map [ a :Cell ; :entity1 <${first}> ; :entity2 <${second}> ; :relation "=" ] .`;
  const row = (...cells: string[]) =>
    `#curie_map:\n#  a: "urn:a#"\n#  b: "urn:b#"\nsubject_id\tpredicate_id\tobject_id\n${cells.join("\t")}\n`;

  it.each([
    ["links.ttl", cell("urn:a#Dog", "urn:b#Hound"), "Beagle SubClassOf Hound"],
    ["links.ttl", cell("urn:a#owns", "urn:b#has"), "owns SubPropertyOf has"],
    ["links.tsv", row("a:Dog", "rdfs:subClassOf", "b:Hound"), "Beagle SubClassOf Hound"],
    ["links.sssom.tsv", row("a:owns", "owl:equivalentProperty", "b:has"), "owns SubPropertyOf has"],
  ])("takes mappings as an owner: %s, %#", async (file, text, axiom) => {
    const folder = folderOf({
      "a.ofn": "Ontology(SubClassOf(<urn:a#Beagle> <urn:a#Dog>) Declaration(ObjectProperty(<urn:a#owns>)))",
      "b.ofn": "Ontology(Declaration(Class(<urn:b#Hound>)) Declaration(ObjectProperty(<urn:b#has>)))",
      [file]: text,
    });
    const args = ["a.ofn", "b.ofn", file].map((name) => join(folder, name));
    const { files, draft } = await initialiseFiles(args, manifestIn(folder));
    saveFiles(files);
    expect(domainsOf({ manifest: draft })).toEqual(["a in shared", "b in shared", "links in shared"]);
    expect(await entails(folder, axiom)).toBe(true);
  });
});
