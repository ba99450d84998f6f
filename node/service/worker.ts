// The thread that reads, stores and reasons. The process's main thread stays free for pings and health.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { toFailure } from "../../core/transport/failures.ts";
import { collectSooner } from "../../core/transport/heap.ts";
import { buffersIn, type ThreadCall, type ThreadReply } from "./reasoning-thread.ts";
import { VersionManager } from "./version-manager.ts";

const port = parentPort as MessagePort;
const versions = new VersionManager(workerData);

port.on("message", async ({ id, method, args }: ThreadCall) => {
  try {
    if (method === "commit" || method === "receive") collectSooner();
    const result: unknown = await Reflect.apply(versions[method], versions, args);
    const counts = method === "handle" ? versions.memberCounts(args[0] as string) : undefined;
    port.postMessage({ id, result, counts } satisfies ThreadReply, buffersIn(method, result));
  } catch (error) {
    port.postMessage({ id, failure: toFailure(error) } satisfies ThreadReply);
  }
});
