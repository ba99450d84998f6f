// Classes, properties or individuals: all of them on the left, and the page of one on the right. Neither waits for the other.
import type { TermKind } from "../../replies.ts";
import { type Child, h } from "../shell/dom.ts";
import { onNewAnswers } from "../shell/federation.ts";
import { footnote, Outlet } from "../shell/outlet.ts";
import { VIEW_OF } from "../shell/pages.ts";
import { type Fields, request } from "../shell/requests.ts";
import { note, type View } from "../shell/router.ts";
import { Browser } from "./browser.ts";
import { drawHeading } from "./entity.ts";
import { Sections } from "./sections.ts";
import { browseTabs } from "./tabs.ts";

/** An arrow key that is held down asks for no page on its way. */
const SETTLE_MILLISECONDS = 90;

export function createTreeView(kind: TermKind): View {
  const id = VIEW_OF[kind] as "classes" | "properties" | "individuals";
  const [list, details] = [new Outlet(), new Outlet()];
  const pane = h("section", { class: "card details", "aria-label": `The chosen ${kind}` }, details.element);
  const element = h(
    "div",
    { class: "view browse" },
    browseTabs(id),
    h("section", { class: "card browser" }, list.element),
    pane,
  );
  let address = new URLSearchParams();
  let browser: Browser | undefined;
  let sections: Sections | undefined;
  let isWalking = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const amend = (changes: Fields, as?: "step" | "detail", kept = [...address.keys()]): void => {
    const all = { ...Object.fromEntries([...address].filter(([name]) => kept.includes(name))), ...changes };
    const fields = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== ""));
    address = new URLSearchParams(fields);
    note(id, fields, as);
  };
  const readPage = async (iri: string, signal: AbortSignal): Promise<Child[]> => {
    const subject = { kind, iri, in: address.get("in") ?? "" };
    const { value: page, warnings } = await request("entity", subject, signal);
    signal.throwIfAborted();
    const domain = page.domain ?? (page.subject.component || undefined);
    const onTurn = (section: string, from: number): void => amend({ [section]: String(from) });
    sections = new Sections(page.sections, {
      subject,
      domain,
      address,
      onTurn,
      warnings,
      isWithheld: page.withheld.length > 0,
    });
    pane.scrollTop = 0;
    return [...drawHeading(page), sections.element];
  };
  const showPage = (): void => {
    const iri = address.get("iri");
    clearTimeout(timer);
    sections?.cancel();
    // The page before stays until the next has come, which is mostly too soon to tell.
    if (iri !== null) void details.run(sections ? "" : "Reading…", (signal) => readPage(iri, signal));
    else details.show(browser?.summarise(address.get("in")));
    sections = undefined;
  };
  const readList = async (signal: AbortSignal): Promise<Child[]> => {
    const reply = await request(id, {}, signal);
    browser = new Browser(kind, reply.value, {
      onFilter: (filter) => amend(filter),
      onSelect(entry, component, by): void {
        // A walk through the tree is one step to go back from.
        const as = isWalking && by === "key" ? "detail" : "step";
        const isScoped = !entry || entry.common || entry.tag === "link";
        amend({ iri: entry?.iri ?? "", in: isScoped ? component : "" }, as, ["find", "show"]);
        isWalking = by === "key";
        clearTimeout(timer);
        timer = setTimeout(showPage, isWalking ? SETTLE_MILLISECONDS : 0);
      },
    });
    browser.open(address);
    if (!address.has("iri")) showPage();
    return [...browser.parts, footnote(reply)];
  };
  pane.addEventListener("focusin", () => {
    isWalking = false;
  });
  const show = onNewAnswers(element, (isFirst) => {
    browser = undefined;
    void list.run(kind === "individual" ? "Reading…" : "Classifying…", readList);
    if (!isFirst) showPage();
  });
  return {
    element,
    show,
    open(fields): void {
      address = fields;
      isWalking = false;
      browser?.open(address);
      showPage();
    },
  };
}
