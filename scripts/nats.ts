import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { findNatsServer } from "../deploy/local/nats-server.ts";
import { ROOT } from "./project.ts";

/** The path of a NATS server for tests: the installed one, or else Debian's. */
export function ensureNatsServer(): string {
  return findNatsServer() ?? unpackDebianServer(join(ROOT, ".cache", "nats-server"));
}

/** Unpacking needs no root, and unlike installing it starts no system service. */
export function unpackDebianServer(folder: string): string {
  const program = join(folder, "usr", "sbin", "nats-server");
  if (existsSync(program)) return program;
  const lists = join(folder, "lists");
  mkdirSync(join(lists, "partial"), { recursive: true });
  const run = (command: string, ...args: string[]): void => {
    execFileSync(command, args, { cwd: folder, stdio: ["ignore", process.stderr, process.stderr] });
  };
  const apt = (...args: string[]): void =>
    run("apt-get", "-qq", "-o", `Dir::State::Lists=${lists}`, "-o", `Dir::Cache=${lists}`, ...args);
  try {
    apt("update");
    apt("download", "nats-server");
    for (const archive of readdirSync(folder).filter((name) => name.endsWith(".deb")))
      run("dpkg-deb", "-x", archive, ".");
  } catch (cause) {
    throw new Error("The tests need nats-server, and apt could not get it. Install it, or set NATS_SERVER.", { cause });
  } finally {
    rmSync(lists, { recursive: true });
  }
  return program;
}
