import { join } from "node:path";
import { Store } from "oxigraph";
import { expect, test } from "vitest";
import { GRAPH_TYPES, type GraphFormat, writeGraph } from "../../core/formats/sparql/graphs.ts";
import { fileOf, folderOf } from "../support/sources.ts";
import { askerOn, brief, PREFIXES, reasonerOn } from "./support.ts";

test("functions and casts give a value or an error", async () => {
  const ask = await askerOn(fileOf(""));
  const time = "'2020-02-29T23:59:01.50-05:30'^^xsd:dateTime";
  for (const [expression, expected] of [
    ["SUBSTR('a😀cd', 2, 2)", "😀c"],
    ["LANG(CONCAT(STRBEFORE('a-b'@en, '-'), STRAFTER('a-b'@en, '-')))", "en"],
    ["STRBEFORE('a'@en, 'a'@de)", "-"],
    [String.raw`REPLACE('abc', '(b)', '[$1$0\\$$2]')`, "a[bb$]c"],
    ["REPLACE('abc', 'x*', '-')", "-"],
    ["ENCODE_FOR_URI('a b/ü!')", "a%20b%2F%C3%BC%21"],
    ["MD5('abc')", "900150983cd24fb0d6963f7d28e17f72"],
    ["CONCAT(STR(ROUND(-2.5)), STR(CEIL(-1.5)), STR(FLOOR(-1.5)), STR(ROUND(2.5e0)))", "-2-1-23"],
    [`CONCAT(STR(YEAR(${time})), ' ', STR(DAY(${time})), ' ', STR(SECONDS(${time})))`, "2020 29 1.5"],
    [`CONCAT(TZ(${time}), ' ', STR(TIMEZONE(${time})))`, "-05:30 -PT5H30M"],
    ["YEAR('2021-02-29'^^xsd:date)", "-"],
    [`xsd:gYearMonth(${time})`, "2020-02-05:30"],
    ["xsd:integer(-7.9e0)", "-7"],
    ["xsd:integer('7.0')", "-"],
    ["xsd:byte(128)", "-"],
    ["xsd:decimal(1e-7)", "0.0000001"],
    ["xsd:string(1.5e10)", "1.5E10"],
    ["xsd:float(0.1) + 0", "0.1"],
    ["xsd:boolean('0')", "false"],
    ["'P1Y'^^xsd:duration > 'P364D'^^xsd:duration", "true"],
    ["'P1M'^^xsd:duration > 'P30D'^^xsd:duration", "-"],
    ["'PT60M'^^xsd:dayTimeDuration = 'PT1H'^^xsd:duration", "true"],
    ["'-0044'^^xsd:gYear < '12020'^^xsd:gYear", "true"],
    ["'10:00:00+02:00'^^xsd:time < '09:00:00Z'^^xsd:time", "true"],
    ["isBlank(BNODE()) && BNODE('a') = BNODE('a') && BNODE() != BNODE()", "true"],
    ["IRI('no scheme')", "-"],
  ]) {
    expect(await ask(`SELECT (${expression} AS ?v) {}`), expression).toEqual([expected]);
  }
});

test("times and durations sort by value", async () => {
  const ask = await askerOn(fileOf(""));
  const sorted = (type: string, texts: string[]) =>
    ask(`SELECT * { VALUES ?v { ${texts.map((text) => `'${text}'^^xsd:${type}`).join(" ")} } } ORDER BY ?v`);
  expect(await sorted("duration", ["P1M", "PT90M", "PT1H", "-P1D"])).toEqual(["-P1D", "PT1H", "PT90M", "P1M"]);
  expect(await sorted("gYear", ["12020", "1999", "-0044"])).toEqual(["-0044", "1999", "12020"]);
});

test("a query whose answer varies is not remembered", async () => {
  const ask = await askerOn(fileOf(""));
  expect(await ask("SELECT (STRUUID() AS ?v) {}")).not.toEqual(await ask("SELECT (STRUUID() AS ?v) {}"));
});

test("a long filter, sum, union or group is not a deep one", async () => {
  const ask = await askerOn(fileOf("ClassAssertion(a:A a:x7)"));
  const many = (write: (at: number) => string, between: string) =>
    Array.from({ length: 6000 }, (_, at) => write(at)).join(between);
  expect(await ask(`SELECT * { ?x a a:A FILTER(${many((at) => `?x = a:x${at}`, " || ")}) }`)).toEqual(["x7"]);
  expect(await ask(`SELECT (${many(() => "1", " + ")} AS ?v) {}`)).toEqual(["6000"]);
  expect(await ask(`SELECT (COUNT(*) AS ?n) { ${many(() => "{}", " UNION ")} }`)).toEqual(["6000"]);
  expect(await ask(`SELECT * { ?x a a:A ${many(() => "OPTIONAL {}", " ")} }`)).toEqual(["x7"]);
});

test("the slices of a query with no order fit together", async () => {
  const chain = Array.from({ length: 100 }, (_, at) => `ObjectPropertyAssertion(a:next a:x${at} a:x${at + 1})`);
  const ask = await askerOn(fileOf(`${chain.join(" ")} SubClassOf(a:A a:B)`));
  for (const pattern of ["?x a:next ?y", "?x ?p ?y"]) {
    const slices = await Promise.all(
      [0, 40, 80].map((offset) => ask(`SELECT * { ${pattern} } OFFSET ${offset} LIMIT 40`)),
    );
    expect(slices.flat().sort()).toEqual(((await ask(`SELECT * { ${pattern} }`)) as string[]).sort());
  }
});

const ADDRESSES = `@prefix a: <urn:a#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
  a:ann a a:Keeper ; rdfs:label "Ann <1>"@en ; a:address [ a:city "Leeds" ; a:floor 2 ] . a:Keeper rdfs:subClassOf a:Person .`;

test("a variable binds to a blank node of the data, and a blank node of the query can have its values read", async () => {
  const ask = await askerOn(join(folderOf({ "a.ttl": ADDRESSES }), "a.ttl"));
  expect(await ask("SELECT ?x ?c { ?x a:address ?a . ?a a:city ?c FILTER isBlank(?a) }")).toEqual(["ann Leeds"]);
  expect(await ask("SELECT * { ?x a:address [ a:city ?c ; a:floor ?f ] }")).toEqual(["ann Leeds 2"]);
  expect(await ask("SELECT * { [] a:city ?c }")).toEqual(["Leeds"]);
  expect(await ask("SELECT * { a:ann a:address [ ?p ?v ] }")).toEqual(["type Thing", "city Leeds", "floor 2"]);
  expect(await ask("SELECT * { [] a ?c }")).toEqual(["Thing", "Keeper", "Person"]);
});

test("a graph reads back the same from each of its formats", async () => {
  const reasoner = await reasonerOn(join(folderOf({ "a.ttl": ADDRESSES }), "a.ttl"));
  const graph = await reasoner.query(`${PREFIXES} DESCRIBE a:ann`);
  const expected = [
    "_ city Leeds",
    "_ floor 2",
    "ann type Keeper",
    "ann type Person",
    "ann label Ann <1>",
    "ann address _",
  ];
  expect(brief(graph).map((line) => line.replace(/_:\w+/, "_"))).toEqual(expected);
  const read = (format: GraphFormat) => {
    const store = new Store();
    store.load(writeGraph(format, graph, new Map([["a", "urn:a#"]])).join(""), { format: GRAPH_TYPES[format] });
    return store
      .match()
      .map((quad) => String(quad).replace(/_:\w+/, "_"))
      .sort();
  };
  expect(read("nt")).toHaveLength(expected.length);
  for (const format of ["ttl", "xml", "json"] as const) expect(read(format), format).toEqual(read("nt"));
});
