import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { serveCoordinator } from "../../../coordinator/service/serve.ts";
import { badInput } from "../../../core/errors.ts";
import { loadManifest } from "../../../core/federation/manifest.ts";
import { type Manifest, nodeNames } from "../../../core/federation/model.ts";
import { formatAddress, parseAddress } from "../../../core/transport/addresses.ts";
import { toOntofedError, untilAborted } from "../../../core/transport/failures.ts";
import { endOf } from "../../../core/transport/nats/connection.ts";
import { joinNats } from "../../../core/transport/nats/joining.ts";
import { ServerContext } from "../../../core/transport/server-context.ts";
import { COORDINATOR, identityFile, natsFolder, nodeIdentity } from "../../../deploy/credentials/layout.ts";
import { Cluster } from "../../../deploy/local/cluster.ts";
import { readingFlags } from "../../../deploy/local/reading-flags.ts";
import { storeFileIn } from "../../../node/service/store-file.ts";
import { EXIT, print, printWarning } from "../terminal.ts";
import type { CoordinatorFlags, NodeFlags } from "./flags.ts";
import { listenForSignals } from "./signals.ts";

type UpFlags = CoordinatorFlags & NodeFlags;

export async function runUp(source: string, flags: UpFlags): Promise<number> {
  const { signal, stopped, onHangUp } = listenForSignals();
  const { credentials: folder, nats } = flags;
  if (folder !== undefined && !statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw badInput(
      `${folder} is not a folder. up runs every server, so give it all that \`ontofed credentials\` wrote.`,
    );
  // With no store nothing changes, and a replica would have nowhere to keep its copy.
  const load = async (): Promise<Manifest> => ({
    ...(await loadManifest(source, flags)),
    ...(flags.store === undefined && { replicas: undefined }),
  });
  const manifest = await load();
  const site = new ServerContext("coordinator", {
    ...flags,
    credentials: folder && identityFile(folder, manifest, COORDINATOR),
  });
  const newStores = new Set<string>();
  let hasServed = false;
  const cluster = new Cluster({
    source,
    nats,
    natsFolder: folder && natsFolder(folder),
    flagsOf: (component, replica, isRestart) => {
      const store = flags.store && join(flags.store, replica > 0 ? `${component}.${replica}` : component);
      if (store && !existsSync(storeFileIn(store))) newStores.add(store);
      // A primary that has been running had a store, so one that is missing now has been lost.
      const existingStore = flags.existingStore || (isRestart && replica === 0);
      return nodeFlags({ ...flags, store, existingStore }, manifest, component, replica);
    },
    onRestart: (child, reason) => site.log.warn({ child, reason }, "restarting a child"),
  });
  const joining = cluster.url.then((url) => joinNats(url, "coordinator", site, flags));
  try {
    const [coordinator, connection] = await untilAborted(
      Promise.all([serveCoordinator(manifest, site, flags), joining, cluster.staff(manifest)]),
      signal,
    );
    await coordinator.attach(connection);
    const run = coordinator.dispatcher.open({ question: "Check", caller: "up", signal });
    await run
      .ask((questions, context) => questions.join(context))
      .catch((error: unknown) => {
        const folders = nodeNames(manifest).map((component) => join(flags.store ?? "", component));
        if (signal.aborted || flags.store === undefined || folders.every((each) => newStores.has(each))) throw error;
        // What is wrong is in a store, and only an update can put it right.
        site.log.warn({ reason: toOntofedError(error).message }, "questions are refused until an update repairs this");
      })
      .finally(() => run.report().warnings.map(printWarning));
    onHangUp(() =>
      site.reload(async () => {
        const next = await load();
        cluster.reloadServer();
        await cluster.staff(next);
        coordinator.adopt(next);
      }),
    );
    hasServed = true;
    print(coordinator.addresses.map((address) => `${address}\n`));
    const error = await Promise.race([stopped, endOf(connection, "the coordinator")]);
    if (error) throw error;
    await coordinator.drain();
    return EXIT.yes;
  } catch (error) {
    // A terminal's Ctrl-C may interrupt the start.
    if (signal.aborted) return EXIT.yes;
    throw error;
  } finally {
    void joining.then((connection) => connection.close()).catch(() => undefined);
    await cluster.stop();
    // They would count instead of the files, which are about to be corrected.
    if (!hasServed && newStores.size > 0) {
      const { discardUnused } = await import("../../../node/service/stopped-store.ts");
      for (const store of newStores) await discardUnused(store);
    }
  }
}

/** Owners reach the nodes on the coordinator's interface. */
function nodeFlags(flags: UpFlags, manifest: Manifest, component: string, replica: number): string[] {
  const { listen, log, maxRequest, maxMemory, disclose, credentials, store, existingStore, keepVersions, leastCheck } =
    flags;
  return [
    `--listen=${formatAddress({ ...parseAddress(listen, "grpc"), port: 0 })}`,
    `--log=${log}`,
    `--max-request=${maxRequest}`,
    `--max-memory=${maxMemory}`,
    ...(store ? [`--store=${store}`] : []),
    ...(store && existingStore ? ["--existing-store"] : []),
    ...(flags.natsCreds ? [`--nats-creds=${flags.natsCreds}`] : []),
    ...(flags.natsCa ? [`--nats-ca=${flags.natsCa}`] : []),
    ...(flags.insecure ? ["--insecure"] : []),
    ...(keepVersions ? [`--keep-versions=${keepVersions}`] : []),
    ...(leastCheck ? [`--least-check=${leastCheck}`] : []),
    ...(replica > 0 ? [`--replica=${replica}`] : []),
    ...readingFlags(flags),
    ...(disclose ? ["--disclose"] : []),
    ...(credentials ? [`--credentials=${identityFile(credentials, manifest, nodeIdentity(component))}`] : []),
  ];
}
