import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";

const LIMIT_SECONDS = 120;
/** GNU time, which reports the peak memory of a process. */
export const TIME = "/usr/bin/time";

/** Node parses extra certificates before it runs any program. That is a cost of the site, not of the reasoner. */
export const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export interface Measurement {
  readonly milliseconds: number;
  readonly megabytes: number;
}

/** Runs a whole process with its standard output in a file. Throws if it fails or is too slow. */
export function measure(
  command: readonly string[],
  outputFile: string,
  expectedStatus = 0,
  limitSeconds = LIMIT_SECONDS,
): Measurement {
  const memoryFile = `${outputFile}.memory`;
  const output = openSync(outputFile, "w");
  const args = ["-f", "%M", "-o", memoryFile, "timeout", "-s", "KILL", String(limitSeconds), ...command];
  const start = performance.now();
  const { status, stderr } = spawnSync(TIME, args, {
    env: ENVIRONMENT,
    stdio: ["ignore", output, "pipe"],
    encoding: "utf8",
  });
  const milliseconds = performance.now() - start;
  closeSync(output);
  if (milliseconds >= limitSeconds * 1000) throw new Error(`over ${limitSeconds} s`);
  if (status !== expectedStatus) throw new Error(`exit ${status}: ${stderr.trim().split("\n").at(-1)?.slice(0, 80)}`);
  return { milliseconds, megabytes: Number(readFileSync(memoryFile, "utf8").trim().split("\n").at(-1)) / 1024 };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
