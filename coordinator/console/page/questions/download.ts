import { spreadsheetField } from "../../../../core/formats/write-csv.ts";
import type { Table } from "../../replies.ts";
import { button } from "../shell/controls.ts";
import { h } from "../shell/dom.ts";

/** Without it, some spreadsheets do not read the file as UTF-8. */
const BYTE_ORDER_MARK = "\uFEFF";
const KEEP_MILLISECONDS = 60_000;

/** Saves all the rows that the page has, shown or not, with names as IRIs. */
export function csvButton({ columns, rows, total }: Table): HTMLElement {
  const save = (): void => {
    const records = [columns, ...rows.map((row) => row.map((cell) => cell?.iri ?? cell?.lexical ?? cell?.text ?? ""))];
    const lines = records.map((record) => `${record.map(spreadsheetField).join(",")}\r\n`);
    const href = URL.createObjectURL(new Blob([BYTE_ORDER_MARK, ...lines], { type: "text/csv" }));
    h("a", { href, download: "answers.csv" }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
  };
  return button(
    total > rows.length ? `Save the first ${rows.length.toLocaleString("en")} as CSV` : "Save as CSV",
    save,
    "small",
  );
}
