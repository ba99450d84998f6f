import { noAnswer, type OntofedError } from "../../core/errors.ts";
import type { Member } from "./member.ts";
import type { NodeOptions, RunningNode } from "./options.ts";
import { ReasoningThread } from "./reasoning-thread.ts";

/** Serves one component until the process ends. */
export async function serveNode({ nats: url, hosting, ...assignment }: NodeOptions): Promise<RunningNode> {
  const thread = new ReasoningThread(assignment);
  const { component } = assignment;
  // The libraries load and connect while the other thread reads.
  const loading = thread.call("load");
  const failureOf = ({ greeter }: Member): Promise<OntofedError> =>
    Promise.race([
      thread.died,
      greeter.nats.closed().then((error) => noAnswer(`node ${component} was cut off from NATS: ${error?.message}`)),
    ]);
  if (hosting) {
    const hosted = import("./host.ts").then(({ host }) => host(thread, loading, url, assignment, hosting));
    const [{ member, ...node }] = await Promise.all([hosted, loading]);
    return { ...node, failed: failureOf(member) };
  }
  const [holding, nats, { Member }] = await Promise.all([
    loading,
    import("../../core/transport/nats/connection.ts").then(({ connectNats }) => connectNats(url, `node ${component}`)),
    import("./member.ts"),
  ]);
  const member = new Member(nats, thread, component, 0, holding);
  await member.join();
  return { addresses: [], failed: failureOf(member), reload: async () => false, drain: async () => undefined };
}
