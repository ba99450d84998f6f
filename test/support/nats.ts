import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { onTestFinished } from "vitest";
import { startNatsServer } from "../../deploy/local/nats-server.ts";

/** A real server for the length of the current test. */
export async function natsServer(args: string[] = [], cwd?: string) {
  const server = startNatsServer(args, cwd);
  onTestFinished(() => server.stop());
  return { ...server, url: await server.ready };
}

/**
 * Different free loopback ports, for servers that must be named before they start. They lie below those that the
 * system hands out itself, so that no connection takes one meanwhile.
 */
export async function freePorts(count: number) {
  const ports = new Set<number>();
  while (ports.size < count) {
    const port = randomInt(12_000, 32_000);
    const server = createServer().listen(port, "127.0.0.1");
    if (await once(server, "listening").catch(() => undefined)) ports.add(port);
    await once(server.close(), "close");
  }
  return [...ports];
}

/** The arguments of each server of a cluster. */
export async function clusterArguments(size: number, more: string[] = ["--cluster_name", "test"]) {
  const ports = await freePorts(2 * size);
  const routes = ports.slice(size).map((port) => `nats://127.0.0.1:${port}`);
  return routes.map((route, at) => ["-p", `${ports[at]}`, "--cluster", route, "--routes", routes.join(","), ...more]);
}
