// What an operator is told when something is wrong.
import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { certify } from "../../deploy/credentials/authority.ts";
import { CLI, launch, ontofed, serve } from "../support/command.ts";
import { opened, ownerOf } from "../support/hosting.ts";
import { httpGet, metric } from "../support/http.ts";
import { natsServer } from "../support/nats.ts";
import { secretsFor } from "../support/secrets.ts";
import { federationOf, fileOf, folderOf, PETS } from "../support/sources.ts";

const DAY_MS = 86_400_000;
const failing = (status: number, text: string) => ({ status, stderr: expect.stringContaining(text) });

test("status and the gauges show a broken rule and an inconsistency, and each vacuous answer has a warning", async () => {
  const { address, http } = await serve("up", PETS, "--store", folderOf({}));
  const [owner, reasoner] = await Promise.all([ownerOf(address, "pets"), opened(address)]);
  const gauges = () =>
    Promise.all(["answerable", "consistent"].map((name) => metric(http, `ontofed_federation_${name}`)));
  expect(await gauges()).toEqual([1, 1]);

  await owner.call("Update", { addAxioms: ["Symmetric: link:owns"], check: "UPDATE_CHECK_LOCAL" });
  expect(await ontofed("status", address)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/every question is refused: .*owns/),
  });
  expect(await gauges()).toEqual([0, Number.NaN]);

  await owner.call("Update", { revertTo: 1, addAxioms: ["pets:odd Type Nothing"] });
  const status = await ontofed("status", address, "--format", "json");
  expect(status).toMatchObject(failing(1, "the federation is inconsistent"));
  expect(JSON.parse(status.stdout)).toMatchObject({ answerable: true, consistent: false });
  expect(await gauges()).toEqual([1, 0]);
  // The second time it comes from the coordinator's memory.
  for (const axiom of ["Cat SubClassOf Dog", "Cat SubClassOf Dog"])
    expect(await ontofed("entails", address, "--axiom", axiom)).toMatchObject(
      failing(0, "warning: the source is inconsistent"),
    );
  expect(await ontofed("satisfiable", address, "Cat")).toMatchObject(failing(1, "warning: the source is inconsistent"));

  await owner.call("Update", { revertTo: 1 });
  expect(await ontofed("status", address)).toMatchObject({ status: 0, stderr: "" });
  expect(await reasoner.entails({ axiom: "Cat SubClassOf Dog" })).toMatchObject({ entailed: false });
});

test("a certificate is warned of before it expires, is not served as ready after, and is renewed by SIGHUP", async () => {
  const source = fileOf("SubClassOf(a:A a:B)");
  const secrets = await secretsFor(source, { name: "one_ofn" });
  const authority = {
    certificate: secrets.authority,
    key: readFileSync(join(secrets.folder, "authority.key"), "utf8"),
  };
  const expireIn = async (days: number) => {
    const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() - (824 - days) * DAY_MS);
    const issued = await certify(authority, { name: "coordinator", hosts: ["127.0.0.1"] }).finally(() =>
      clock.mockRestore(),
    );
    writeFileSync(secrets.file("coordinator"), JSON.stringify({ ...secrets.of("coordinator"), ...issued }));
  };
  await expireIn(-1);
  const up = await serve("up", source, "--credentials", secrets.folder, "--log", "info");
  const ask = () => ontofed("consistent", up.address, "--credentials", secrets.file("asker"));
  await up.logged("its certificate has expired, or is not valid yet");
  const probe = await launch(
    process.execPath,
    ["-e", `fetch("${up.http}/readyz").then((reply) => console.log(reply.status))`],
    { NODE_TLS_REJECT_UNAUTHORIZED: "0" },
  ).finished;
  expect(probe.stdout).toBe("503\n");
  expect(await ask()).toMatchObject(failing(3, "has expired"));

  await expireIn(10);
  up.child.kill("SIGHUP");
  const { expires } = await up.logged("its certificate expires soon");
  expect(Math.round((Date.parse(expires) - Date.now()) / DAY_MS)).toBe(10);
  expect(await ask()).toMatchObject({ status: 0 });
  const options = { authority: secrets.authority, headers: { Authorization: `Bearer ${secrets.monitorToken}` } };
  expect(await httpGet(`${up.http}/readyz`, options)).toMatchObject({ status: 200 });
  expect((await httpGet(`${up.http}/metrics`, options)).text).toContain(
    `\nontofed_certificate_expiry_timestamp_seconds ${Date.parse(expires) / 1000}\n`,
  );

  await expireIn(-1);
  up.child.kill("SIGHUP");
  expect((await up.logged("cannot reload, and goes on as it was")).reason).toContain("has expired");
  expect(await ask()).toMatchObject({ status: 0 });
});

test("a client that lacks credentials, has them in vain, or leaves out grpc:// is told so", async () => {
  const source = fileOf("");
  const [own, other] = await Promise.all([0, 1].map(() => secretsFor(source, { name: "one_ofn" })));
  const [guarded, open] = await Promise.all([serve("up", source, "--credentials", own.folder), serve("up", source)]);
  const asOther = ["--credentials", other.file("asker")];
  expect(await ontofed("status", guarded.address)).toMatchObject(failing(2, "needs credentials; give --credentials"));
  expect(await ontofed("consistent", guarded.address, ...asOther)).toMatchObject(failing(2, "another federation's"));
  expect(await ontofed("consistent", open.address, ...asOther)).toMatchObject(failing(2, "runs without credentials"));
  expect(await ontofed("consistent", open.address.replace("grpc://", ""))).toMatchObject(
    failing(2, `write ${open.address}`),
  );
});

test("a manifest that differs, a store that has gone back and a NATS that is down are each named as the cause", async () => {
  const [source, store, nats] = [federationOf("", "Declaration(Class(b:B))"), folderOf({}), await natsServer()];
  const node = (name: string, ...flags: string[]) => serve("node", source, name, "--nats", nats.url, ...flags);
  const [coordinator, , first] = await Promise.all([
    serve("coordinator", source, "--nats", nats.url),
    node("alpha"),
    node("beta", "--store", store),
  ]);
  const update = () => ontofed("update", coordinator.address, "beta", "--add-axiom", "b:x Type B");
  const reasoner = await opened(coordinator.address);
  expect(await update()).toMatchObject({ status: 0 });
  await reasoner.consistent();
  await first.stop();
  rmSync(store, { recursive: true });
  const second = await node("beta", "--store", store);
  await reasoner.consistent();
  expect(
    await coordinator.logged("a component has gone back to an earlier version; its store may have been lost"),
  ).toMatchObject({ component: "beta", from: 2, to: 1 });

  appendFileSync(join(source, "federation.yaml"), '  "l:back": [beta -> alpha]\n');
  second.child.kill("SIGHUP");
  await second.logged("reloaded");
  expect(await update()).toMatchObject({ status: 2, stderr: expect.stringMatching(/only the node's has .*back/) });

  await nats.stop();
  await coordinator.logged("lost NATS");
  const [question, status] = await Promise.all([
    ontofed("consistent", coordinator.address, "--timeout", "3"),
    ontofed("status", coordinator.address),
  ]);
  expect(question).toMatchObject(failing(3, "after a wait for NATS"));
  expect(status).toMatchObject(failing(1, "the coordinator cannot reach NATS"));
  expect(status.stdout).not.toContain("is lost");
});

test("engines admits no Node that cannot require() a module, and one that cannot is told which it needs", async () => {
  const { engines } = (await import("../../package.json")).default;
  const lock = JSON.parse(readFileSync(join(CLI, "../lock.json"), "utf8"));
  expect(engines.node).toBe(lock.packages["node_modules/@peculiar/x509"].engines.node);
  const args = ["--no-experimental-require-module", CLI, "credentials", PETS, folderOf({})];
  expect(await launch(process.execPath, args).finished).toMatchObject(
    failing(3, "this needs Node 20.19, 22.12 or later"),
  );
});
