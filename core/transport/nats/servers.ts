// Reads `--nats`. Its text may hold a password, so no message here quotes it.
import { badInput } from "../../errors.ts";
import type { Address } from "../addresses.ts";

export type Login = { readonly token: string } | { readonly user: string; readonly password: string };

export interface NatsServers {
  readonly addresses: readonly Address[];
  /** One of them was written with `tls://`, which then holds for all. */
  readonly needsTls: boolean;
  readonly login?: Login;
}

const SERVER = /^(?:(nats|tls):\/\/)?(?:(.+)@)?(\[[\da-fA-F:.]+\]|[\w.-]+)(?::(\d{1,5}))?\/?$/s;
const USUAL_PORT = "4222";
const FORM =
  "write nats:// or tls://, then USER:PASSWORD@ or TOKEN@ if need be, and HOST:PORT. A comma in a secret is %2C.";

/** The servers of a NATS cluster, with commas between them. The first one's login is used for all. */
export function parseNatsServers(text: string): NatsServers {
  const servers = text.split(",").map((each, index, all) => {
    const [, scheme, login, host, port = scheme && USUAL_PORT] = SERVER.exec(each.trim()) ?? [];
    if (host && Number(port) <= 65535 && !login?.includes("://")) return { scheme, login, host, port: Number(port) };
    throw badInput(`${all.length > 1 ? `server ${index + 1} of ` : ""}--nats is not an address; ${FORM}`);
  });
  const [{ login }] = servers;
  if (servers.some((server) => server.login !== undefined && server.login !== login))
    throw badInput(
      "the servers of --nats differ in their logins; give one, with the first. A comma in a secret is %2C.",
    );
  return {
    addresses: servers.map(({ host, port }) => ({ host, port })),
    needsTls: servers.some(({ scheme }) => scheme === "tls"),
    login: login === undefined ? undefined : readLogin(login),
  };
}

function readLogin(text: string): Login {
  const [, user, password] = /^([^:]*)(?::(.*))?$/s.exec(text) ?? [];
  try {
    if (password === undefined) return { token: decodeURIComponent(user) };
    return { user: decodeURIComponent(user), password: decodeURIComponent(password) };
  } catch {
    throw badInput("the login in --nats has a % that starts no escape; write it as %25");
  }
}
