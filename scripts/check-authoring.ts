// Checks `init` and `partition` against the case suites in ../shared, through the built command.
// Usage: tsx scripts/check-authoring.ts [--every N] [--only TEXT] [--cases FOLDER]
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import { loadManifest } from "../core/federation/manifest.ts";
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
  run(folder: string): string | Promise<string>;
}

const LEAST_COMPONENTS: Readonly<Record<string, number>> = { "lubm-1/lubm-1.ofn": 3 };

const MOST_INIT_SECONDS = 60;
/** Between them: imports, data in several hands, alignments, and a union that is inconsistent. */
const SAMPLED_NETWORKS = [
  "iof",
  "prov-bfo",
  "oaei-conference/as-published.yaml",
  "ssn-time-prov-geo/with-ice-core.yaml",
];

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
  { id, args: [command, _source, ...rest], exit, lines }: Case,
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

/** These files were written for separate domains, and the expected answers are those of such a federation. */
function initJob([source, questions]: [string, Case[]]): Job {
  const home = join(cases, "real-federations", source);
  const files = readdirSync(home).filter((name) => /\.(owl|owx|ofn|ttl)$/.test(name) && name !== "flat.ofn");
  return {
    name: `init ${source}`,
    run(folder: string): string {
      const output = ontofed(["init", ...files.map((name) => join(home, name)), "--separate", "--out", folder]);
      for (const each of questions) check("real-federations", each, folder, 3);
      return output.split("\n")[0].replace(/^.*: /, "");
    },
  };
}

/** The owners and files of a network's manifest, with no other flag, must give its answers. */
async function networkJob([source, questions]: [string, Case[]]): Promise<Job> {
  const { components } = await loadManifest(join(cases, "real-networks", source));
  const argumentsOf = (entries: typeof components): string[] =>
    entries.flatMap(({ name, files }) => files.map((file) => `${name}=${resolve(file)}`));
  return {
    name: `init ${source}`,
    async run(folder: string): Promise<string> {
      const start = performance.now();
      const output = ontofed(["init", ...argumentsOf(components), "--out", folder]).split("\n");
      const seconds = (performance.now() - start) / 1000;
      if (seconds >= MOST_INIT_SECONDS) throw new Error(`it took ${seconds.toFixed(1)} s`);
      const written = argumentsOf((await loadManifest(folder)).components);
      if (written.sort().join() !== argumentsOf(components).sort().join()) throw new Error("the owners have changed");
      for (const each of questions) check("real-networks", each, folder, 2);
      return `${output[0].replace(/^.*: /, "")} ${seconds.toFixed(1)} s. ${output[components.length + 1]}`;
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

async function main(): Promise<void> {
  if (!(Number.isInteger(every) && every > 0)) throw new Error("--every takes a positive whole number");
  const isSampled = ([source]: [string, Case[]], index: number): boolean =>
    index % every === 0 || source in LEAST_COMPONENTS;
  const networks = [...casesBySource("real-networks")].filter(
    ([source]) => every === 1 || SAMPLED_NETWORKS.includes(source),
  );
  const jobs = [
    ...(await Promise.all(networks.map(networkJob))),
    ...[...casesBySource("real-federations")]
      .filter(([source]) => every === 1 || ["pizza", "university"].includes(source))
      .map(initJob),
    ...[...casesBySource("ontologies")].filter(isSampled).map(partitionJob),
  ].filter(({ name }) => name.includes(flags.only));
  let passed = 0;
  for (const { name, run } of jobs) {
    const folder = mkdtempSync(join(tmpdir(), "ontofed-authoring-"));
    try {
      console.log(`ok    ${name}: ${await run(folder)}`);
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

if (existsSync(cases)) await main();
else console.log(`Skipped: there is no ${cases}.`);
