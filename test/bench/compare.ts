import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/project.ts";
import { type Measurement, measure, median } from "./measure.ts";
import type { Workload } from "./workloads.ts";

export const CLI = join(ROOT, "dist", "cli.js");

/** A program's medians, or why it has none. */
export type Figures = Measurement | string;

export type Runner = () => Measurement | Promise<Measurement>;

function canonical(tsv: string): string {
  return tsv.split(/\r?\n/).filter(Boolean).sort().join("\n");
}

interface Variant {
  readonly cli?: string;
  readonly flags?: readonly string[];
  /** The name of the answer's file in the scratch folder. */
  readonly output?: string;
}

export function ontofedRunner(
  { command, source, expected, isInconsistent }: Omit<Workload, "flat" | "name">,
  scratch: string,
  { cli = CLI, flags = [], output = "ontofed.tsv" }: Variant = {},
): Runner {
  const file = join(scratch, output);
  const right = expected && canonical(expected());
  const args = [process.execPath, cli, command, source, "--all", "--format", "tsv", ...flags];
  return () => {
    const figures = measure(args, file, isInconsistent ? 1 : 0);
    if (expected && canonical(readFileSync(file, "utf8")) !== right) throw new Error("WRONG ANSWER");
    return figures;
  };
}

export function koncludeRunner(
  { command, flat, isInconsistent }: Workload,
  scratch: string,
  limitSeconds?: number,
): Runner {
  const log = join(scratch, "konclude.log");
  const task = command === "classify" ? "classification" : "realization";
  return () => {
    const figures = measure(
      ["Konclude", task, "-w", "2", "-i", flat, "-o", join(scratch, "konclude.xml")],
      log,
      0,
      limitSeconds,
    );
    // It exits with 0 even when it could not parse the file. It also complains of declarations that change nothing.
    const errors = readFileSync(log, "utf8").match(/\{error\}.*/g) ?? [];
    if (errors.some((line) => !line.includes("'Declaration'") && !(isInconsistent && line.includes("step failed"))))
      throw new Error("it logged an error");
    return figures;
  };
}

/** The runners take turns, so that all meet the same load on the machine. One that fails is not run again. */
export async function inTurns(runners: readonly Runner[], runs: number): Promise<Figures[]> {
  const sides = runners.map((run) => ({ run, samples: [] as Measurement[], failure: "" }));
  for (let turn = 0; turn < runs; turn++) {
    for (const side of sides.filter(({ failure }) => !failure)) {
      try {
        side.samples.push(await side.run());
      } catch (error) {
        side.failure = (error as Error).message;
      }
    }
  }
  if (sides[0].failure) process.exitCode = 1;
  return sides.map(
    ({ samples, failure }): Figures =>
      failure || {
        milliseconds: median(samples.map((sample) => sample.milliseconds)),
        megabytes: median(samples.map((sample) => sample.megabytes)),
      },
  );
}
