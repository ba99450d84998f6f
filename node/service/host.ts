import { hostname } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { badInput } from "../../core/errors.ts";
import { Admission } from "../../core/transport/admission.ts";
import { hostsIn } from "../../core/transport/certificates.ts";
import { OPERATIONS } from "../../core/transport/http/operations.ts";
import { serveHttp } from "../../core/transport/http/server.ts";
import { joinNats } from "../../core/transport/nats/joining.ts";
import { respondOnNats } from "../../core/transport/nats/responder.ts";
import { DRAIN_MS, FAREWELL_MS, ServerContext, STARTING, STOPPING } from "../../core/transport/server-context.ts";
import { BusEndpoint } from "./bus-endpoint.ts";
import { serveNodeGrpc } from "./grpc.ts";
import { measureNode } from "./metrics.ts";
import type { NodeConfig, NodeState } from "./node-state.ts";
import type { HostingOptions, RunningNode } from "./options.ts";
import type { ReasoningThread } from "./reasoning-thread.ts";
import { Replicator } from "./replicator.ts";
import { Updater } from "./updater.ts";

const MOST_WAITING_CHANGES = 16;
const NEVER = new AbortController().signal;
const NO_COPY = "it has no copy that it can serve";

/** Gives a node all that a lasting one needs: its owner's service, its replicas, probes, metrics and a log. */
export async function host(
  thread: ReasoningThread,
  loading: Promise<NodeState>,
  url: string,
  { component, store, replica = 0 }: NodeConfig,
  options: HostingOptions,
): Promise<Omit<RunningNode, "failed"> & { endpoint: BusEndpoint }> {
  const name = `node ${component}${replica > 0 ? ` replica ${replica}` : ""}`;
  const site = new ServerContext(name, options);
  site.setUnready(STARTING);
  // It is alive, and says so, while it reads its files and waits for NATS.
  const http = options.http === undefined ? [] : [await serveHttp(options.http, site, OPERATIONS, (call) => call)];
  const announcing = loading.then(({ createdStore }) => {
    const from = replica > 0 ? "its primary" : "the files, with none of the updates that an earlier one had";
    if (createdStore) site.log.warn({ store: createdStore }, `created a new store, from ${from}`);
  });
  const [state, nats] = await Promise.all([loading, joinNats(url, name, site, options), announcing]);
  if (state.replicas > 0 && store === undefined && !options.supervised)
    throw badInput(`${component} has replicas, so each of its nodes needs a --store`);
  const endpoint = new BusEndpoint(nats, thread, component, replica, state);
  await endpoint.requirePermission();
  await endpoint.requireVacancy();

  const changes = new Admission("updates", 1, MOST_WAITING_CHANGES);
  const replicator = store !== undefined && replica === 0 ? new Replicator(endpoint, site) : undefined;
  const adopt = (next: NodeState): void => {
    endpoint.state = next;
    if (replicator) replicator.stored = next;
    site.setUnready(NO_COPY, next.problem !== "");
    for (const file of next.strayFiles ?? [])
      site.log.warn({ file }, "a file differs from the store, which is what counts; `ontofed update` can apply it");
  };
  adopt(state);
  await replicator?.start();
  const grpc = await serveNodeGrpc(
    options.listen,
    site,
    endpoint,
    new Updater(endpoint, site, changes, replicator, options.leastCheck),
  );
  endpoint.address = grpc.address.replace(/(?<=\/\/)(0\.0\.0\.0|\[::\])(?=:)/, () => publicHost(site));
  measureNode(site, endpoint);
  if (replica > 0) takeCopies(endpoint, changes, adopt);
  await endpoint.join();
  site.setUnready(STARTING, false);
  const addresses = [grpc, ...http].map(({ address }) => address);
  site.log.info({ addresses, version: state.version }, "serving");
  return {
    endpoint,
    addresses,
    reload: () => site.reload(() => changes.run(NEVER, async () => adopt(await thread.call("load")))),
    async drain(): Promise<void> {
      site.setUnready(STOPPING);
      // An update's trial is a run on this node, so the updates end first.
      await Promise.race([changes.drain().then(() => endpoint.drain()), delay(DRAIN_MS)]);
      await Promise.race([grpc.drain(), delay(FAREWELL_MS)]);
    },
  };
}

/** What owners are told to call, if the node listens on every interface. It must be a name that TLS will accept. */
function publicHost({ gate: { credentials } }: ServerContext): string {
  if (!credentials) return hostname();
  const host = hostsIn(credentials.certificate).find((name) => !name.includes("*")) ?? "localhost";
  return host.includes(":") ? `[${host}]` : host;
}

function takeCopies(endpoint: BusEndpoint, changes: Admission, adopt: (state: NodeState) => void): void {
  respondOnNats(endpoint.greeter.nats, {
    line: endpoint.line("copy"),
    slot: endpoint.slot,
    greet: () => endpoint.greeting(""),
    handler: (message) =>
      changes.run(NEVER, async () => {
        const { state, held } = await endpoint.thread.call("receive", message);
        adopt(state);
        return Buffer.from(held.join(" "));
      }),
  });
}
