// An argument is made only of what the asker is shown, so it tells nothing of the premises that are withheld.
import { domainName, domainOf, isMember } from "../../core/federation/domains.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { writeManchesterAxiom } from "../../core/formats/write-manchester.ts";
import { isAssertion, type Statement } from "../../core/logic/axioms.ts";
import type { Premise, Step } from "../../core/logic/explanations.ts";
import type { PremiseId } from "../../core/protocol/premises.ts";
import { type Conclusion, counterExamplesWithin } from "../questions/entailment.ts";
import type { Namer } from "../questions/labels.ts";
import { guessConclusions } from "./interim.ts";
import { arrange, depthOf } from "./order.ts";
import type { Replacement } from "./premises.ts";
import type { Search } from "./search.ts";
import { shorten } from "./shorten.ts";

/** A premise that the asker sees. Only the node that is asking knows what its own premises say. */
export interface Shown {
  readonly id: PremiseId;
  readonly premise: Premise;
  readonly statement: Statement | undefined;
}

interface Setting {
  readonly manifest: Manifest;
  readonly conclusion: Conclusion;
  /** Whether no premise is hidden from the coordinator. */
  readonly isWhole: boolean;
  readonly search: Search;
  readonly nameOf: Namer;
}

/** In characters. A shorter axiom keeps all of its classes. */
const LONG_AXIOM = 60;

export async function argue(shown: readonly Shown[], setting: Setting): Promise<Step[]> {
  const { manifest, isWhole, search, nameOf } = setting;
  const { statements: conclusion, owners } = setting.conclusion;
  const known = shown.filter(({ statement }) => statement);
  // A hidden premise may need any part of an axiom.
  const { statements, texts } = await cutToSize(known, isWhole, setting);
  const order = arrange(statements, conclusion);
  const roots = order.filter(({ parent }) => !parent).length;
  const steps: Step[] = [];
  const said = new Set([...conclusion, ...statements].map((each) => writeManchesterAxiom(each, nameOf)));
  for (const [at, placed] of order.entries()) {
    const { index, parent } = placed;
    const { component } = known[index].premise;
    const depth = depthOf(placed, roots);
    const above = parent ? known[parent.index].premise.component : "";
    const from = component && above !== component ? above : "";
    steps.push({ premise: shown.indexOf(known[index]) + 1, text: texts[index], depth, from });

    const guesses = isWhole && at === order.length - 1 ? [] : guessConclusions(placed, statements, conclusion);
    if (guesses.length === 0) continue;
    // What is said of a local property holds in one domain.
    const scopes =
      guesses[0].kind === "subPropertyOf" && component
        ? [undefined, domainName(manifest, nodeOf(manifest, component))]
        : [undefined];
    const claims = scopes.flatMap((domain) =>
      guesses.map((guess) => ({ guess, domain, empty: counterExamplesWithin(guess, domain), inhabited: [], owners })),
    );
    const soFar = order.slice(0, at + 1).map((each) => known[each.index].id);
    const [held] = await search.following(claims, soFar);
    const interim = held && (held.domain ? `within ${held.domain}: ` : "") + writeManchesterAxiom(held.guess, nameOf);
    if (!interim || said.has(interim)) continue;
    said.add(interim);
    steps.push({ premise: 0, text: interim, depth, from: "" });
  }
  const own = shown.flatMap(({ statement, premise: { text } }, at) =>
    statement ? [] : [{ premise: at + 1, text, depth: 0, from: "" }],
  );
  return [...steps, ...own];
}

/** Each cut is checked together with those before it, so the conclusion follows from the steps as they are shown. */
async function cutToSize(
  known: readonly Shown[],
  mayCut: boolean,
  { manifest, conclusion, search, nameOf }: Setting,
): Promise<{ statements: Statement[]; texts: string[] }> {
  const statements = known.map(({ statement }) => statement as Statement);
  const texts = known.map(({ premise }) => premise.text);
  const checked = new Map<PremiseId, Replacement>();
  for (const [at, { id, premise }] of known.entries()) {
    if (!mayCut || premise.kind !== "axiom") continue;
    const node = nodeOf(manifest, premise.component);
    const isEnough = async (statement: Statement): Promise<boolean> => {
      // The test would hand a member's assertion to the other members.
      if (isAssertion(statement) && isMember(manifest, node)) return false;
      const replacement = { domain: domainOf(manifest, node), statement };
      const tried = new Map([...checked, [id, replacement]]);
      const rest = known.flatMap((each) => (tried.has(each.id) ? [] : [each.id]));
      const holds = (await search.following([conclusion], rest, [...tried.values()])).length > 0;
      if (holds) checked.set(id, replacement);
      return holds;
    };
    const others = [...conclusion.statements, ...statements.toSpliced(at, 1)];
    const cut = await shorten(statements[at], others, premise.text.length > LONG_AXIOM, isEnough);
    if (!cut) continue;
    statements[at] = cut.statement;
    texts[at] = `${writeManchesterAxiom(cut.statement, nameOf)} (${cut.note})`;
  }
  return { statements, texts };
}

function nodeOf({ components }: Manifest, component: string): ComponentIndex {
  return components.findIndex(({ name }) => name === component);
}
