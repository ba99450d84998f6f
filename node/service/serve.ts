import type { OntofedError } from "../../core/errors.ts";
import type { BusEndpoint } from "./bus-endpoint.ts";
import type { NodeOptions, RunningNode } from "./options.ts";
import { ReasoningThread } from "./reasoning-thread.ts";

/** Serves one component until the process ends. */
export async function serveNode({ nats: url, hosting, ...config }: NodeOptions): Promise<RunningNode> {
  const thread = new ReasoningThread(config);
  const { component } = config;
  // The libraries load and connect while the other thread reads.
  const loading = thread.call("load");
  const failureOf = (endpoint: BusEndpoint): Promise<OntofedError> => Promise.race([thread.died, endpoint.cutOff()]);
  if (hosting) {
    const hosted = import("./host.ts").then(({ host }) => host(thread, loading, url, config, hosting));
    const [{ endpoint, ...node }] = await Promise.all([hosted, loading]);
    return { ...node, failed: failureOf(endpoint) };
  }
  const [state, nats, { BusEndpoint }] = await Promise.all([
    loading,
    import("../../core/transport/nats/connection.ts").then(({ connectNats }) => connectNats(url, `node ${component}`)),
    import("./bus-endpoint.ts"),
  ]);
  const endpoint = new BusEndpoint(nats, thread, component, 0, state);
  await endpoint.join();
  return { addresses: [], failed: failureOf(endpoint), reload: async () => false, drain: async () => undefined };
}
