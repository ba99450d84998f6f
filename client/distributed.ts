import { Coordinator } from "../coordinator/coordinator.ts";
import { Members } from "../coordinator/service/members.ts";
import { loadManifest } from "../core/federation/manifest.ts";
import type { Inquiry } from "../core/logic/questions.ts";
import { untilAborted } from "../core/transport/failures.ts";
import { NatsBus } from "../core/transport/nats/bus.ts";
import { connectNats } from "../core/transport/nats/connection.ts";
import { Greeter } from "../core/transport/nats/greeter.ts";
import { scopeOf } from "../core/transport/nats/subjects.ts";
import { Cluster } from "../deploy/local/cluster.ts";
import { type Connection, outlineOf } from "./connection.ts";

/** Runs each node in a process of its own, over a private NATS server. Nobody else calls them, so they serve no gRPC. */
export async function connectDistributed(source: string, inquiry: Inquiry): Promise<Connection> {
  const { signal } = inquiry;
  inquiry.progress({ stage: "starting nodes", done: 0, total: 0 });
  const manifest = { ...(await loadManifest(source)), replicas: undefined };
  const cluster = new Cluster({ source, flagsOf: () => ["--bare", "--disclose"] });
  const connecting = cluster.url.then((url) => connectNats(url, "coordinator"));
  const stop = (): Promise<void> => {
    void connecting.then((nats) => nats.close()).catch(() => undefined);
    return cluster.stop();
  };
  try {
    const [nats] = await untilAborted(Promise.all([connecting, cluster.staff(manifest)]), signal);
    const panel = await untilAborted(
      new Members(manifest, new Greeter(nats)).survey(() => []),
      signal,
    );
    const bus = new NatsBus(nats, scopeOf(manifest), panel);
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
