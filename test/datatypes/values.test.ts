import { describe, expect, test } from "vitest";
import {
  ALL_VALUES,
  canAssign,
  complement,
  Datatypes,
  hasAtLeast,
  intersect,
  isEmpty,
  isEverything,
  onlyValue,
} from "../../node/datatypes/index.ts";
import { and, datatypes, includes, iri, literal, named, not, oneOf, or, restricted, sizeOf, tagged } from "./ranges.ts";

const exactly = (name, value) => restricted(name, { minInclusive: value, maxInclusive: value });

describe("identity of values", () => {
  test.each([
    ["1", "int", "1.0", "decimal"],
    [" +007\n", "byte", "14/2", "owl:rational"],
    ["-0", "integer", "0", "unsignedInt"],
    ["0.1", "float", "0.100000001", "float"],
    ["1e39", "float", "INF", "float"],
    ["-1e-60", "float", "-0", "float"],
    ["1.000000059604644775390625", "float", "1", "float"],
    ["1.00000005960464477539062500000001", "float", "1.0000001", "float"],
    ["340282356779733661637539395458142568447", "float", "3.4028235e38", "float"],
    ["NaN", "double", "NaN", "double"],
    ["1", "boolean", "true", "boolean"],
    ["a", "NCName", "a@", "rdf:PlainLiteral"],
    ["0aFf", "hexBinary", "0AFF", "hexBinary"],
    ["YW Jj", "base64Binary", "YWJj", "base64Binary"],
    ["1999-12-31T24:00:00Z", "dateTime", "2000-01-01T00:00:00.000+00:00", "dateTimeStamp"],
    ["24:00:00", "time", "00:00:00", "time"],
    ["P1Y", "duration", "P12M", "yearMonthDuration"],
    ["P1D", "dayTimeDuration", "PT23H60M", "duration"],
    [`<a y='1' x="&#60;"/>`, "rdf:XMLLiteral", '<a x="&lt;" y="1"></a >', "rdf:XMLLiteral"],
  ])("%j as %s is %j as %s", (a, first, b, second) => {
    expect(datatypes.keyOf(literal(a, first))).toBe(datatypes.keyOf(literal(b, second)));
  });

  test.each([
    ["9007199254740993", "long", "9007199254740992", "long"],
    ["1", "integer", "1", "double"],
    ["1", "float", "1", "double"],
    ["0", "double", "-0", "double"],
    ["a", "string", "a", "anyURI"],
    ["a@en", "rdf:PlainLiteral", "a@", "rdf:PlainLiteral"],
    ["61", "hexBinary", "YQ==", "base64Binary"],
    ["2000-01-01T12:00:00Z", "dateTime", "2000-01-01T13:00:00+01:00", "dateTime"],
    ["2000-01-01T12:00:00Z", "dateTime", "2000-01-01T12:00:00", "dateTime"],
    ["2000-01-01", "date", "2000", "gYear"],
    ["P1M", "duration", "P30D", "duration"],
    ["<a/>", "rdf:XMLLiteral", " <a/>", "rdf:XMLLiteral"],
  ])("%j as %s is not %j as %s", (a, first, b, second) => {
    expect(datatypes.keyOf(literal(a, first))).not.toBe(datatypes.keyOf(literal(b, second)));
  });

  test.each([
    [restricted("integer", { minExclusive: 2, maxExclusive: 4 }), literal(3)],
    [exactly("owl:real", literal("1/3", "owl:rational")), literal("2/6", "owl:rational")],
    [exactly("float", "1.5"), literal("1.5", "float")],
    [and(named("boolean"), not(oneOf(literal("true", "boolean")))), literal("0", "boolean")],
    [restricted("string", { pattern: "(ab)*", length: 4 }), literal("abab", "string")],
    [restricted("hexBinary", { length: 0 }), literal("", "hexBinary")],
    [exactly("date", "2024-02-29"), literal("2024-02-29", "date")],
    [exactly("gYear", "-0044"), literal("-0044", "gYear")],
    [exactly("duration", "-P1Y2DT0.5S"), literal("-P12MT48H0.50S", "duration")],
  ])("a range with one value has the key of its literal (%#)", (range, member) => {
    expect(onlyValue(datatypes.valuesOf(range))).toBe(datatypes.keyOf(member));
  });
});

test.each([
  ["bytes", named("byte"), 256],
  ["ints that are not negative", and(named("int"), named("nonNegativeInteger")), 2 ** 31],
  ["decimals in an interval", restricted("decimal", { minExclusive: 0, maxExclusive: 1 }), Infinity],
  ["decimals equal to a third", exactly("decimal", literal("1/3", "owl:rational")), 0],
  ["irrational numbers", and(named("owl:real"), not(named("owl:rational"))), Infinity],
  ["floats", named("float"), 2 ** 32 - 2 ** 24 + 3],
  ["doubles equal to zero", exactly("double", "0"), 2],
  ["floats between zero and the next", restricted("float", { minExclusive: "-0", maxExclusive: "1.4e-45" }), 0],
  ["unordered doubles", and(named("double"), not(restricted("double", { minInclusive: "-INF" }))), 1],
  ["doubles above NaN", restricted("double", { minInclusive: "NaN" }), 0],
  ["real floats", and(named("float"), named("owl:real")), 0],
  ["single characters", restricted("string", { length: 1 }), 0x110000 - 2048 - 3],
  ["short codes", restricted("token", { pattern: "[A-Z-[IO]]\\s?[0-9]{1,2}" }), 24 * 2 * 110],
  ["long even runs", restricted("string", { pattern: "(aa)*", minLength: 10 ** 12, maxLength: 10 ** 12 + 5 }), 3],
  ["names that are not tokens", and(named("Name"), not(named("token"))), 0],
  ["languages that are not NCNames", and(named("language"), not(named("NCName"))), 0],
  [
    "plain literals of neither kind",
    and(named("rdf:PlainLiteral"), not(or(named("string"), named("rdf:langString")))),
    0,
  ],
  ["one text with any tag", restricted("rdf:PlainLiteral", { pattern: "a" }), Infinity],
  [
    "Swiss German that is not German",
    and(...["de-CH", "de"].map((tag, i) => (i ? not : and)(restricted("rdf:PlainLiteral", { "rdf:langRange": tag })))),
    0,
  ],
  ["up to one octet", restricted("base64Binary", { maxLength: 1 }), 257],
  ["offsets of one instant", exactly("dateTime", "2000-01-01T00:00:00Z"), 1681],
  ["local times at one instant", exactly("dateTime", "2000-01-01T00:00:00"), 1],
  ["zoned midnights", exactly("time", "00:00:00Z"), 841],
  ["days of a year", named("gMonthDay"), 366 * 1682],
  ["months", named("gMonth"), 12 * 1682],
  ["dates that begin at one instant", exactly("date", "2000-01-02+12:00"), 2],
  ["months up to a year", restricted("yearMonthDuration", { minExclusive: "P0M", maxInclusive: "P1Y" }), 12],
  ["durations of both kinds", and(named("yearMonthDuration"), named("dayTimeDuration")), 1],
])("the number of %s is exact", (_, range, size) => {
  expect(sizeOf(range)).toBe(size);
});

test.each([
  [restricted("dateTime", { minInclusive: "2000-01-01T00:00:00Z" }), literal("2000-01-01T14:00:00", "dateTime"), false],
  [restricted("dateTime", { minInclusive: "2000-01-01T00:00:00Z" }), literal("2000-01-01T14:00:01", "dateTime"), true],
  [restricted("dateTime", { maxInclusive: "2000-01-01T15:00:00" }), literal("2000-01-01T01:00:00Z", "dateTime"), false],
  [restricted("dateTime", { maxInclusive: "2000-01-01T15:00:00" }), literal("2000-01-01T00:59:00Z", "dateTime"), true],
  [named("dateTimeStamp"), literal("2000-01-01T00:00:00", "dateTime"), false],
  [restricted("duration", { minExclusive: "P27D" }), literal("P1M", "duration"), true],
  [restricted("duration", { minInclusive: "P28D" }), literal("P1M", "duration"), false],
  [restricted("duration", { maxInclusive: "P31D" }), literal("P1M", "duration"), false],
  [restricted("duration", { maxExclusive: "P32D" }), literal("P1M", "duration"), true],
  [restricted("string", { length: 1 }), literal("😀", "string"), true],
  [restricted("string", { pattern: "\\p{Lu}\\p{IsGreek}\\d" }), literal("Éλ٣", "string"), true],
  [restricted("string", { pattern: "\\p{IsLatinExtended-C}\\p{IsPrivateUse}" }), literal("Ⱡ\u{f0000}", "string"), true],
  [restricted("string", { pattern: "\\p{IsCJKUnifiedIdeographsExtensionB}" }), literal("𠀀", "string"), true],
  [restricted("string", { pattern: "[ab]*a[ab]{40}" }), literal("ba".repeat(30).concat("a"), "string"), false],
  [oneOf(literal("urn:a b", "anyURI")), literal(" urn:a \n b", "anyURI"), true],
  [oneOf(literal("urn:a", "anyURI")), literal("urn:a\u00a0", "anyURI"), false],
  [restricted("string", { pattern: "^a$" }), literal("a", "string"), false],
  [restricted("rdf:PlainLiteral", { "rdf:langRange": "de-DE" }), tagged("a", "de-latn-de"), true],
  [restricted("rdf:PlainLiteral", { "rdf:langRange": "de-DE" }), tagged("a", "de-x-de"), false],
  [restricted("rdf:PlainLiteral", { "rdf:langRange": "*" }), literal("a", "string"), false],
  [named("string"), tagged("a", "en"), false],
])("facets order and match as XML Schema says (%#)", (range, member, expected) => {
  expect(includes(range, member)).toBe(expected);
  expect(includes(not(range), member)).toBe(!expected);
});

describe("bad input", () => {
  test.each([
    ["128", "byte"],
    ["1.5", "integer"],
    ["", "decimal"],
    ["1/0", "owl:rational"],
    ["1", "owl:real"],
    ["1,5", "double"],
    ["yes", "boolean"],
    ["1\u00a0", "integer"],
    ["\ufefftrue", "boolean"],
    ["YQ\u2003==", "base64Binary"],
    ["a b", "Name"],
    ["abc", "hexBinary"],
    ["YQ", "base64Binary"],
    ["1900-02-29", "date"],
    ["2000-01-01T24:00:01", "dateTime"],
    ["2000-01-01T00:00:00", "dateTimeStamp"],
    ["P1DT", "duration"],
    ["P1D", "yearMonthDuration"],
    ["<a><b></a>", "rdf:XMLLiteral"],
  ])("%j is no %s", (text, name) => {
    expect(() => datatypes.valueOf(literal(text, name))).toThrow(`${JSON.stringify(text)}^^`);
  });

  test.each([
    [restricted("integer", { pattern: "1" }), "does not take the facet xsd:pattern"],
    [restricted("double", { minInclusive: 1 }), 'not "1"^^xsd:integer'],
    [restricted("string", { length: -1 }), "non-negative"],
    [restricted("string", { pattern: "(a" }), '"(a"'],
    [restricted("string", { pattern: "a**" }), "out of place"],
    [restricted("rdf:PlainLiteral", { "rdf:langRange": "en_US" }), "not a language range"],
  ])("an illegal facet is named (%#)", (range, message) => {
    expect(() => datatypes.valuesOf(range)).toThrow(message);
  });

  test("a pattern with too large an automaton gives no answer", () => {
    const range = restricted("string", { pattern: "(a{1000}){1000}" });
    expect(() => datatypes.valuesOf(range)).toThrow(expect.objectContaining({ code: "no-answer" }));
  });
});

describe("definitions", () => {
  test("a definition may use a later one", () => {
    const definitions = new Map([
      [iri("ex:one"), and(named("ex:bit"), named("positiveInteger"))],
      [iri("ex:bit"), oneOf(literal(0), literal(1))],
    ]);
    expect(onlyValue(new Datatypes(definitions, () => {}).valuesOf(named("ex:one")))).toBe(datatypes.keyOf(literal(1)));
  });

  test("a long chain of them does not overflow the stack", () => {
    const chain = Array.from({ length: 10_000 }, (_, at) => [iri(`ex:t${at}`), named(`ex:t${at + 1}`)] as const);
    const own = new Datatypes(new Map([...chain, [iri("ex:t10000"), oneOf(literal(1))]]), () => {});
    own.define(iri("ex:t0"));
    expect(onlyValue(own.valuesOf(named("ex:t0")))).toBe(datatypes.keyOf(literal(1)));
  });

  test("a cycle is refused", () => {
    const definitions = new Map([
      [iri("ex:a"), not(named("ex:b"))],
      [iri("ex:b"), named("ex:a")],
    ]);
    expect(() => new Datatypes(definitions, () => {}).define(iri("ex:a"))).toThrow("cyclic");
  });
});

describe("an unknown datatype", () => {
  const unknown = datatypes.valuesOf(named("ex:shape"));
  const [square, circle] = ["square", "circle"].map((text) => datatypes.valueOf(literal(text, "ex:shape")));

  test("is warned of once", () => {
    const warnings = [];
    const own = new Datatypes(new Map(), (message) => warnings.push(message));
    own.valuesOf(named("ex:shape"));
    own.keyOf(literal("square", "ex:shape"));
    expect(warnings).toEqual([expect.stringContaining("shape")]);
  });

  test("may or may not hold any value, but not both", () => {
    expect(includes(named("ex:shape"), literal(5))).toBe(true);
    expect(includes(not(named("ex:shape")), literal(5))).toBe(true);
    expect(isEmpty(intersect(unknown, complement(unknown)))).toBe(true);
    expect(isEverything(datatypes.valuesOf(or(named("ex:shape"), not(named("ex:shape")))))).toBe(true);
    expect([isEverything(unknown), isEverything(ALL_VALUES)]).toEqual([false, true]);
  });

  test("has literals that are one value each, and may or may not be the same", () => {
    expect(isEmpty(intersect(square, complement(unknown)))).toBe(true);
    expect(isEmpty(intersect(square, circle))).toBe(false);
    expect(hasAtLeast(square, 2)).toBe(false);
    expect(onlyValue(square)).toBe(datatypes.keyOf(literal("square", "ex:shape")));
    expect(canAssign([square, circle], [[0, 1]])).toBe(true);
    expect(canAssign([square, datatypes.valueOf(literal("square", "ex:shape"))], [[0, 1]])).toBe(false);
  });
});
