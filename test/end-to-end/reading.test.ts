import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ontofed, serve } from "../support/command.ts";
import { folderOf } from "../support/sources.ts";

function faultySource() {
  const folder = folderOf({
    "main.ofn": `Ontology(Import(<urn:upper>) Import(<urn:absent>) SubClassOf(<urn:a#A> <urn:a#B>)
      DataPropertyAssertion(<urn:a#d> <urn:a#a> "x"^^xsd:int))`,
    "upper.obo": "idspace: a urn:a#\n[Term]\nid: a:B\nis_a: a:C\n",
    "elsewhere.xml": '<catalog><uri name="urn:upper" uri="upper.obo"/></catalog>',
  });
  return { folder, file: join(folder, "main.ofn"), flags: ["--lenient", "--catalog", join(folder, "elsewhere.xml")] };
}

test.each([[[]], [["--distributed"]], [["--timeout", "60"]]])("--lenient and --catalog work with %j", async (more) => {
  const { file, flags } = faultySource();
  const { status, stdout } = await ontofed(
    "entails",
    file,
    "--axiom",
    "A SubClassOf C",
    "--format=json",
    ...flags,
    ...more,
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout).warnings).toEqual([
    expect.stringContaining("<urn:absent>"),
    expect.stringContaining("main.ofn:2"),
  ]);
});

test.each(["flatten", "init", "partition"])("%s takes them too", async (command) => {
  const { folder, file, flags } = faultySource();
  const args = [command, file, ...(command === "flatten" ? [] : ["--out", join(folder, "out/")])];
  expect(await ontofed(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining("--lenient") });
  expect(await ontofed(...args, ...flags)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/absent.*ill-typed/s),
  });
});

test("a running node reads leniently, from its store and in updates", async () => {
  const { folder, file, flags } = faultySource();
  const args = ["up", file, "--store", folderOf({}), ...flags];
  const first = await serve(...args);
  writeFileSync(
    join(folder, "more.trig"),
    "{ <urn:a#C> rdfs:subClassOf <urn:a#D> . << <urn:s> <urn:p> 1 >> <urn:q> 2 }",
  );
  expect(await ontofed("update", first.address, "ontology", "--add", join(folder, "more.trig"))).toMatchObject({
    status: 0,
  });
  await first.stop("SIGTERM");
  const { address } = await serve(...args);
  expect(await ontofed("entails", address, "--axiom", "A SubClassOf D")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^(?=.*absent)(?=.*ill-typed)(?=.*quoted triple)/s),
  });
  expect(await ontofed("consistent", address, "--lenient")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("`up`"),
  });
});

test("--lenient leaves out what one member's axiom makes unusable in another's file", async () => {
  const folder = folderOf({
    "federation.yaml": "components:\n  a: { domain: d, files: [a.ofn] }\n  b: { domain: d, files: [b.ofn] }\n",
    "a.ofn": "Prefix(:=<urn:x#>) Ontology(TransitiveObjectProperty(:r) ObjectPropertyAssertion(:r :x :y))",
    "b.ofn": "Prefix(:=<urn:x#>) Ontology(FunctionalObjectProperty(:r) ObjectPropertyAssertion(:r :y :z))",
  });
  expect(await ontofed("consistent", folder)).toMatchObject({ status: 2 });
  const ask = (axiom: string) => ontofed("entails", folder, "--axiom", axiom, "--lenient", "--format=json");
  const [edge, same] = [JSON.parse((await ask("x r z")).stdout), JSON.parse((await ask("y SameAs z")).stdout)];
  expect(edge).toMatchObject({ entailed: true, warnings: [expect.stringContaining("b.ofn:1")] });
  expect(same).toMatchObject({ entailed: false });
});
