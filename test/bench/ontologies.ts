import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/project.ts";
import { type Figures, inTurns, koncludeRunner, ontofedRunner } from "./compare.ts";
import { generatedWorkloads } from "./generated.ts";
import { ENVIRONMENT, geometricMean, type Measurement } from "./measure.ts";
import { cell, printHeader, printRow, ratio, ratioCell } from "./report.ts";
import { HAVE_CASES, ontologyWorkloads, ownWorkloads, type Settings, type Workload } from "./workloads.ts";

interface Comparison {
  readonly workload: Workload;
  readonly ontofed: Figures;
  readonly konclude: Figures;
}

const LARGEST = 5;
/** Work is large if Konclude spends this much longer on it than on the quickest, which is nearly all start-up. */
const LARGE_MILLISECONDS = 200;

/** Notes when each stage of one more run begins. Writing the answer is not among them. */
const PHASES = `
  const [library, command, source] = process.argv.slice(1);
  const starts = {};
  const onProgress = ({ stage }) => { starts[stage] ??= process.uptime(); };
  require(library).open(source, { onProgress }).then(async (reasoner) => {
    await reasoner[command]({ all: true });
    const times = [0, starts.reading, starts.compiling, starts.saturating, process.uptime()];
    console.log(times.slice(1).map((time, at) => Math.round(1000 * (time - times[at]))).join(" | "));
  });`;

function phasesOf({ command, source }: Workload): string {
  const args = ["-e", PHASES, join(ROOT, "dist", "library.js"), command, source];
  return execFileSync(process.execPath, args, { env: ENVIRONMENT, encoding: "utf8" }).trim();
}

export async function benchmarkOntologies({ runs, only, scratch, files }: Settings): Promise<void> {
  const standard = (): Workload[] => (HAVE_CASES ? ontologyWorkloads(scratch, only) : generatedWorkloads(scratch));
  const workloads = files.length > 0 ? ownWorkloads(files) : standard();
  const phases = ["start-up", "reading", "compiling", "reasoning"];
  printHeader("Beside Konclude", "Work", "ms", "Konclude", "Ratio", "MB", "Konclude", "Ratio", ...phases);
  const comparisons: Comparison[] = [];
  for (const workload of workloads.filter(({ name, source, flat }) => name.includes(only) && source === flat)) {
    const [ontofed, konclude] = await inTurns(
      [ontofedRunner(workload, scratch), koncludeRunner(workload, scratch)],
      runs,
    );
    const cells = (["milliseconds", "megabytes"] as const).flatMap((of) => [
      cell(ontofed, of),
      cell(konclude, of),
      ratioCell(ontofed, konclude, of),
    ]);
    const name = `${workload.command} ${workload.name}${workload.expected ? "" : " (not checked)"}`;
    printRow(name, ...cells, typeof ontofed === "string" ? "" : phasesOf(workload));
    comparisons.push({ workload, ontofed, konclude });
  }
  console.log("");
  for (const command of ["classify", "realize"])
    summarise(
      command,
      comparisons.filter(({ workload }) => workload.command === command),
    );
}

function summarise(command: string, comparisons: readonly Comparison[]): void {
  const finished = comparisons.filter(({ ontofed, konclude }) => ratio(ontofed, konclude) !== undefined);
  if (finished.length === 0) return;
  const times = finished.map(({ ontofed, konclude }) => ratio(ontofed, konclude) as number);
  const sizeOf = ({ workload }: Comparison): number => statSync(workload.flat).size;
  const largest = finished.toSorted((one, other) => sizeOf(other) - sizeOf(one)).slice(0, LARGEST);
  const memory = Math.max(...largest.map(({ ontofed, konclude }) => ratio(ontofed, konclude, "megabytes") as number));
  console.log(
    `${command}: both finished ${finished.length} of ${comparisons.length}. Time ratios: geometric mean ` +
      `${geometricMean(times).toFixed(2)}, best ${Math.min(...times).toFixed(2)}, worst ${Math.max(...times).toFixed(2)}. ` +
      `Worst memory ratio on the ${largest.length} largest: ${memory.toFixed(2)}.`,
  );
  const timeOf = (figures: Figures): number => (figures as Measurement).milliseconds;
  const startUp = Math.min(...finished.map(({ konclude }) => timeOf(konclude)));
  for (const size of ["small", "large"]) {
    const group = finished.filter(
      ({ konclude }) => timeOf(konclude) - startUp >= LARGE_MILLISECONDS === (size === "large"),
    );
    if (group.length === 0) continue;
    const [ours, theirs] = (["ontofed", "konclude"] as const).map((side) =>
      geometricMean(group.map((each) => timeOf(each[side]))),
    );
    console.log(
      `  ${group.length} ${size}: ${ours.toFixed(0)} ms beside ${theirs.toFixed(0)} ms, ratio ${(ours / theirs).toFixed(2)}`,
    );
  }
}
