import { describeOrigin } from "../errors.ts";
import {
  type Explanation,
  type Finding,
  isSameFinding,
  oneByOne,
  type Premise,
  type Step,
} from "../logic/explanations.ts";

/** A longer premise does not push the origins of the others to the right. */
const WIDEST_TEXT = 76;

/** `standalone` leaves the components unmentioned. */
export function findingsAsText(findings: readonly Finding[], standalone: boolean): string[] {
  if (findings.length === 0) return ["nothing to explain: it is consistent, and every class is satisfiable\n"];
  const writer = new FindingsWriter(
    standalone,
    findings.some(({ explanations }) => explanations.length > 1),
  );
  return [...oneByOne(findings).flatMap((each) => writer.add(each)), ...writer.finish()];
}

/** Writes explanations as they are found. One that refers to another class waits until that class's has come. */
export class FindingsWriter {
  private readonly standalone: boolean;
  private readonly isNumbered: boolean;
  private readonly firstByClass = new Map<string, Finding>();
  private readonly waiting: Finding[] = [];
  private last: Finding | undefined;
  private number = 0;

  constructor(standalone: boolean, isNumbered: boolean) {
    this.standalone = standalone;
    this.isNumbered = isNumbered;
  }

  /** Takes a finding with one explanation. */
  add(finding: Finding): string[] {
    const { firstByClass, waiting } = this;
    if (!isSameFinding(finding, firstByClass.get(finding.class))) firstByClass.set(finding.class, finding);
    waiting.push(finding);
    const held = waiting.findIndex(({ followsFrom }) => followsFrom.some((iri) => !firstByClass.has(iri)));
    return held < 0 ? this.finish() : waiting.splice(0, held).map((each) => this.write(each));
  }

  finish(): string[] {
    return this.waiting.splice(0).map((each) => this.write(each));
  }

  private write(finding: Finding): string {
    const causes = finding.followsFrom.flatMap((iri) => this.firstByClass.get(iri) ?? []);
    const isNew = !isSameFinding(finding, this.last);
    const heading = isNew ? [...(this.last ? [""] : []), `${headingOf(finding, causes)}, because:`] : [];
    this.number = isNew ? 1 : this.number + 1;
    this.last = finding;
    const lines = explanationLines(finding.explanations[0], causes, this.standalone);
    const body = this.isNumbered ? [`explanation ${this.number}:`, ...indented(lines)] : lines;
    return `${[...heading, ...indented(body)].join("\n")}\n`;
  }
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function subjectOf({ conclusion }: Finding): string {
  return conclusion.replace(/ SubClassOf \S+$/, "");
}

function headingOf(finding: Finding, causes: readonly Finding[]): string {
  if (finding.kind !== "unsatisfiable") return finding.kind === "inconsistent" ? "inconsistent" : finding.conclusion;
  return `${subjectOf(finding)} is unsatisfiable${causes.length > 0 ? " too" : ""}`;
}

function keyOf({ component, file, line, text }: Premise): string {
  return `${component} ${file} ${line} ${text}`;
}

/** A coordinator of release 0.1.0 sends no argument. */
function stepsOf({ argument, premises }: Explanation): readonly Step[] {
  return argument.length > 0
    ? argument
    : premises.map(({ text }, at) => ({ premise: at + 1, text, depth: 0, from: "" }));
}

/** The premises that it shares with the largest of its causes are not shown again. */
function explanationLines(explanation: Explanation, causes: readonly Finding[], standalone: boolean): string[] {
  const own = new Set(explanation.premises.map(keyOf));
  const premisesOf = (cause: Finding): readonly Premise[] => cause.explanations[0].premises;
  const [cause] = causes
    .filter((each) => premisesOf(each).every((premise) => own.has(keyOf(premise))))
    .sort((one, other) => premisesOf(other).length - premisesOf(one).length);
  const inherited = new Set(cause && premisesOf(cause).map(keyOf));
  const steps = stepsOf(explanation).flatMap(({ premise: place, text, depth, from }): (Premise | string)[] => {
    const premise = explanation.premises[place - 1];
    const indent = "  ".repeat(depth);
    if (!premise) return cause ? [] : [`${indent}so ${text}`];
    if (inherited.has(keyOf(premise))) return [];
    return [...(from ? [`${indent}(from ${from} to ${premise.component})`] : []), { ...premise, text: indent + text }];
  });
  const background = cause ? [] : explanation.background.map((each) => ({ ...each, text: `  ${each.text}` }));
  const widths = [...steps, ...background]
    .map((line) => (typeof line === "string" ? 0 : line.text.length))
    .filter((width) => width <= WIDEST_TEXT);
  const width = Math.max(0, ...widths);
  const write = ({ text, component, ...origin }: Premise): string =>
    `${text.padEnd(width)}  ${standalone || !component ? "" : `[${component}] `}${describeOrigin(origin)}`;
  const lines = [
    ...steps.map((step) => (typeof step === "string" ? step : write(step))),
    ...Object.entries(explanation.withheld).map(
      ([component, count]) => `${count} ${count === 1 ? "axiom" : "axioms"} that "${component}" does not disclose`,
    ),
  ];
  if (cause) lines.push(`and ${subjectOf(cause)} is unsatisfiable`);
  else if (causes.length > 0) lines.push(`which also make ${causes.map(subjectOf).join(", ")} unsatisfiable`);
  if (lines.length === 0) lines.push("it needs no axiom");
  return background.length === 0 ? lines : [...lines, "given:", ...background.map(write)];
}
