import { Parser } from "n3";
import { expect, test } from "vitest";
import type { Line } from "../../coordinator/console/replies.ts";
import { context } from "../motion/support.ts";
import { fileOf, PETS } from "../support/sources.ts";
import { embedded, range, zoo } from "./support.ts";

type Federation = Awaited<ReturnType<typeof embedded>>;

function wordsOf({ phrase, status, source }: Line) {
  const words = phrase.map((part) => (typeof part === "string" ? part : "text" in part ? part.text : part.name));
  return `${words.join("")} [${source?.component ?? status}]`;
}

/** The first lines of every section that has any. */
async function linesOf({ task }: Federation, subject: Record<string, string>) {
  const sections = "text" in subject ? await task("expression", subject) : (await task("entity", subject)).sections;
  const filled = await Promise.all(
    sections.map(async ({ id, stated, listed }) => {
      const more = listed ? (await task("listing", { ...subject, section: id })).lines : [];
      return [id, [...stated, ...more]] as const;
    }),
  );
  return filled.filter(([, lines]) => lines.length > 0);
}

async function read(federation: Federation, subject: Record<string, string>) {
  return Object.fromEntries((await linesOf(federation, subject)).map(([id, lines]) => [id, lines.map(wordsOf)]));
}

test("a class has its annotations, its axioms, and what follows of it", async () => {
  const federation = await embedded(zoo());
  const { annotations, spelling } = await federation.task("entity", { iri: "urn:a#Keeper" });
  expect(spelling).toBe("'wolf keeper'");
  expect(annotations.map(({ name, values }) => [name, values])).toEqual([
    ["label", [{ text: "wolf keeper", note: "en" }]],
    ["comment", [{ text: "secret remark", note: "" }]],
  ]);
  expect(await read(federation, { iri: "urn:a#Keeper" })).toEqual({
    equivalents: ["Person and to some Wolf [alpha]"],
    parents: ["Brave [inferred]", "Person [inferred]"],
    inherited: ["age some xsd:integer [inferred]"],
    disjoints: ["Cage [inferred]"],
    children: ["Head [stated]"],
    members: ["kim [inferred]"],
    usage: ["Head SubClassOf wolf keeper [alpha]"],
  });
  expect((await read(federation, { iri: "urn:a#Ghost" })).equivalents).toEqual(["owl:Nothing [inferred]"]);
});

test("a common class has a page in each domain", async () => {
  const federation = await embedded(zoo());
  const parents = async (domain: string) => (await read(federation, { iri: "urn:common#Old", in: domain })).parents;
  expect(await parents("alpha")).toEqual(["Tired and Person [alpha]", "Person [inferred]", "Tired [inferred]"]);
  expect(await parents("beta")).toEqual(["Wild [beta]"]);
});

test("a local property is judged within its domain", async () => {
  const federation = await embedded(zoo());
  expect(await read(federation, { iri: "urn:a#trains" })).toEqual({
    characteristics: ["Functional [inferred]"],
    domains: ["Person [inferred]"],
    ranges: ["Person [inferred]"],
    parents: ["knows [alpha]"],
    inverses: ["learnsFrom [alpha]"],
    disjoints: ["to [inferred]"],
    pairs: ["kim → Type [stated]", "kim → twin [stated]"],
    usage: ["kim trains twin [alpha]", "kim trains Type [alpha]"],
  });
  expect(await read(federation, { iri: "urn:a#motto" })).toMatchObject({
    characteristics: ["Functional [inferred]"],
    ranges: ["xsd:string [inferred]"],
  });
  const { coordinator } = federation;
  expect(await coordinator.entails("learnsFrom SubPropertyOf knows", context())).toBe(false);
  expect(await coordinator.entails("within alpha: learnsFrom SubPropertyOf knows", context())).toBe(true);
  expect(await coordinator.entails("within alpha: knows SubPropertyOf trains", context())).toBe(false);
  await expect(coordinator.entails("within gamma: knows SubPropertyOf trains", context())).rejects.toThrow(
    '"within gamma:" names no domain. Choose from alpha, beta.',
  );
});

test("an individual has its types and its values, stated or inferred", async () => {
  const federation = await embedded(zoo());
  expect(await read(federation, { iri: "urn:a#lee" })).toEqual({
    types: ["Person [inferred]"],
    values: ["knows kim [inferred]", "learnsFrom kim [inferred]"],
    referrers: ["kim knows [inferred]", "kim trains [stated]"],
    same: ["Type [inferred]"],
    different: ["pen [inferred]", "twin [inferred]"],
    usage: ["kim trains twin [alpha]"],
  });
  expect((await read(federation, { iri: "urn:a#kim" })).types).toEqual(["Person [alpha]", "wolf keeper [inferred]"]);
});

test("a DL query places an expression, directly or among all", async () => {
  const federation = await embedded(zoo());
  expect(await read(federation, { text: "to some Wolf and Person" })).toEqual({
    equivalents: ["wolf keeper [entailed]"],
    superclasses: ["Brave [entailed]", "Person [entailed]"],
    subclasses: ["Head [entailed]"],
    instances: ["kim [entailed]"],
  });
  expect((await read(federation, { text: "Head", all: "yes" })).superclasses).toEqual([
    "Brave [inferred]",
    "Person [inferred]",
    "wolf keeper [stated]",
  ]);
});

test.each([
  ["the zoo", zoo],
  ["people and pets", () => PETS],
  ["regions", () => "examples/regions"],
])("on every page of %s, each line that is not quoted has a question that is entailed", async (_, source) => {
  const federation = await embedded(source());
  const { task, coordinator } = federation;
  const views = { class: "classes", property: "properties", individual: "individuals" } as const;
  const questions = new Set<string | undefined>();
  for (const [kind, view] of Object.entries(views)) {
    for (const { iri, component } of await task(view)) {
      const lines = (await linesOf(federation, { kind, iri, in: component })).flatMap(([, each]) => each);
      for (const { source, why } of lines) if (!source) questions.add(why);
    }
  }
  expect(questions.size).toBeGreaterThan(20);
  for (const why of questions) expect([why, await coordinator.entails(why as string, context())]).toEqual([why, true]);
});

test("a node that does not disclose sends no axiom and no comment, and what follows is still shown", async () => {
  const federation = await embedded(zoo(), true, ["alpha"]);
  const { withheld, annotations } = await federation.task("entity", { iri: "urn:a#Keeper" });
  expect([withheld, annotations.map(({ name }) => name)]).toEqual([["alpha"], ["label"]]);
  expect(await read(federation, { iri: "urn:a#Keeper" })).toEqual({
    parents: ["Brave [inferred]", "Person [inferred]"],
    disjoints: ["Cage [entailed]"],
    children: ["Head [stated]"],
    members: ["kim [inferred]"],
  });
  expect((await read(federation, { iri: "urn:b#Wolf" })).parents).toEqual(["Wild [beta]"]);
  expect((await read(federation, { iri: "urn:b#Wolf" })).usage).toEqual(["twin Type Wolf [beta]"]);
  const told = Buffer.concat(federation.told).toString("latin1");
  expect(told).toContain("beta.ofn");
  expect(told.match(/.{0,80}(alpha\.ofn|secret remark|=1\+1).{0,80}/gs)).toBeNull();
});

test("long listings come a page at a time, and are saved whole", async () => {
  const axioms = range(60).map((at) => `ClassAssertion(a:A a:i${at}) ObjectPropertyAssertion(a:p a:i${at} a:hub)`);
  const everyone = range(60).map((at) => `a:i${at}`);
  const { task } = await embedded(fileOf(`${axioms.join("\n")} DifferentIndividuals(${everyone.join(" ")})`));
  for (const [iri, section] of [
    ["urn:a#A", "members"],
    ["urn:a#A", "usage"],
    ["urn:a#p", "pairs"],
    ["urn:a#hub", "referrers"],
  ]) {
    const pages = await Promise.all([0, 25, 50].map((from) => task("listing", { iri, section, from: `${from}` })));
    expect(pages.map(({ lines, total }) => `${lines.length} of ${total}`)).toEqual([
      "25 of 60",
      "25 of 60",
      "10 of 60",
    ]);
    expect(new Set(pages.flatMap(({ lines }) => lines.map(wordsOf))).size).toBe(60);
    const [csv, json, ttl] = await Promise.all(
      ["csv", "json", "ttl"].map((format) => task("listingFile", { iri, section, format })),
    );
    expect(csv.trim().split("\r\n")).toHaveLength(61);
    expect(JSON.parse(json).results.bindings).toHaveLength(60);
    expect(
      new Parser()
        .parse(ttl)
        .filter(
          ({ object }) => object.value === (section === "members" || section === "usage" ? "urn:a#A" : "urn:a#hub"),
        ),
    ).toHaveLength(60);
  }
  const { sections } = await task("entity", { iri: "urn:a#i0" });
  expect(wordsOf(sections.find(({ id }) => id === "different")?.stated[0] as Line)).toMatch(/i29 \(30 more\) \[/);
});

test("any answer can be saved as Turtle", async () => {
  const { task } = await embedded(zoo());
  const triples = async (kind: string, text: string) =>
    new Parser()
      .parse(await task("answerFile", { kind, text, format: "ttl" }))
      .map(
        ({ predicate, object }) =>
          `${predicate.value.replace(/.*#/, "")} ${object.termType === "BlankNode" ? "[]" : object.value}`,
      );
  expect(await triples("instances", "to some Wolf")).toEqual(
    expect.arrayContaining(["type []", "onProperty urn:l#to", "someValuesFrom urn:b#Wolf"]),
  );
  expect(await triples("query", "CONSTRUCT WHERE { ?x l:to ?y }")).toEqual(["to urn:b#grey"]);
  expect(await triples("query", "SELECT ?m ?unbound { a:kim a:text ?m }")).toEqual(
    expect.arrayContaining(["resultVariable unbound", "variable m", 'value =1+1\nor "two"']),
  );
});

test("bad input is refused in words", async () => {
  const { task } = await embedded(zoo());
  const members = { iri: "urn:a#Keeper", section: "members" };
  await expect(task("entity", { iri: "urn:a#> ?p ?o" })).rejects.toThrow("no class, property or individual");
  await expect(task("expression", { text: "Persn" })).rejects.toThrow("Did you mean Person?");
  await expect(task("listing", { ...members, section: "pairs" })).rejects.toThrow('no listing "pairs"');
  await expect(task("listing", { ...members, from: "-1" })).rejects.toThrow("a whole number");
  await expect(task("listingFile", { ...members, format: "xls" })).rejects.toThrow("one of csv, json, ttl");
});
