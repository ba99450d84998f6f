import type { QuestionKind } from "../../replies.ts";
import { choice } from "../shell/controls.ts";
import { h } from "../shell/dom.ts";
import { go } from "../shell/router.ts";
import { QuestionBox } from "./box.ts";
import { KINDS } from "./kinds.ts";

export type Question = { readonly kind: QuestionKind; readonly text: string };

export interface QuestionForm {
  readonly element: HTMLElement;
  /** Shows the question of an address, and returns it if there is a whole one. */
  read(fields: URLSearchParams): Question | undefined;
}

/** A choice of the kind of question, and a box for it. Asking goes to the view's address for that question. */
export function createQuestionForm(view: string, action: string, kinds: readonly QuestionKind[]): QuestionForm {
  const current = (): Question | undefined => {
    const text = kind.value === "consistent" ? "" : box.text;
    return text || kind.value === "consistent" ? { kind: kind.value, text } : undefined;
  };
  const adapt = (): void => {
    box.field.placeholder = KINDS[kind.value].hint;
    box.field.disabled = kind.value === "consistent";
  };
  const titles = kinds.map((each) => [each, KINDS[each].title] as const);
  const kind = choice(`What to ${action.toLowerCase()}`, titles, adapt);
  const box = new QuestionBox({
    id: view,
    action,
    kindOf: () => kind.value,
    onSubmit(): void {
      const question = current();
      if (question) go(view, question);
      else box.field.focus();
    },
  });
  adapt();
  return {
    element: h("section", { class: "card question" }, kind.element, box.element),
    read(fields): Question | undefined {
      kind.value = fields.get("kind") as QuestionKind;
      box.text = fields.get("text") ?? "";
      adapt();
      return fields.get("kind") === kind.value ? current() : undefined;
    },
  };
}
