import { serveCoordinator } from "../../../coordinator/service/serve.ts";
import { loadManifest } from "../../../core/federation/manifest.ts";
import { endOf } from "../../../core/transport/nats/connection.ts";
import { joinNats } from "../../../core/transport/nats/joining.ts";
import { ServerContext } from "../../../core/transport/server-context.ts";
import { EXIT, print } from "../terminal.ts";
import type { CoordinatorFlags } from "./flags.ts";
import { listenForSignals } from "./signals.ts";

export async function runCoordinator(source: string, flags: CoordinatorFlags & { nats: string }): Promise<number> {
  const { stopped, onHangUp } = listenForSignals();
  const site = new ServerContext("coordinator", flags);
  const coordinator = await serveCoordinator(await loadManifest(source), site, flags);
  const nats = await Promise.race([joinNats(flags.nats, "coordinator", site, flags), stopped]);
  if (!nats) return EXIT.yes;
  await coordinator.attach(nats);
  onHangUp(() => site.reload(async () => coordinator.adopt(await loadManifest(source))));
  print(coordinator.addresses.map((address) => `${address}\n`));
  const error = await Promise.race([stopped, endOf(nats, "the coordinator")]);
  if (error) throw error;
  await coordinator.drain();
  return EXIT.yes;
}
