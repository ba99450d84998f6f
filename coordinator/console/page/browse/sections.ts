// The sections of a page. Disclosed axioms are there from the start, and what takes reasoning comes as it is found.
import { type Listing, PAGE_LINES, type Section } from "../../replies.ts";
import { button } from "../shell/controls.ts";
import { type Child, h } from "../shell/dom.ts";
import { saveButtons } from "../shell/download.ts";
import { Outlet } from "../shell/outlet.ts";
import { Failure, type Fields, type Received, request } from "../shell/requests.ts";
import { drawLines } from "./lines.ts";

export interface Setting {
  /** What the coordinator knows the subject by. */
  readonly subject: Fields;
  /** The domain that the page is about, or that its subject belongs to. */
  readonly domain: string | undefined;
  /** The address has the first line of each section that has been turned or asked for, under the section's id. */
  readonly address: URLSearchParams;
  onTurn(id: string, from: number): void;
  /** Some owner does not disclose what it says of the subject. */
  readonly isWithheld?: boolean;
  /** The page shows these already. */
  readonly warnings: readonly string[];
}

export class Sections {
  readonly element: HTMLElement;
  private readonly setting: Setting;
  private readonly outlets: Outlet[] = [];
  /** An inconsistency would otherwise be reported by every section. */
  private readonly trouble = new Outlet();
  /** One page takes one of the coordinator's places for questions, and not all that the browser would give it. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(sections: readonly Section[], setting: Setting) {
    this.setting = setting;
    this.element = h("div", { class: "sections" }, this.trouble.element, ...sections.map((each) => this.draw(each)));
  }

  cancel(): void {
    for (const outlet of this.outlets) outlet.show();
  }

  private draw(section: Section): HTMLElement {
    const { id, title, stated, listed } = section;
    const outlet = new Outlet();
    const count = h("span", { class: "count" });
    const load = (from: number, activity: string, pressed?: string): void =>
      void outlet
        .run(activity, (signal) => this.list(section, from, count, turnTo, signal))
        .then(() => pressed && outlet.element.querySelector<HTMLElement>(`[aria-label="${pressed}"]:enabled`)?.focus());
    const turnTo = (from: number, pressed?: string): void => {
      this.setting.onTurn(id, from);
      load(from, pressed ? "" : "Reasoning…", pressed);
    };
    const kept = this.setting.address.get(id);
    this.outlets.push(outlet);
    if (listed === "at once" || (listed && kept !== null))
      load(/^\d{1,15}$/.test(kept ?? "") ? Number(kept) : 0, id === "usage" ? "Reading…" : "Reasoning…");
    else if (listed) outlet.show(button("Find by reasoning", () => turnTo(0), "link"));
    const body = h("div", {}, drawLines(stated, this.setting.domain), outlet.element);
    return h("section", { "aria-label": title, "data-section": id }, h("h3", {}, title, count), body);
  }

  private async list(
    { id, stated, listed, canSave }: Section,
    from: number,
    count: HTMLElement,
    turnTo: (from: number, pressed: string) => void,
    signal: AbortSignal,
  ): Promise<Child[]> {
    const { subject, domain, isWithheld, warnings: known } = this.setting;
    const fields = { ...subject, section: id };
    const fetch = (start: number): Promise<Received<Listing>> =>
      request("listing", { ...fields, from: String(start) }, signal);
    const isQueued = id !== "usage" && listed === "at once" && from === 0;
    const replying = isQueued ? this.turn.then(() => fetch(from)) : fetch(from);
    if (isQueued) this.turn = replying.catch(() => undefined);
    try {
      const first = await replying;
      // The address may be from a version in which the listing was longer.
      const { value, warnings } = from > 0 && from >= first.value.total ? await fetch(0) : first;
      const { lines, total } = value;
      const write = async (format: string, stop: AbortSignal): Promise<string> =>
        (await request("listingFile", { ...fields, format }, stop)).value;
      count.textContent = canSave && total > 0 ? ` ${total.toLocaleString("en")}` : "";
      const tools = [total > PAGE_LINES && pager(value, turnTo), canSave && total > 0 && saveButtons(id, write)];
      const none =
        stated.length === 0
          ? id === "usage" && isWithheld
            ? "None disclosed"
            : "None"
          : listed === "on request" && "Nothing more follows";
      return [
        drawLines(lines, domain) || (none && h("p", { class: "quiet none" }, none)),
        tools.some(Boolean) && h("div", { class: "row paging" }, ...tools),
        ...warnings.filter((each) => !known.includes(each)).map((each) => h("p", { class: "warning" }, each)),
      ];
    } catch (error) {
      if (!(error instanceof Failure && error.status === 409)) throw error;
      void this.trouble.run("", () => Promise.reject(error));
      return [stated.length === 0 && h("p", { class: "quiet none" }, "Everything follows")];
    }
  }
}

function pager({ from, lines, total }: Listing, turnTo: (from: number, pressed: string) => void): HTMLElement {
  const last = total - 1 - ((total - 1) % PAGE_LINES);
  const step = (sign: string, name: string, to: number, isPossible: boolean): HTMLElement =>
    Object.assign(
      button(sign, () => turnTo(to, name), "small", name),
      { disabled: !isPossible },
    );
  const [first, end, all] = [from + 1, from + lines.length, total].map((each) => each.toLocaleString("en"));
  const hasNext = from + PAGE_LINES < total;
  return h(
    "div",
    { class: "pager" },
    step("«", "First page", 0, from > 0),
    step("‹", "Previous page", Math.max(0, from - PAGE_LINES), from > 0),
    h("span", { class: "quiet", role: "status" }, `${first}–${end} of ${all}`),
    step("›", "Next page", from + PAGE_LINES, hasNext),
    step("»", "Last page", last, hasNext),
  );
}
