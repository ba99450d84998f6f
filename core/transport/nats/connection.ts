import { setTimeout as delay } from "node:timers/promises";
import { checkServerIdentity, type PeerCertificate } from "node:tls";
import {
  type ConnectionOptions,
  connect,
  errors,
  type Msg,
  type NatsConnection,
  nkeyAuthenticator,
} from "@nats-io/transport-node";
import { badInput, noAnswer, type OntofedError } from "../../errors.ts";
import { type Address, bareHost, formatAddress, parseNatsServers } from "../addresses.ts";
import type { ServerCredentials } from "../credentials.ts";
import { firstLineOf } from "../failures.ts";
import type { ServerContext } from "../server-context.ts";

const NO_RESPONDERS = 503;
/** Room for the fields around a part's data. */
const ENVELOPE_BYTES = 256;
/** A part must cross a slow link well within the time that a silent node is given. */
const LARGEST_PART_BYTES = 1 << 20;
const RETRY_MS = 250;
const CUT_OFF = "it is not connected to NATS";

type Identity = Pick<ServerCredentials, "authority" | "natsSeed">;

/** Connects to one of the servers in `url`, and from then on reconnects for ever. Credentials bring TLS with them. */
export async function connectNats(url: string, name: string, identity?: Identity): Promise<NatsConnection> {
  const addresses = parseNatsServers(url);
  const servers = addresses.map(formatAddress);
  try {
    return await connect({
      servers,
      name,
      timeout: 10_000,
      maxReconnectAttempts: -1,
      reconnectTimeWait: RETRY_MS,
      reconnectJitterTLS: RETRY_MS,
      // A connection that a broken network has left half open is given up within 15 s.
      pingInterval: 5000,
      // Only the addresses that the operator gave have been checked.
      ignoreClusterUpdates: true,
      ...(identity && secure(addresses, identity)),
    });
  } catch (error) {
    throw explain(error, servers.join(", "));
  }
}

/** For a server: waits for NATS to start, and keeps the site's readiness and log true to the connection. */
export async function joinNats(url: string, name: string, site: ServerContext): Promise<NatsConnection> {
  for (let attempt = 0; ; attempt++) {
    try {
      const nats = await connectNats(url, name, site.gate.credentials);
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
  for await (const status of nats.status()) {
    if (status.type === "disconnect" || status.type === "reconnect") {
      site.setUnready(CUT_OFF, status.type === "disconnect");
      site.log.warn({ nats: status.server }, status.type === "disconnect" ? "lost NATS" : "joined NATS again");
    }
    // A publication that the permissions deny shows nowhere else.
    if (status.type === "error") site.log.error({ reason: status.error.message }, "NATS refused something");
  }
}

function secure(addresses: readonly Address[], { authority, natsSeed }: Identity): Partial<ConnectionOptions> {
  // Left to itself, the client checks a server that it knows by IP address against the name "localhost".
  const check = (_: string, certificate: PeerCertificate): Error | undefined => {
    const problems = addresses.map((address) => checkServerIdentity(bareHost(address), certificate));
    return problems.includes(undefined) ? undefined : problems[0];
  };
  const tls = { ca: authority, checkServerIdentity: check };
  return { tls, authenticator: nkeyAuthenticator(Buffer.from(natsSeed)) };
}

/** Waiting helps only with a server that cannot be reached. */
function explain(error: unknown, servers: string): OntofedError {
  const reason = firstLineOf(error);
  if (error instanceof errors.AuthorizationError)
    return badInput(`the NATS server at ${servers} refuses these credentials, or the lack of any`);
  if (/certificate|does not support 'tls'|prefix|checksum/i.test(reason))
    return badInput(`the NATS server at ${servers} does not go with these credentials, or the lack of any: ${reason}`);
  return noAnswer(`cannot reach the NATS server at ${servers}: ${reason}`, error);
}

/** The server's own reply to a message that no subscriber got. */
export function nobodyListens(message: Msg): boolean {
  return message.data.length === 0 && message.headers?.code === NO_RESPONDERS;
}

export function partSize(nats: NatsConnection): number {
  return Math.min(nats.info?.max_payload ?? LARGEST_PART_BYTES, LARGEST_PART_BYTES) - ENVELOPE_BYTES;
}

/** Whoever may publish to a subject can send anything; what is garbled is ignored. */
export function decode<T>(type: { decode(bytes: Uint8Array): T }, { data }: Msg): T | undefined {
  try {
    return type.decode(data);
  } catch {
    return undefined;
  }
}
