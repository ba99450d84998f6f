// Each of three hosts runs a NATS server, a node and a coordinator, with TLS throughout. An answer needs all three.
import { setTimeout as delay } from "node:timers/promises";
import { expect, test } from "vitest";
import { addressOf, CLI } from "../support/command.ts";
import { FULL_SIZE } from "../support/hosting.ts";
import { type Host, hostsOnOneNetwork, whyNoNamespaces } from "../support/network.ts";
import { secretsFor } from "../support/secrets.ts";
import { folderOf, ontology } from "../support/sources.ts";

const NAMES = ["a", "b", "c"];
const FILES = {
  "federation.yaml": `
prefixes: { a: "urn:a#", b: "urn:b#", c: "urn:common#", l: "urn:l#" }
components:
${NAMES.map((name) => `  ${name}: { files: [${name}.ofn], owns: ["${name}:*"] }`).join("\n")}
links: { "l:to": [a -> b, b -> c, c -> a] }`,
  // What is linked to a hub is marked, so each component's answers rest on the next one's axioms.
  ...Object.fromEntries(
    NAMES.map((own, at) => {
      const next = NAMES[(at + 1) % 3];
      const axioms = `ClassAssertion(${own}:Hub ${own}:hub) ObjectPropertyAssertion(l:to ${own}:i1 ${next}:hub)
        SubClassOf(ObjectSomeValuesFrom(l:to ${next}:Hub) ${own}:Marked)`;
      return [`${own}.ofn`, ontology(axioms)];
    }),
  ),
};
const QUESTION = ["instances", "grpc://127.0.0.1:7700", "a:Marked or b:Marked or c:Marked", "--format", "json"];

/** Which hosts are cut off, and for how many seconds at least. After 15, the nodes give up their connections across it. */
const CUTS: [number[], number][] = FULL_SIZE
  ? [0, 30].flatMap((seconds) => [[0], [1], [2], [0, 1, 2]].map((hosts): [number[], number] => [hosts, seconds]))
  : [[[0, 1, 2], 0]];

test(
  "three hosts with a NATS cluster and TLS are cut apart and healed: no answer meanwhile, right answers after",
  async ({ skip }) => {
    const obstacle = whyNoNamespaces();
    if (obstacle) return skip(obstacle);
    const hosts = hostsOnOneNetwork(3);
    const source = folderOf(FILES);
    const secrets = await secretsFor(source, { flags: hosts.flatMap(({ address }) => ["--host", address]) });
    const urls = (port: number) => hosts.map(({ address }) => `nats://${address}:${port}`);
    const run = (host: Host, identity: string, ...args: string[]) =>
      host.start([process.execPath, CLI, ...args, "--credentials", secrets.file(identity)]);

    const servers = hosts.flatMap((host, at) => {
      const [name, cluster] = [NAMES[at], ["--routes", urls(6222).join()]];
      host.start(["env", "-C", secrets.nats, process.env.NATS_SERVER as string, "-c", "cluster.conf", ...cluster]);
      // A node starts from any server, and may have to move. A coordinator knows only its own, so it needs the routes.
      const node = ["--nats", urls(4222).join(), "--listen", "0.0.0.0:7710", "--store", folderOf({})];
      return [
        run(host, `node-${name}`, "node", source, name, ...node),
        run(host, "coordinator", "coordinator", source, "--nats", urls(4222)[at], "--listen", "0.0.0.0:7700"),
      ];
    });
    await Promise.all(servers.map(addressOf));

    const versions: Record<string, number> = { a: 1, b: 1, c: 1 };
    const counts = { right: 0, "no answer": 0, updates: 0 };
    const isAnswered = async (host: Host, seconds: number): Promise<boolean> => {
      const { status, stdout, stderr } = await run(host, "asker", ...QUESTION, "--timeout", `${seconds}`).finished;
      counts[status === 3 ? "no answer" : "right"]++;
      if (status === 3) {
        expect(stdout).toBe("");
        return false;
      }
      expect(status, stderr).toBe(0);
      const marked = NAMES.flatMap((name) =>
        Array.from({ length: versions[name] }, (_, at) => `urn:${name === "c" ? "common" : name}#i${at + 1}`),
      );
      expect(JSON.parse(stdout)).toMatchObject({ instances: marked.sort(), versions });
      return true;
    };
    const untilAllAnswer = () =>
      Promise.all(
        hosts.map(async (host) => {
          while (!(await isAnswered(host, 60))) await delay(200);
        }),
      );
    /** The owner is on the node's side of the cut, so every answer from before it is now out of date. */
    const update = async (at: number): Promise<void> => {
      const name = NAMES[at];
      const change = ["--add-axiom", `${name}:i${++versions[name]} to ${NAMES[(at + 1) % 3]}:hub`, "--check", "local"];
      const updating = run(hosts[at], `owner-${name}`, "update", "grpc://127.0.0.1:7710", name, ...change);
      expect(await updating.finished).toMatchObject({ status: 0, stderr: "" });
      counts.updates++;
    };

    await untilAllAnswer();
    const recoveries: string[] = [];
    for (const [apart, seconds] of CUTS) {
      for (const at of apart) hosts[at].cut();
      const until = performance.now() + 1000 * seconds;
      await Promise.all(apart.map(update));
      do expect(await Promise.all(hosts.map((host) => isAnswered(host, 3)))).toEqual([false, false, false]);
      while (performance.now() < until);
      for (const at of apart) hosts[at].heal();
      const healed = performance.now();
      await untilAllAnswer();
      recoveries.push(
        `hosts ${apart} cut for ${seconds}+ s: all answer ${Math.round(performance.now() - healed)} ms after`,
      );
    }
    expect(servers.map(({ child }) => child.exitCode)).toEqual(servers.map(() => null));
    if (FULL_SIZE) console.log(counts, recoveries);
  },
  FULL_SIZE ? 1_800_000 : 240_000,
);
