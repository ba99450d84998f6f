import { expect, test } from "vitest";
import { reasoner } from "../engine/reasoner.ts";

const inside = (who: string, range: string, unknown = "ex:Serial") =>
  `ClassAssertion(DataSomeValuesFrom(a:p DataIntersectionOf(${range} ${unknown})) a:${who})`;
const outside = (who: string, range: string) => inside(who, range, "DataComplementOf(ex:Serial)");
const of = (...numbers: number[]) => `DataOneOf(${numbers.map((number) => `"${number}"^^xsd:integer`).join(" ")})`;
const X = 'DataOneOf("x"^^ex:Serial)';

test.each([
  [`${inside("i", of(7))} ${outside("j", of(7))}`, false],
  [`${inside("i", of(7))} ${outside("j", of(7, 8))}`, true],
  [`${inside("i", of(7))} ${inside("j", of(8))} ${outside("k", of(7, 8))}`, false],
  [`${inside("i", "xsd:integer")} ${outside("j", "xsd:integer")}`, true],
  [`${inside("i", X, "xsd:integer")} ${inside("j", X, "xsd:string")}`, false],
  [`${inside("i", X, of(7, 8))} ${outside("j", of(7))}`, true],
  [`${inside("i", X, of(7, 8))} ${outside("j", of(7))} ${inside("k", X, of(7, 9))}`, false],
  [
    `ClassAssertion(DataMinCardinality(2 a:p DataIntersectionOf(xsd:boolean ex:Serial)) a:i) ${outside("j", "xsd:boolean")}`,
    false,
  ],
])("an opaque datatype has one meaning for all individuals (%#)", async (a, expected) => {
  expect(await (await reasoner("", { a })).consistent()).toBe(expected);
});

test("what the individuals show of an opaque datatype holds for classes", async () => {
  const source = await reasoner("", {
    a: `${inside("i", of(7))}
      SubClassOf(a:Seven DataSomeValuesFrom(a:q ${of(7)})) SubClassOf(a:Eight DataSomeValuesFrom(a:q ${of(8)}))
      EquivalentClasses(a:Numbered DataSomeValuesFrom(a:q ex:Serial)) ClassAssertion(a:Seven a:j)`,
  });
  expect(await source.classify()).toEqual(["a:Seven < a:Numbered"]);
  expect(await source.realize()).toEqual(["a:j a:Numbered", "a:j a:Seven"]);
});
