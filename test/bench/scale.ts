// What many distant nodes cost. The round trips are counted in this process, and then checked against a real
// coordinator and NATS server with a delay between them. One node is a real process, and the others share this one.
import { strictEqual } from "node:assert";
import { loadavg } from "node:os";
import { open, type Reasoner } from "../../client/index.ts";
import { Coordinator } from "../../coordinator/coordinator.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import type { Manifest } from "../../core/federation/model.ts";
import { emptyStatistics, type QuestionContext, type Questions } from "../../core/logic/questions.ts";
import { connectNats } from "../../core/transport/nats/connection.ts";
import { respondOnNats } from "../../core/transport/nats/responder.ts";
import { lineOf, scopeOf } from "../../core/transport/nats/subjects.ts";
import { startNatsServer } from "../../deploy/local/nats-server.ts";
import { metric } from "../support/http.ts";
import { CountingBus, delayingRelay, loadNodes, type Relay } from "./distance.ts";
import { printHeader, printRow } from "./report.ts";
import { type Server, startServer, writeFolder } from "./servers.ts";
import { NODES, QUESTIONS, wideFederation } from "./wide-federation.ts";
import { federationWorkloads, HAVE_CASES, type Settings } from "./workloads.ts";

const ONE_WAY_MS = 50;
const SHAPES = { tree: 4, chain: 1 };
const CLIENTS = 64;
const CROWD_SECONDS = 8;

interface Count {
  readonly rounds: number;
  readonly rollbacks: number;
  readonly trips: number;
  readonly requests: number;
  readonly kilobytes: number;
}

interface Hosted {
  readonly reasoner: Reasoner;
  /** What it took to open it, which joins the nodes. */
  readonly joinSeconds: number;
  readonly coordinator: Server;
  readonly node: Server;
  readonly relay: Relay;
}

type Task = (questions: Questions, context: QuestionContext) => Promise<unknown>;

const JOIN: Task = (questions, context) => questions.join(context);

/** A running coordinator also asks every node for its version first, which is one trip more. */
async function count(manifest: Manifest, tasks: readonly Task[]): Promise<Count[]> {
  const bus = new CountingBus(await loadNodes(manifest));
  const coordinator = new Coordinator(manifest, bus);
  const counts: Count[] = [];
  for (const task of tasks) {
    const [statistics, before, ignore] = [emptyStatistics(), bus.trips, (): void => undefined];
    await task(coordinator, {
      signal: new AbortController().signal,
      strict: false,
      statistics,
      warn: ignore,
      progress: ignore,
    });
    const traffic = Object.values(statistics.nodes);
    counts.push({
      ...statistics,
      trips: 1 + bus.trips - before,
      requests: traffic.reduce((sum, { requests }) => sum + requests, manifest.components.length),
      kilobytes: Math.round(traffic.reduce((sum, { bytesIn, bytesOut }) => sum + bytesIn + bytesOut, 0) / 1000),
    });
  }
  await coordinator.close();
  return counts;
}

async function hosting<Result>(
  manifest: Manifest,
  delay: number,
  task: (hosted: Hosted) => Promise<Result>,
): Promise<Result> {
  const endings: (() => unknown)[] = [];
  const kept = <T>(resource: T, end: (resource: T) => unknown): T => {
    endings.unshift(() => end(resource));
    return resource;
  };
  try {
    const url = await kept(startNatsServer(), (server) => server.stop()).ready;
    const relay = kept(await delayingRelay(url, delay), (each) => each.close());
    const nats = kept(await connectNats(url, "nodes"), (each) => each.close());
    const [[first], ...others] = await loadNodes(manifest);
    const greeting = { manifestDigest: manifest.digest, edition: "1", history: "1", stamp: "1", version: 1 };
    for (const [name, node] of others) {
      const line = lineOf(scopeOf(manifest), name, "ask");
      respondOnNats(nats, { line, slot: 0, greet: () => greeting, handler: (request) => node.handle(request) });
    }
    await nats.flush();
    const serve = async (...args: string[]): Promise<Server> =>
      kept(await startServer(...args, "--http", "127.0.0.1:0"), (server) => server.stop());
    const node = await serve("node", manifest.file, first, "--nats", url);
    const coordinator = await serve("coordinator", manifest.file, "--nats", relay.url);
    const began = performance.now();
    const reasoner = kept(await open(coordinator.address), (each) => each.close());
    return await task({ reasoner, joinSeconds: (performance.now() - began) / 1000, coordinator, node, relay });
  } finally {
    for (const end of endings) await end();
  }
}

async function time({ reasoner, joinSeconds }: Hosted): Promise<number[]> {
  const seconds = [joinSeconds];
  for (const { name, remote, right } of QUESTIONS) {
    const began = performance.now();
    strictEqual(await remote(reasoner), right, name);
    seconds.push((performance.now() - began) / 1000);
  }
  return seconds;
}

/** Many clients repeat a question whose answer is remembered, so all that it costs is the roll call. */
async function saturate({ reasoner, coordinator, node, relay }: Hosted): Promise<(string | number)[]> {
  const read = async ({ http }: Server, name: string): Promise<number> =>
    (await metric(http, `process_${name}`)) as number;
  const [bytes, cpu, began] = [relay.bytes(), await read(coordinator, "cpu_seconds_total"), performance.now()];
  let answers = 0;
  const ask = async (): Promise<void> => {
    for (; performance.now() < began + 1000 * CROWD_SECONDS; answers++)
      strictEqual(await QUESTIONS[0].remote(reasoner), QUESTIONS[0].right);
  };
  await Promise.all(Array.from({ length: CLIENTS }, ask));
  return [
    Math.round((1000 * answers) / (performance.now() - began)),
    ((1000 * ((await read(coordinator, "cpu_seconds_total")) - cpu)) / answers).toFixed(1),
    Math.round((relay.bytes() - bytes) / answers / 1000),
    Math.round((await read(coordinator, "resident_memory_bytes")) / 2 ** 20),
    Math.round((await read(node, "resident_memory_bytes")) / 2 ** 20),
  ];
}

export async function benchmarkScale({ only, scratch }: Settings): Promise<void> {
  const waiting = (trips: number): number => (2 * ONE_WAY_MS * trips) / 1000;
  for (const [shape, branching] of Object.entries(SHAPES).filter(([name]) => name.includes(only))) {
    const { files, depth } = wideFederation(branching);
    const manifest = await loadManifest(writeFolder(scratch, files));
    const tasks = QUESTIONS.map(
      ({ name, local, right }): Task =>
        async (questions, context) =>
          strictEqual(await local(questions, context), right, name),
    );
    const counts = await count(manifest, [JOIN, ...tasks]);
    const measure = (delay: number): Promise<{ seconds: number[]; crowd?: (string | number)[] }> =>
      hosting(manifest, delay, async (hosted) => ({
        seconds: await time(hosted),
        crowd: shape === "tree" ? await saturate(hosted) : undefined,
      }));
    const [near, far] = [await measure(0), await measure(ONE_WAY_MS)];
    const columns = ["Rounds", "Trips", "Requests", "kB", "No delay, s", "Worked out", "Measured"];
    printHeader(`${NODES} nodes in a ${shape}, ${depth} links deep, ${ONE_WAY_MS} ms away`, "Question", ...columns);
    for (const [at, { rounds, trips, requests, kilobytes }] of counts.entries()) {
      const seconds = [near.seconds[at], near.seconds[at] + waiting(trips), far.seconds[at]];
      printRow(
        QUESTIONS[at - 1]?.name ?? "joining",
        rounds,
        trips,
        requests,
        kilobytes,
        ...seconds.map((each) => each.toFixed(2)),
      );
    }
    if (!near.crowd || !far.crowd) continue;
    const costs = ["Answers a second", "Coordinator's CPU, ms each", "kB each", "Coordinator MB", "Node MB"];
    printHeader(`${CLIENTS} clients repeat a question`, "Delay", ...costs);
    printRow("none", ...near.crowd);
    printRow(`${ONE_WAY_MS} ms`, ...far.crowd);
  }

  if ("joining".includes(only)) {
    printHeader("Joining a tree", "Nodes", "Trips", "Requests", "kB");
    for (const nodes of [25, 50, 100, 200, 400]) {
      const manifest = await loadManifest(writeFolder(scratch, wideFederation(SHAPES.tree, nodes).files));
      const [{ trips, requests, kilobytes }] = await count(manifest, [JOIN]);
      printRow(nodes, trips, requests, kilobytes);
    }
  }
  if (HAVE_CASES && "real".includes(only)) {
    printHeader("Real ontologies, split", "Work", "Nodes", "Rounds", "Rollbacks", "Trips", "kB", "Waiting, s");
    for (const { name, command, source } of federationWorkloads(scratch)) {
      const manifest = await loadManifest(source);
      if (manifest.motion) continue;
      const listing: Task = (questions, context) => questions[command]({ all: true, onlyNew: false }, context);
      const [{ rounds, rollbacks, trips, kilobytes }] = await count(manifest, [listing]);
      const nodes = manifest.components.length;
      printRow(`${command} ${name}`, nodes, rounds, rollbacks, trips, kilobytes, waiting(trips).toFixed(1));
    }
  }
  console.log(`\nLoad average ${loadavg()[0].toFixed(1)}.`);
}
