import { expect, test } from "vitest";
import { readOntology } from "../../core/formats/read.ts";
import { folder, functional, lines, ZOO } from "./support.ts";

const [SEE, CAT] = ["<urn:see>", `<${ZOO}Cat>`];
/** Plain annotations are passed over only in a long file. */
const PADDING = `# ${"long ".repeat(20_000)}\n`;
const BODY = String.raw`AnnotationAssertion(${SEE} ${CAT} "one \") SubClassOf(:Cat :Dog) \\")
AnnotationAssertion(Annotation(${SEE} "a"@en) Annotation(rdfs:comment <urn:b>) ${SEE} ${CAT} "1"^^xsd:integer)
AnnotationAssertion(${SEE} ${CAT} "two
lines")
AnnotationAssertion(rdfs:label ${CAT} "cat"@en)
AnnotationAssertion(<http://www.w3.org/2000/01/rdf-schema#label> ${CAT} "puss")
SubClassOf(:Cat :Pet)`;

function read(body: string, keepsAnnotations = false) {
  return readOntology([folder({ "a.ofn": PADDING + functional(body) })("a.ofn")], { keepsAnnotations });
}

test("passing over annotations loses no axiom, label or line", async () => {
  const ontology = await read(BODY);
  expect(lines(ontology)).toEqual(["SubClassOf(:Cat :Pet)"]);
  expect(ontology.axioms[0].line).toBe(9);
  expect([...ontology.labels]).toEqual([[`${ZOO}Cat`, ["cat", "puss"]]]);
  expect((await read(BODY, true)).annotations).toHaveLength(5);
});

test.for([
  [`AnnotationAssertion(${SEE} ${CAT} zoo:Dog)`, "the prefix of `zoo:Dog` is not declared"],
  [`AnnotationAssertion(${SEE} ${CAT} "a" "b")`, "expected the end of AnnotationAssertion"],
])("a faulty annotation is still refused: %s", async ([body, message]) => {
  await expect(read(body)).rejects.toThrow(message);
});

test("a name that is known as a class is still listed when it is used as an individual", async () => {
  const { signature } = await read("Declaration(Class(:Cat)) SubClassOf(:Cat :Cat) ClassAssertion(:Cat :Cat)");
  expect([...signature.individual.keys()]).toEqual([`${ZOO}Cat`]);
});
