import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { status } from "@grpc/grpc-js";
import type { NatsConnection } from "@nats-io/transport-node";
import { expect, test } from "vitest";
import { open } from "../../client/index.ts";
import { hostsIn } from "../../core/transport/certificates.ts";
import { connectNats } from "../../core/transport/nats/connection.ts";
import { addressOf, CLI, ontofed, serve, start } from "../support/command.ts";
import { opened, PATIENTLY } from "../support/hosting.ts";
import { httpGet } from "../support/http.ts";
import { freePorts, natsServer } from "../support/nats.ts";
import { hostsOnOneNetwork, whyNoNamespaces } from "../support/network.ts";
import { protoClient } from "../support/proto-client.ts";
import { secretsFor } from "../support/secrets.ts";
import { folderOf, PETS } from "../support/sources.ts";
import { wiretap } from "../support/wiretap.ts";

const ASK = `/sparql?query=${encodeURIComponent("ASK { pets:mitten a pets:Cat }")}`;

test("gRPC and HTTP refuse missing, wrong and another owner's credentials, and nothing travels in the clear", async () => {
  const [secrets, foreign] = await Promise.all([secretsFor(PETS), secretsFor(PETS)]);
  const { authority, monitorToken } = secrets;
  const up = await serve("up", PETS, "--credentials", secrets.folder);
  const [asker, pets, people] = ["asker", "owner-pets", "owner-people"].map(secrets.of);
  const stranger = foreign.of("asker").token;

  const tap = await wiretap(up.address);
  const answer = start(["instances", tap.url, "Cat"], { ONTOFED_CREDENTIALS: secrets.file("asker") });
  expect(await answer.finished).toMatchObject({ status: 0, stdout: "mitten\n", stderr: "" });
  expect(tap.everything()).not.toMatch(new RegExp(`mitten|${asker.token}`));
  await expect(open(up.address)).rejects.toMatchObject({
    code: "bad-input",
    message: expect.stringContaining("needs credentials"),
  });
  await expect(open(up.address, { credentials: foreign.file("asker") })).rejects.toThrow(/certificate/);

  const codeOf = (address: string, service: "CoordinatorService" | "NodeService") => (token?: string) =>
    protoClient(address, service, { authority, token })
      .call("Describe")
      .then(
        () => status.OK,
        ({ code }) => code,
      );
  const { OK, UNAUTHENTICATED: UNKNOWN, PERMISSION_DENIED: DENIED } = status;
  const tokens = [undefined, stranger, monitorToken, asker.token, pets.token, pets.ownerToken, people.ownerToken];
  const atCoordinator = await Promise.all(tokens.map(codeOf(up.address, "CoordinatorService")));
  expect(atCoordinator).toEqual([UNKNOWN, UNKNOWN, DENIED, OK, OK, UNKNOWN, UNKNOWN]);
  const { nodes } = await protoClient(up.address, "CoordinatorService", asker).call("Status");
  const atPets = await Promise.all(tokens.map(codeOf(nodes[1].address, "NodeService")));
  expect(atPets).toEqual([UNKNOWN, UNKNOWN, DENIED, UNKNOWN, UNKNOWN, OK, UNKNOWN]);

  const get = (path: string, headers = {}) => httpGet(up.http + path, { authority, headers });
  const statuses = (path: string) =>
    Promise.all(tokens.map(async (token) => (await get(path, token && { Authorization: `Bearer ${token}` })).status));
  expect(await statuses(ASK)).toEqual([401, 401, 403, 200, 200, 401, 401]);
  expect(await statuses("/metrics")).toEqual([401, 401, 200, 200, 200, 401, 401]);
  expect(await get("/readyz")).toMatchObject({ status: 200, text: "ready\n" });
  expect((await get(ASK)).headers["www-authenticate"]).toMatch(/^Basic /);
  const browser = { Authorization: `Basic ${btoa(`anyone:${asker.token}`)}` };
  expect(await get(ASK, { ...browser, Origin: up.http })).toMatchObject({ text: expect.stringContaining("true") });
  for (const from of [{ Origin: "https://other.invalid" }, { "Sec-Fetch-Site": "cross-site" }])
    expect(await get(ASK, { ...browser, ...from })).toMatchObject({ status: 403 });
});

test("an asker is added and removed while the servers run, and the others keep their tokens and hosts", async () => {
  const secrets = await secretsFor(PETS, {
    flags: ["--asker", "first", "--host", "node-pets=pets.example.org", "--host", "10.1.2.3"],
  });
  const up = await serve("up", PETS, "--credentials", secrets.folder, "--log", "info");
  const [first, owner] = ["asker-first", "owner-pets"].map(secrets.of);
  rmSync(secrets.file("asker-first"));
  await secretsFor(PETS, { folder: secrets.folder, flags: ["--asker", "second"] });
  expect(hostsIn(secrets.of("node-pets").certificate)).toEqual(["pets.example.org", "10.1.2.3"]);
  expect(hostsIn(secrets.of("node-people").certificate)).toEqual(["10.1.2.3"]);
  up.child.kill("SIGHUP");
  await up.logged("reloaded", 3);
  const ask = (pass: typeof first) => protoClient(up.address, "CoordinatorService", pass).call("Consistent");
  await expect(ask(first)).rejects.toMatchObject({ code: status.UNAUTHENTICATED });
  for (const pass of [secrets.of("asker-second"), owner]) expect(await ask(pass)).toMatchObject({ consistent: true });
  await up.logged("question", 3);
  expect(up.log().flatMap(({ caller }) => caller ?? [])).toEqual(["up", "asker-second", "owner-pets"]);
  for (const name of readdirSync(secrets.folder, { recursive: true, encoding: "utf8" }))
    expect(statSync(join(secrets.folder, name)).mode & 0o077).toBe(0);
});

/** What the server denies of the given actions. It reports each before it answers the ping that follows. */
async function denied(nats: NatsConnection, subject: string) {
  const errors: string[] = [];
  const watching = (async () => {
    for await (const event of nats.status()) if (event.type === "error") errors.push(event.error.message);
  })();
  nats.publish(subject);
  nats.subscribe(subject, { callback: () => undefined });
  await nats.flush();
  await nats.close();
  await watching;
  return ["Publish", "Subscription"].filter((action) => errors.some((error) => error.includes(action)));
}

test("NATS refuses missing and wrong credentials, and keeps each process to its own subjects", async () => {
  const [secrets, foreign] = await Promise.all([secretsFor(PETS), secretsFor(PETS)]);
  const { url } = await natsServer(["-c", "nats.conf"], secrets.nats);
  const pets = secrets.of("node-pets");
  for (const identity of [undefined, foreign.of("node-pets"), { ...pets, natsSeed: foreign.of("node-pets").natsSeed }])
    await expect(connectNats(url, "test", { identity: () => identity })).rejects.toMatchObject({ code: "bad-input" });
  await expect(connectNats((await natsServer()).url, "test", { identity: () => pets })).rejects.toMatchObject({
    code: "bad-input",
  });

  const tryAs = async (identity: string, subject: string) =>
    denied(await connectNats(url, "test", { identity: () => secrets.of(identity) }), `ontofed.default.${subject}`);
  expect(await tryAs("node-pets", "pets.ask.x")).toEqual([]);
  for (const subject of ["people.ask.x", "people.answer.x", "people.copy.x"])
    expect(await tryAs("node-pets", subject)).toEqual(["Publish", "Subscription"]);
  expect(await tryAs("coordinator", "pets.ask.x")).toEqual(["Subscription"]);
  expect(await tryAs("coordinator", "pets.copy.x")).toEqual(["Publish", "Subscription"]);

  expect(
    await ontofed("node", PETS, "people", "--nats", url, "--credentials", secrets.file("node-pets")),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("NATS does not let these credentials serve people"),
  });
});

test("a federation answers across a cluster of three NATS servers with TLS, which drop a withdrawn key on SIGHUP", async () => {
  const secrets = await secretsFor(PETS);
  const routes = (await freePorts(3)).map((port) => `127.0.0.1:${port}`);
  const servers = await Promise.all(
    routes.map((route, at) => {
      const original = readFileSync(`${secrets.nats}/cluster.conf`, "utf8");
      writeFileSync(`${secrets.nats}/${at}.conf`, original.replace("0.0.0.0:6222", route));
      return natsServer(["-c", `${at}.conf`, "--routes", routes.map((each) => `nats://${each}`).join()], secrets.nats);
    }),
  );
  const join = (at: number, identity: string) => ["--nats", servers[at].url, "--credentials", secrets.file(identity)];
  const [coordinator, , pets] = await Promise.all([
    serve("coordinator", PETS, ...join(0, "coordinator")),
    serve("node", PETS, "people", ...join(1, "node-people")),
    serve("node", PETS, "pets", ...join(2, "node-pets")),
  ]);
  const client = protoClient(coordinator.address, "CoordinatorService", secrets.of("asker"));
  await expect.poll(async () => (await client.call("Status")).answerable, PATIENTLY).toBe(true);
  const reasoner = await opened(coordinator.address, secrets.file("asker"));
  expect(await reasoner.entails({ axiom: "DogOwner SubClassOf PetOwner" })).toMatchObject({
    entailed: true,
    versions: { people: 1, pets: 1 },
  });

  const withdrawn = secrets.of("node-pets");
  rmSync(secrets.file("node-pets"));
  await secretsFor(PETS, { folder: secrets.folder });
  for (const server of servers) server.reload();
  for (const { url } of servers) {
    const outcome = () =>
      connectNats(url, "test", { identity: () => withdrawn }).then(
        (nats) => nats.close(),
        ({ code }) => code,
      );
    await expect.poll(outcome, PATIENTLY).toBe("bad-input");
  }
  await pets.stop("SIGKILL");
  await serve("node", PETS, "pets", ...join(2, "node-pets"));
  expect(await reasoner.entails({ axiom: "DogOwner SubClassOf PetOwner" })).toMatchObject({ entailed: true });
});

test("a server that is started with cluster.conf as it stands takes a new key on SIGHUP", async ({ skip }) => {
  const obstacle = whyNoNamespaces();
  if (obstacle) return skip(obstacle);
  const [[host], secrets] = [hostsOnOneNetwork(1), await secretsFor(PETS)];
  const routes = ["--routes", `nats://${host.address}:6222`];
  const nats = host.start(["env", "-C", secrets.nats, `${process.env.NATS_SERVER}`, "-c", "cluster.conf", ...routes]);
  const flags = ["--nats", "127.0.0.1:4222", "--credentials", secrets.file("node-pets")];
  const join = () => host.start([process.execPath, CLI, "node", PETS, "pets", ...flags]);
  const old = join();
  await addressOf(old);
  rmSync(secrets.file("node-pets"));
  await secretsFor(PETS, { folder: secrets.folder });
  nats.child.kill("SIGHUP");
  expect(await old.finished).toMatchObject({ status: 3, stderr: expect.stringContaining("cut off from NATS") });
  expect(await addressOf(join())).toMatch(/^grpc:/);
});

test("credentials that cannot be used get a message that says why, and quotes no secret", async () => {
  const secrets = await secretsFor(PETS);
  const folder = folderOf({ "cut.json": '{"token": "hush-hush" oops', "later.json": '{"format": 2}' });
  const refusal = (credentials: string) => open("grpc://127.0.0.1:1", { credentials }).catch(({ message }) => message);
  expect(await refusal(join(folder, "cut.json"))).toMatch(
    /cut.json is not valid JSON; use a file as `ontofed credentials` wrote it$/,
  );
  expect(await refusal(join(folder, "later.json"))).toContain("has format 2");
  expect(await refusal(secrets.file("coordinator"))).toContain("does not hold the credentials of a client");
  expect(await ontofed("credentials", PETS, folder, "--host", "nets=example.org")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("none of the servers"),
  });
});
