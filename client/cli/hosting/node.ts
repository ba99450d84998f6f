import { badInput } from "../../../core/errors.ts";
import { toFailure } from "../../../core/transport/failures.ts";
import type { NodeNews } from "../../../deploy/local/node-process.ts";
import type { NodeOptions } from "../../../node/service/options.ts";
import { serveNode } from "../../../node/service/serve.ts";
import { EXIT, print } from "../terminal.ts";
import type { NodeFlags } from "./flags.ts";
import { listenForSignals } from "./signals.ts";

export async function runNode(source: string, component: string, flags: NodeFlags & { nats: string }): Promise<number> {
  const { nats, disclose, maxMemory, store, existingStore, keepVersions, replica } = flags;
  if (replica !== undefined && store === undefined) throw badInput("a replica keeps a copy, so it needs a --store");
  const options = {
    source,
    component,
    nats,
    disclose,
    reading: { lenient: flags.lenient, catalog: flags.catalog },
    store,
    existingStore,
    keepVersions,
    replica,
    ...(!flags.bare && { maxMemory, hosting: flags }),
  };
  return flags.supervised ? serveForParent(options) : serveAlone(options);
}

async function serveAlone(options: NodeOptions): Promise<number> {
  const { stopped, onHangUp } = listenForSignals();
  const node = await Promise.race([serveNode(options), stopped]);
  if (!node) return EXIT.yes;
  onHangUp(node.reload);
  print(node.addresses.map((address) => `${address}\n`));
  const failure = await Promise.race([node.failed, stopped]);
  if (failure) throw failure;
  await node.drain();
  return EXIT.yes;
}

/** The parent words the errors of the start, and decides when the node reloads and stops. */
async function serveForParent(options: NodeOptions): Promise<number> {
  // Unlike `process.exit`, this does not wait for a thread that is stuck in a read.
  const die = (): void => void process.kill(process.pid, "SIGKILL");
  const ignore = (): void => undefined;
  process.on("disconnect", die).on("SIGINT", ignore).on("SIGHUP", ignore);
  if (!process.connected) die();
  const tell = (news: NodeNews): void => void process.send?.(news, undefined, undefined, (error) => error && die());
  const node = await serveNode(options).catch((error: unknown) => {
    tell({ failure: toFailure(error) });
    // Exiting now could overtake the message.
    return new Promise<never>(ignore);
  });
  process.on("message", async () => tell({ ready: await node.reload() }));
  if (options.hosting) process.once("SIGTERM", () => node.drain().then(die));
  tell({ ready: true });
  throw await node.failed;
}
