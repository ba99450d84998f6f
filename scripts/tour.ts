// `npm start`: a few questions about the examples. With arguments, it runs the command on those instead.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "./project.ts";

const CLI = join(ROOT, "dist", "cli.js");

const TOUR: readonly (readonly [remark: string, ...args: string[]])[] = [
  ["Two ontologies, joined by the link `owns`.", "classify", "examples/people-and-pets"],
  ["Mitten is a cat because of what `people` says of Ben.", "realize", "examples/people-and-pets"],
  ["The axioms behind that, and whose they are.", "explain", "examples/people-and-pets", "--axiom", "mitten Type Cat"],
  ["Only `pets` knows that no cat is a dog.", "satisfiable", "examples/people-and-pets", "CatPerson and DogOwner"],
  [
    "Two clinics share a domain. One knows an allergy, the other a prescription, and a key says whose.",
    "instances",
    "examples/clinics",
    "AtRisk",
  ],
  [
    "Share a domain for the same individuals. Drugs are no patients, so they keep their own.",
    "explain",
    "examples/clinics",
    "--axiom",
    "ada Type AtRisk",
  ],
  ["`within` chains through regions…", "instances", "examples/regions", "within value germany"],
  ["…but not into treaties.", "instances", "examples/regions", "within some CustomsUnion"],
  [
    "A count in `harbour` bounds a class in `fleet`.",
    "entails",
    "examples/ferries",
    "--axiom",
    "Ferry SubClassOf Electric",
  ],
  [
    "SPARQL, with a class that counts moving neighbours.",
    "query",
    "examples/border-watch",
    "examples/border-watch/q4-vulnerable-ships.rq",
    "--param",
    "now=30",
  ],
];

function run(args: readonly string[], cwd: string): number {
  return spawnSync(process.execPath, [CLI, ...args], { cwd, stdio: "inherit" }).status ?? 3;
}

const given = process.argv.slice(2);
if (given.length > 0) process.exit(run(given, process.env.INIT_CWD ?? "."));
for (const [remark, ...args] of TOUR) {
  console.log(`\n# ${remark}\n$ ontofed ${args.map((arg) => (arg.includes(" ") ? `'${arg}'` : arg)).join(" ")}`);
  const status = run(args, ROOT);
  // 1 is the answer "no".
  if (status > 1) process.exit(status);
}
console.log("\nAsk your own questions with `node dist/cli.js`, which takes --help.");
