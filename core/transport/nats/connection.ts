import { connect, errors, type Msg, type NatsConnection } from "@nats-io/transport-node";
import { badInput, noAnswer, type OntofedError } from "../../errors.ts";
import { formatAddress } from "../addresses.ts";
import { firstLineOf } from "../failures.ts";
import { type NatsAccess, securityOf } from "./security.ts";
import { parseNatsServers } from "./servers.ts";

const NO_RESPONDERS = 503;
/** Room for the fields around a part's data. */
const ENVELOPE_BYTES = 256;
/** A part must cross a slow link well within the time that a silent node is given. */
const LARGEST_PART_BYTES = 1 << 20;
const SMALLEST_PART_BYTES = 64;
export const RETRY_MS = 250;

/** What the client knows of a connection and does not tell. */
interface Condition {
  isCutOff: boolean;
  /** That of the last server, since a connection has none while it looks for the next. */
  largestPayload: number;
  /** Why the connection was given up. */
  refusal?: string;
}

const conditions = new WeakMap<NatsConnection, Condition>();

/** Connects to one of the servers in `url`, and from then on reconnects until its credentials are refused. */
export async function connectNats(url: string, name: string, access: NatsAccess = {}): Promise<NatsConnection> {
  const parsed = parseNatsServers(url);
  const servers = parsed.addresses.map(formatAddress);
  const security = securityOf(parsed, access);
  const nats = await connect({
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
    // The client would also give up after two handshakes that were merely slow.
    ignoreAuthErrorAbort: true,
    ...security,
  }).catch((error: unknown) => Promise.reject(explain(error, servers.join(", "))));
  void follow(nats, servers.length);
  return nats;
}

async function follow(nats: NatsConnection, servers: number): Promise<void> {
  const condition: Condition = { isCutOff: false, largestPayload: nats.info?.max_payload ?? LARGEST_PART_BYTES };
  conditions.set(nats, condition);
  let refusals = 0;
  for await (const status of nats.status()) {
    if (status.type === "disconnect") condition.isCutOff = true;
    if (status.type === "reconnect") {
      [condition.isCutOff, refusals] = [false, 0];
      condition.largestPayload = nats.info?.max_payload ?? condition.largestPayload;
    }
    // The servers of a cluster take up new keys one after another, so each is asked more than once.
    if (status.type === "error" && isRefusal(status.error) && ++refusals > 2 * servers) {
      condition.refusal = `it no longer accepts these credentials (${status.error.message})`;
      void nats.close();
    }
  }
}

function isRefusal(error: unknown): boolean {
  if (error instanceof errors.UserAuthenticationExpiredError) return true;
  return error instanceof errors.AuthorizationError && !/timeout/i.test(error.message);
}

/** Waiting helps only with a server that cannot be reached, or was too busy. */
function explain(error: unknown, servers: string): OntofedError {
  const reason = firstLineOf(error);
  if (isRefusal(error)) return badInput(`the NATS server at ${servers} refuses these credentials, or the lack of any`);
  if (/does not support 'tls'/.test(reason))
    return badInput(`the NATS server at ${servers} has no TLS, which tls://, --nats-ca and --credentials all need`);
  if (/certificate|prefix|checksum/i.test(reason))
    return badInput(
      `the NATS server at ${servers} does not go with --credentials or --nats-ca, or their lack: ${reason}`,
    );
  return noAnswer(`cannot reach the NATS server at ${servers}: ${reason}`, error);
}

/** While it is, the silence of another process says nothing about that process. */
export function isCutOff(nats: NatsConnection): boolean {
  return nats.isClosed() || (conditions.get(nats)?.isCutOff ?? false);
}

/** Resolves when the connection has ended for good, with an error that names the process. */
export async function endOf(nats: NatsConnection, process: string): Promise<OntofedError> {
  const error = await nats.closed();
  return noAnswer(`${process} was cut off from NATS: ${conditions.get(nats)?.refusal ?? error?.message}`);
}

/** The server's own reply to a message that no subscriber got. */
export function nobodyListens(message: Msg): boolean {
  return message.data.length === 0 && message.headers?.code === NO_RESPONDERS;
}

export function partSize(nats: NatsConnection): number {
  const payload = nats.info?.max_payload ?? conditions.get(nats)?.largestPayload ?? LARGEST_PART_BYTES;
  return Math.max(Math.min(payload, LARGEST_PART_BYTES) - ENVELOPE_BYTES, SMALLEST_PART_BYTES);
}

/** Whoever may publish to a subject can send anything; what is garbled is ignored. */
export function decode<T>(type: { decode(bytes: Uint8Array): T }, { data }: Msg): T | undefined {
  try {
    return type.decode(data);
  } catch {
    return undefined;
  }
}
