import { expect, test } from "vitest";
import { writeResults } from "../../core/formats/sparql/results.ts";
import { fileOf } from "../support/sources.ts";
import { askerOn, reasonerOn } from "./support.ts";

const people = () =>
  askerOn(
    fileOf(`ClassAssertion(a:P a:ann) ClassAssertion(a:P a:bob) ClassAssertion(a:P a:cy) ClassAssertion(a:Q a:cy)
      DataPropertyAssertion(a:age a:ann "9"^^xsd:integer) DataPropertyAssertion(a:age a:bob "10"^^xsd:integer)
      ObjectPropertyAssertion(a:knows a:ann a:bob) ObjectPropertyAssertion(a:knows a:ann a:cy)
      ObjectPropertyAssertion(a:knows a:bob a:cy)`),
  );

test("OPTIONAL keeps rows that have no partner, and its filter sees both sides", async () => {
  const ask = await people();
  expect(await ask("SELECT * { ?x a a:P OPTIONAL { ?x a:age ?n } }")).toEqual(["ann 9", "bob 10", "cy -"]);
  expect(await ask("SELECT ?x { ?x a a:P OPTIONAL { ?x a:age ?n } FILTER(!BOUND(?n)) }")).toEqual(["cy"]);
  expect(await ask("SELECT ?x ?y { ?x a:age ?n OPTIONAL { ?y a:age ?m FILTER(?m > ?n) } }")).toEqual([
    "ann bob",
    "bob -",
  ]);
  expect(await ask("SELECT ?x ?y { ?x a:age ?n OPTIONAL { { ?y a:age ?m FILTER(?m > ?n) } } }")).toEqual([
    "ann -",
    "bob -",
  ]);
});

test("rows are a multiset until DISTINCT, and an unbound value joins with any", async () => {
  const ask = await people();
  expect(await ask("SELECT * { { ?x a a:P } UNION { ?x a a:Q } }")).toEqual(["ann", "bob", "cy", "cy"]);
  expect(await ask("SELECT DISTINCT ?x { ?x a:knows ?y }")).toEqual(["ann", "bob"]);
  expect(await ask("SELECT * { ?x a:knows ?y } VALUES (?x ?y) { (UNDEF a:bob) (a:bob UNDEF) }")).toEqual([
    "ann bob",
    "bob cy",
  ]);
});

test("counting, ordering and slicing", async () => {
  const ask = await people();
  expect(await ask("SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT ?y) AS ?m) { ?x a:knows ?y }")).toEqual(["3 2"]);
  expect(await ask("SELECT (COUNT(*) AS ?n) { ?x a a:Q ; a:age ?y }")).toEqual(["0"]);
  expect(
    await ask("SELECT ?x (COUNT(?y) AS ?n) { ?x a a:P OPTIONAL { ?x a:knows ?y } } GROUP BY ?x ORDER BY ?n"),
  ).toEqual(["cy 0", "bob 1", "ann 2"]);
  expect(await ask("SELECT ?y { ?x a:knows ?y } GROUP BY ?y ORDER BY DESC(COUNT(*)) LIMIT 1")).toEqual(["cy"]);
  expect(await ask("SELECT ?x { ?x a a:P OPTIONAL { ?x a:age ?n } } ORDER BY DESC(?n) OFFSET 1")).toEqual([
    "ann",
    "cy",
  ]);
  expect(await ask("SELECT * { ?x a a:P } LIMIT 0")).toEqual([]);
});

test("a filter is true, false or an error", async () => {
  const ask = await people();
  const outcome = async (filter: string) =>
    (await ask(`ASK { FILTER(${filter}) }`)) || ((await ask(`ASK { FILTER(!(${filter})) }`)) ? false : "error");
  for (const [filter, expected] of [
    ["0.1 + 0.2 = 0.3 && 1 / 4 = 0.25 && 2 -3 = -1 && 10 - 2 - 3 = 5 && 8 / 2 * 2 = 8 && ABS(-2) = 2e0", true],
    ["9007199254740993 > 9007199254740992", true],
    ["1 / 0", "error"],
    ["1e0 / 0 > 1e300", true],
    ["'NaN'^^xsd:double = 'NaN'^^xsd:double", false],
    ["?unbound || true", true],
    ["?unbound && false", false],
    ["?unbound || false", "error"],
    ["'10' < 9", "error"],
    ["'10' < '9'", true],
    ["2 IN (1 / 0, 2)", true],
    ["2 NOT IN (1 / 0, 3)", "error"],
    ["sameTerm(1, 1.0)", false],
    ["'2020-01-01T12:00:00+02:00'^^xsd:dateTime < '2020-01-01T11:00:00Z'^^xsd:dateTime", true],
    ["LANGMATCHES(LANG('x'@en-GB), 'EN') && DATATYPE(1) = xsd:integer && isIRI(a:ann) && isNumeric(1)", true],
    ["REGEX(STR(a:ann), '^URN.*n{2}$', 'i') && CONTAINS(UCASE('abc'), 'B') && STRLEN('a\\t😀') = 3", true],
    ["REGEX('a', '(')", "error"],
    [String.raw`REGEX('é_٣', '^\\w+\\d$') && REGEX('x:1', '^\\i\\c*$') && !REGEX('é', '[\\W\\s]')`, true],
    [String.raw`REGEX('c', '[a-z-[ab]]') && !REGEX('b', '[a-z-[^c-z]]') && REGEX('λ', '\\p{IsGreek}')`, true],
    [String.raw`REGEX('(|&&-/', '^[(|&&/-]+$') && REGEX('a-1', '^a-[^\\-]$') && REGEX('-', '[\\w-.]')`, true],
    [String.raw`REGEX('cbcbcb', '^([^a]b)+$') && REGEX('é', '[^\\W\\d]') && REGEX('.', '[a\\S-[b]]')`, true],
    [
      String.raw`REGEX('^', '[\\W^]') && !REGEX('a', '[\\W^]') && !REGEX('1', '[\\D^a]') && REGEX('a', '[^\\W^]')`,
      true,
    ],
    ["STR(xsd:date('-0044-02-29T24:00:00Z'^^xsd:dateTime)) = '-0044-03-01Z'", true],
    ["REGEX('a', '[a')", "error"],
    ["YEAR('2011-12-31T24:00:00Z'^^xsd:dateTime) = 2012 && HOURS('2011-02-03T24:00:00'^^xsd:dateTime) = 0", true],
    ["IF(COALESCE(?unbound, ''), 1 / 0, 0)", false],
  ] as const) {
    expect(await outcome(filter), filter).toBe(expected);
  }
});

test("a regular expression that backtracks for ever is no answer", async () => {
  const ask = await people();
  await expect(ask(`ASK { FILTER REGEX("${"a".repeat(99)}!", "^(a+)+$") }`)).rejects.toMatchObject({
    code: "no-answer",
  });
});

test("the result formats escape what they must", async () => {
  const reasoner = await reasonerOn(fileOf(""));
  const answer = await reasoner.query(
    String.raw`SELECT * { VALUES (?a ?b) { (<urn:x?y&z> "<\t,\"\n"@en) (1 UNDEF) } }`,
  );
  const written = (format: "tsv" | "csv" | "xml" | "json") => writeResults(format, answer).join("");
  const integer = "http://www.w3.org/2001/XMLSchema#integer";
  expect(written("tsv")).toBe(`?a\t?b\n<urn:x?y&z>\t"<\\t,\\"\\n"@en\n"1"^^<${integer}>\t\n`);
  expect(written("csv")).toBe('a,b\r\nurn:x?y&z,"<\t,""\n"\r\n1,\r\n');
  expect(written("xml")).toContain('<binding name="a"><uri>urn:x?y&#38;z</uri></binding>');
  expect(JSON.parse(written("json")).results.bindings).toEqual([
    { a: { type: "uri", value: "urn:x?y&z" }, b: { type: "literal", value: '<\t,"\n', "xml:lang": "en" } },
    { a: { type: "literal", value: "1", datatype: integer } },
  ]);
});
