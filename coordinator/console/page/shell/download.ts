import { FILE_FORMATS, type FileFormat } from "../../replies.ts";
import { button } from "./controls.ts";
import { h } from "./dom.ts";
import { Outlet } from "./outlet.ts";

const KEEP_MILLISECONDS = 60_000;

const FORMATS: Readonly<Record<FileFormat, { readonly title: string; readonly type: string }>> = {
  csv: { title: "CSV", type: "text/csv" },
  json: { title: "JSON", type: "application/json" },
  ttl: { title: "Turtle", type: "text/turtle" },
};

/** A button for each format. `write` gives the text of the file. */
export function saveButtons(
  name: string,
  write: (format: FileFormat, signal: AbortSignal) => Promise<string>,
  formats: readonly FileFormat[] = FILE_FORMATS,
): HTMLElement {
  const outlet = new Outlet();
  const save = (format: FileFormat): void =>
    void outlet.run("Saving…", async (signal) => {
      const href = URL.createObjectURL(new Blob([await write(format, signal)], { type: FORMATS[format].type }));
      h("a", { href, download: `${name}.${format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
      return [];
    });
  const buttons = formats.map((format) => {
    const { title } = FORMATS[format];
    return button(title, () => save(format), "link", `Save as ${title}`);
  });
  return h("div", { class: "saving" }, "Save as", ...buttons, outlet.element);
}
