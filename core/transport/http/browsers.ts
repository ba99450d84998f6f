// A browser calls a server on behalf of whatever page it shows, and adds the password that it was given.
import type { IncomingMessage, ServerResponse } from "node:http";
import { isLoopback } from "../addresses.ts";
import { HttpError } from "./route.ts";

/** Otherwise any web page could read the answers, by pointing a name of its own at this machine. */
export function requireLocalHost({ headers }: IncomingMessage): void {
  const host = (headers.host ?? "localhost").replace(/:\d+$/, "").toLowerCase();
  if (!isLoopback({ host, port: 0 })) throw new HttpError(403, "this server answers only under a loopback name");
}

/** Another site may link here, but not send requests of its own. */
export function requireOwnOrigin({ headers, method }: IncomingMessage): void {
  const { origin, host = "", "sec-fetch-site": site, "sec-fetch-dest": destination } = headers;
  const isOwn =
    site === undefined
      ? origin === undefined || origin.replace(/^https?:\/\//, "").toLowerCase() === host.toLowerCase()
      : site === "same-origin" || site === "none" || (method === "GET" && destination === "document");
  if (!isOwn) throw new HttpError(403, "this server takes no requests from the pages of other sites");
}

/** Says whether the request is from an allowed site, and if so lets its page read the response. It must bring its own token. */
export function allowOrigin(
  { headers: { origin } }: IncomingMessage,
  response: ServerResponse,
  allowed: readonly string[],
): boolean {
  if (origin === undefined || !(allowed.includes(origin) || allowed.includes("*"))) return false;
  response
    .setHeader("Access-Control-Allow-Origin", origin)
    .setHeader("Access-Control-Allow-Methods", "GET, POST")
    .setHeader("Access-Control-Allow-Headers", "Accept, Authorization, Content-Type")
    .setHeader("Access-Control-Expose-Headers", "Ontofed-Run, Ontofed-Versions, Ontofed-Warning, Retry-After")
    .setHeader("Access-Control-Max-Age", "600");
  return true;
}
