import { expect, onTestFinished, test } from "vitest";
import { open } from "../../client/index.ts";
import { oneByOne } from "../../core/logic/explanations.ts";
import { lines, ontofed, serve, start } from "../support/command.ts";
import { protoClient } from "../support/proto-client.ts";
import { federationOf, fileOf, halfEndless } from "../support/sources.ts";

const AXIOM = "Hard SubClassOf owl:Nothing";
const TWO_FAULTS = `SubClassOf(a:Derived a:Root) SubClassOf(a:Root a:One) SubClassOf(a:Root a:Two)
  SubClassOf(ObjectUnionOf(a:One a:Two) owl:Nothing)`;

async function opened(source: string) {
  const reasoner = await open(source);
  onTestFinished(() => reasoner.close());
  return reasoner;
}

test.for(["text", "tsv"])("the command prints an explanation in %s while it looks for the next", async (format) => {
  const { child } = start(["explain", halfEndless(), "--axiom", AXIOM, "--most", "2", "--format", format]);
  const printed = await new Promise((resolve) => child.stdout.once("data", resolve));
  expect(printed).toContain("Hard SubClassOf Void");
  expect(child.exitCode).toBeNull();
});

test("explanations that are printed one by one are numbered within their findings", async () => {
  const rows = lines((await ontofed("explain", fileOf(TWO_FAULTS), "--most", "3", "--format", "tsv")).stdout);
  expect([...new Set(rows.map((row) => row.replace(/ .*?\t(\d).*/, " $1")))]).toEqual([
    "One 1",
    "Two 1",
    "Root 1",
    "Root 2",
    "Derived 1",
    "Derived 2",
  ]);
});

test.for(["embedded", "remote"])("the %s library hears of an explanation before the search ends", async (where) => {
  const folder = halfEndless();
  const reasoner = await opened(where === "remote" ? (await serve("up", folder)).address : folder);
  const [controller, heard] = [new AbortController(), []];
  const onFound = ({ explanations }) => {
    heard.push(explanations.map(({ premises }) => premises.map(({ text }) => text)));
    controller.abort();
  };
  const asked = reasoner.explain({ axiom: AXIOM }, { most: 2, signal: controller.signal, onFound });
  await expect(asked).rejects.toMatchObject({ code: "no-answer" });
  expect(heard).toEqual([[["Hard SubClassOf Void", "Void SubClassOf owl:Nothing"]]]);
});

test("a listener hears the whole answer in order, also when it is remembered, and its failure ends the question", async () => {
  const file = fileOf(TWO_FAULTS);
  const { address } = await serve("up", file);
  for (const source of [file, address]) {
    const reasoner = await opened(source);
    for (const _ of ["found", "remembered"]) {
      const heard = [];
      const { findings } = await reasoner.explain(undefined, { most: 3, onFound: (each) => heard.push(each) });
      expect(heard).toHaveLength(6);
      expect(heard).toEqual(oneByOne(findings));
    }
    const onFound = () => {
      throw new Error("the listener broke");
    };
    await expect(reasoner.explain(undefined, { onFound })).rejects.toThrow("the listener broke");
  }
  const client = protoClient(address, "CoordinatorService");
  const countFound = async (request) => (await client.stream("Explain", request)).filter(({ found }) => found).length;
  expect(await countFound({ most: 3 })).toBe(0);
  expect(await countFound({ most: 3, asFound: true })).toBe(6);
});

test("a name keeps its spelling, and a later one like it is spelt in full", async () => {
  const reasoner = await opened(
    federationOf(
      `SubClassOf(a:A a:Way) SubClassOf(a:Way a:Z)
      SubClassOf(a:A ObjectSomeValuesFrom(l:to b:Way)) SubClassOf(ObjectSomeValuesFrom(l:to b:Way) a:Z)`,
      "",
    ),
  );
  const [{ explanations }] = (await reasoner.explain({ axiom: "A SubClassOf Z" }, { most: 2 })).findings;
  const spellings = explanations.map(({ premises }) => /\S*Way/.exec(premises[0].text)[0]);
  expect(spellings).toEqual(["Way", expect.stringMatching(/^[ab]:Way$/)]);
});
