// Much data and little schema, which is where members revise their assembly and their model in place.
// `ONTOFED_SERIES=500` makes it longer, and `ONTOFED_SEED` says where it starts.
import { expect, test } from "vitest";
import { Coordinator } from "../../coordinator/coordinator.ts";
import { loadComponent } from "../../core/federation/component.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { ComponentNode } from "../../node/component-node.ts";
import { Random } from "../properties/random.ts";
import { documentOf } from "../support/hosting.ts";
import { federationOf, folderOf, ontology } from "../support/sources.ts";
import { quietly, stored } from "./support.ts";

const SERIES = Number(process.env.ONTOFED_SERIES ?? 3);
const FIRST = Number(process.env.ONTOFED_SEED ?? 1);
const STEPS = 14;
const MANIFEST = `
prefixes: { a: "urn:a#", b: "urn:b#", l: "urn:l#" }
components:
  terms: { domain: alpha, files: [terms.ofn], owns: ["a:*"] }
  north: { domain: alpha, files: [north.ttl] }
  south: { domain: alpha, files: [south.ofn] }
  west: { domain: alpha, files: [west.ofn] }
  beta: { files: [beta.ofn], owns: ["b:*"] }
links:
  "l:to": [alpha -> beta]
`;
const TURTLE = "@prefix a: <urn:a#> . @prefix b: <urn:b#> . @prefix l: <urn:l#> .\n";
const CLASSES = ["a:A", "a:B", "a:C", "a:D", "a:E"];
const PROPERTIES = ["a:p", "a:q", "a:r"];
const DECLARED = [
  ...CLASSES.map((name) => `Declaration(Class(${name}))`),
  ...[...PROPERTIES, "l:to"].map((name) => `Declaration(ObjectProperty(${name}))`),
  "Declaration(DataProperty(a:age))",
].join(" ");

function schemaAxiom(random: Random) {
  const name = () => random.pick(CLASSES);
  const simple = () => random.pick(["a:p", "a:q", "ObjectInverseOf(a:p)", "ObjectInverseOf(a:q)"]);
  const role = () => (random.chance(0.7) ? simple() : "a:r");
  const common = [
    `SubClassOf(${name()} ${name()})`,
    `SubClassOf(${name()} ObjectAllValuesFrom(${role()} ${name()}))`,
    `SubClassOf(ObjectSomeValuesFrom(${role()} ${name()}) ${name()})`,
    `SubClassOf(${name()} ObjectSomeValuesFrom(${role()} ${name()}))`,
    `SubClassOf(ObjectIntersectionOf(${name()} ${name()}) ${name()})`,
    `ObjectPropertyDomain(${role()} ${name()})`,
    `SubClassOf(${name()} ObjectAllValuesFrom(l:to b:Pet))`,
    `SubClassOf(ObjectSomeValuesFrom(l:to b:Dog) ${name()})`,
    `SubClassOf(${name()} ObjectSomeValuesFrom(l:to b:Dog))`,
    `DataPropertyDomain(a:age ${name()})`,
    `SubObjectPropertyOf(${simple()} a:r)`,
    "TransitiveObjectProperty(a:r)",
  ];
  const rare = [
    `SubClassOf(${name()} ObjectMaxCardinality(${random.between(1, 3)} ${simple()} ${name()}))`,
    `SubClassOf(${name()} ObjectUnionOf(${name()} ${name()}))`,
    `SubClassOf(${name()} ObjectHasValue(${role()} a:x0))`,
    `SubClassOf(${name()} ObjectMinCardinality(2 ${simple()}))`,
    `SubObjectPropertyOf(ObjectPropertyChain(${simple()} ${simple()}) a:r)`,
    `HasKey(${name()} () (a:age))`,
    "DisjointObjectProperties(a:p a:q)",
    `ObjectPropertyRange(l:to b:Pet)`,
  ];
  return random.pick(random.chance(0.85) ? common : rare);
}

/** As a triple. */
function assertion(random: Random, component: string) {
  const [x, y] = [() => `a:x${random.between(0, 13)}`, () => `b:y${random.between(0, 3)}`];
  if (component === "beta") return `${y()} a ${random.pick(["b:Dog", "b:Pet"])}`;
  const edge = () => `${random.pick(PROPERTIES)} ${x()}`;
  const type = () => `a ${random.pick(CLASSES)}`;
  return `${x()} ${random.pick([type(), type(), edge(), edge(), edge(), `l:to ${y()}`, `a:age ${random.between(1, 6)}`])}`;
}

const inManchester = (triple: string) => triple.replace(" a ", " Type ");
const inTurtle = (triples: string[]) => TURTLE + triples.map((triple) => `${triple} .\n`).join("");

function inFunctional(triple: string) {
  const [subject, property, object] = triple.split(" ");
  if (property === "a") return `ClassAssertion(${object} ${subject})`;
  if (property === "a:age") return `DataPropertyAssertion(a:age ${subject} "${object}"^^xsd:integer)`;
  return `ObjectPropertyAssertion(${property} ${subject} ${object})`;
}

const BETA = "SubClassOf(b:Dog b:Pet)";
const QUERIES = ["SELECT * { ?s ?p ?o }", "SELECT * { ?x a owl:Thing }", "SELECT * { ?x a:r [ a a:A ] }"];
const OTHER_QUERIES = ["SELECT * { ?x a:r ?y }", "SELECT * { ?x a:p ?y . ?y a ?c }", "SELECT * { ?x ^a:q ?y }"];

async function answersOf(coordinator: Coordinator, queries: string[]) {
  const rowsOf = async (query: string) =>
    (await coordinator.query(query, undefined, quietly())).rows.map((row) => JSON.stringify(row)).sort();
  if (!(await coordinator.consistent(quietly()))) return "inconsistent";
  const types = await coordinator.realize({ all: true, onlyNew: false }, quietly());
  const answers = [types.map(({ individual, classes }) => `${individual} ${classes.toSorted()}`).sort()];
  for (const query of queries) answers.push(await rowsOf(query));
  // These are tests that name an individual, which may have come or gone.
  for (let at = 10; at < 14; at++) {
    const expression = `({a:x${at}} and not ${CLASSES[queries[0].length % 5]}) or (inverse a:p value a:x${at} and not a:B and {a:x1})`;
    answers.push([String(await coordinator.satisfiable(expression, quietly()).catch(({ code }) => code))]);
  }
  return answers;
}

/** The domain as one component, with nothing kept from before. */
async function freshAnswers(schema: string[], { beta, ...members }: Record<string, string[]>, queries: string[]) {
  const alpha = [DECLARED, ...schema, ...Object.values(members).flat().map(inFunctional)].join("\n");
  const manifest = await loadManifest(federationOf(alpha, [BETA, ...beta.map(inFunctional)].join("\n")));
  const nodes = [0, 1].map(async (index) => {
    const node = new ComponentNode(manifest, await loadComponent(manifest, index));
    return [manifest.components[index].name, (request: Uint8Array) => node.handle(request)] as const;
  });
  return answersOf(new Coordinator(manifest, new InProcessBus(new Map(await Promise.all(nodes)))), queries);
}

test.for(Array.from({ length: SERIES }, (_, at) => FIRST + at))(
  "after each update of series %i, the members answer as a fresh start on their union does",
  async (seed) => {
    const random = new Random(seed);
    let schema = [...new Set(random.several(4, 9, () => schemaAxiom(random)))];
    const some = (name: string) => [name, [...new Set(random.several(3, 8, () => assertion(random, name)))]];
    let held: Record<string, string[]> = Object.fromEntries(["north", "south", "west", "beta"].map(some));
    const functional = (name: string) => held[name].map(inFunctional).join("\n");
    const source = folderOf({
      "federation.yaml": MANIFEST,
      "terms.ofn": ontology(`${DECLARED}\n${schema.join("\n")}`),
      // A long text keeps its removals in errata.
      "north.ttl": inTurtle(held.north) + "\n".repeat(seed % 2 === 0 ? 70_000 : 0),
      "south.ofn": ontology(functional("south")),
      "west.ofn": ontology(functional("west")),
      "beta.ofn": ontology(`${BETA}\n${functional("beta")}`),
    });
    const manifest = await loadManifest(source);
    const nodes = {};
    for (const { name } of manifest.components) nodes[name] = await stored(source, name);
    const start = (earlier?: Coordinator) => {
      const bus = new InProcessBus(new Map(Object.keys(nodes).map((name) => [name, nodes[name].handler()])));
      return { schema, held, coordinator: new Coordinator(manifest, bus, [], earlier) };
    };
    const compare = async (version: ReturnType<typeof start>, queries: string[], what: string) =>
      expect(await answersOf(version.coordinator, queries), what).toEqual(
        await freshAnswers(version.schema, version.held, queries),
      );
    const changeAssertions = async (step: number) => {
      const name = random.pick(Object.keys(held));
      const removed = random.chance(0.6) ? held[name].filter(() => random.chance(0.25)) : [];
      const fresh = random.several(removed.length > 0 ? 0 : 1, 2, () => assertion(random, name));
      const added = [...new Set(fresh)].filter((triple) => !held[name].includes(triple));
      if (added.length + removed.length === 0) return;
      const isFile = added.length > 0 && random.chance(0.3);
      await nodes[name].update({
        removeAxioms: removed.map(inManchester),
        ...(isFile ? { add: [documentOf(`${step}.ttl`, inTurtle(added))] } : { addAxioms: added.map(inManchester) }),
      });
      held = { ...held, [name]: [...held[name].filter((triple) => !removed.includes(triple)), ...added] };
    };
    const changeSchema = async (step: number) => {
      const axiom = schemaAxiom(random);
      await nodes.terms.update({ add: [documentOf(`${step}.ofn`, ontology(axiom))] });
      schema = [...schema, axiom];
    };

    let latest = start();
    await compare(latest, QUERIES, "at first");
    for (let step = 1; step <= STEPS; step++) {
      const before = latest;
      for (let left = random.between(1, 2); left > 0; left--)
        await (random.chance(0.04) ? changeSchema : changeAssertions)(2 * step + left);
      latest = start(random.chance(0.93) ? before.coordinator : undefined);
      if (random.chance(0.8)) await compare(latest, QUERIES, `after step ${step}`);
      else await latest.coordinator.join(quietly());
      if (random.chance(0.4)) await compare(before, OTHER_QUERIES, `the version before step ${step}`);
      await before.coordinator.close();
    }
  },
);
