import { status } from "@grpc/grpc-js";
import { expect, test } from "vitest";
import { addressesOf, ontofed, serve, start } from "../support/command.ts";
import { FULL_SIZE, opened, PATIENTLY } from "../support/hosting.ts";
import { httpGet, metric } from "../support/http.ts";
import { freePorts, natsServer } from "../support/nats.ts";
import { protoClient } from "../support/proto-client.ts";
import { endlessFederation, federationOf, fileOf, hugeClass, PETS } from "../support/sources.ts";

test("servers that start before NATS are alive but not ready, and become ready with it", async () => {
  const [port, ...https] = await freePorts(3);
  const flags = (at: number) => ["--nats", `127.0.0.1:${port}`, "--http", `127.0.0.1:${https[at]}`];
  const servers = [start(["coordinator", PETS, ...flags(0)]), start(["node", PETS, "pets", ...flags(1)])];
  const probe = (path: string) =>
    Promise.all(https.map(async (each) => (await httpGet(`http://127.0.0.1:${each}${path}`)).status));
  for (const server of servers) await server.logged("waiting for NATS");
  expect([await probe("/livez"), await probe("/readyz")].flat()).toEqual([200, 200, 503, 503]);

  const ready = Promise.all(servers.map(addressesOf));
  const nats = await natsServer(["-p", `${port}`]);
  const [, node] = await ready;
  expect(await probe("/readyz")).toEqual([200, 200]);
  expect(await metric(node.http, "ontofed_node_version")).toBe(1);

  await nats.stop();
  for (const server of servers) await server.logged("lost NATS");
  expect([await probe("/livez"), await probe("/readyz")].flat()).toEqual([200, 200, 503, 503]);
});

test("a question is logged under the run id that its answer has, and counted", async () => {
  const up = await serve("up", PETS, "--log", "info");
  const { report } = await protoClient(up.address, "CoordinatorService").call("Consistent");
  expect(await up.logged("question", 2)).toMatchObject({
    level: "info",
    run: report.run,
    question: "Consistent",
    outcome: "answered",
    versions: { people: 1, pets: 1 },
  });
  const { headers } = await httpGet(`${up.http}/sparql?query=SELECT`);
  expect(await up.logged("question", 3)).toMatchObject({ run: headers["ontofed-run"], outcome: "bad-input" });
  expect(await metric(up.http, 'ontofed_question_seconds_count{question="Consistent",outcome="answered"}')).toBe(1);
});

test("past the limits on runs, queue and request size a server refuses at once", async () => {
  const up = await serve("up", endlessFederation(), "--max-runs", "1", "--max-queue", "1", "--max-request", "1");
  const reasoner = await opened(up.address);
  const client = protoClient(up.address, "CoordinatorService");
  const count = (state: string) => expect.poll(() => metric(up.http, `ontofed_questions{state="${state}"}`), PATIENTLY);
  const controller = new AbortController();
  const hard = reasoner.satisfiable("Hard", controller).catch(({ code }) => code);
  await count("running").toBe(1);
  const queued = reasoner.satisfiable("Easy");
  await count("waiting").toBe(1);

  await expect(client.call("Consistent")).rejects.toMatchObject({ code: status.RESOURCE_EXHAUSTED });
  expect(await httpGet(`${up.http}/sparql?query=ASK{}`)).toMatchObject({ status: 429 });
  await expect(reasoner.satisfiable(" ".repeat(2 << 20))).rejects.toMatchObject({ code: "bad-input" });
  controller.abort();
  expect(await hard).toBe("no-answer");
  expect(await queued).toMatchObject({ satisfiable: true });
});

test("an endless question starves no other, and ends at the server's limit", async () => {
  const up = await serve("up", endlessFederation());
  const reasoner = await opened(up.address);
  let ended = false;
  void reasoner.satisfiable("Hard").catch(() => {
    ended = true;
  });
  await expect.poll(() => metric(up.http, 'ontofed_questions{state="running"}'), PATIENTLY).toBe(1);
  const count = FULL_SIZE ? 500 : 10;
  const began = performance.now();
  for (let at = 1; at <= count; at++) {
    const { satisfiable } = await reasoner.satisfiable(`Easy and to max ${at % 2 ? at : 0}`);
    expect(satisfiable).toBe(at % 2 === 1);
  }
  if (FULL_SIZE) console.log(`${count} questions in ${Math.round(performance.now() - began)} ms`);
  expect(await reasoner.instances("Easy")).toMatchObject({ instances: [] });
  expect(ended).toBe(false);

  const strict = await serve("up", endlessFederation(), "--max-seconds", "3");
  expect(await ontofed("satisfiable", strict.address, "Hard")).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("limit of 3 s"),
  });
}, 600_000);

test("a run that outgrows a node's memory gets no answer, and the node goes on", async () => {
  const source = federationOf("Declaration(Class(a:A))", `Declaration(Class(b:Small)) ${hugeClass("b")}`);
  const up = await serve("up", source, "--max-memory", "64");
  const reasoner = await opened(up.address);
  await expect(reasoner.satisfiable("Huge")).rejects.toThrow("node beta reached its limit of 64 MB");
  expect(await reasoner.satisfiable("Small")).toMatchObject({ satisfiable: true });
  expect(up.log()).toEqual([]);
});

test("a query that would outgrow the coordinator's heap gets no answer, and the coordinator goes on", async () => {
  const members = (name: string, count: number) =>
    Array.from({ length: count }, (_, at) => `ClassAssertion(a:${name} a:${name}${at})`).join("\n");
  const source = fileOf(
    `${members("A", 2200)} ${members("B", 300)} DataPropertyAssertion(a:d a:x "${"x".repeat(200_000)}")`,
  );
  const up = start(["up", source], { NODE_OPTIONS: "--max-old-space-size=192" });
  const { address, http } = await addressesOf(up);
  const reasoner = await opened(address);
  const prefixed = (pattern: string) => `PREFIX a: <urn:a#> SELECT * { ${pattern} }`;
  await expect(reasoner.query(prefixed("?x a a:A . ?y a a:A"))).rejects.toMatchObject({
    code: "no-answer",
    message: expect.stringMatching(/limit of \d+ MB.*max-old-space-size/),
  });
  // Few rows, but each has the long text. Rows are written one by one, and a graph is written whole.
  const urlOf = (query: string) => `${http}/sparql?query=${encodeURIComponent(query)}`;
  const texts = "?x a a:A . ?y a:d ?text";
  let bytes = 0;
  for await (const chunk of (await fetch(urlOf(`${prefixed(texts)} LIMIT 1100`))).body) bytes += chunk.length;
  expect(bytes).toBeGreaterThan(1100 * 200_000);
  const wordy = await httpGet(urlOf(`PREFIX a: <urn:a#> CONSTRUCT { ?x a:d ?text } { ${texts} }`));
  expect(wordy).toMatchObject({ status: 503, text: expect.stringContaining("limit of") });
  expect((await reasoner.query(prefixed("?x a a:B . ?y a a:B"))).rows).toHaveLength(90_000);

  const strict = await opened((await serve("up", source, "--max-memory", "100")).address);
  await expect(strict.query(prefixed("?x a a:A . ?y a a:B"))).rejects.toThrow(/limit of 100 MB.*--max-memory/);
});

test("a node shows its axioms in explanations only if its owner says so", async () => {
  const { url } = await natsServer();
  const source = federationOf(
    "SubClassOf(a:Buyer ObjectSomeValuesFrom(l:to b:Offer))",
    "SubClassOf(b:Offer b:Secret) SubClassOf(b:Secret b:Risky)",
  );
  const [{ address }] = await Promise.all([
    serve("coordinator", source, "--nats", url),
    serve("node", source, "alpha", "--nats", url, "--disclose"),
    serve("node", source, "beta", "--nats", url),
  ]);
  const explain = (at: string) => ontofed("explain", at, "--axiom", "Buyer SubClassOf to some Risky");
  const { status, stdout } = await explain(address);
  expect(status).toBe(0);
  expect(stdout).toContain("alpha.ofn:3");
  expect(stdout).not.toContain("Secret");
  expect((await explain((await serve("up", source)).address)).stdout).toContain("Secret");
});
