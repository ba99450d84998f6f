import { spreadsheetFile } from "../../../../core/formats/write-csv.ts";
import type { ComponentChanges, Difference, Inclusion } from "../../../../core/logic/differences.ts";
import { OWL_NOTHING, OWL_THING } from "../../../../core/logic/terms.ts";
import type { Phrase } from "../../replies.ts";
import { drawPhrase } from "../browse/lines.ts";
import { chip } from "../shell/colours.ts";
import { button, counted } from "../shell/controls.ts";
import { type Child, h } from "../shell/dom.ts";
import { saveButtons } from "../shell/download.ts";
import { federation } from "../shell/federation.ts";
import { explanationOf } from "../shell/pages.ts";
import { type Lexicon, lexicon, localNameOf, spellingOf } from "../shell/vocabulary.ts";

/** Few at first, so that one owner's changes do not hide the next one's. */
const AT_FIRST = 12;
const PAGE = 200;
const BUILT_IN = new Map([
  [OWL_THING, "owl:Thing"],
  [OWL_NOTHING, "owl:Nothing"],
]);

interface Change extends Inclusion {
  readonly change: "gained" | "lost";
  readonly relation: "SubClassOf" | "Type";
}

/** `caption` says what was compared. A difference that could not be worked out comes with a warning. */
export async function drawDifference(difference: Difference | undefined, caption: string): Promise<Child[]> {
  const heading = (text: string, ...more: Child[]): HTMLElement =>
    h(
      "div",
      { class: "verdict" },
      h("strong", { role: "status" }, text),
      h("span", { class: "quiet" }, caption),
      ...more,
    );
  if (!difference) return [heading("The changes are not known")];
  const { wasConsistent, consistent, components } = difference;
  if (!consistent || !wasConsistent) {
    const verdict = heading(
      consistent ? "It becomes consistent" : `It ${wasConsistent ? "becomes" : "stays"} inconsistent`,
    );
    verdict.dataset.holds = String(consistent);
    return [
      verdict,
      h("p", { class: "quiet" }, "Everything follows from an inconsistent federation, so nothing is listed."),
    ];
  }
  const owners = components.map((each) => ({ component: each.component, changes: changesOf(each) }));
  const rows = owners.flatMap(({ component, changes }) =>
    changes.map((each) => [component, each.change, each.subject, each.relation, each.class]),
  );
  if (rows.length === 0) return [heading("No class and no individual gains or loses a class")];
  const write = async (format: string): Promise<string> =>
    format === "csv"
      ? spreadsheetFile([["component", "change", "subject", "relation", "class"], ...rows])
      : `${JSON.stringify(difference, null, 2)}\n`;
  const names = await lexicon();
  return [
    heading(counted(rows.length, "change"), saveButtons("changes", write, ["csv", "json"])),
    h("div", { class: "sections" }, ...owners.map(({ component, changes }) => drawOwner(component, changes, names))),
  ];
}

/** What breaks comes first. */
function changesOf(all: ComponentChanges): Change[] {
  const tagged = (change: Change["change"], relation: Change["relation"], list: readonly Inclusion[]): Change[] =>
    list.map((each) => ({ ...each, change, relation }));
  const empty = (iris: readonly string[]): Inclusion[] => iris.map((subject) => ({ subject, class: OWL_NOTHING }));
  return [
    ...tagged("gained", "SubClassOf", empty(all.unsatisfiable)),
    ...tagged("lost", "SubClassOf", [...empty(all.satisfiable), ...all.lostSubsumptions]),
    ...tagged("lost", "Type", all.lostTypes),
    ...tagged("gained", "SubClassOf", all.gainedSubsumptions),
    ...tagged("gained", "Type", all.gainedTypes),
  ];
}

function drawOwner(component: string, changes: readonly Change[], names: Lexicon): HTMLElement {
  const { domains } = federation.outline;
  const domain = domains.length > 1 ? domains.find(({ members }) => members.includes(component))?.name : undefined;
  const list = h("ul", { class: "lines" });
  const extend = (): void => {
    const shown = list.children.length;
    list.append(
      ...changes.slice(shown, shown > 0 ? shown + PAGE : AT_FIRST).map((change) => drawChange(change, names, domain)),
    );
    more.hidden = list.children.length === changes.length;
  };
  const more = button("Show more", extend, "small");
  extend();
  const title = h("h3", {}, chip(component), h("span", { class: "count" }, ` ${changes.length.toLocaleString("en")}`));
  return h("section", { "aria-label": component }, title, h("div", {}, list, more));
}

/** Only the version in force can be asked, so what is gained has a "Why not now?", and only if its names exist. */
function drawChange(
  { change, subject, relation, class: above }: Change,
  { byIri }: Lexicon,
  domain: string | undefined,
): HTMLElement {
  const partOf = (iri: string): Phrase[number] =>
    BUILT_IN.get(iri) ?? byIri.get(iri) ?? { text: localNameOf(iri), note: "new" };
  const spell = (iri: string): string | undefined => {
    const term = byIri.get(iri);
    return BUILT_IN.get(iri) ?? (term && spellingOf(term));
  };
  const isEmptiness = above === OWL_NOTHING;
  const phrase = isEmptiness
    ? [partOf(subject), change === "gained" ? " becomes unsatisfiable" : " becomes satisfiable"]
    : [partOf(subject), ` ${relation} `, partOf(above)];
  const words = [spell(subject), relation, spell(above)];
  // The subclass may be one that nobody owns, which has another meaning in the other domains.
  const scope = domain !== undefined && relation === "SubClassOf" ? `within ${domain}: ` : "";
  const why =
    words.every(Boolean) &&
    h(
      "a",
      { class: "why", href: explanationOf(scope + words.join(" ")) },
      change === "lost" ? "Why now?" : "Why not now?",
    );
  const tone = !isEmptiness ? change : change === "gained" ? "broken" : "mended";
  const sign = h(
    "span",
    { class: "sign", role: "img", "aria-label": tone },
    { gained: "+", lost: "−", broken: "!", mended: "✓" }[tone],
  );
  return h(
    "li",
    { class: tone },
    sign,
    h("span", { class: "phrase" }, ...drawPhrase(phrase)),
    h("span", { class: "ending" }, why),
  );
}
