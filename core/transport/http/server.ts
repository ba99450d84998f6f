import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { createServer as createTlsServer, Server as TlsServer } from "node:https";
import type { AddressInfo } from "node:net";
import { badInput, type ErrorCode } from "../../errors.ts";
import { bareHost, formatAddress, isLoopback, parseAddress } from "../addresses.ts";
import { errorCodeOf, firstLineOf, toOntofedError } from "../failures.ts";
import { outcomeOf, Refusal, type RefusalReason } from "../refusal.ts";
import type { ServerContext } from "../server-context.ts";
import { allowOrigin, requireLocalHost, requireOwnOrigin } from "./browsers.ts";
import { type HttpCall, HttpError, PLAIN_TEXT, type Route } from "./route.ts";

const MOST_CONNECTIONS = 1024;
const RECEIVING_MS = 30_000;
const SILENCE_MS = 60_000;

const STATUS_OF: Record<ErrorCode | RefusalReason, number> = {
  "bad-input": 400,
  unauthenticated: 401,
  forbidden: 403,
  inconsistent: 409,
  stale: 409,
  "too-large": 413,
  busy: 429,
  "no-answer": 503,
};

const HEADERS_OF: Record<number, Record<string, string>> = {
  401: { "WWW-Authenticate": 'Basic realm="ontofed", charset="UTF-8"' },
  429: { "Retry-After": "1" },
};

export interface HttpServer {
  /** `http://HOST:PORT`, or `https://` with credentials. */
  readonly address: string;
  /** Takes no new connections, and resolves when the responses in progress have been sent. */
  drain(): Promise<void>;
}

/** `extend` adds what the routes need beyond the request. */
export async function serveHttp<Call extends HttpCall>(
  listen: string,
  site: ServerContext,
  routes: readonly Route<Call>[],
  extend: (call: HttpCall) => Call,
  origins: readonly string[] = [],
): Promise<HttpServer> {
  const wanted = parseAddress(listen, "http");
  const { credentials } = site.gate;
  const respond = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    response.setHeader("X-Content-Type-Options", "nosniff").setHeader("Cache-Control", "no-store");
    const controller = new AbortController();
    response.on("close", () => {
      if (!response.writableFinished) controller.abort();
      if (!server.listening) server.closeIdleConnections();
    });
    try {
      if (isLoopback(wanted) && !credentials) requireLocalHost(request);
      const [, path, search] = /^([^?]*)\??(.*)$/s.exec(request.url ?? "") ?? [];
      const isOpen = routes.some((each) => each.isCrossOrigin && each.path === path);
      if (!(isOpen && allowOrigin(request, response, origins))) requireOwnOrigin(request);
      else if (request.method === "OPTIONS") return void response.writeHead(204).end();
      const route = findRoute(routes, path, request.method);
      const caller = site.gate.admit(request.headers.authorization, route.needs);
      const body = (): Promise<Buffer> => readBody(request, site.largestRequest);
      const { signal } = controller;
      await route.handle(
        extend({ request, response, path, search: new URLSearchParams(search), caller, signal, site, body }),
      );
    } catch (error) {
      fail(response, error);
    } finally {
      response.setTimeout(SILENCE_MS, () => response.destroy());
    }
  };
  const timeouts = { requestTimeout: RECEIVING_MS, headersTimeout: RECEIVING_MS };
  const server = credentials
    ? createTlsServer({ ...timeouts, cert: credentials.certificate, key: credentials.key }, respond)
    : createServer(timeouts, respond);
  if (server instanceof TlsServer)
    site.gate.onChange(({ certificate, key }) => server.setSecureContext({ cert: certificate, key }));
  server.maxConnections = MOST_CONNECTIONS;
  await once(server.listen(wanted.port, bareHost(wanted)), "listening").catch((error: unknown) => {
    const cause = errorCodeOf(error) === "EADDRINUSE" ? "the port is in use" : firstLineOf(error);
    throw badInput(`cannot listen on ${listen}: ${cause}; choose another address with --http`);
  });
  const { port } = server.address() as AddressInfo;
  return {
    address: `${credentials ? "https" : "http"}://${formatAddress({ ...wanted, port })}`,
    drain: () => new Promise((resolve) => server.close(() => resolve())),
  };
}

function findRoute<Call extends HttpCall>(routes: readonly Route<Call>[], path: string, method = ""): Route<Call> {
  const route = routes.find((each) =>
    each.path.endsWith("*") ? path.startsWith(each.path.slice(0, -1)) : path === each.path,
  );
  if (!route) throw new HttpError(404, `there is nothing here; try ${routes.map((each) => each.path).join(", ")}`);
  if (route.methods.some((each) => each === (method === "HEAD" ? "GET" : method))) return route;
  throw new HttpError(405, `use ${route.methods.join(" or ")}`, { Allow: route.methods.join(", ") });
}

/** What follows a refusal is still read and dropped, so that the client hears it. */
function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const refuse = (): void => reject(new Refusal("too-large", `a request can have at most ${limit} bytes`));
    if (Number(request.headers["content-length"]) > limit) return refuse();
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > limit) refuse();
      else chunks.push(chunk);
    });
    request.on("end", () => resolve(Buffer.concat(chunks))).on("error", reject);
  });
}

function fail(response: ServerResponse, error: unknown): void {
  if (response.headersSent) {
    response.destroy();
    return;
  }
  const { status, headers, message } = error instanceof HttpError ? error : toHttpError(error);
  response.writeHead(status, { ...PLAIN_TEXT, ...headers }).end(`${message}\n`);
}

function toHttpError(error: unknown): HttpError {
  const { code, message } = toOntofedError(error);
  const status = STATUS_OF[outcomeOf(error)];
  return new HttpError(status, code === "no-answer" ? `no answer: ${message}` : message, HEADERS_OF[status]);
}
