import type { RunRecord } from "../../replies.ts";
import { verdict } from "../questions/answers.ts";
import { createQuestionForm, type Question } from "../questions/form.ts";
import { chip } from "../shell/colours.ts";
import { counted, placeholder } from "../shell/controls.ts";
import { type Child, h } from "../shell/dom.ts";
import { footnote, Outlet } from "../shell/outlet.ts";
import { request } from "../shell/requests.ts";
import { addressOf, type View } from "../shell/router.ts";
import { drawRounds, drawTotals } from "./diagram.ts";

export function createRoundsView(): View {
  const form = createQuestionForm("rounds", "Trace", ["entails", "satisfiable", "consistent"]);
  const outlet = new Outlet();
  const invitation = placeholder(
    "Watch the nodes work out an answer",
    "The question runs afresh, by the tableau alone, and each fact that crosses a link is shown in its round. ",
    h("a", { href: addressOf("rounds", { kind: "consistent" }) }, "Start with consistency."),
  );
  return {
    element: h("div", { class: "view stack" }, form.element, h("section", { class: "card" }, outlet.element)),
    open(fields): void {
      const question = form.read(fields);
      if (question) void outlet.run("Recording…", (signal) => trace(question, signal));
      else outlet.show(invitation);
    },
  };
}

async function trace(question: Question, signal: AbortSignal): Promise<Child[]> {
  const reply = await request("rounds", question, signal);
  const { holds, runs, omittedRuns } = reply.value;
  const rounds = runs.reduce((sum, { roundCount }) => sum + roundCount, 0);
  const size = h("span", { class: "quiet" }, `${counted(rounds, "round")} in ${counted(runs.length, "run")}`);
  // The model of the individuals starts folded, so that the tests after it are in sight.
  const isOpen = (run: RunRecord): boolean => runs.length === 1 || run.component !== "";
  return [
    verdict(question, holds, size, h("a", { href: addressOf("ask", question) }, "Ask and explain")),
    ...runs.map((run) => drawRun(run, question, isOpen(run))),
    omittedRuns > 0 && h("p", { class: "warning" }, `${counted(omittedRuns, "further run")} went unrecorded.`),
    footnote(reply),
  ];
}

function drawRun(run: RunRecord, { kind }: Question, isOpen: boolean): HTMLElement {
  const { component, satisfiable, rounds, roundCount, totals } = run;
  const sought = kind === "entails" ? "a counter-example" : "a member";
  const facts = totals.flatMap(({ bundles }) => bundles).reduce((sum, { count }) => sum + count, 0);
  const summary = h(
    "summary",
    {},
    h("strong", {}, component ? `Looking for ${sought} in` : "Building a model of the individuals"),
    component && chip(component),
    h("span", { class: "badge" }, satisfiable ? "found one" : "there is none"),
    h("span", { class: "quiet" }, `${counted(roundCount, "round")}, ${counted(facts, "fact")} crossed`),
  );
  const cut =
    roundCount > rounds.length && `Only the first ${rounds.length} rounds are recorded. The totals count all.`;
  const parts = [drawTotals(run), drawRounds(run), cut && h("p", { class: "warning" }, cut)];
  return h("details", { class: "run", open: isOpen }, summary, ...parts);
}
