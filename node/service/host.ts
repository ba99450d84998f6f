import { hostname } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { badInput } from "../../core/errors.ts";
import { Admission } from "../../core/transport/admission.ts";
import { hostsIn } from "../../core/transport/certificates.ts";
import { OPERATIONS } from "../../core/transport/http/operations.ts";
import { serveHttp } from "../../core/transport/http/server.ts";
import { joinNats } from "../../core/transport/nats/connection.ts";
import { respondOnNats } from "../../core/transport/nats/responder.ts";
import { DRAIN_MS, FAREWELL_MS, Site, STARTING, STOPPING } from "../../core/transport/site.ts";
import { serveNodeGrpc } from "./grpc.ts";
import type { Assignment, Holding } from "./holding.ts";
import { Member } from "./member.ts";
import { measureNode } from "./metrics.ts";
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
  loading: Promise<Holding>,
  url: string,
  { component, store, replica = 0 }: Assignment,
  options: HostingOptions,
): Promise<Omit<RunningNode, "failed"> & { member: Member }> {
  const name = `node ${component}${replica > 0 ? ` replica ${replica}` : ""}`;
  const site = new Site(name, options);
  site.hinder(STARTING);
  // It is alive, and says so, while it reads its files and waits for NATS.
  const http = options.http === undefined ? [] : [await serveHttp(options.http, site, OPERATIONS, (call) => call)];
  const [holding, nats] = await Promise.all([loading, joinNats(url, name, site)]);
  if (holding.replicas > 0 && store === undefined && !options.supervised)
    throw badInput(`${component} has replicas, so each of its nodes needs a --store`);
  const member = new Member(nats, thread, component, replica, holding);
  await member.requirePermission();
  await member.requireVacancy();

  const changes = new Admission("updates", 1, MOST_WAITING_CHANGES);
  const replicator = store !== undefined && replica === 0 ? new Replicator(member, site) : undefined;
  const adopt = (next: Holding): void => {
    member.holding = next;
    if (replicator) replicator.stored = next;
    site.hinder(NO_COPY, next.problem !== "");
    for (const file of next.strayFiles ?? [])
      site.log.warn({ file }, "a file differs from the store, which is what counts; `ontofed update` can apply it");
  };
  adopt(holding);
  await replicator?.start();
  const grpc = await serveNodeGrpc(options.listen, site, member, new Updater(member, site, changes, replicator));
  member.address = grpc.address.replace(/(?<=\/\/)(0\.0\.0\.0|\[::\])(?=:)/, () => publicHost(site));
  measureNode(site, member);
  if (replica > 0) takeCopies(member, changes, adopt);
  await member.join();
  site.hinder(STARTING, false);
  const addresses = [grpc, ...http].map(({ address }) => address);
  site.log.info({ addresses, version: holding.version }, "serving");
  return {
    member,
    addresses,
    reload: () => site.reload(() => changes.run(NEVER, async () => adopt(await thread.call("load")))),
    async drain(): Promise<void> {
      site.hinder(STOPPING);
      // An update's trial is a run on this node, so the updates end first.
      await Promise.race([changes.drain().then(() => member.drain()), delay(DRAIN_MS)]);
      await Promise.race([grpc.drain(), delay(FAREWELL_MS)]);
    },
  };
}

/** What owners are told to call, if the node listens on every interface. It must be a name that TLS will accept. */
function publicHost({ gate: { credentials } }: Site): string {
  if (!credentials) return hostname();
  const host = hostsIn(credentials.certificate).find((name) => !name.includes("*")) ?? "localhost";
  return host.includes(":") ? `[${host}]` : host;
}

function takeCopies(member: Member, changes: Admission, adopt: (holding: Holding) => void): void {
  respondOnNats(member.greeter.nats, {
    line: member.line("copy"),
    slot: member.slot,
    greet: () => member.greeting(""),
    handler: (message) =>
      changes.run(NEVER, async () => {
        const { holding, held } = await member.thread.call("receive", message);
        adopt(holding);
        return Buffer.from(held.join(" "));
      }),
  });
}
