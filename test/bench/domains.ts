// Shared domains: published networks beside their union, and a million assertions in eight members.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parse, stringify } from "yaml";
import { SHARED_CASES } from "../../scripts/project.ts";
import { CLI, inTurns, ontofedRunner } from "./compare.ts";
import { ENVIRONMENT, geometricMean } from "./measure.ts";
import { cell, printHeader, printRow, ratio, ratioCell } from "./report.ts";
import { startServer } from "./servers.ts";
import type { Settings } from "./workloads.ts";

const NETWORKS = join(SHARED_CASES, "real-networks");
const MEMBERS = 8;
const range = (length: number) => Array.from({ length }, (_, index) => index);

/** The same files as one component, so that both sides read the same syntaxes. */
function writeUnion(folder: string, file: string) {
  const manifest = parse(readFileSync(join(folder, "federation.yaml"), "utf8"));
  const members: { domain: string; files: string[] }[] = Object.values(manifest.components);
  const files = members.flatMap((member) => member.files.map((name) => join(folder, name)));
  writeFileSync(file, stringify({ ...manifest, components: { [members[0].domain]: { files } } }));
  return file;
}

async function whileUp(source: string, task) {
  const server = await startServer("up", source);
  try {
    return await task(server);
  } finally {
    await server.stop();
  }
}

async function benchmarkNetworks({ runs, only, scratch }: Settings) {
  printHeader("Networks", "Classify", "Members", "Embedded ms", "Union", "Ratio", "First question over NATS", "Ratio");
  const ratios: (number | undefined)[][] = [];
  for (const name of readdirSync(NETWORKS).filter((each) => each.includes(only) && !each.includes("."))) {
    const source = join(NETWORKS, name);
    const answer = join(source, "classify.tsv.gz");
    const expected = existsSync(answer) ? () => gunzipSync(readFileSync(answer)).toString() : undefined;
    const runner = (each: string) => ontofedRunner({ command: "classify", source: each, expected }, scratch);
    const [embedded, union, hosted] = await inTurns(
      [
        runner(source),
        runner(writeUnion(source, join(scratch, `${name}.yaml`))),
        () => whileUp(source, ({ address }) => runner(address)()),
      ],
      runs,
    );
    const members = Object.keys(parse(readFileSync(join(source, "federation.yaml"), "utf8")).components).length;
    printRow(
      name,
      members,
      cell(embedded),
      cell(union),
      ratioCell(embedded, union),
      cell(hosted),
      ratioCell(hosted, embedded),
    );
    ratios.push([ratio(embedded, union), ratio(hosted, embedded)]);
  }
  const [embedded, hosted] = [0, 1].map((at) => geometricMean(ratios.map((pair) => pair[at] ?? Number.NaN)).toFixed(2));
  console.log(`\nGeometric means: embedded ${embedded} times the union, and over NATS ${hosted} times embedded.`);
}

/**
 * Each person has five assertions: a class, a keyed number, an age, a mother and a doctor. One in a hundred is also
 * known to the next member, which alone says that they are ill. Their doctors are the answer.
 */
function writeRecords(assertions: number, scratch: string) {
  const folder = join(scratch, `records-${assertions}`);
  const people = assertions / 5 / MEMBERS;
  const write = (name: string, axioms: readonly string[]) =>
    writeFileSync(join(folder, `${name}.ofn`), `Prefix(:=<urn:care#>) Ontology(\n${axioms.join("\n")}\n)\n`);
  mkdirSync(folder);
  write("vocabulary", [
    "SubClassOf(:Patient :Person) ObjectPropertyRange(:doctor :Doctor) FunctionalObjectProperty(:mother)",
    "HasKey(:Person () (:number)) SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf(:doctor) :Ill) :Busy)",
  ]);
  const busy: string[] = [];
  for (const member of range(MEMBERS)) {
    const person = (at: number, holder = member) => `:p${holder}_${at % people}`;
    const records = range(people).map(
      (at) =>
        `ClassAssertion(:Patient ${person(at)}) DataPropertyAssertion(:number ${person(at)} "${member}-${at}") ` +
        `DataPropertyAssertion(:age ${person(at)} "${at % 90}"^^xsd:integer) ` +
        `ObjectPropertyAssertion(:mother ${person(at)} ${person(at >> 1)}) ` +
        `ObjectPropertyAssertion(:doctor ${person(at)} ${person(at + 7)})`,
    );
    const other = (member + 1) % MEMBERS;
    const shared = range(people / 100).map((at) => 100 * at);
    write(`m${member}`, [
      ...records,
      ...shared.map((at) => `ClassAssertion(:Ill ${person(at, other)})`),
      ...shared.map((at) => `ObjectPropertyAssertion(:mother ${person(at, other)} ${person(at >> 1, other)})`),
    ]);
    busy.push(...shared.map((at) => `urn:care#${person(at + 7, other).slice(1)}`));
  }
  const components = range(MEMBERS).map((member) => [
    `m${member}`,
    { domain: "care", files: [...(member === 0 ? ["vocabulary.ofn"] : []), `m${member}.ofn`] },
  ]);
  writeFileSync(join(folder, "federation.yaml"), stringify({ components: Object.fromEntries(components) }));
  return { folder, busy: busy.sort().join("\n") };
}

/** The peak of each process that `up` started for a node, in megabytes. */
function peaksOfNodes(pid: number) {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim().split(" ");
  return children
    .filter((child) => readFileSync(`/proc/${child}/cmdline`, "utf8").includes("--supervised"))
    .map((child) => Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child}/status`, "utf8"))[1]) / 1024);
}

async function measureRecords(source: string, busy: string) {
  const start = performance.now();
  return whileUp(source, ({ address, pid }) => {
    const args = [CLI, "instances", address, "Busy", "--format", "tsv", "--stats"];
    const { stdout, stderr } = spawnSync(process.execPath, args, { env: ENVIRONMENT, encoding: "utf8" });
    if (stdout.trim().split("\n").sort().join("\n") !== busy) throw new Error(`WRONG ANSWER: ${stderr}`);
    return { seconds: (performance.now() - start) / 1000, megabytes: Math.max(...peaksOfNodes(pid)) };
  });
}

/** Embedded, so that joining and the first model count too. */
function roundsOf(source: string) {
  const args = [CLI, "instances", source, "Busy", "--stats"];
  return /^rounds\s+(\d+)/m.exec(spawnSync(process.execPath, args, { env: ENVIRONMENT, encoding: "utf8" }).stderr)[1];
}

async function benchmarkRecords({ scratch }: Settings) {
  printHeader(
    "Eight members over NATS",
    "Assertions",
    "Rounds",
    "s",
    "Largest node, MB",
    "Union: s",
    "MB",
    "Ratio of memory",
  );
  for (const assertions of [100_000, 1_000_000]) {
    const { folder, busy } = writeRecords(assertions, scratch);
    const shared = await measureRecords(folder, busy);
    const union = await measureRecords(writeUnion(folder, join(folder, "union.yaml")), busy);
    const figures = [shared, union].flatMap(({ seconds, megabytes }) => [seconds.toFixed(1), megabytes.toFixed(0)]);
    printRow(
      assertions.toLocaleString("en"),
      roundsOf(folder),
      ...figures,
      (shared.megabytes / union.megabytes).toFixed(2),
    );
  }
}

export async function benchmarkDomains(settings: Settings) {
  if (existsSync(NETWORKS) && settings.only !== "records") await benchmarkNetworks(settings);
  if ("records".includes(settings.only)) await benchmarkRecords(settings);
}
