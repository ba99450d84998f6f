// The address holds the view and its question, so that both can be bookmarked, sent, and gone back to.
import { h } from "./dom.ts";
import { federation } from "./federation.ts";
import type { Fields } from "./requests.ts";

export interface View {
  readonly element: HTMLElement;
  /** The address has new fields for it. */
  open?(fields: URLSearchParams): void;
  /** It has come into sight. */
  show?(): void;
}

export interface Page {
  readonly id: string;
  readonly title: string;
  /** The page whose place in the header it shares. */
  readonly under?: string;
  create(): View;
}

const REOPEN = "reopen";
const NOTED = "noted";

export function addressOf(id: string, fields: Fields): string {
  return `#${id}?${new URLSearchParams(fields)}`;
}

/** Opens the view, even if it is at this address already. */
export function go(id: string, fields: Fields): void {
  const address = addressOf(id, fields);
  if (location.hash !== address) history.pushState(null, "", address);
  dispatchEvent(new Event(REOPEN));
}

/** Puts the view's state in its address, without opening it again. Only a `step` can be gone back from. */
export function note(id: string, fields: Fields, as: "step" | "detail" = "detail"): void {
  const address = addressOf(id, fields);
  if (location.hash === address) return;
  history[as === "step" ? "pushState" : "replaceState"](null, "", address);
  dispatchEvent(new Event(NOTED));
}

export function startRouter(nav: HTMLElement, main: HTMLElement, pages: readonly Page[]): void {
  const tabs = pages.filter(({ under }) => !under);
  const links = tabs.map(({ id, title }, at) => h("a", { href: `#${id}`, title: `Key ${at + 1}` }, title));
  const views: View[] = [];
  const searches: string[] = [];
  const route = ({ type }: Event): void => {
    const [, id, search] = /^#?([^?]*)\??(.*)$/s.exec(location.hash) as string[];
    const at = Math.max(
      0,
      pages.findIndex((page) => page.id === id),
    );
    views[at] ??= pages[at].create();
    const view = views[at];
    if (!view.element.isConnected) main.append(view.element);
    const link = links[tabs.findIndex((tab) => tab.id === (pages[at].under ?? pages[at].id))];
    const isNew = type === REOPEN || searches[at] !== search;
    link.href = `#${pages[at].id}${search && `?${search}`}`;
    searches[at] = search;
    if (type === NOTED) return;
    const hadFocus = main.contains(document.activeElement);
    for (const each of links) each.ariaCurrent = each === link ? "page" : null;
    for (const each of views) if (each) each.element.hidden = each !== view;
    document.title = `${pages[at].title} · ${federation.outline.name} · ontofed`;
    view.show?.();
    if (isNew) view.open?.(new URLSearchParams(search));
    if (hadFocus && document.activeElement?.closest("[hidden]"))
      (view.element.querySelector<HTMLElement>("[aria-current]") ?? link).focus();
  };
  nav.append(...links);
  addEventListener("hashchange", route);
  addEventListener(REOPEN, route);
  addEventListener(NOTED, route);
  addEventListener("keydown", (event) => pressShortcut(event, links, main));
  route(new Event("start"));
}

function pressShortcut(event: KeyboardEvent, links: readonly HTMLElement[], main: HTMLElement): void {
  const isTyping = (event.target as Element).matches("textarea, select, input:not([type=radio], [type=range])");
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const link = /^[1-9]$/.test(event.key) ? links[Number(event.key) - 1] : undefined;
  const field = event.key === "/" ? main.querySelector<HTMLElement>(":scope > :not([hidden]) [data-main]") : null;
  if (link || field) event.preventDefault();
  (link ?? field)?.focus();
  link?.click();
}
