import { expect, onTestFinished, test } from "vitest";
import { open } from "../../client/index.ts";
import { careFederation } from "../support/care.ts";
import { lines, ontofed, serve } from "../support/command.ts";
import { natsServer } from "../support/nats.ts";
import { protoClient } from "../support/proto-client.ts";
import { federationOf, PETS } from "../support/sources.ts";
import { wiretap } from "../support/wiretap.ts";

const AXIOM = "PetOwner SubClassOf DogOwner";

/** Runs a node for each name, of which those with a `+` disclose. */
async function hosted(folder: string, ...names: string[]) {
  const nats = await wiretap((await natsServer()).url);
  const nodes = names.map((name) =>
    serve("node", folder, name.replace("+", ""), "--nats", nats.url, ...(name.includes("+") ? ["--disclose"] : [])),
  );
  const [{ address }] = await Promise.all([serve("coordinator", folder, "--nats", nats.url), ...nodes]);
  const ask = async (axiom: string) =>
    JSON.parse((await ontofed("explain", address, "--why-not", "--axiom", axiom, "--format", "json")).stdout)
      .counterExample;
  return { nats, ask };
}

test("the command, the library and gRPC give one counter-example, embedded and over NATS", async () => {
  const { address } = await serve("up", PETS);
  const embedded = await ontofed("explain", PETS, "--why-not", "--axiom", AXIOM, "--format", "json");
  const { holds, counterExample } = JSON.parse(embedded.stdout);
  expect([embedded.status, holds, counterExample.failure]).toEqual([1, false, "#1 is PetOwner, and is not DogOwner."]);
  for (const source of [PETS, address]) {
    const reasoner = await open(source);
    onTestFinished(() => reasoner.close());
    expect(await reasoner.whyNot({ axiom: AXIOM })).toMatchObject({ entailed: false, counterExample });
    expect((await reasoner.whyNot({ axiom: AXIOM }, { most: 1 })).counterExample.elements).toHaveLength(1);
    const followed = await reasoner.whyNot({ axiom: "mitten Type Cat" });
    expect([followed.entailed, "counterExample" in followed]).toEqual([true, false]);
    await expect(reasoner.whyNot({ axiom: AXIOM }, { most: 101 })).rejects.toMatchObject({ code: "bad-input" });
  }
  const reply = await protoClient(address, "CoordinatorService").call("WhyNot", { axiom: AXIOM });
  expect(reply.counterExample.elements[0].classes).toEqual(counterExample.elements[0].classes);
});

test("the command has lines of TSV, exits with 0 if the conclusion follows, and needs one", async () => {
  const rows = lines(
    (await ontofed("explain", PETS, "--why-not", "--axiom", "mitten Type Dog", "--format", "tsv")).stdout,
  );
  expect(rows).toContain("0\t\tconclusion\t\tmitten Type Dog");
  expect(rows).toContainEqual(expect.stringMatching(/^1\tpets\tindividual\t\thttp.*mitten$/));
  expect(await ontofed("explain", PETS, "--why-not", "--axiom", "mitten Type Cat")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("entailed, so there is no counter-example"),
  });
  expect(await ontofed("explain", PETS, "--why-not")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--why-not needs"),
  });
});

test("a node that does not disclose shows no element, and no definition", async () => {
  const folder = federationOf(
    "SubClassOf(a:Buyer ObjectSomeValuesFrom(l:to b:Offer)) Declaration(Class(a:Exposed))",
    `SubClassOf(b:Offer ObjectSomeValuesFrom(b:secretPart b:SecretClass)) ClassAssertion(b:Offer b:secretDeal)
    EquivalentClasses(b:Risky ObjectSomeValuesFrom(b:secretFlaw b:SecretClass))`,
  );
  const { nats, ask } = await hosted(folder, "alpha+", "beta");
  const { elements, extent } = await ask("Buyer SubClassOf Exposed");
  expect(extent).toBe("part");
  expect(elements).toMatchObject([
    { domain: "alpha", classes: ["urn:a#Buyer"], edges: [{ property: "urn:l#to", target: 2 }], withheld: false },
    { domain: "beta", classes: [], edges: [], withheld: true },
  ]);
  expect(await ask("Offer SubClassOf Risky")).toMatchObject({
    remarks: [expect.stringContaining("unknown, not false"), "Nothing says that a member of Offer is Risky."],
    elements: [{ domain: "beta", withheld: true }],
  });
  expect(nats.everything()).not.toMatch(/secret(Part|Class|Deal|Flaw)/i);
});

test("in a shared domain the individuals are shown only if every holder of records discloses", async () => {
  const folder = careFederation();
  const guarded = await hosted(folder, "vocabulary+", "north+", "south", "places+");
  expect((await guarded.ask("Volunteer SubClassOf AtRisk")).elements).toMatchObject([
    { classes: ["urn:north#Volunteer"], withheld: false },
  ]);
  expect((await guarded.ask("bob Type Patient")).elements).toMatchObject([{ individuals: [], withheld: true }]);
  expect(guarded.nats.everything()).not.toMatch(/secret(Grey|House|Carl|Dora|-)/);

  const { ask } = await hosted(folder, "vocabulary+", "north+", "south+", "places+");
  const { elements, extent } = await ask("bob Type Patient");
  expect(extent).toBe("whole");
  expect(elements[1]).toMatchObject({
    individuals: ["urn:people#secretGrey", "urn:people#secretHouse"],
    classes: expect.arrayContaining(["urn:care#Surgeon", "urn:care#Doctor"]),
  });
});
