import { Coordinator } from "../coordinator/coordinator.ts";
import { Discovery } from "../coordinator/service/discovery.ts";
import { loadManifest } from "../core/federation/manifest.ts";
import type { ReadingOptions } from "../core/logic/ontology.ts";
import type { QuestionContext } from "../core/logic/questions.ts";
import { untilAborted } from "../core/transport/failures.ts";
import { NatsBus } from "../core/transport/nats/bus.ts";
import { connectNats } from "../core/transport/nats/connection.ts";
import { Greeter } from "../core/transport/nats/greeter.ts";
import { scopeOf } from "../core/transport/nats/subjects.ts";
import { Cluster } from "../deploy/local/cluster.ts";
import { readingFlags } from "../deploy/local/reading-flags.ts";
import { type Connection, outlineOf } from "./connection.ts";

/** Runs each node in a process of its own, over a private NATS server. Nobody else calls them, so they serve no gRPC. */
export async function connectDistributed(
  source: string,
  context: QuestionContext,
  reading?: ReadingOptions,
): Promise<Connection> {
  const { signal } = context;
  context.progress({ stage: "starting nodes", done: 0, total: 0 });
  const manifest = { ...(await loadManifest(source, reading)), replicas: undefined };
  const cluster = new Cluster({ source, flagsOf: () => ["--bare", "--disclose", ...readingFlags(reading)] });
  const connecting = cluster.url.then((url) => connectNats(url, "coordinator"));
  const stop = (): Promise<void> => {
    void connecting.then((nats) => nats.close()).catch(() => undefined);
    return cluster.stop();
  };
  try {
    const [nats] = await untilAborted(Promise.all([connecting, cluster.staff(manifest)]), signal);
    const snapshot = await untilAborted(
      new Discovery(manifest, new Greeter(nats)).survey(() => []),
      signal,
    );
    const bus = new NatsBus(nats, scopeOf(manifest), snapshot);
    return {
      questions: new Coordinator(manifest, bus),
      outline: outlineOf(manifest),
      close: () => bus.close().then(stop),
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
