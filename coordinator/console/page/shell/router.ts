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
  create(): View;
}

const REOPEN = "reopen";

export function addressOf(id: string, fields: Fields): string {
  return `#${id}?${new URLSearchParams(fields)}`;
}

/** Opens the view, even if it is at this address already. */
export function go(id: string, fields: Fields): void {
  const address = addressOf(id, fields);
  if (location.hash !== address) history.pushState(null, "", address);
  dispatchEvent(new Event(REOPEN));
}

export function startRouter(nav: HTMLElement, main: HTMLElement, pages: readonly Page[]): void {
  const links = pages.map(({ id, title }, at) => h("a", { href: `#${id}`, title: `Key ${at + 1}` }, title));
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
    for (const [each, link] of links.entries()) {
      link.ariaCurrent = each === at ? "page" : null;
      if (views[each]) views[each].element.hidden = each !== at;
    }
    links[at].href = `#${pages[at].id}${search && `?${search}`}`;
    document.title = `${pages[at].title} · ${federation.outline.name} · ontofed`;
    view.show?.();
    if (type === REOPEN || searches[at] !== search) view.open?.(new URLSearchParams(search));
    searches[at] = search;
    if (document.activeElement?.closest("[hidden]")) links[at].focus();
  };
  nav.append(...links);
  addEventListener("hashchange", route);
  addEventListener(REOPEN, route);
  addEventListener("keydown", (event) => pressShortcut(event, links, main));
  route(new Event("start"));
}

function pressShortcut(event: KeyboardEvent, links: readonly HTMLElement[], main: HTMLElement): void {
  const isTyping = (event.target as Element).matches("textarea, input:not([type=radio], [type=range])");
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const link = /^[1-9]$/.test(event.key) ? links[Number(event.key) - 1] : undefined;
  const field = event.key === "/" ? main.querySelector<HTMLElement>(":scope > :not([hidden]) [data-main]") : null;
  if (link || field) event.preventDefault();
  (link ?? field)?.focus();
  link?.click();
}
