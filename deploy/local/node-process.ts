import { fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { noAnswer } from "../../core/errors.ts";
import { type Failure, fromFailure } from "../../core/transport/failures.ts";
import { type Child, supervise } from "./processes.ts";

/** What a node tells the process that started it: after its start, and after each reload. */
export type NodeNews = { readonly ready: boolean } | { readonly failure: Failure };

export interface NodeProcess extends Child {
  /** Whether it has taken up the manifest as it is now. */
  reload(): Promise<boolean>;
}

/** `ready` rejects with the node's own error if it cannot use its files. */
export function startNodeProcess(args: readonly string[], env: NodeJS.ProcessEnv): NodeProcess {
  const command = fileURLToPath(new URL("../cli.js", import.meta.url));
  const node = fork(command, ["node", "--supervised", ...args], {
    execArgv: process.execArgv.filter((flag) => flag.startsWith("--max-old-space-size=")),
    env,
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  const child = supervise(node);
  const ready = new Promise<void>((resolve, reject) => {
    node.once("message", (news: NodeNews) => ("failure" in news ? reject(fromFailure(news.failure)) : resolve()));
    void child.ended.then((how) => reject(noAnswer(`node ${args.at(-1)} ended with ${how} while it started`)));
  });
  // Only the first failure is awaited.
  ready.catch(() => undefined);
  const reload = async (): Promise<boolean> => {
    await ready;
    node.send("reload", () => undefined);
    // Its successor reads the manifest anyway.
    return Promise.race([once(node, "message").then(([news]) => news.ready), child.ended.then(() => true)]);
  };
  return { ...child, ready, reload };
}
