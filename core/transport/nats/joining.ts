// A server's connection to NATS: it waits for one, and keeps the server's readiness and log true to it.
import { setTimeout as delay } from "node:timers/promises";
import { errors, type NatsConnection } from "@nats-io/transport-node";
import type { OntofedError } from "../../errors.ts";
import { firstLineOf } from "../failures.ts";
import type { ServerContext } from "../server-context.ts";
import { connectNats, isCutOff, RETRY_MS } from "./connection.ts";
import type { NatsAccess } from "./security.ts";
import { renewSubscriptions } from "./subscriptions.ts";

const CUT_OFF = "it is not connected to NATS";
const DENIED = "NATS denies it some of its subjects";
const ASK_AGAIN_MS = 1000;

export async function joinNats(
  url: string,
  name: string,
  site: ServerContext,
  flags: NatsAccess,
): Promise<NatsConnection> {
  const access = { ...flags, identity: () => site.gate.credentials };
  for (let attempt = 0; ; attempt++) {
    try {
      const nats = await connectNats(url, name, access);
      site.setUnready(CUT_OFF, false);
      void watch(nats, site);
      return nats;
    } catch (error) {
      if ((error as OntofedError).code !== "no-answer") throw error;
      site.setUnready(CUT_OFF);
      if (attempt === 0) site.log.warn({ reason: firstLineOf(error) }, "waiting for NATS");
      await delay(RETRY_MS);
    }
  }
}

async function watch(nats: NatsConnection, site: ServerContext): Promise<void> {
  const denials = new Denials(nats, site);
  for await (const status of nats.status()) {
    if (status.type === "disconnect" || status.type === "reconnect") {
      site.setUnready(CUT_OFF, status.type === "disconnect");
      site.log.warn({ nats: status.server }, status.type === "disconnect" ? "lost NATS" : "joined NATS again");
    }
    if (status.type !== "error") continue;
    // A denial shows nowhere else.
    const isNews = !(status.error instanceof errors.PermissionViolationError) || denials.note(status.error);
    if (isNews) site.log.error({ reason: status.error.message }, "NATS refused something");
  }
}

/** NATS says when it denies something, but not when it allows it again, so that has to be tried. */
class Denials {
  private readonly nats: NatsConnection;
  private readonly site: ServerContext;
  /** Subjects under which it may not publish. Nobody listens on them. */
  private readonly probes = new Set<string>();
  private count = 0;

  constructor(nats: NatsConnection, site: ServerContext) {
    this.nats = nats;
    this.site = site;
  }

  /** Says whether all was allowed until now. */
  note({ operation, subject }: InstanceType<typeof errors.PermissionViolationError>): boolean {
    if (operation === "publish" && subject) this.probes.add([...subject.split(".").slice(0, 4), "probe"].join("."));
    if (this.count++ > 0) return false;
    this.site.setUnready(DENIED);
    void this.recover();
    return true;
  }

  private async recover(): Promise<void> {
    const { nats, site } = this;
    do {
      await delay(ASK_AGAIN_MS);
      if (nats.isClosed()) return;
    } while (isCutOff(nats) || !(await this.isAllAllowed()));
    this.count = 0;
    this.probes.clear();
    site.setUnready(DENIED, false);
    site.log.warn("NATS allows its subjects again");
  }

  private async isAllAllowed(): Promise<boolean> {
    const { nats, count } = this;
    renewSubscriptions(nats);
    for (const subject of this.probes) nats.publish(subject);
    const isHeard = await nats.flush().then(
      () => true,
      () => false,
    );
    // The client reports a denial a turn after it hears of it.
    await delay(0);
    return isHeard && this.count === count;
  }
}
