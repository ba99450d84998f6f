import { h } from "../shell/dom.ts";

const TABS = { classes: "Classes", properties: "Properties", individuals: "Individuals", query: "DL query" };

export function browseTabs(current: string): HTMLElement {
  const links = Object.entries(TABS).map(([id, title]) =>
    h("a", { href: `#${id}`, "aria-current": id === current && "page" }, title),
  );
  return h("nav", { class: "tabs", "aria-label": "What to browse" }, ...links);
}
