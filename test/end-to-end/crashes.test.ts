// Owners update and clients ask without pause, while every kind of process is killed outright and started again.
// What a component holds is a function of its version, so each answer can be checked against the versions it names.
import { setTimeout as delay } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { open } from "../../client/index.ts";
import type { OntofedError } from "../../core/errors.ts";
import { GrpcClient } from "../../core/transport/grpc/client.ts";
import { startNatsServer } from "../../deploy/local/nats-server.ts";
import { NodeServiceDefinition, UpdateCheck, UpdateRequest } from "../../proto/generated/ontofed/v1/node.ts";
import { addressOf, start } from "../support/command.ts";
import { FULL_SIZE } from "../support/hosting.ts";
import { clusterArguments } from "../support/nats.ts";
import { folderOf, MANIFEST, ontology } from "../support/sources.ts";

type Name = "alpha" | "beta";

const KILLS = FULL_SIZE ? 200 : 9;
const ALPHA = `SubClassOf(ObjectSomeValuesFrom(l:to b:Hub) a:Linked) ObjectPropertyAssertion(l:to a:i1 b:hub)`;
const BETA = `ClassAssertion(b:Hub b:hub) SubClassOf(ObjectIntersectionOf(b:Made b:Marked) b:Latest)
  ClassAssertion(b:Made b:i1) ClassAssertion(b:Marked b:i1)`;

const CHANGES: Record<Name, (version: number) => Partial<UpdateRequest>> = {
  alpha: (version) => ({ addAxioms: [`a:i${version} to b:hub`] }),
  beta: (version) => ({
    addAxioms: [`b:i${version} Type Made`, `b:i${version} Type Marked`],
    removeAxioms: [`b:i${version - 1} Type Marked`],
  }),
};

const upTo = (prefix: string, last: number) => Array.from({ length: last }, (_, at) => `urn:${prefix}#i${at + 1}`);

const ANSWERS: Record<string, (versions: Readonly<Record<string, number>>) => string[]> = {
  "Linked or Latest": ({ alpha, beta }) => [...upTo("a", alpha), `urn:b#i${beta}`],
  Made: ({ beta }) => upTo("b", beta),
};

/** A server that is started again with the same arguments whenever it is killed. */
function mortal(kind: string, launch: () => { ready: Promise<string>; kill(): Promise<unknown> }) {
  let life = launch();
  onTestFinished(async () => void (await life.kill()));
  return {
    kind,
    address: () => life.ready,
    async crash() {
      // Two killers may choose the same victim.
      for (let seen: typeof life | undefined; seen !== life; await seen.ready) seen = life;
      const ready = life.kill().then(async () => {
        await delay(200 * Math.random());
        life = launch();
        return life.ready;
      });
      life = { ready, kill: () => ready.then(() => life.kill()) };
      await ready;
    },
  };
}

function server(kind: string, ...args: string[]) {
  return mortal(kind, () => {
    const running = start([...args, "--log", "error"]);
    return { ready: addressOf(running), kill: () => running.stop("SIGKILL") };
  });
}

test(
  `${KILLS} processes are killed during updates and questions: no answer is wrong, and no update lost`,
  async () => {
    const source = folderOf({
      "federation.yaml": `${MANIFEST}replicas: { beta: 2 }`,
      "alpha.ofn": ontology(ALPHA),
      "beta.ofn": ontology(BETA),
    });
    const brokers = (await clusterArguments(3)).map((args) =>
      mortal("NATS", () => {
        const { ready, stop } = startNatsServer(args);
        return { ready, kill: () => stop("SIGKILL") };
      }),
    );
    const nats = ["--nats", (await Promise.all(brokers.map((broker) => broker.address()))).join()];
    const node = (kind: string, name: Name, ...more: string[]) =>
      server(kind, "node", source, name, ...nats, "--store", folderOf({}), ...more);
    const primaries = { alpha: node("primary", "alpha"), beta: node("primary", "beta") };
    const replicas = ["1", "2"].map((slot) => node("replica", "beta", "--replica", slot));
    const coordinators = [0, 1].map(() => server("coordinator", "coordinator", source, ...nats));
    const all = [...brokers, ...Object.values(primaries), ...replicas, ...coordinators];
    await Promise.all(all.map((each) => each.address()));

    const acknowledged = { alpha: 1, beta: 1 };
    const counts: Record<string, number> = {};
    const count = (what: string) => {
      counts[what] = (counts[what] ?? 0) + 1;
    };
    const forgive = async (what: string, error: OntofedError) => {
      if (error.code !== "no-answer") throw error;
      count(what);
      await delay(50);
    };

    const update = async (name: Name) => {
      const baseVersion = acknowledged[name];
      const check = Math.random() < 0.5 ? UpdateCheck.UPDATE_CHECK_LOCAL : UpdateCheck.UPDATE_CHECK_CONSISTENCY;
      const request = {
        ...UpdateRequest.decode(new Uint8Array()),
        ...CHANGES[name](baseVersion + 1),
        baseVersion,
        check,
      };
      const client = new GrpcClient(NodeServiceDefinition, await primaries[name].address());
      try {
        const { version } = await client.unary(
          NodeServiceDefinition.methods.update,
          request,
          AbortSignal.timeout(30_000),
        );
        expect(version).toBe(baseVersion + 1);
        count("updates acknowledged");
      } catch (error) {
        // Only this owner's own attempt, whose reply was lost, can have made the next version.
        const wasApplied = (error as Error).message === `${name} is at version ${baseVersion + 1}, not ${baseVersion}`;
        if (!wasApplied) return await forgive("updates with no answer", error as OntofedError);
        count("of those, found applied");
      } finally {
        client.close();
      }
      acknowledged[name]++;
    };

    const ask = async (at: number, expression: string) => {
      const address = await coordinators[at].address();
      const least = { ...acknowledged };
      const signal = AbortSignal.timeout(30_000);
      const answer = await open(address, { signal })
        .then((reasoner) => reasoner.instances(expression, { signal }).finally(() => reasoner.close()))
        .catch((error) => forgive("questions with no answer", error));
      if (!answer) return false;
      const { instances, versions = {} } = answer;
      for (const name of ["alpha", "beta"] as const) expect(versions[name]).toBeGreaterThanOrEqual(least[name]);
      expect(instances).toEqual(ANSWERS[expression](versions).sort());
      count("answers");
      return true;
    };

    let kills = 0;
    let killers = 2;
    const shuffled = (): typeof all =>
      all
        .map((each) => [Math.random(), each] as const)
        .sort(([a], [b]) => a - b)
        .map(([, each]) => each);
    const victims: typeof all = [];
    const kill = async () => {
      while (kills++ < KILLS) {
        if (victims.length === 0) victims.push(...shuffled());
        const victim = victims.pop() as (typeof all)[number];
        await delay(600 * Math.random());
        count(`kills of a ${victim.kind}`);
        await victim.crash();
      }
      killers--;
    };
    const repeat = async (action: () => Promise<unknown>) => {
      while (killers > 0) await action().then(() => delay(100 * Math.random()));
    };
    const expressions = Object.keys(ANSWERS);
    await Promise.all([
      kill(),
      kill(),
      ...(["alpha", "beta"] as const).map((name) => repeat(() => update(name))),
      ...[0, 1].flatMap((at) => expressions.map((expression) => repeat(() => ask(at, expression)))),
    ]).finally(() => {
      [kills, killers] = [KILLS, 0];
    });

    // Once the killing stops, everything works again.
    for (const name of ["alpha", "beta"] as const)
      for (const last = acknowledged[name]; acknowledged[name] < last + 2; ) await update(name);
    for (const at of [0, 1]) for (const expression of expressions) while (!(await ask(at, expression)));
    if (FULL_SIZE) console.log(counts, acknowledged);
  },
  FULL_SIZE ? 3_600_000 : 240_000,
);
