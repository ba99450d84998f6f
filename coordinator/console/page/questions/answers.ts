import type { Cell, Table } from "../../replies.ts";
import { dot } from "../shell/colours.ts";
import { button, counted, table, tableRow } from "../shell/controls.ts";
import { type Child, h } from "../shell/dom.ts";
import { saveButtons } from "../shell/download.ts";
import { federation } from "../shell/federation.ts";
import { pageOf } from "../shell/pages.ts";
import { request } from "../shell/requests.ts";
import { lexicon } from "../shell/vocabulary.ts";
import type { Question } from "./form.ts";
import { KINDS } from "./kinds.ts";
import { highlight } from "./manchester.ts";

const PAGE = 200;

export function verdict({ kind, text }: Question, holds: boolean, ...extras: Child[]): HTMLElement {
  return h(
    "div",
    { class: "verdict", "data-holds": String(holds) },
    h("strong", { role: "status" }, KINDS[kind].verdicts[holds ? 0 : 1]),
    text !== "" && kind !== "query" && highlight(text),
    ...extras,
  );
}

export function countAnswers({ rows, total }: Table): string {
  const count = total === 0 ? "No answers follow" : counted(total, "answer");
  return total > rows.length ? `${count}, of which the first ${rows.length.toLocaleString("en")} are here` : count;
}

/** `action` adds a last cell to each row. */
export function answerTable(
  question: Question,
  answer: Table,
  action?: (row: Table["rows"][number]) => Child,
): Child[] {
  const { columns, rows } = answer;
  const element = table(action ? [...columns, ""] : columns, []);
  const [body] = element.tBodies;
  const extend = (): void => {
    for (const row of rows.slice(body.rows.length, body.rows.length + PAGE))
      body.append(tableRow([...row.map(drawCell), ...(action ? [action(row)] : [])]));
    more.hidden = body.rows.length === rows.length;
  };
  const more = button("Show more", extend);
  extend();
  return [
    h(
      "div",
      { class: "verdict" },
      h("strong", { role: "status" }, countAnswers(answer)),
      rows.length > 0 &&
        saveButtons(
          "answers",
          async (format, signal) => (await request("answerFile", { ...question, format }, signal)).value,
        ),
    ),
    rows.length > 0 && h("div", { class: "answers" }, element),
    more,
  ];
}

function drawCell(cell: Cell | null): Child {
  if (!cell) return h("span", { class: "quiet" }, "unbound");
  if (cell.iri === undefined) return h("code", {}, cell.text);
  const owner =
    federation.outline.domains.length > 1 && cell.component && h("span", { class: "quiet" }, cell.component);
  const name = h("span", {}, cell.text);
  void lexicon().then(({ byIri }) => {
    const term = byIri.get(cell.iri as string);
    if (term) name.replaceWith(h("a", { class: "name", href: pageOf(term) }, cell.text));
  });
  return h("span", { class: "named", title: cell.iri }, dot(cell.component ?? ""), name, owner);
}
