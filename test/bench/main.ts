import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { TIME } from "./measure.ts";
import type { Settings } from "./workloads.ts";

const USAGE = `usage: npm run bench [-- [SUITE...] [--runs N] [--only TEXT] [--file ONTOLOGY]... [--release CHECKOUT] [--classes N]]
  ontologies   classify and realise the given files, or else those of the cases, or generated ones, beside Konclude
               and beside the build in --release
  large-el     classify an EL ontology of 300,000 classes, or --classes, beside Konclude, on one thread and on two
  federations  embedded, flat and over NATS; a repeated question
  growth       ten times the classes, individuals and choices; 2 to 16 components
  search       ladders, clauses, counts, pigeonholes and keys, beside Konclude
  domains      networks in a shared domain beside their union; a million assertions in eight members
  explanations 40 independent explanations beside 10; one on GALEN beside its classification
  loading      time and memory to load each syntax at two sizes
  obo          loading OBO of the Gene Ontology's size, beside functional syntax and at ten times the size
  motion       all near pairs by the index, and by a test of every pair
  constraints  the Allen and RCC8 solver beside z3, and the large maps
  clients      64 clients for two minutes, some cancelling: latency percentiles and memory
  scale        100 nodes with 50 ms between them and the coordinator: round trips, bytes and time
  queries      new questions and updates on the running university federation, at two sizes; LUBM beside Konclude
  endurance    64 clients asking new queries; memory over 10,000 questions and 1,000 updates
With no suite, ontologies, federations and growth run.`;

const SUITES: Record<string, (settings: Settings) => Promise<void>> = {
  ontologies: async (settings) => (await import("./ontologies.ts")).benchmarkOntologies(settings),
  federations: async (settings) => (await import("./federations.ts")).benchmarkFederations(settings),
  growth: async (settings) => (await import("./growth.ts")).benchmarkGrowth(settings),
  "large-el": async (settings) => (await import("./large-el.ts")).benchmarkLargeEl(settings),
  search: async (settings) => (await import("./search.ts")).benchmarkSearch(settings),
  domains: async (settings) => (await import("./domains.ts")).benchmarkDomains(settings),
  explanations: async (settings) => (await import("./explanations.ts")).benchmarkExplanations(settings),
  loading: async () => console.log(await (await import("./loading.ts")).benchmarkLoading()),
  obo: async () => console.log(await (await import("./loading.ts")).benchmarkObo()),
  motion: async () => console.log(await (await import("./motion.ts")).benchmarkMotion()),
  constraints: async () => console.log(await (await import("./constraints.ts")).benchmarkConstraints()),
  clients: async (settings) => (await import("./clients.ts")).benchmarkClients(settings),
  queries: async (settings) => (await import("./queries.ts")).benchmarkQueries(settings),
  endurance: async (settings) => (await import("./endurance.ts")).benchmarkEndurance(settings),
  scale: async (settings) => (await import("./scale.ts")).benchmarkScale(settings),
};

function stop(message: string): never {
  console.error(message);
  process.exit(2);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "3" },
    only: { type: "string", default: "" },
    release: { type: "string" },
    classes: { type: "string", default: "300000" },
    file: { type: "string", multiple: true, default: [] },
  },
});
const files = values.file.map((file) => resolve(process.env.INIT_CWD ?? ".", file));
const suites = positionals.length > 0 ? positionals : Object.keys(SUITES).slice(0, files.length > 0 ? 1 : 3);
const [runs, classes] = [values.runs, values.classes].map(Number);
const release = values.release && resolve(process.env.INIT_CWD ?? ".", values.release, "dist/cli.js");
if (suites.some((suite) => !Object.hasOwn(SUITES, suite)) || !(runs >= 1) || !(classes >= 1000)) stop(USAGE);
if (release && !existsSync(release)) stop(`${release} does not exist: run \`npm run build\` in that checkout`);
const needsKonclude = ["ontologies", "federations", "large-el"].some((suite) => suites.includes(suite));
if ((needsKonclude && spawnSync("Konclude", ["-h"]).error) || !existsSync(TIME))
  stop("The benchmark needs Konclude and GNU time: apt-get install konclude time");

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}; medians of ${runs}`);
const scratch = mkdtempSync(join(tmpdir(), "ontofed-bench-"));
try {
  for (const suite of suites) await SUITES[suite]({ runs, only: values.only, scratch, files, release, classes });
} finally {
  rmSync(scratch, { recursive: true });
}
