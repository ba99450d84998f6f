// Checks `init` and `partition` against the case suites in ../shared, through the built command.
// Usage: tsx scripts/check-authoring.ts [--every N] [--only TEXT] [--cases FOLDER]
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import { ROOT, SHARED_CASES } from "./project.ts";

interface Case {
  readonly id: string;
  readonly args: readonly [command: string, source: string, ...rest: string[]];
  readonly exit: number;
  readonly lines?: string;
}

interface Job {
  readonly name: string;
  /** Throws if a check fails. */
  run(folder: string): string;
}

const LEAST_COMPONENTS: Readonly<Record<string, number>> = { "lubm-1/lubm-1.ofn": 3 };

const { values: flags } = parseArgs({
  options: {
    every: { type: "string", default: "1" },
    only: { type: "string", default: "" },
    cases: { type: "string", default: SHARED_CASES },
  },
});
const cases = resolve(flags.cases);
const every = Number(flags.every);

function ontofed(args: readonly string[], status = 0): string {
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const run = spawnSync(process.execPath, [join(ROOT, "dist/cli.js"), ...args, "--timeout", "300"], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    env,
  });
  if (run.status !== status) throw new Error(`${args[0]} exited with ${run.status ?? run.signal}: ${run.stderr}`);
  return run.stdout;
}

function casesBySource(suite: string): Map<string, Case[]> {
  const bySource = new Map<string, Case[]>();
  for (const line of readFileSync(join(cases, suite, "cases.jsonl"), "utf8")
    .trim()
    .split("\n")) {
    const each: Case = JSON.parse(line);
    // A sample leaves out realisation, which is the slow part and which `partition` compares by itself.
    const isAsked = each.args[0] !== "query" && (every === 1 || each.args[0] !== "realize");
    if (isAsked) bySource.set(each.args[1], [...(bySource.get(each.args[1]) ?? []), each]);
  }
  return bySource;
}

function rowsOf(text: string, columns: number): Set<string> {
  return new Set(
    text
      .split("\n")
      .filter(Boolean)
      .map((line) => line.split("\t", columns).join("\t")),
  );
}

/** Asks a case's question of the federation in the folder, and compares the first columns. */
function check(
  suite: string,
  { id, args: [command, ...rest], exit, lines }: Case,
  folder: string,
  columns: number,
): void {
  const found = rowsOf(ontofed([command, folder, ...rest], exit), columns);
  if (lines === undefined) return;
  const bytes = readFileSync(join(cases, suite, lines));
  const text = (lines.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
  const expected = rowsOf(text, columns);
  const wrong = [...found].find((row) => !expected.has(row)) ?? [...expected].find((row) => !found.has(row));
  if (wrong !== undefined) throw new Error(`${id}: ${found.has(wrong) ? "unexpected" : "missing"} line ${wrong}`);
}

function initJob([source, questions]: [string, Case[]]): Job {
  const home = join(cases, "real-federations", source);
  const files = readdirSync(home).filter((name) => /\.(owl|owx|ofn|ttl)$/.test(name) && name !== "flat.ofn");
  return {
    name: `init ${source}`,
    run(folder: string): string {
      const output = ontofed(["init", ...files.map((name) => join(home, name)), "--out", folder]);
      for (const each of questions) check("real-federations", each, folder, 3);
      return output.split("\n")[0].replace(/^.*: /, "");
    },
  };
}

function partitionJob([source, questions]: [string, Case[]]): Job {
  return {
    name: `partition ${source}`,
    run(folder: string): string {
      const start = performance.now();
      const report = JSON.parse(
        ontofed(["partition", join(cases, "ontologies", source), "--out", folder, "--format", "json"]),
      );
      const seconds = (performance.now() - start) / 1000;
      const sizes: number[] = report.components.map(({ classes }: { classes: number }) => classes);
      if (sizes.length < (LEAST_COMPONENTS[source] ?? 1)) throw new Error(`only ${sizes.length} components`);
      for (const each of questions) check("ontologies", each, folder, 2);
      return `${sizes.join(" + ")} classes and ${report.commonClasses.length} common, split in ${seconds.toFixed(1)} s`;
    },
  };
}

function main(): void {
  if (!(Number.isInteger(every) && every > 0)) throw new Error("--every takes a positive whole number");
  const isSampled = ([source]: [string, Case[]], index: number): boolean =>
    index % every === 0 || source in LEAST_COMPONENTS;
  const jobs = [
    ...[...casesBySource("real-federations")]
      .filter(([source]) => every === 1 || ["pizza", "university"].includes(source))
      .map(initJob),
    ...[...casesBySource("ontologies")].filter(isSampled).map(partitionJob),
  ].filter(({ name }) => name.includes(flags.only));
  let passed = 0;
  for (const { name, run } of jobs) {
    const folder = mkdtempSync(join(tmpdir(), "ontofed-authoring-"));
    try {
      console.log(`ok    ${name}: ${run(folder)}`);
      passed++;
    } catch (error) {
      console.log(`FAIL  ${name}: ${(error as Error).message}`);
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
  console.log(`${passed} of ${jobs.length} passed`);
  if (passed < jobs.length || jobs.length === 0) process.exitCode = 1;
}

if (existsSync(cases)) main();
else console.log(`Skipped: there is no ${cases}.`);
