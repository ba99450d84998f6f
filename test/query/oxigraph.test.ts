import { join } from "node:path";
import { Store } from "oxigraph";
import { expect, test } from "vitest";
import { open } from "../../client/open.ts";
import { Random } from "../properties/random.ts";
import { folderOf } from "../support/sources.ts";
import { coordinatorOn, streamed } from "./support.ts";

const PREFIX = "PREFIX : <urn:x#>\n";
const INDIVIDUALS = [":a", ":b", ":c", ":d", ":e"];
const [EDGES, NUMBERS, TEXTS, CLASSES] = [
  [":p", ":q"],
  ["1", "2", "3", "10"],
  ['"x"', '"xy"', '"Y"'],
  [":A", ":B"],
];
/** A variable is of one sort, so that no triple is one that only OWL gives. */
const [THINGS, COUNTS, WORDS] = [["?x", "?y", "?z"], ["?m", "?n"], ["?s"]];
const GRAPHS = Number(process.env.ONTOFED_GRAPHS ?? 8);
const QUERIES = 50;

function graphOf(random: Random) {
  const thing = () => (random.chance(0.15) ? "_:one" : random.pick(INDIVIDUALS));
  const triples = [
    ...INDIVIDUALS.map((name) => `${name} a ${random.pick(CLASSES)} .`),
    ...EDGES.flatMap((edge) => random.several(3, 6, () => `${thing()} ${edge} ${thing()} .`)),
    ...random.several(3, 7, () => `${thing()} :number ${random.pick(NUMBERS)} .`),
    ...random.several(2, 4, () => `${thing()} :text ${random.pick(TEXTS)} .`),
  ];
  return `@prefix : <urn:x#> .\n:a a :A . :b a :B .\n${triples.join("\n")}`;
}

class QueryWriter {
  private readonly random: Random;
  private bound = 0;

  constructor(random: Random) {
    this.random = random;
  }

  query() {
    const { random } = this;
    const all = [...THINGS, ...COUNTS, ...WORDS];
    const where = this.group(2);
    const key = random.pick(all);
    return this.oneOf(
      () => `SELECT ${all.join(" ")} ?b1 ?b2 ${where}`,
      () => `SELECT DISTINCT ${key} ${where}`,
      () => `SELECT ?m ?n ${where} ORDER BY DESC(?m) ?n OFFSET 1 LIMIT 3`,
      () =>
        `SELECT ${key} (COUNT(*) AS ?all) (COUNT(DISTINCT ?y) AS ?ys) ${where} GROUP BY ${key} HAVING(COUNT(*) > 1)`,
      () => `SELECT ?x (SUM(?n) AS ?sum) (MAX(?n) AS ?most) { ?x :number ?n ${where} } GROUP BY ?x`,
      () => `SELECT (COUNT(*) AS ?all) { SELECT * ${where} OFFSET 2 LIMIT 4 }`,
      () => `CONSTRUCT { ?x :r ?y . ?y :r ?n } ${where}`,
      () => `ASK ${where}`,
    );
  }

  private oneOf(...writers: (() => string)[]) {
    return this.random.pick(writers)();
  }

  private group(depth: number): string {
    const inner = () => this.group(depth - 1);
    const part = () =>
      depth === 0 || this.random.chance(0.35)
        ? this.triple()
        : this.oneOf(
            () => `OPTIONAL ${inner()}`,
            () => `MINUS ${inner()}`,
            () => `${inner()} UNION ${inner()}`,
            () => `FILTER(${this.condition()})`,
            () =>
              `FILTER ${this.random.pick(["", "NOT "])}EXISTS { ${this.triple()} ${this.triple()} FILTER(${this.condition()}) }`,
            () => `BIND(${this.value()} AS ?b${++this.bound})`,
            () => `VALUES (?x ?n) { (:a UNDEF) (${this.random.pick(INDIVIDUALS)} 2) (UNDEF 3) }`,
            () => `{ SELECT DISTINCT ?x ?n ${inner()} }`,
          );
    return `{ ${this.triple()} ${this.random.several(0, 2, part).join(" ")} }`;
  }

  private triple() {
    const { random } = this;
    const subject = random.pick(THINGS);
    const thing = () => random.pick(random.chance(0.2) ? INDIVIDUALS : THINGS);
    return this.oneOf(
      () => `${subject} a ${random.pick(CLASSES)} .`,
      () => `${thing()} ${random.pick(EDGES)} ${thing()} .`,
      () => `${subject} ${random.pick(EDGES)} ${thing()} .`,
      () => `${subject} :number ${random.pick(random.chance(0.2) ? NUMBERS : COUNTS)} .`,
      () => `${subject} :text ?s .`,
      () => `${subject} ${random.pick([":p+", "(:p|^:q)+", ":p/^:q", "(:p/:q?)+", "^(:q/:p)"])} ${thing()} .`,
      () => `${random.pick(INDIVIDUALS)} ${random.pick([":p*", ":q?", "(:p|:q)*"])} ${subject} .`,
    );
  }

  private condition(): string {
    const { random } = this;
    return this.oneOf(
      () => `${random.pick(COUNTS)} ${random.pick(["<", ">=", "=", "!="])} ${random.pick([...COUNTS, ...NUMBERS])}`,
      () => `?x ${random.pick(["=", "!="])} ${random.pick(["?y", "?z", ...INDIVIDUALS])}`,
      () => `${random.pick(THINGS)} ${random.pick(["IN", "NOT IN"])} (:a, :c)`,
      () => `!BOUND(${random.pick([...THINGS, ...COUNTS])})`,
      () => random.pick(["isBlank(?y)", 'STRSTARTS(?s, "x")', 'REGEX(STR(?x), "[ab]$")', "?m + ?n > 4"]),
      () => `(${this.condition()}) ${random.pick(["||", "&&"])} (${this.condition()})`,
    );
  }

  private value() {
    return this.random.pick([
      "?n * 2 - ?m",
      "COALESCE(?z, ?n)",
      "IF(?n > 1, ?x, 0)",
      'CONCAT(UCASE(?s), "!")',
      "?y",
      "STRLEN(?s)",
    ]);
  }
}

/** The graphs have one blank node, so its label does not matter. */
const spell = (text: string | undefined, isBlank: boolean) => (isBlank ? "_:" : (text ?? "-"));

function expectedOf(store: Store, query: string, variables: readonly string[]) {
  const result = store.query(query);
  if (typeof result === "boolean") return result;
  const write = (term) => spell(term?.value, term?.termType === "BlankNode");
  const lines = (result as never[]).map((row: Map<string, unknown>) =>
    variables.map((name) => write(row instanceof Map ? row.get(name) : row[name])).join(" "),
  );
  // It may repeat a triple that has a blank node.
  return query.includes("CONSTRUCT") ? [...new Set(lines)] : lines;
}

test.for(Array.from({ length: GRAPHS }, (_, seed) => seed))(
  "on data with no schema, random queries agree with Oxigraph (%i)",
  async (seed) => {
    const random = new Random(seed);
    const graph = graphOf(random);
    const store = new Store();
    store.load(graph, { format: "text/turtle" });
    const file = join(folderOf({ "data.ttl": graph }), "data.ttl");
    const [reasoner, coordinator] = [await open(file), await coordinatorOn(file)];
    let answered = 0;
    for (let count = 0; count < QUERIES; count++) {
      const query = PREFIX + new QueryWriter(random).query();
      const { variables, rows, holds } = await (count % 2 === 0 ? reasoner.query(query) : streamed(coordinator, query));
      const write = (value) =>
        spell(value?.text ?? value ?? undefined, typeof value === "string" && value.startsWith("_:"));
      const found = holds ?? rows.map((row) => row.map(write).join(" "));
      const expected = expectedOf(store, query, variables);
      const inOrder = (lines) => (query.includes("ORDER BY") || !Array.isArray(lines) ? lines : lines.toSorted());
      expect.soft(inOrder(found), `${query}\n${graph}`).toEqual(inOrder(expected));
      if (holds || rows.length > 0) answered++;
    }
    await reasoner.close();
    expect(answered).toBeGreaterThan(QUERIES / 4);
  },
);
