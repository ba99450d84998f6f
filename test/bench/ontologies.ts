import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/project.ts";
import { type Figures, inTurns, koncludeRunner, ontofedRunner } from "./compare.ts";
import { generatedWorkloads } from "./generated.ts";
import { ENVIRONMENT, geometricMean, type Measurement } from "./measure.ts";
import { cell, printHeader, printRow, ratio, ratioCell } from "./report.ts";
import { HAVE_CASES, LARGER, ontologyWorkloads, ownWorkloads, type Settings, type Workload } from "./workloads.ts";

interface Comparison {
  readonly workload: Workload;
  readonly ontofed: Figures;
  readonly konclude: Figures;
  readonly release: Figures | undefined;
}

const LARGEST = 5;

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

export async function benchmarkOntologies({ runs, only, scratch, files, release: cli }: Settings): Promise<void> {
  const standard = (): Workload[] => (HAVE_CASES ? ontologyWorkloads(scratch, only) : generatedWorkloads(scratch));
  const workloads = files.length > 0 ? ownWorkloads(files) : standard();
  const phases = ["start-up", "reading", "compiling", "reasoning"];
  printHeader(
    "Beside Konclude",
    "Work",
    "ms",
    "Konclude",
    "Ratio",
    "MB",
    "Konclude",
    "Ratio",
    ...(cli ? ["Release ms", "Ratio"] : []),
    ...phases,
  );
  const comparisons: Comparison[] = [];
  for (const workload of workloads.filter(({ name, source, flat }) => name.includes(only) && source === flat)) {
    const [ontofed, konclude, release] = await inTurns(
      [
        ontofedRunner(workload, scratch),
        koncludeRunner(workload, scratch),
        ...(cli ? [ontofedRunner(workload, scratch, { cli })] : []),
      ],
      runs,
    );
    const cells = (["milliseconds", "megabytes"] as const).flatMap((of) => [
      cell(ontofed, of),
      cell(konclude, of),
      ratioCell(ontofed, konclude, of),
    ]);
    const name = `${workload.command} ${workload.name}${workload.expected ? "" : " (not checked)"}`;
    if (cli) cells.push(cell(release), ratioCell(ontofed, release));
    printRow(name, ...cells, typeof ontofed === "string" || workload.isInconsistent ? "" : phasesOf(workload));
    comparisons.push({ workload, ontofed, konclude, release });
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
  const larger = finished.filter(({ workload }) => LARGER.has(workload.name));
  for (const [group, name] of [
    [finished, "in all"],
    [larger, "larger"],
    [finished.filter((each) => !larger.includes(each)), "smaller"],
  ] as const) {
    if (group.length === 0) continue;
    const mean = geometricMean(group.map(({ ontofed }) => (ontofed as Measurement).milliseconds));
    const means = (["konclude", "release"] as const).flatMap((side) => {
      const ratios = group.flatMap((each) => (each[side] && ratio(each.ontofed, each[side])) || []);
      const name = side === "release" ? "the release" : "Konclude";
      const count = ratios.length < group.length ? ` (on ${ratios.length})` : "";
      return ratios.length > 0 ? `${geometricMean(ratios).toFixed(2)} of ${name}${count}` : [];
    });
    console.log(`  ${group.length} ${name}: geometric mean ${mean.toFixed(0)} ms, ${means.join(", ")}`);
  }
}
