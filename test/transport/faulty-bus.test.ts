import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { render } from "../../client/cli/render/render.ts";
import { type Connection, outlineOf } from "../../client/connection.ts";
import { connectEmbedded } from "../../client/embedded.ts";
import { CoordinatorPool } from "../../coordinator/service/coordinator-pool.ts";
import { Discovery } from "../../coordinator/service/discovery.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { nodeNames } from "../../core/federation/model.ts";
import { emptyStatistics, type QuestionContext } from "../../core/logic/questions.ts";
import { connectNats } from "../../core/transport/nats/connection.ts";
import { Greeter } from "../../core/transport/nats/greeter.ts";
import { respondOnNats } from "../../core/transport/nats/responder.ts";
import { lineOf } from "../../core/transport/nats/subjects.ts";
import { type NatsServer, startNatsServer } from "../../deploy/local/nats-server.ts";
import { loadFromFiles } from "../../node/service/loading.ts";
import { SHARED_CASES } from "../../scripts/project.ts";
import { Random } from "../properties/random.ts";
import { faulty } from "../support/faulty-nats.ts";
import { FULL_SIZE } from "../support/hosting.ts";

interface Case {
  readonly id: string;
  readonly args: readonly string[];
  readonly exit?: number;
  /** The file of the right answer. A case with neither this nor an exit status is held to the embedded answer. */
  readonly lines?: string;
}

const SUITE = join(SHARED_CASES, "federations");
const EAGER = { pingEveryMs: 5, missedPings: 20_000 };
const EXAMPLES = ["people-and-pets", "regions", "treatment-plan"].flatMap((name): Case[] =>
  ["classify", "realize"].map((command) => ({ id: `${name}-${command}`, args: [command, `examples/${name}`] })),
);

function sharedCases(): Case[] {
  const file = join(SUITE, "cases.jsonl");
  const all: Case[] = existsSync(file)
    ? readFileSync(file, "utf8")
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line))
    : [];
  return all
    .filter((_, index) => FULL_SIZE || index % 20 === 0)
    .map((each) => ({ ...each, args: [each.args[0], join(SUITE, each.args[1]), ...each.args.slice(2)] }));
}

const faults = { sent: 0, dropped: 0, repeated: 0, delayed: 0 };
let server: NatsServer;
let url: string;

beforeAll(async () => {
  // With so small a payload, most batches go in several parts.
  server = startNatsServer(["-c", "test/transport/small-payload.conf"]);
  url = await server.ready;
});

afterAll(async () => {
  await server.stop();
  expect(Math.min(...Object.values(faults))).toBeGreaterThan(0);
  if (FULL_SIZE) console.log(faults);
});

async function linesOf(
  [command]: Case["args"],
  { questions, outline }: Omit<Connection, "close">,
  context: QuestionContext,
) {
  if (command === "consistent") return [`${await questions.consistent(context)}`];
  const all = { all: true, onlyNew: false };
  const result =
    command === "classify"
      ? ({ kind: "hierarchy", classes: await questions.classify(all, context) } as const)
      : ({ kind: "realization", individuals: await questions.realize(all, context) } as const);
  return sorted([...(await render({ format: "tsv" }, result, outline, []))].join(""));
}

function sorted(text: string) {
  return text.split("\n").filter(Boolean).sort();
}

test.concurrent.each([...EXAMPLES, ...sharedCases()].map((each, index) => ({ ...each, index })))(
  "$id stays right on a bus that drops, repeats, delays and reorders",
  async ({ args, exit, lines, index }) => {
    const random = new Random(index);
    const quiet = { warn: () => undefined, progress: () => undefined };
    const { signal } = new AbortController();
    const context = { signal, strict: false, statistics: emptyStatistics(), ...quiet };
    const manifest = { ...(await loadManifest(args[1])), name: `case${index}` };
    const connection = await connectNats(url, "test");
    const nats = faulty(connection, () => random.fraction(), faults);
    for (const name of nodeNames(manifest)) {
      const { reasoner } = await loadFromFiles(manifest, name, { discloses: false });
      const greet = () => ({ manifestDigest: manifest.digest, edition: "1", version: 1 });
      respondOnNats(nats, {
        line: lineOf(manifest.name, name, "ask"),
        slot: 0,
        greet,
        handler: (bytes) => reasoner.handle(bytes),
      });
    }
    const pool = new CoordinatorPool(new Discovery(manifest, new Greeter(nats, EAGER)));
    const found = await pool.use(await pool.survey(signal), signal, (questions) =>
      linesOf(args, { questions, outline: outlineOf(manifest) }, context),
    );
    await pool.close();
    await connection.close();

    if (lines) expect(found).toEqual(sorted(readFileSync(join(SUITE, lines), "utf8")));
    else if (exit !== undefined) expect(found).toEqual([`${exit === 0}`]);
    else expect(found).toEqual(await linesOf(args, await connectEmbedded(args[1], context), context));
  },
);
