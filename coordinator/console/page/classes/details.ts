import type { ClassEntry } from "../../replies.ts";
import { explainInto } from "../questions/explanations.ts";
import { chip } from "../shell/colours.ts";
import { button, counted, placeholder } from "../shell/controls.ts";
import { type Child, h } from "../shell/dom.ts";
import { Outlet } from "../shell/outlet.ts";
import { go } from "../shell/router.ts";
import { lexicon, spellingOf } from "../shell/vocabulary.ts";
import type { Forest, Item } from "./forest.ts";

const MOST_CHILDREN = 12;

/** One for all classes, so that choosing another cancels an explanation that is under way. */
const reasons = new Outlet();

export function describeItem(forest: Forest, item: Item | undefined, reveal: (item: Item) => void): Child[] {
  reasons.show();
  const { entries } = forest;
  const entry = item === undefined ? undefined : entries[item];
  if (item === undefined || !entry) return [summarise(forest, item)];
  const why = (relation: string, other: string): HTMLElement =>
    button("Why?", () => explainInto(reasons, `${within(entry)} ${relation} ${other}`), "small");
  const linkTo = (other: Item): HTMLElement => button(entries[other].name, () => reveal(other), "link");
  const section = (title: string, relation: string, others: readonly Item[]): Child[] => {
    const sorted = others.toSorted((one, other) => entries[one].name.localeCompare(entries[other].name));
    const lines = sorted.map((other) =>
      h("li", {}, linkTo(other), badge(!entry.stated.includes(other)), why(relation, within(entries[other], relation))),
    );
    return others.length > 0 ? [h("h3", {}, title), h("ul", { class: "relatives" }, ...lines)] : [];
  };
  const higher = entry.stated.filter((other) => !entry.parents.includes(other) && !entry.equivalents.includes(other));
  const children = forest.childrenOf(item);
  const rest = children.length - MOST_CHILDREN;
  return [
    h("div", { class: "row" }, h("h2", { class: "title" }, entry.name), chip(entry.component)),
    h("p", { class: "quiet iri" }, entry.iri),
    entry.empty && h("p", { class: "row empty" }, "It can have no member.", why("SubClassOf", "owl:Nothing")),
    ...section("Equivalent to", "EquivalentTo", entry.equivalents),
    ...section("Direct parents", "SubClassOf", entry.parents),
    !entry.empty && entry.parents.length === 0 && h("h3", {}, "No named parent"),
    ...section("Stated, and further up", "SubClassOf", higher),
    reasons.element,
    children.length > 0 && h("h3", {}, counted(children.length, "subclass", "subclasses")),
    h("p", { class: "row" }, ...children.slice(0, MOST_CHILDREN).map(linkTo), rest > 0 && `and ${rest} more`),
    !entry.empty && button("List its instances", () => void listInstances(entry)),
  ];
}

export function badge(isInferred: boolean): HTMLElement {
  return isInferred ? h("span", { class: "badge inferred" }, "inferred") : h("span", { class: "badge" }, "stated");
}

/** A common class means something else in each component. Only a superclass can do without saying which. */
function within({ iri, common, component }: ClassEntry, relation = ""): string {
  return common && relation !== "SubClassOf" ? `<${iri}> and top:${component}` : `<${iri}>`;
}

async function listInstances(entry: ClassEntry): Promise<void> {
  const term = (await lexicon()).byIri.get(entry.iri);
  const text = within(entry).replace(`<${entry.iri}>`, (bracketed) => (term ? spellingOf(term) : bracketed));
  go("ask", { kind: "instances", text });
}

function summarise(forest: Forest, item: Item | undefined): HTMLElement {
  const component = item === undefined ? undefined : forest.componentOf(item);
  const own = [...forest.entries.keys()].filter((each) => !component || forest.componentOf(each) === component);
  const inferred = own.filter((each) => forest.isInferred(each)).length.toLocaleString("en");
  const empty = own.filter((each) => forest.entries[each].empty).length;
  return placeholder(
    `${counted(own.length, "class", "classes")}${component ? ` in ${component}` : ""}`,
    `Reasoning adds to what is stated of ${inferred}`,
    empty > 0 ? `, and finds ${empty} unsatisfiable. ` : ". ",
    "Choose a class to see its parents, and why it has them.",
  );
}
