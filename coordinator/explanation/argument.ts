// An argument is made only of what the asker is shown, so it tells nothing of the premises that are withheld.
import { writeManchesterAxiom } from "../../core/formats/write-manchester.ts";
import type { Statement } from "../../core/logic/axioms.ts";
import type { Premise, Step } from "../../core/logic/explanations.ts";
import type { PremiseId } from "../../core/protocol/premises.ts";
import { counterExamples } from "../questions/counter-examples.ts";
import type { Conclusion } from "../questions/entailment.ts";
import type { Namer } from "../questions/labels.ts";
import { arrange, depthOf, type Placed } from "./order.ts";
import type { Search } from "./search.ts";
import { shorten } from "./shorten.ts";

/** A premise that the asker sees. Only the node that is asking knows what its own premises say. */
export interface Shown {
  readonly id: PremiseId;
  readonly premise: Premise;
  readonly statement: Statement | undefined;
}

interface Setting {
  readonly conclusion: Conclusion;
  /** Whether no premise is hidden from the coordinator. */
  readonly isWhole: boolean;
  readonly search: Search;
  readonly nameOf: Namer;
}

/** How many of the nearest subjects above a step are tried, beside the conclusion's. */
const MOST_SUBJECTS = 4;

export async function argue(shown: readonly Shown[], setting: Setting): Promise<Step[]> {
  const { isWhole, search, nameOf } = setting;
  const { statements: conclusion, owners } = setting.conclusion;
  const known = shown.filter(({ statement }) => statement);
  const statements = known.map(({ statement }) => statement as Statement);
  const order = arrange(statements, conclusion);
  const roots = order.filter(({ parent }) => !parent).length;
  const steps: Step[] = [];
  const said = new Set([...conclusion, ...statements].map((each) => writeManchesterAxiom(each, nameOf)));
  for (const [at, placed] of order.entries()) {
    const { index, parent } = placed;
    const { kind, text, component } = known[index].premise;
    const depth = depthOf(placed, roots);
    const above = parent ? known[parent.index].premise.component : "";
    // A hidden premise may need any member of a list.
    const mayShorten = isWhole && kind === "axiom";
    const short = mayShorten && shorten(statements[index], [...conclusion, ...statements.toSpliced(index, 1)], nameOf);
    const from = component && above !== component ? above : "";
    steps.push({ premise: shown.indexOf(known[index]) + 1, text: short || text, depth, from });

    const guesses = isWhole && at === order.length - 1 ? [] : guessConclusions(placed, statements, conclusion);
    if (guesses.length === 0) continue;
    const claims = guesses.map((guess) => ({ guess, empty: counterExamples(guess), inhabited: [], owners }));
    const soFar = order.slice(0, at + 1).map((each) => known[each.index].id);
    const [held] = await search.following(claims, soFar);
    const interim = held && writeManchesterAxiom(held.guess, nameOf);
    if (!interim || said.has(interim)) continue;
    said.add(interim);
    steps.push({ premise: 0, text: interim, depth, from: "" });
  }
  const own = shown.flatMap(({ statement, premise: { text } }, at) =>
    statement ? [] : [{ premise: at + 1, text, depth: 0, from: "" }],
  );
  return [...steps, ...own];
}

/** Where several strands meet in a compound class, something above has that class, and so what it leads to. */
function guessConclusions(
  placed: Placed,
  statements: readonly Statement[],
  conclusion: readonly Statement[],
): Statement[] {
  const { rule } = placed;
  if (!rule || rule.from.kind === "class") return [];
  const aboutSubjectOf = (statement: Statement): Statement[] => {
    if (statement.kind === "subClassOf") return [{ kind: "subClassOf", sub: statement.sub, super: rule.to }];
    const individual = "individual" in statement ? statement.individual : "subject" in statement && statement.subject;
    return individual ? [{ kind: "classAssertion", individual, class: rule.to }] : [];
  };
  const nearest: Statement[] = [];
  for (let above = placed.parent; above && nearest.length < MOST_SUBJECTS; above = above.parent) {
    if (!above.rule) nearest.push(...aboutSubjectOf(statements[above.index]));
    else if (above.rule.from.kind === "class")
      nearest.push({ kind: "subClassOf", sub: above.rule.from, super: rule.to });
  }
  return [...conclusion.slice(0, 1).flatMap(aboutSubjectOf), ...nearest];
}
