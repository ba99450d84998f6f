import type { QuestionKind, Table } from "../../replies.ts";
import { drawFederation, spotlight } from "../federation/graph.ts";
import { button, card, placeholder } from "../shell/controls.ts";
import { type Child, fill, h } from "../shell/dom.ts";
import { federation } from "../shell/federation.ts";
import { footnote, Outlet } from "../shell/outlet.ts";
import { request } from "../shell/requests.ts";
import { addressOf, go, type View } from "../shell/router.ts";
import { lexicon, spellingOf } from "../shell/vocabulary.ts";
import { answerTable, verdict } from "./answers.ts";
import { explainInto } from "./explanations.ts";
import { createQuestionForm, type Question } from "./form.ts";
import { KINDS } from "./kinds.ts";
import { whyNotInto } from "./why-not.ts";

const MOST_RECENT = 8;
const TRACEABLE: readonly QuestionKind[] = ["entails", "satisfiable", "consistent"];

export function createAskView(): View {
  const kinds = Object.keys(KINDS) as QuestionKind[];
  const offered = kinds.filter((kind) => kind !== "motion" || federation.outline.oracle);
  const form = createQuestionForm("ask", "Ask", offered);
  const [answer, reasons] = [new Outlet(), new Outlet()];
  const [picture, recent] = [h("div"), h("ul", { class: "recent" })];
  let involved: string[] = [];
  const draw = (components = involved): void => {
    involved = components;
    spotlight(fill(picture, drawFederation(true)), involved);
  };
  const ask = async (question: Question, signal: AbortSignal): Promise<Child[]> => {
    const reply = await request("ask", question, signal);
    const { value } = reply;
    remember(recent, question);
    const mapped =
      federation.outline.oracle && h("a", { href: addressOf("map", { text: question.text }) }, "On the map");
    if ("rows" in value) {
      const [heading, ...rest] = answerTable(
        question,
        value,
        question.kind === "instances" ? whyMember(question) : undefined,
      );
      if (mapped) (heading as HTMLElement).append(mapped);
      return [heading, ...rest, footnote(reply)];
    }
    const conclusion = conclusionOf(question, value.holds);
    if (conclusion !== undefined) explainInto(reasons, conclusion, { isNamed: true, onComponents: draw });
    else if (question.kind === "entails") whyNotInto(reasons, question.text, draw);
    const rounds =
      TRACEABLE.includes(question.kind) && h("a", { href: addressOf("rounds", question) }, "See the rounds");
    return [verdict(question, value.holds, rounds), reasons.element, footnote(reply)];
  };
  federation.addEventListener("change", () => draw());
  const result = h("section", { class: "card", "aria-label": "Answer" }, answer.element);
  const aside = h("aside", { class: "stack" }, card("Federation", picture), card("Asked so far", recent));
  return {
    element: h("div", { class: "view ask" }, h("div", { class: "stack" }, form.element, result), aside),
    open(fields): void {
      const question = form.read(fields);
      reasons.show();
      draw([]);
      if (question) void answer.run("Reasoning…", (signal) => ask(question, signal));
      else answer.show(placeholder("Ask the federation", "Type a name, and Tab completes it. Enter asks."));
    },
  };
}

/** What there is to explain of an answer. Of consistency, that is whatever is wrong. */
function conclusionOf({ kind, text }: Question, holds: boolean): string | undefined {
  if (kind === "consistent") return "";
  if (kind === "satisfiable" && !holds) return `(${text}) SubClassOf owl:Nothing`;
  return kind === "entails" && holds ? text : undefined;
}

function whyMember({ text }: Question): (row: Table["rows"][number]) => Child {
  const explain = async (iri: string): Promise<void> => {
    const term = (await lexicon()).byIri.get(iri);
    go("ask", { kind: "entails", text: `${term ? spellingOf(term) : `<${iri}>`} Type ${text}` });
  };
  return ([cell]) => button("Why?", () => void explain(cell?.iri ?? ""), "small");
}

function remember(list: HTMLElement, question: Question): void {
  const href = addressOf("ask", question);
  const others = [...list.children].filter((item) => item.firstElementChild?.getAttribute("href") !== href);
  const link = h(
    "a",
    { href },
    h("code", {}, question.text),
    h("span", { class: "quiet" }, KINDS[question.kind].title),
  );
  fill(list, h("li", {}, link), ...others.slice(0, MOST_RECENT - 1));
}
