import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { mismatch, THIS_PROCESS } from "../../core/protocol/release.ts";
import { requestOnce } from "../../core/transport/nats/channel.ts";
import { connectNats, isCutOff, partSize } from "../../core/transport/nats/connection.ts";
import { Greeter } from "../../core/transport/nats/greeter.ts";
import { PATIENCE } from "../../core/transport/nats/patience.ts";
import { respondOnNats } from "../../core/transport/nats/responder.ts";
import { parseNatsServers } from "../../core/transport/nats/servers.ts";
import { helloSubject, instanceSubject, lineOf } from "../../core/transport/nats/subjects.ts";
import { BusGreeting, BusHello, BusQuery, BusReport } from "../../proto/generated/ontofed/v1/bus.ts";
import { PATIENTLY } from "../support/hosting.ts";
import { natsServer } from "../support/nats.ts";
import { configuredNats } from "../support/nats-logins.ts";

const line = lineOf("zoo", "pets", "ask");

async function connection(url: string) {
  const nats = await connectNats(url, "test");
  onTestFinished(() => nats.close());
  return nats;
}

test("--nats takes logins, tls:// and the usual port", () => {
  expect(parseNatsServers("tls://ann:p%2C@s:s@bus.example.org, [::1]:4")).toEqual({
    addresses: [
      { host: "bus.example.org", port: 4222 },
      { host: "[::1]", port: 4 },
    ],
    needsTls: true,
    login: { user: "ann", password: "p,@s:s" },
  });
  expect(parseNatsServers("nats://t0ken@a:1,nats://t0ken@b:1").login).toEqual({ token: "t0ken" });
});

test.each(["nats://ann:hush", "ws://ann:hush@a:1", "nats://hush,hush@a:1", "nats://hush%@a", "hush@a:70000", "hush"])(
  "%s is refused without being quoted",
  (text) => expect(() => parseNatsServers(text)).toThrow(/^(?!.*hush).*--nats/),
);

test("while it reconnects, a connection keeps its part size and blames no node", async () => {
  const server = await configuredNats("max_payload: 2048");
  const nats = await connection(server.url);
  const size = partSize(nats);
  await server.stop();
  await expect.poll(() => nats.info, PATIENTLY).toBeUndefined();
  expect(partSize(nats)).toBe(size);
  expect(await new Greeter(nats, { pingEveryMs: 10, missedPings: 2 }).greet(line, 0)).toMatchObject({
    message: "NATS cannot be reached, so nothing is known of node pets",
  });
});

test("a reply that a lowered max_payload no longer fits fails its request, and the node goes on", async () => {
  const server = await configuredNats("max_payload: 8192");
  const [node, asker] = [await connection(server.url), await connection(server.url)];
  const { instance } = respondOnNats(node, { line, slot: 0, greet: () => ({}), handler: () => new Uint8Array(6000) });
  await node.flush();
  const ask = async () => {
    const query = {
      sender: "s",
      number: 0,
      oldest: 0,
      wanted: 0,
      edition: "",
      part: { index: 0, count: 1, data: new Uint8Array() },
    };
    const options = { reply: `${line.replies}.x`, noMux: true, timeout: 60_000 };
    return BusReport.decode(
      (await asker.request(instanceSubject(line, instance), BusQuery.encode(query).finish(), options)).data,
    ).state?.$case;
  };
  expect(await ask()).toBe("reply");
  await server.stop();
  await configuredNats("max_payload: 1024", ["-p", server.address.split(":")[1]]);
  for (const nats of [node, asker]) {
    await expect.poll(() => !isCutOff(nats) && nats.info?.max_payload, PATIENTLY).toBe(1024);
    await nats.flush();
  }
  expect(await ask()).toBe("failure");
  const options = { line, instance, edition: "", patience: PATIENCE };
  expect(await requestOnce(asker, options, new Uint8Array(), new AbortController().signal)).toHaveLength(6000);
});

test("a handshake that the server times out is tried again, and is not taken for bad credentials", async () => {
  const server = await configuredNats('authorization { token: "t", timeout: 0.2 }');
  let [stalls, stalled] = [1, 0];
  const relay = createServer((client) => {
    const far = connect(Number(server.address.split(":")[1]), "127.0.0.1");
    far.on("error", () => client.destroy()).pipe(client.on("error", () => far.destroy()));
    if (stalled === stalls) client.pipe(far);
    else stalled += Number(Boolean(client.resume()));
  }).listen(0, "127.0.0.1");
  await once(relay, "listening");
  onTestFinished(() => void relay.close());
  const url = `nats://t@127.0.0.1:${(relay.address() as AddressInfo).port}`;
  await expect(connectNats(url, "test")).rejects.toMatchObject({ code: "no-answer" });
  const nats = await connection(url);
  stalls += 4;
  await nats.reconnect();
  await expect.poll(() => stalled === stalls && !isCutOff(nats), PATIENTLY).toBe(true);
});

test("processes with different protocols offer each other nothing, and each names both releases", async () => {
  const { url } = await natsServer();
  const nats = await connection(url);
  const later = { release: "9.0.0", protocol: THIS_PROCESS.protocol + 1 };
  const offer = { ...BusGreeting.decode(new Uint8Array()), edition: "e", manifestDigest: "own", version: 3 };
  const refusal = (first: string) => ({
    edition: "",
    manifestDigest: "asked",
    version: 3,
    problem: expect.stringMatching(`^it runs ontofed ${first} .*cannot work with`),
  });
  respondOnNats(nats, { line, slot: 0, greet: () => offer, handler: (request) => request });
  const hello = BusHello.encode({ manifestDigest: "asked", ...later }).finish();
  const reply = await nats.request(helloSubject(line, 0), hello, {
    reply: `${line.replies}.x`,
    noMux: true,
    timeout: 60_000,
  });
  expect(BusGreeting.decode(reply.data)).toMatchObject(refusal(THIS_PROCESS.release));

  nats.subscribe(helloSubject(line, 1), {
    callback: (_, message) => void message.respond(BusGreeting.encode({ ...offer, ...later }).finish()),
  });
  const greeter = new Greeter(nats);
  expect(await greeter.greet(line, 1, "asked")).toMatchObject(refusal("9.0.0"));
  expect(await greeter.greet(line, 0, "asked")).toMatchObject({ edition: "e", problem: "" });
  expect(await greeter.greet(line, 2)).toMatchObject({
    message: expect.stringMatching(/^replica 2 of node pets is not running/),
  });
  expect(mismatch({ release: "", protocol: 0 }, later)).toContain("it runs ontofed 0.1.0 (protocol 1)");
  expect(mismatch({ release: "", protocol: 0 }, { release: "0.1.1", protocol: 1 })).toBe("");
});
