import type { QuestionKind } from "../../replies.ts";
import { dot } from "../shell/colours.ts";
import { fill, h } from "../shell/dom.ts";
import { lexicon } from "../shell/vocabulary.ts";
import { type Suggestion, suggest, wordBefore } from "./suggestions.ts";

interface Options {
  readonly id: string;
  /** The text of its button, if it has one. */
  readonly action?: string;
  readonly label?: string;
  kindOf(text: string): QuestionKind;
  onSubmit(): void;
}

/** A field for a question, which completes names and keywords. */
export class QuestionBox {
  readonly element: HTMLFormElement;
  readonly field: HTMLTextAreaElement;
  private readonly list: HTMLElement;
  private readonly options: Options;
  private suggestions: readonly Suggestion[] = [];
  /** Until the arrow keys choose one, Enter asks the question as it is typed. */
  private active = -1;
  /** Suggestions that arrive after the next key are dropped. */
  private turn = 0;

  constructor(options: Options) {
    const id = `${options.id}-suggestions`;
    const { action, label = "Question" } = options;
    const roles = { role: "combobox", "aria-label": label, "aria-controls": id, "aria-autocomplete": "list" };
    const field = h("textarea", { ...roles, rows: 1, spellcheck: "false", autocapitalize: "off", "data-main": true });
    this.options = options;
    this.field = field;
    this.list = h("ul", { id, class: "suggestions", role: "listbox", "aria-label": "Suggestions" });
    this.element = h("form", { class: "box" }, field, action && h("button", { class: "primary" }, action), this.list);
    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
      this.offer([]);
      options.onSubmit();
    });
    field.addEventListener("focus", () => void lexicon());
    field.addEventListener("input", () => void this.complete(false));
    field.addEventListener("keydown", (event) => this.press(event));
    for (const type of ["blur", "click"]) field.addEventListener(type, () => this.offer([]));
    this.offer([]);
  }

  get text(): string {
    return this.field.value.trim();
  }

  set text(text: string) {
    this.field.value = text;
    this.fit();
  }

  private fit(): void {
    this.field.rows = Math.min(12, this.field.value.split("\n").length);
  }

  private word(): string {
    return wordBefore(this.field.value.slice(0, this.field.selectionStart));
  }

  private async complete(isAsked: boolean): Promise<void> {
    this.fit();
    this.offer([]);
    const [word, turn] = [this.word(), this.turn];
    if (!word && !isAsked) return;
    const names = await lexicon();
    if (turn === this.turn) this.offer(suggest(names, word, this.options.kindOf(this.field.value)));
  }

  private accept({ text }: Suggestion): void {
    const { field } = this;
    const end = field.selectionStart;
    field.setRangeText(text.endsWith("(") ? text : `${text} `, end - this.word().length, end, "end");
    this.offer([]);
  }

  private press(event: KeyboardEvent): void {
    const { key, shiftKey, ctrlKey } = event;
    const { suggestions, active } = this;
    const count = suggestions.length;
    if (event.isComposing) return;
    if (count > 0 && key === "ArrowDown") this.offer(suggestions, (active + 1) % count);
    else if (count > 0 && key === "ArrowUp") this.offer(suggestions, (active <= 0 ? count : active) - 1);
    else if (count > 0 && key === "Tab" && !shiftKey) this.accept(suggestions[Math.max(0, active)]);
    else if (key === "Enter" && active >= 0) this.accept(suggestions[active]);
    else if (key === "Enter" && !shiftKey) this.element.requestSubmit();
    else if (key === " " && ctrlKey) void this.complete(true);
    else if (key === "Escape" && count === 0)
      this.element.closest(".card")?.querySelector<HTMLElement>(".primary")?.focus();
    else {
      if (/^(Escape|ArrowLeft|ArrowRight|Home|End)$/.test(key)) this.offer([]);
      return;
    }
    event.preventDefault();
  }

  private offer(suggestions: readonly Suggestion[], active = -1): void {
    const { field, list } = this;
    this.turn++;
    this.suggestions = suggestions;
    this.active = active;
    const items = suggestions.map((suggestion, at) => {
      const { text, term } = suggestion;
      const item = h(
        "li",
        { id: `${list.id}-${at}`, role: "option", "aria-selected": String(at === active) },
        dot(term?.component ?? ""),
        h("code", {}, text),
        h("span", { class: "quiet" }, term ? [term.kind, term.component].filter(Boolean).join(" in ") : "keyword"),
      );
      item.addEventListener("mousedown", (event) => {
        // The field keeps the focus.
        event.preventDefault();
        this.accept(suggestion);
      });
      return item;
    });
    fill(list, ...items).hidden = items.length === 0;
    field.ariaExpanded = String(items.length > 0);
    if (active >= 0) field.setAttribute("aria-activedescendant", items[active].id);
    else field.removeAttribute("aria-activedescendant");
  }
}
