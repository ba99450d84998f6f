import { badInput } from "../errors.ts";

export interface Address {
  /** An IPv6 address keeps its brackets. */
  readonly host: string;
  readonly port: number;
}

export const ANY_LOOPBACK_PORT = "127.0.0.1:0";

/** Reads `HOST:PORT`, with or without the scheme before it. */
export function parseAddress(text: string, scheme: "grpc" | "http"): Address {
  const match = new RegExp(`^(?:${scheme}://)?(\\[[0-9a-fA-F:.]+\\]|[\\w.-]+):(\\d{1,5})/?$`).exec(text);
  if (!match || Number(match[2]) > 65535)
    throw badInput(`"${text.replace(/(^|\/\/)[^/].*@/s, "$1***@")}" is not an address; write ${scheme}://HOST:PORT`);
  return { host: match[1], port: Number(match[2]) };
}

export function bareHost({ host }: Address): string {
  return host.replace(/^\[|\]$/g, "");
}

export function formatAddress({ host, port }: Address): string {
  return `${host}:${port}`;
}

export function isLoopback({ host }: Address): boolean {
  return host === "localhost" || host === "[::1]" || /^127(\.\d{1,3}){3}$/.test(host);
}

export function requireLoopback(address: Address): void {
  if (isLoopback(address)) return;
  throw badInput(
    `${address.host} is not loopback: give --credentials, or --insecure to do without encryption and credentials`,
  );
}
