import { spawn } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { badInput, noAnswer } from "../../core/errors.ts";
import { type Child, supervise } from "./processes.ts";

/**
 * The shell becomes the server, and leaves behind a watcher that kills it when standard input closes.
 * That happens however this process ends, even by SIGKILL.
 */
const TIED_TO_PARENT = 'exec 3<&0; (read _ <&3; kill -9 $$) >/dev/null 2>&1 & exec "$0" "$@" 3<&-';

export interface NatsServer extends Child {
  /** Resolves to its `nats://` address once it accepts connections. */
  readonly ready: Promise<string>;
  /** Has it read its configuration again. */
  reload(): void;
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findNatsServer(environment = process.env): string | undefined {
  const named = environment.NATS_SERVER;
  if (named && !isProgram(named)) throw badInput(`NATS_SERVER is "${named}", which is not the path of a program`);
  if (named) return resolve(named);
  const folders = [...(environment.PATH ?? "").split(delimiter).filter(Boolean), "/usr/sbin"];
  return folders.map((folder) => resolve(join(folder, "nats-server"))).find(isProgram);
}

/** Starts a server on a free loopback port, unless `args` say otherwise. */
export function startNatsServer(args: readonly string[] = [], cwd?: string): NatsServer {
  const program = findNatsServer();
  if (!program) {
    throw badInput(
      "no nats-server was found in NATS_SERVER, PATH or /usr/sbin. Install one with " +
        "`apt-get install nats-server` or `brew install nats-server`, or set NATS_SERVER to its path",
    );
  }
  const shell = ["-c", TIED_TO_PARENT, program, "-a", "127.0.0.1", "-p", "-1", ...args];
  // Detached, so that a terminal's Ctrl-C does not take it from under the questions that are draining.
  const server = spawn("/bin/sh", shell, { cwd, detached: true, stdio: ["pipe", "ignore", "pipe"] });
  const child = supervise(server);
  const ready = new Promise<string>((resolve, reject) => {
    let log = "";
    const read = (text: string): void => {
      log += text;
      const address = /client connections on (\S+)\s/.exec(log)?.[1];
      if (!address) return;
      server.stderr.off("data", read).resume();
      resolve(`nats://${address}`);
    };
    server.stderr.setEncoding("utf8").on("data", read);
    void child.ended.then((how) => reject(noAnswer(`${program} ended with ${how}: ${log.trim().split("\n").at(-1)}`)));
  });
  return { ...child, ready, reload: () => void server.kill("SIGHUP") };
}
