import {
  type Explanation,
  type Finding,
  isSameFinding,
  type Premise,
  type Step,
} from "../../../../core/logic/explanations.ts";
import { chip, tinted } from "../shell/colours.ts";
import { button, counted, originOf } from "../shell/controls.ts";
import { type Child, fill, h, styled } from "../shell/dom.ts";
import type { Outlet } from "../shell/outlet.ts";
import { request } from "../shell/requests.ts";
import { localNameOf } from "../shell/vocabulary.ts";
import { highlight } from "./manchester.ts";

const MORE_AT_ONCE = 3;
const GROWTH = 1.05;

interface Options {
  readonly most?: number;
  /** The conclusion is on the page already. */
  readonly isNamed?: boolean;
  /** Hears which components the explanations draw on. */
  onComponents?(components: string[]): void;
}

/** Explains an axiom, or with no text what is wrong with the federation. */
export function explainInto(outlet: Outlet, text: string, options: Options = {}): void {
  const { most = 1, isNamed, onComponents } = options;
  const list = h("div");
  const draw = (findings: readonly Finding[]): void => {
    onComponents?.(findings.flatMap(({ explanations }) => explanations.flatMap(componentsOf)));
    fill(list, ...findings.map((each) => drawFinding(each, findings, isNamed && each.kind !== "unsatisfiable")));
  };
  const work = async (signal: AbortSignal): Promise<Child[]> => {
    const { value: findings } = await request("explain", { text, most: String(most) }, signal, gather(draw, signal));
    draw(findings);
    if (findings.length === 0)
      return [h("p", { class: "quiet" }, text ? "It no longer follows." : "Every class is satisfiable.")];
    const more = (): void => explainInto(outlet, text, { ...options, most: most + MORE_AT_ONCE });
    return [
      findings.some(({ explanations }) => explanations.length === most)
        ? button("Look for more explanations", more)
        : h("p", { class: "quiet" }, "There is no other explanation."),
    ];
  };
  void outlet.run(text ? "Explaining…" : "Looking for faults…", work, list);
}

/** Puts the explanations together as they come. A great many are drawn in growing batches. */
function gather(draw: (findings: readonly Finding[]) => void, signal: AbortSignal): (piece: Finding) => void {
  const findings: Finding[] = [];
  let [count, drawn] = [0, 0];
  return (piece) => {
    const earlier = isSameFinding(piece, findings.at(-1)) ? (findings.pop() as Finding).explanations : [];
    findings.push({ ...piece, explanations: [...earlier, ...piece.explanations] });
    if (signal.aborted || ++count < drawn * GROWTH) return;
    drawn = count;
    draw(findings);
  };
}

function componentsOf({ premises, withheld }: Explanation): string[] {
  return [...new Set([...premises.map(({ component }) => component), ...Object.keys(withheld)])].filter(Boolean);
}

function drawFinding(finding: Finding, all: readonly Finding[], isNamed = false): HTMLElement {
  const { kind, conclusion, followsFrom, explanations } = finding;
  const subjectOf = (each: Finding): string => each.conclusion.replace(/ SubClassOf \S+$/, "");
  const causes = followsFrom.map((iri) => {
    const cause = all.find((each) => each.class === iri);
    return cause ? subjectOf(cause) : localNameOf(iri);
  });
  const heading: Child[] =
    kind === "unsatisfiable"
      ? [
          highlight(subjectOf(finding)),
          "is unsatisfiable",
          h("span", { class: "badge" }, causes.length > 0 ? `follows from ${causes.join(", ")}` : "root"),
        ]
      : [highlight(conclusion)];
  return h(
    "article",
    { class: "finding" },
    !isNamed && h("p", { class: "row conclusion" }, ...heading),
    ...explanations.flatMap((each, at) => drawExplanation(each, explanations.length > 1 ? at + 1 : undefined)),
  );
}

function drawExplanation(explanation: Explanation, number: number | undefined): Child[] {
  const { premises, withheld, background, argument } = explanation;
  const hidden = Object.entries(withheld).map(([component, count]) => {
    const text = h("span", { class: "quiet" }, `${counted(count, "axiom")} that it does not disclose`);
    return tinted(h("li", { class: "withheld" }, chip(component), text), component);
  });
  const count = Object.values(withheld).reduce((sum, each) => sum + each, premises.length);
  const sources = componentsOf(explanation).length;
  const because = `because of ${counted(count, "premise")}${sources > 1 ? ` from ${sources} components` : ""}`;
  return [
    h("h3", {}, number !== undefined && `Explanation ${number}: `, count === 0 ? "it needs no axiom" : because),
    h("ol", { class: "premises" }, ...argument.map((step) => drawStep(step, premises)), ...hidden),
    background.length > 0 && h("h3", {}, "Given"),
    background.length > 0 && h("ul", { class: "premises background" }, ...background.map(drawPremise)),
  ];
}

function drawStep({ premise: place, text, depth, from }: Step, premises: readonly Premise[]): HTMLElement {
  const premise = premises[place - 1];
  if (!premise)
    return styled(h("li", { class: "interim" }, h("span", { class: "quiet" }, "so"), highlight(text)), {
      "--depth": depth,
    });
  const item = styled(drawPremise({ ...premise, text }), { "--depth": depth });
  if (text !== premise.text) item.title = premise.text;
  if (from) item.dataset.from = from;
  return item;
}

function drawPremise(premise: Premise): HTMLElement {
  const { kind, component, text } = premise;
  const words = kind === "axiom" ? highlight(text) : h("span", {}, text);
  return tinted(h("li", {}, chip(component), words, originOf(premise)), component);
}
