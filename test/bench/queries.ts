// What a running federation saves: a new question, or an update and a question, over a cold embedded run.
import { ok, strictEqual } from "node:assert";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { CLI } from "./compare.ts";
import { measure, median } from "./measure.ts";
import { printHeader, printRow } from "./report.ts";
import {
  anchoredClass,
  asOneDomain,
  broadClass,
  copiesOfUniversity,
  enrolment,
  type Running,
  selectiveQuery,
  UNIVERSITY,
  whileRunning,
  withdrawal,
} from "./university.ts";
import { HAVE_CASES, type Settings } from "./workloads.ts";

const SAMPLES = 15;
const WARM_UPS = 3;
const COPIES = 10;
/** Of each LUBM query. The first is not counted. */
const TURNS = 4;

interface Work {
  readonly name: string;
  /** The command line of the same question. */
  cold(file: (text: string) => string): string[];
  /** Gives the size of the answer. */
  warm(running: Running, number: number): Promise<number>;
}

function instancesOf(name: string, classOf: (number: number) => string): Work {
  return {
    name,
    cold: () => ["instances", classOf(0)],
    warm: async ({ reasoner }, number) => (await reasoner.instances(classOf(number))).instances.length,
  };
}

function updating(name: string, field: "addAxioms" | "removeAxioms", changeOf = enrolment): Work {
  return {
    name,
    cold: (file) => ["query", file(selectiveQuery(0))],
    async warm({ reasoner, update }, number): Promise<number> {
      const { axioms, query } = changeOf(number);
      await update({ [field]: axioms });
      const { length } = (await reasoner.query(query)).rows;
      strictEqual(length, field === "addAxioms" ? 1 : 0);
      return length;
    },
  };
}

const WORK: readonly Work[] = [
  {
    name: "a selective query",
    cold: (file) => ["query", file(selectiveQuery(0))],
    warm: async ({ reasoner }, number) => (await reasoner.query(selectiveQuery(number))).rows.length,
  },
  instancesOf("`instances` of a class that names an individual", anchoredClass),
  instancesOf("`instances` of one that names none", broadClass),
  updating("adding two assertions, and a query", "addAxioms"),
  updating("removing them, and a query", "removeAxioms"),
  updating("removing two assertions of the files, and a query", "removeAxioms", withdrawal),
];

interface Timing {
  readonly ms: number;
  readonly rows: number;
}

async function timeWork(running: Running): Promise<Timing[]> {
  ok((await running.reasoner.query(selectiveQuery(1000))).rows.length > 0);
  const medians: Timing[] = [];
  for (const { warm } of WORK) {
    const samples: Timing[] = [];
    for (let number = 0; number < WARM_UPS + SAMPLES; number++) {
      const start = performance.now();
      const rows = await warm(running, number);
      if (number >= WARM_UPS) samples.push({ ms: performance.now() - start, rows });
    }
    medians.push({ ms: median(samples.map(({ ms }) => ms)), rows: median(samples.map(({ rows }) => rows)) });
  }
  return medians;
}

export async function benchmarkQueries({ scratch, runs, only }: Settings): Promise<void> {
  if (!HAVE_CASES) return console.log("\nThe queries suite needs the university federation of the shared cases.");
  const file = (text: string): string => {
    writeFileSync(join(scratch, "query.rq"), text);
    return join(scratch, "query.rq");
  };
  const cold = (command: readonly string[], times = runs): number =>
    median(Array.from({ length: times }, () => measure(command, join(scratch, "output")).milliseconds));
  const embedded = ([command, question]: string[], times?: number, source = UNIVERSITY): number =>
    cold([process.execPath, CLI, command, source, question, "--format", "tsv"], times);
  const compare = async (title: string, layOut: (source: string) => string): Promise<void> => {
    const source = layOut(UNIVERSITY);
    const small = await whileRunning(source, scratch, timeWork);
    const large =
      only === "small" ? [] : await whileRunning(layOut(copiesOfUniversity(scratch, COPIES)), scratch, timeWork);
    printHeader(title, "Work", "Cold ms", "Running ms", "Ratio", `${COPIES} times the data, ms`, "Growth", "Rows");
    for (const [at, work] of WORK.entries()) {
      const [base, { ms, rows }] = [embedded(work.cold(file), runs, source), small[at]];
      const grown = large[at]
        ? [large[at].ms.toFixed(1), (large[at].ms / ms).toFixed(1), `${rows}, then ${large[at].rows}`]
        : ["", "", rows];
      printRow(work.name, base.toFixed(0), ms.toFixed(1), (ms / base).toFixed(3), ...grown);
    }
  };
  if (only === "shared") return compare("The same as one shared domain", (source) => asOneDomain(scratch, source));
  if (only !== "lubm") await compare("New work on the running university federation", (source) => source);
  if (only !== "" && only !== "lubm") return;

  const flat = join(scratch, "university.ofn");
  writeFileSync(flat, gunzipSync(readFileSync(join(UNIVERSITY, "flat.ofn.gz"))));
  const names = Array.from({ length: 14 }, (_, at) =>
    join(UNIVERSITY, "queries", `q${String(at + 1).padStart(2, "0")}`),
  );
  const texts = names.map((name) => readFileSync(`${name}.rq`, "utf8"));
  const counts = names.map((name) => readFileSync(`${name}.tsv`, "utf8").split("\n").filter(Boolean).length);
  const ours = await whileRunning(UNIVERSITY, scratch, ({ reasoner }) =>
    timeWarm(texts, counts, async (text) => (await reasoner.query(text)).rows.length),
  );
  const theirs = timeKonclude(flat, file(texts.map((text) => text.repeat(TURNS)).join("\n")), counts, scratch);
  printHeader("The LUBM queries", "Query", "Rows", "Cold ms", "Konclude", "Running ms", "Konclude");
  for (const [at, name] of names.entries()) {
    const konclude = [
      "Konclude",
      "sparqlfile",
      "-w",
      "2",
      "-i",
      flat,
      "-s",
      `${name}.rq`,
      "-o",
      join(scratch, "answers.xml"),
    ];
    printRow(
      at + 1,
      counts[at],
      embedded(["query", `${name}.rq`], 1).toFixed(0),
      cold(konclude, 1).toFixed(0),
      ours[at],
      theirs[at],
    );
  }
}

/** A comment makes each text new, so that no answer is remembered. */
async function timeWarm(
  texts: readonly string[],
  counts: readonly number[],
  ask: (text: string) => Promise<number>,
): Promise<string[]> {
  const cells: string[] = [];
  for (const [at, text] of texts.entries()) {
    const times: number[] = [];
    let rows = 0;
    for (let turn = 0; turn < TURNS; turn++) {
      const start = performance.now();
      rows = await ask(`${text}\n# ${turn}\n`);
      times.push(performance.now() - start);
    }
    cells.push(rows === counts[at] ? median(times.slice(1)).toFixed(1) : `WRONG: ${rows} rows`);
  }
  return cells;
}

/** Its server cannot be kept to loopback, so one process answers a file of all the queries, and logs the time of each. */
function timeKonclude(ontology: string, queries: string, counts: readonly number[], scratch: string): string[] {
  const [log, output] = [join(scratch, "konclude.log"), join(scratch, "answers.xml")];
  measure(["Konclude", "sparqlfile", "-v", "-w", "2", "-i", ontology, "-s", queries, "-o", output], log);
  const times = [...readFileSync(log, "utf8").matchAll(/completely answered .* in (\d+) ms/g)].map(([, ms]) =>
    Number(ms),
  );
  const rows = readFileSync(output, "utf8")
    .split("<sparql")
    .slice(1)
    .map((answer) => answer.split("<result>").length - 1);
  if (times.length !== TURNS * counts.length) return counts.map(() => "no answer");
  return counts.map((count, at) =>
    rows[TURNS * at] === count
      ? median(times.slice(TURNS * at + 1, TURNS * (at + 1))).toFixed(0)
      : `WRONG: ${rows[TURNS * at]} rows`,
  );
}
