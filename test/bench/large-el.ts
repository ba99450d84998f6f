// One large EL ontology beside Konclude, whose hierarchy is the check on ontofed's.
import { execFileSync } from "node:child_process";
import { closeSync, createReadStream, existsSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { SHARED_CASES } from "../../scripts/project.ts";
import { Random } from "../properties/random.ts";
import { inTurns, koncludeRunner, ontofedRunner } from "./compare.ts";
import { cell, printHeader, printRow, ratioCell } from "./report.ts";
import type { Settings, Workload } from "./workloads.ts";

const GENERATOR = join(SHARED_CASES, "../tools/large-el");
const ROLES = 20;

/** A third of the classes are values in a tree. Each of the others narrows an earlier one's groups of attributes. */
function terminology(size: number): string {
  const random = new Random(1);
  const below = (end: number): number => Math.floor(random.fraction() * end);
  const values = Math.ceil(size / 3);
  const axioms = ["TransitiveObjectProperty(:r0)", "SubObjectPropertyOf(:r2 :r1)"];
  for (let at = 1; at < values; at++) {
    axioms.push(`SubClassOf(:C${at} :C${(at - 1) >> 2})`);
    if (at % 10 === 0) axioms.push(`SubClassOf(:C${at} ObjectSomeValuesFrom(:r0 :C${below(at)}))`);
  }
  const narrowed = (value: number): number => (below(2) && 4 * value + 4 < values ? 4 * value + 1 + below(4) : value);
  const terms = [{ primitive: values, groups: [] as { role: number; value: number }[][] }];
  for (let name = values + 1; name < size; name++) {
    const { primitive, groups: inherited } = terms[terms.length >> 2];
    const groups = inherited.map((group) => group.map(({ role, value }) => ({ role, value: narrowed(value) })));
    if (groups.length === 0 || (groups.length < 3 && below(8) === 0)) groups.push([]);
    const last = groups[groups.length - 1];
    if (last.length === 0 || (last.length < 3 && below(2)))
      last.push({ role: below(ROLES), value: below(values >> 4) });
    const parts = groups.map((group) => {
      const attributes = group.map(({ role, value }) => `ObjectSomeValuesFrom(:r${role} :C${value})`).join(" ");
      return `ObjectSomeValuesFrom(:group ${group.length > 1 ? `ObjectIntersectionOf(${attributes})` : attributes})`;
    });
    const isDefined = below(2) === 0;
    const keyword = isDefined ? "EquivalentClasses" : "SubClassOf";
    axioms.push(`${keyword}(:C${name} ObjectIntersectionOf(:C${primitive} ${parts.join(" ")}))`);
    terms.push({ primitive: isDefined ? primitive : name, groups });
  }
  return `Prefix(:=<http://example.org/el#>)\nOntology(\n${axioms.join("\n")}\n)\n`;
}

function generate(size: number, file: string): void {
  if (!existsSync(GENERATOR)) writeFileSync(file, terminology(size));
  else {
    const output = openSync(file, "w");
    execFileSync(GENERATOR, [String(size)], { stdio: ["ignore", output, "inherit"] });
    closeSync(output);
  }
}

/** For each class, by its number, all that Konclude puts above it or level with it. */
function closureIn(file: string): Map<number, Set<number>> {
  const direct = new Map<number, number[]>();
  for (const [, kind, body] of readFileSync(file, "latin1").matchAll(/<(SubClassOf|EquivalentClasses)>(.*?)<\/\1>/gs)) {
    const classes = [...body.matchAll(/#C(\d+)"/g)].map((match) => Number(match[1]));
    for (const sub of kind === "SubClassOf" ? classes.slice(0, 1) : classes)
      direct.set(sub, [...(direct.get(sub) ?? []), ...classes]);
  }
  const closure = new Map<number, Set<number>>();
  for (const sub of direct.keys()) {
    const above = new Set([sub]);
    for (const each of above) for (const next of direct.get(each) ?? []) above.add(next);
    above.delete(sub);
    closure.set(sub, above);
  }
  return closure;
}

async function agrees(tsv: string, closure: Map<number, Set<number>>): Promise<boolean> {
  for await (const line of createInterface({ input: createReadStream(tsv, "latin1") })) {
    const [, sub, above] = /#C(\d+)\t.*#C(\d+)$/.exec(line) ?? [];
    if (!closure.get(Number(sub))?.delete(Number(above))) return false;
  }
  return [...closure.values()].every((missed) => missed.size === 0);
}

export async function benchmarkLargeEl({ runs, scratch, classes }: Settings): Promise<void> {
  const flat = join(scratch, "large-el.ofn");
  generate(classes, flat);
  const workload: Workload = { name: "large-el", command: "classify", source: flat, flat, expected: undefined };
  const [threaded, konclude, alone] = await inTurns(
    [
      ontofedRunner(workload, scratch, { flags: ["--threads", "2"] }),
      koncludeRunner(workload, scratch),
      ontofedRunner(workload, scratch, { flags: ["--threads", "1"], output: "alone.tsv" }),
    ],
    runs,
  );
  const shape = existsSync(GENERATOR) ? "large-el" : "the benchmark's own terminology";
  printHeader(`${classes} classes of ${shape}`, "Threads", "ms", "Konclude", "Ratio", "MB", "Konclude", "Ratio");
  for (const [name, ontofed] of Object.entries({ one: alone, two: threaded })) {
    const cells = (["milliseconds", "megabytes"] as const).flatMap((of) => [
      cell(ontofed, of),
      cell(konclude, of),
      ratioCell(ontofed, konclude, of),
    ]);
    printRow(name, ...cells);
  }
  if ([threaded, konclude, alone].some((figures) => typeof figures === "string")) return;
  const [first, second] = ["ontofed.tsv", "alone.tsv"].map((name) => join(scratch, name));
  const isRight =
    readFileSync(first).equals(readFileSync(second)) && (await agrees(first, closureIn(join(scratch, "konclude.xml"))));
  console.log(isRight ? "\nBoth answers are the closure of Konclude's hierarchy." : "\nTHE ANSWERS DIFFER");
  if (!isRight) process.exitCode = 1;
}
