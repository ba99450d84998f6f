import { expect, test } from "vitest";
import { SessionLost } from "../../coordinator/rounds/node-link.ts";
import { quietly } from "../store/support.ts";
import { federationOf } from "../support/sources.ts";
import { brief, coordinatorOn, streamed } from "./support.ts";

const each = (axiom: (at: number) => string) => Array.from({ length: 400 }, (_, at) => axiom(at)).join("\n");
const source = () =>
  federationOf(
    each(
      (at) => `ClassAssertion(a:${at % 2 ? "Odd" : "Even"} a:x${at}) ObjectPropertyAssertion(l:to a:x${at} b:y${at % 7})
        DataPropertyAssertion(a:size a:x${at} "${at % 50}"^^xsd:integer)`,
    ),
    each((at) => `ClassAssertion(b:Pet b:y${at})`),
  );

test.for([
  "SELECT * { ?x l:to ?y ; a:size ?n FILTER(?n > 3) }",
  "SELECT DISTINCT ?n { ?x a:size ?n }",
  "SELECT ?x (?n * 2 AS ?m) { { ?x a a:Odd } UNION { ?x a b:Pet FILTER(?x != b:y1) } OPTIONAL { ?x a:size ?n } }",
  "SELECT ?y { ?x l:to ?y MINUS { ?x a a:Odd } } OFFSET 10 LIMIT 150",
  "SELECT * { ?s ?p ?o }",
])("rows come in several pages, and are those of the sorted answer: %s", async (query) => {
  const coordinator = await coordinatorOn(source());
  const found = await streamed(coordinator, query);
  const whole = await coordinator.query(query, undefined, quietly());
  expect(found.sizes.length).toBeGreaterThan(1);
  expect(found.variables).toEqual(whole.variables);
  expect(brief(found).sort()).toEqual(brief(whole).sort());
});

test("ORDER BY and aggregates need all the rows, so they come at the end", async () => {
  const coordinator = await coordinatorOn(source());
  const ordered = await streamed(coordinator, "SELECT ?n { ?x a:size ?n } ORDER BY DESC(?n) LIMIT 2");
  const counted = await streamed(coordinator, "SELECT (COUNT(*) AS ?n) { ?x a a:Odd }");
  expect([ordered.sizes, brief(ordered), counted.sizes, brief(counted)]).toEqual([[], ["49", "49"], [], ["200"]]);
});

test("the first rows go out before the nodes are asked for the rest, and no second attempt adds to them", async () => {
  let isLost = false;
  const coordinator = await coordinatorOn(source(), () => {
    if (!isLost) return;
    isLost = false;
    throw new SessionLost("forgotten");
  });
  let pages = 0;
  const lose = () => {
    isLost = ++pages === 1;
  };
  await expect(streamed(coordinator, "SELECT * { ?x l:to ?y }", lose)).rejects.toMatchObject({
    code: "no-answer",
    message: expect.stringContaining("after some of the rows"),
  });
  expect(pages).toBe(1);
});
