import type { ChildProcess } from "node:child_process";
import { setTimeout as delay } from "node:timers/promises";
import { firstLineOf } from "../../core/transport/failures.ts";

const KILL_AFTER_MS = 2000;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 10_000;

export interface Child {
  /** Says how the process ended, in words. */
  readonly ended: Promise<string>;
  /** Rejects if the process cannot start. */
  readonly ready: Promise<unknown>;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

export function supervise(child: ChildProcess): Omit<Child, "ready"> {
  const ended = new Promise<string>((resolve) => {
    child.on("error", (error) => resolve(error.message));
    child.on("exit", (status, signal) => resolve(signal ? `signal ${signal}` : `exit status ${status}`));
  });
  return {
    ended,
    async stop(signal = "SIGTERM"): Promise<void> {
      child.kill(signal);
      const timer = setTimeout(() => child.kill("SIGKILL"), KILL_AFTER_MS);
      await ended;
      clearTimeout(timer);
    },
  };
}

/** A child that, once it has started well, is started again whenever it ends: at once, and then ever more slowly. */
export class Kept<Process extends Child> {
  child: Process;
  private stopped = false;

  /** Without `onEnd`, a child that ends stays dead. */
  constructor(start: (isRestart: boolean) => Process, onEnd?: (how: string) => void) {
    this.child = start(false);
    this.child.ready.then(
      () => onEnd && this.keep(start, onEnd),
      () => undefined,
    );
  }

  stop(): Promise<void> {
    this.stopped = true;
    return this.child.stop();
  }

  private async keep(start: (isRestart: boolean) => Process, onEnd: (how: string) => void): Promise<void> {
    for (let pause = FIRST_PAUSE_MS; ; ) {
      const failure = await this.child.ready.then(() => undefined, firstLineOf);
      if (failure !== undefined) await this.child.stop();
      const how = failure ?? (await this.child.ended);
      pause = failure === undefined ? FIRST_PAUSE_MS : Math.min(2 * pause, LONGEST_PAUSE_MS);
      await delay(pause, undefined, { ref: false });
      if (this.stopped) return;
      onEnd(how);
      this.child = start(true);
    }
  }
}
