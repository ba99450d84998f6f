import { join } from "node:path";
import { expect, test } from "vitest";
import { diff } from "../../client/index.ts";
import { CARE_FILES, CARE_MANIFEST, careFederation, extended, functional, turtle } from "../support/care.ts";
import { lines, ontofed } from "../support/command.ts";
import { federationOf, fileOf, folderOf } from "../support/sources.ts";

const NOTHING = "http://www.w3.org/2002/07/owl#Nothing";

test("changes are listed under the member that has the class, and every member that has the individual", async () => {
  const after = careFederation({
    "care.ofn": extended(
      CARE_FILES["care.ofn"],
      "SubClassOf(ObjectSomeValuesFrom(care:doctor owl:Thing) care:Patient)",
    ),
    "north.ttl": `${CARE_FILES["north.ttl"]} care:Surgeon <http://www.w3.org/2000/01/rdf-schema#subClassOf> care:Doctor .`,
    "extension.omn": CARE_FILES["extension.omn"].replace("care:Doctor,", "owl:Nothing,"),
    "south.ttl": CARE_FILES["south.ttl"].replace("p:secretDora a care:Diabetic", "p:secretDora a care:Patient"),
  });
  const [text, tsv, json] = await Promise.all(
    ["text", "tsv", "json"].map((format) => ontofed("diff", careFederation(), after, "--format", format)),
  );
  expect(text.status).toBe(0);
  expect(lines(text.stdout)).toEqual([
    "north:",
    "  ! Volunteer is now unsatisfiable",
    "  + bob Type Patient",
    "south:",
    "  + bob Type Patient",
    "  - secretDora Type Diabetic",
    "vocabulary:",
    "  + Surgeon SubClassOf Doctor",
  ]);
  expect(lines(tsv.stdout).slice(0, 2)).toEqual([
    `north\tgained\tunsatisfiable\turn:north#Volunteer\t${NOTHING}`,
    "north\tgained\ttype\turn:people#bob\turn:care#Patient",
  ]);
  const { statistics: _, ...answer } = await diff(careFederation(), after);
  expect(JSON.parse(json.stdout)).toEqual(answer);
  expect((await diff(after, careFederation())).components[0]).toMatchObject({
    satisfiable: ["urn:north#Volunteer"],
    gainedSubsumptions: [],
    lostTypes: [{ subject: "urn:people#bob", class: "urn:care#Patient" }],
  });
});

test("a member's own patterns make a class its own, whoever declares it", async () => {
  const manifest = CARE_MANIFEST.replace("[south.ttl]", '[south.ttl], owns: ["urn:south#*"]');
  const source = (axiom: string) =>
    careFederation({
      "federation.yaml": manifest,
      "care.ofn": extended(CARE_FILES["care.ofn"], `Declaration(Class(<urn:south#Ward>)) ${axiom}`),
      "south.ttl": turtle("p:x a <urn:south#Ward> ."),
    });
  const { components } = await diff(source(""), source("SubClassOf(<urn:south#Ward> care:Surgeon)"));
  expect(components).toMatchObject([{ component: "south", gainedSubsumptions: [{ subject: "urn:south#Ward" }] }]);
});

test("a federation does not differ from its union, and a common class is compared within each domain", async () => {
  const [alpha, beta] = ["SubClassOf(a:A a:B) ClassAssertion(a:A a:x)", "SubClassOf(b:A b:B)"];
  expect(await ontofed("diff", fileOf(`${alpha} ${beta}`), federationOf(alpha, beta))).toMatchObject({
    status: 0,
    stdout: "no subsumption or type changes\n",
  });
  const common = "Declaration(Class(c:C)) Declaration(Class(c:D))";
  const { components } = await diff(federationOf(common, common), federationOf(common, "SubClassOf(c:C c:D)"));
  expect(components).toMatchObject([{ component: "beta", gainedSubsumptions: [{ class: "urn:common#D" }] }]);
});

test("what comes to hold of everything is listed, and so is a new class that is unsatisfiable", async () => {
  const after = fileOf("SubClassOf(owl:Thing a:A) SubClassOf(a:New owl:Nothing)");
  expect(lines((await ontofed("diff", fileOf("Declaration(Class(a:A))"), after)).stdout)).toEqual([
    "! New is now unsatisfiable",
    "+ owl:Thing SubClassOf A",
  ]);
});

test("an inconsistent source is reported in place of a list, and a missing one is bad input", async () => {
  const [good, bad] = [
    fileOf("SubClassOf(a:A a:B)"),
    join(folderOf({ "bad.ofn": functional("ClassAssertion(owl:Nothing p:x)") }), "bad.ofn"),
  ];
  expect(await ontofed("diff", good, bad)).toMatchObject({ status: 1, stdout: "inconsistent after the change\n" });
  expect(await diff(bad, good)).toMatchObject({ wasConsistent: false, consistent: true, components: [] });
  expect(await ontofed("diff", good, "absent.ofn", "--timeout", "60")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("absent.ofn"),
  });
});
