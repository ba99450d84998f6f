import { randomBytes } from "node:crypto";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { status } from "@grpc/grpc-js";
import { expect, onTestFinished, test } from "vitest";
import { addressesOf, CLI, launch, ontofed, serve } from "../support/command.ts";
import { documentOf, opened, ownerOf } from "../support/hosting.ts";
import { natsServer } from "../support/nats.ts";
import { protoClient } from "../support/proto-client.ts";
import { secretsFor } from "../support/secrets.ts";
import { federationOf, fileOf, folderOf, manySubclasses, ontology, PETS } from "../support/sources.ts";

const CONSISTENCY = "UPDATE_CHECK_CONSISTENCY";
const ALPHA = "SubClassOf(a:Buyer ObjectSomeValuesFrom(l:to b:Offer))";
const BETA = "Declaration(Class(b:Offer))";

test("an update shows in the next answer, with its version, and outlives the processes", async () => {
  const source = federationOf(ALPHA, BETA);
  const flags = ["up", source, "--store", folderOf({})];
  const first = await serve(...flags);
  const update = (...args: string[]) => ontofed("update", first.address, "beta", ...args);
  const risky = ["--add-axiom", "Offer SubClassOf b:Risky"];
  expect(await update(...risky, "--dry-run")).toMatchObject({
    status: 0,
    stdout: "beta would be at version 2: 1 added, 0 removed\nbeta:\n  + Offer SubClassOf Risky\n",
  });
  expect(await update(...risky, "--base", "1")).toMatchObject({
    status: 0,
    stdout: "beta is at version 2: 1 added, 0 removed\n",
  });
  expect(await update(...risky, "--base", "1")).toMatchObject({
    status: 1,
    stderr: "ontofed: beta is at version 2, not 1\n",
  });
  await first.stop("SIGKILL");

  appendFileSync(join(source, "beta.ofn"), "# edited");
  const { address, logged } = await serve(...flags);
  expect(
    (await logged("a file differs from the store, which is what counts; `ontofed update` can apply it")).file,
  ).toMatch(/beta.ofn$/);
  const { stdout } = await ontofed("explain", address, "--axiom", "Buyer SubClassOf to some Risky", "--format", "json");
  expect(JSON.parse(stdout).versions).toEqual({ alpha: 1, beta: 2 });
  expect(stdout).toMatch(/"file":"update 2","line":1/);
  expect(stdout).toMatch(/"file":"alpha.ofn","line":3/);
  expect((await ontofed("export", address, "beta")).stdout).toContain("SubClassOf(b:Offer b:Risky)");
});

test("an update that breaks a rule which only the whole federation shows, or its consistency, is refused", async () => {
  const source = federationOf(`${ALPHA} ClassAssertion(a:Buyer c:stray)`, BETA);
  const { address } = await serve("up", source, "--store", folderOf({}));
  const [beta, reasoner] = await Promise.all([ownerOf(address, "beta"), opened(address)]);
  const refused = (request: object, code: status, text: string) =>
    expect(beta.call("Update", request)).rejects.toMatchObject({ code, details: expect.stringContaining(text) });
  await refused({ addAxioms: ["b:Fine SubClassOf Offer", "c:stray Type Offer"] }, status.INVALID_ARGUMENT, "stray");
  await refused(
    { add: [documentOf("more.ofn", "Ontology(Import(<urn:absent>))")] },
    status.INVALID_ARGUMENT,
    "urn:absent",
  );
  const empty = { addAxioms: ["Offer SubClassOf Nothing"] };
  await refused({ ...empty, check: CONSISTENCY }, status.FAILED_PRECONDITION, "would be inconsistent");
  expect(await reasoner.consistent()).toMatchObject({ consistent: true, versions: { beta: 1 } });
  expect(await beta.call("Update", empty)).toMatchObject({ version: 2, applied: true });
  expect(await reasoner.consistent()).toMatchObject({ consistent: false, versions: { beta: 2 } });
});

test("of two updates that are consistent only alone, one is refused even if they come at once", async () => {
  const { address } = await serve("up", federationOf(ALPHA, BETA), "--store", folderOf({}));
  const owners = await Promise.all(["alpha", "beta"].map((name) => ownerOf(address, name)));
  const axioms = ["a:x Type Buyer", "Offer SubClassOf Nothing"];
  for (let round = 0; round < 5; round++) {
    const outcomes = await Promise.allSettled(
      owners.map((owner, at) => owner.call("Update", { addAxioms: [axioms[at]], check: CONSISTENCY })),
    );
    const winner = outcomes.findIndex((outcome) => outcome.status === "fulfilled");
    expect(outcomes[1 - winner]).toMatchObject({ reason: { code: status.FAILED_PRECONDITION } });
    await owners[winner].call("Update", { removeAxioms: [axioms[winner]] });
  }
});

test("legs that are appended to the oracle change what follows, unless they conflict", async () => {
  const { address } = await serve("up", "examples/border-watch", "--store", folderOf({}));
  const reasoner = await opened(address);
  const headings = "object,x1,y1,x2,y2,depart_min,depart_max,arrive_min,arrive_max,speed_min,speed_max";
  const stay = (at: number) =>
    join(folderOf({ "kite.csv": `${headings}\nair:kite,${at},${at},${at},${at},0,0,99,99,0,0` }), "kite.csv");
  const append = (file: string) =>
    ontofed("update", address, "motion", "--add", file, "--check", "consistency", "--param", "now=30");
  const there = () => reasoner.instances("in(899, 899, 901, 901, 1, 2)", { parameters: { now: 30 } });
  expect(await there()).toMatchObject({ instances: [] });
  await expect(
    (await ownerOf(address, "nations")).call("Update", { addAxioms: ["nations:A SubClassOf Thing"] }),
  ).rejects.toThrow("$now");
  expect(await append(stay(900))).toMatchObject({ status: 0 });
  expect(await append(stay(800))).toMatchObject({ status: 1, stderr: expect.stringContaining("inconsistent") });
  expect(await there()).toMatchObject({ instances: ["http://example.org/air#kite"], versions: { motion: 2, air: 1 } });
});

test("only a component's owner can update or export it", async () => {
  const secrets = await secretsFor(PETS);
  const { address } = await serve("up", PETS, "--store", folderOf({}), "--credentials", secrets.folder);
  const update = (identity: string) =>
    ontofed("update", address, "pets", "--add-axiom", "pets:rex Type Dog", "--credentials", secrets.file(identity));
  expect(await update("asker")).toMatchObject({ status: 2, stderr: expect.stringContaining("needs an owner's") });
  expect(await update("owner-people")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('for "node-people"'),
  });
  expect(await update("owner-pets")).toMatchObject({ status: 0, stdout: expect.stringContaining("version 2") });
  const { nodes } = await protoClient(address, "CoordinatorService", secrets.of("asker")).call("Status");
  for (const token of [
    undefined,
    secrets.monitorToken,
    secrets.of("asker").token,
    secrets.of("owner-people").ownerToken,
  ]) {
    const pets = protoClient(nodes[1].address, "NodeService", { authority: secrets.authority, token });
    await expect(pets.call("Update", { addAxioms: ["Cat SubClassOf Dog"] })).rejects.toThrow(/UNAUTHENTICATED|DENIED/);
    await expect(pets.stream("Export")).rejects.toThrow(/UNAUTHENTICATED|DENIED/);
  }
  const exported = await ontofed("export", nodes[1].address, "pets", "--credentials", secrets.file("owner-pets"));
  expect(exported).toMatchObject({ status: 0, stderr: "ontofed: exported version 2 of pets\n" });
});

test("a disk that takes no more refuses the update, and leaves the store as it was", async () => {
  const args = [
    "node",
    fileOf("SubClassOf(a:A a:B)"),
    "ontology",
    "--nats",
    (await natsServer()).url,
    "--store",
    folderOf({}),
  ];
  const cramped = launch("/bin/sh", ["-c", 'ulimit -f 128; exec "$0" "$@"', process.execPath, CLI, ...args]);
  onTestFinished(async () => void (await cramped.stop("SIGKILL")));
  const owner = protoClient((await addressesOf(cramped)).address, "NodeService");
  const check = "UPDATE_CHECK_LOCAL";
  const large = documentOf("large.ofn", ontology(`SubClassOf(a:A a:${randomBytes(400_000).toString("hex")})`));
  await expect(owner.call("Update", { add: [large], check })).rejects.toThrow(/store .*disk/);
  expect(await owner.call("Update", { addAxioms: ["B SubClassOf A"], check })).toMatchObject({ version: 2 });
  await cramped.stop("SIGKILL");
  const again = protoClient((await serve(...args)).address, "NodeService");
  expect(await again.call("Describe")).toMatchObject({ version: 2, privateAxioms: 2 });
});

test("a node without a store takes no updates, and an export above gRPC's limit arrives whole", async () => {
  const { address } = await serve("up", federationOf(ALPHA, manySubclasses(4000)));
  const beta = await ownerOf(address, "beta");
  await expect(beta.call("Update", { addAxioms: ["b:A SubClassOf Root"] })).rejects.toThrow("start it with --store");
  const text = Buffer.concat((await beta.stream("Export")).map(({ content }) => content)).toString();
  expect(text.length).toBeGreaterThan(4 << 20);
  expect(text.match(/^SubClassOf\(b:C\w+ b:Root\)$/gm)).toHaveLength(4000);
});
