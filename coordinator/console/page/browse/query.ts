// The DL query: the named classes and the individuals around a class expression.
import { QuestionBox } from "../questions/box.ts";
import { KINDS } from "../questions/kinds.ts";
import { highlight } from "../questions/manchester.ts";
import { choice, placeholder } from "../shell/controls.ts";
import { type Child, h } from "../shell/dom.ts";
import { footnote, Outlet } from "../shell/outlet.ts";
import { type Fields, request } from "../shell/requests.ts";
import { go, note, type View } from "../shell/router.ts";
import { Sections } from "./sections.ts";
import { browseTabs } from "./tabs.ts";

const REACHES = [
  ["direct", "Direct"],
  ["all", "All"],
] as const;

export function createQueryView(): View {
  const outlet = new Outlet();
  let sections: Sections | undefined;
  const current = (): Fields => (reach.value === "all" ? { text: box.text, all: "yes" } : { text: box.text });
  const submit = (): void => (box.text ? go("query", current()) : box.field.focus());
  const reach = choice("Superclasses and subclasses", REACHES, () => box.text && submit());
  const box = new QuestionBox({ id: "query", action: "Query", kindOf: () => "instances", onSubmit: submit });
  const answer = async (subject: Fields, address: URLSearchParams, signal: AbortSignal): Promise<Child[]> => {
    const reply = await request("expression", subject, signal);
    signal.throwIfAborted();
    const onTurn = (section: string, from: number): void => {
      address.set(section, String(from));
      note("query", Object.fromEntries(address));
    };
    sections = new Sections(reply.value, { subject, domain: undefined, address, onTurn, warnings: reply.warnings });
    return [h("div", { class: "verdict" }, highlight(subject.text)), sections.element, footnote(reply)];
  };
  box.field.placeholder = KINDS.instances.hint;
  const scope = h("div", { class: "row quiet" }, "Superclasses and subclasses", reach.element);
  const form = h("section", { class: "card question" }, box.element, scope);
  const result = h("section", { class: "card", "aria-label": "Answer" }, outlet.element);
  return {
    element: h("div", { class: "view stack dl-query" }, browseTabs("query"), form, result),
    open(fields): void {
      box.text = fields.get("text") ?? "";
      reach.value = fields.has("all") ? "all" : "direct";
      sections?.cancel();
      const subject = current();
      if (box.text) void outlet.run("Reading…", (signal) => answer(subject, fields, signal));
      else
        outlet.show(
          placeholder("Place a class expression", "See the classes above it and below it, and its instances."),
        );
    },
  };
}
