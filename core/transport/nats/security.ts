// How a process proves itself to NATS, and whom it takes for NATS. Both are looked up at every reconnection, so that
// renewed credentials need no restart.
import { checkServerIdentity, type PeerCertificate, rootCertificates } from "node:tls";
import {
  type Authenticator,
  type ConnectionOptions,
  credsAuthenticator,
  nkeyAuthenticator,
  tokenAuthenticator,
  usernamePasswordAuthenticator,
} from "@nats-io/transport-node";
import { badInput } from "../../errors.ts";
import { isRegularFile, readSource } from "../../formats/files.ts";
import { bareHost, isLoopback } from "../addresses.ts";
import type { ServerCredentials } from "../credentials.ts";
import type { NatsServers } from "./servers.ts";

export interface NatsAccess {
  /** What `ontofed credentials` gave the process. */
  identity?(): Pick<ServerCredentials, "authority" | "natsSeed"> | undefined;
  /** A `.creds` file, with a user's JWT and seed. */
  readonly natsCreds?: string;
  /** A file of the certificates that may vouch for the servers. */
  readonly natsCa?: string;
  readonly insecure?: boolean;
}

/** Credentials bring TLS with them, except on the way to somebody else's server that is local or said to be safe. */
export function securityOf(servers: NatsServers, access: NatsAccess): Pick<ConnectionOptions, "tls" | "authenticator"> {
  const { addresses, needsTls, login } = servers;
  const { identity, natsCreds, natsCa, insecure } = access;
  if (login && natsCreds !== undefined) throw badInput("give NATS either a login in --nats or --nats-creds, not both");
  const isGuest = login !== undefined || natsCreds !== undefined;
  const isExempt = isGuest && (insecure || addresses.every(isLoopback));
  const usesTls = needsTls || natsCa !== undefined || (identity?.() !== undefined && !isExempt);
  const named = natsCa === undefined ? undefined : rereading(natsCa, requireCertificates);
  const tls = {
    get ca(): string | undefined {
      const own = identity?.()?.authority;
      return named?.() ?? (own && (needsTls || isGuest) ? [own, ...usualAuthorities()].join("\n") : own);
    },
    // Left to itself, the client checks a server that it knows by IP address against the name "localhost".
    checkServerIdentity(_: string, certificate: PeerCertificate): Error | undefined {
      const problems = addresses.map((address) => checkServerIdentity(bareHost(address), certificate));
      return problems.includes(undefined) ? undefined : problems[0];
    },
  };
  return { ...(usesTls && { tls }), authenticator: authenticatorOf(servers, access) };
}

function authenticatorOf({ login }: NatsServers, { natsCreds, identity }: NatsAccess): Authenticator | undefined {
  if (login)
    return "token" in login
      ? tokenAuthenticator(login.token)
      : usernamePasswordAuthenticator(login.user, login.password);
  if (natsCreds !== undefined) return credsAuthenticator(rereading(natsCreds, requireCreds));
  return identity?.() && nkeyAuthenticator(() => Buffer.from(identity()?.natsSeed ?? ""));
}

/** Those that Node would trust if it were given none. */
function usualAuthorities(): string[] {
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  return [...rootCertificates, ...(extra && isRegularFile(extra) ? [readSource(extra).text] : [])];
}

/** The file must be right at first. If it is being replaced when it is needed again, what it held before is used. */
function rereading<T>(file: string, check: (text: string, file: string) => T): () => T {
  let latest = check(readSource(file).text, file);
  return () => {
    try {
      latest = check(readSource(file).text, file);
    } catch {
      // The next attempt reads it again.
    }
    return latest;
  };
}

function requireCertificates(text: string, file: string): string {
  if (/-----BEGIN CERTIFICATE-----.*-----END CERTIFICATE-----/s.test(text)) return text;
  throw badInput(`${file} holds no certificate in PEM`);
}

function requireCreds(text: string, file: string): Uint8Array {
  // The client's parser wants bare Unix line ends, and one after the last line.
  const bytes = Buffer.from(
    `${text
      .split("\n")
      .map((line) => line.trim())
      .join("\n")}\n`,
  );
  try {
    credsAuthenticator(bytes)("a challenge");
    return bytes;
  } catch {
    throw badInput(`${file} is not a NATS .creds file, with a user's JWT and then their seed`);
  }
}
