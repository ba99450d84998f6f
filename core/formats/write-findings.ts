import { describeOrigin } from "../errors.ts";
import type { Explanation, Finding, Premise, Step } from "../logic/explanations.ts";

/** A longer premise does not push the origins of the others to the right. */
const WIDEST_TEXT = 76;

/** `standalone` leaves the components unmentioned. */
export function findingsAsText(findings: readonly Finding[], standalone: boolean): string[] {
  if (findings.length === 0) return ["nothing to explain: it is consistent, and every class is satisfiable\n"];
  const byClass = new Map(findings.map((finding) => [finding.class, finding]));
  return findings.map((finding, index) => {
    const causes = finding.followsFrom.flatMap((iri) => byClass.get(iri) ?? []);
    const isSeveral = finding.explanations.length > 1;
    const bodies = finding.explanations.flatMap((explanation, at) => {
      const lines = explanationLines(explanation, causes, standalone);
      return isSeveral ? [`explanation ${at + 1}:`, ...indented(lines)] : lines;
    });
    return `${index > 0 ? "\n" : ""}${[`${headingOf(finding, causes)}, because:`, ...indented(bodies)].join("\n")}\n`;
  });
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
