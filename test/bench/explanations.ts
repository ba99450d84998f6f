// The cost of many independent explanations, and of one in a large ontology.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SHARED_CASES } from "../../scripts/project.ts";
import { CLI, inTurns, ontofedRunner, type Runner } from "./compare.ts";
import { measure } from "./measure.ts";
import { cell, printHeader, printRow, ratioCell } from "./report.ts";
import type { Settings } from "./workloads.ts";

const GALEN = join(SHARED_CASES, "ontologies", "galen", "galen.owl.xml");
const GALEN_CONCLUSIONS = [
  "AcuteErosionOfStomach SubClassOf GastricPathology",
  "AcuteGastricUlcer SubClassOf DigestiveSystemPathology",
];

const SHAPES = {
  classes: {
    shared: "",
    each: (at: number) => `SubClassOf(:A :B${at}) SubClassOf(:B${at} :C)`,
    args: ["--axiom", "A SubClassOf C"],
  },
  individuals: {
    shared: "DisjointClasses(:A :B)",
    each: (at: number) => `ClassAssertion(:A :i${at}) ClassAssertion(:B :i${at})`,
    args: [],
  },
};

function explainRunner(args: readonly string[], count: number, scratch: string): Runner {
  const output = join(scratch, "explanations.json");
  return () => {
    const figures = measure([process.execPath, CLI, "explain", ...args, "--format", "json"], output);
    if (JSON.parse(readFileSync(output, "utf8")).findings[0].explanations.length !== count)
      throw new Error("WRONG ANSWER");
    return figures;
  };
}

export async function benchmarkExplanations({ runs, scratch }: Settings) {
  printHeader("All independent explanations", "Among", "40, ms", "10, ms", "Ratio");
  for (const [name, { shared, each, args }] of Object.entries(SHAPES)) {
    const runners = [40, 10].map((count) => {
      const file = join(scratch, `${name}-${count}.ofn`);
      const axioms = Array.from({ length: count }, (_, at) => each(at));
      writeFileSync(file, `Prefix(:=<urn:bench#>) Ontology(${shared}\n${axioms.join("\n")})`);
      // It asks for more than there are, so the search must also show that it has them all.
      return explainRunner([file, ...args, "--most", "100"], count, scratch);
    });
    const [many, few] = await inTurns(runners, runs);
    printRow(name, cell(many), cell(few), ratioCell(many, few));
  }
  if (!existsSync(GALEN)) return console.log(`\n${GALEN} is missing, so GALEN is left out.`);
  printHeader("One explanation on GALEN", "Conclusion", "Explain, ms", "Classify, ms", "Ratio");
  for (const axiom of GALEN_CONCLUSIONS) {
    const [explained, classified] = await inTurns(
      [
        explainRunner([GALEN, "--axiom", axiom], 1, scratch),
        ontofedRunner({ command: "classify", source: GALEN }, scratch),
      ],
      runs,
    );
    printRow(axiom, cell(explained), cell(classified), ratioCell(explained, classified));
  }
}
