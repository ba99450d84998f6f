// The part of a page that needs no reasoning, and so is there at once, even if the federation is inconsistent.
import { badInput } from "../../../core/errors.ts";
import { domainName } from "../../../core/federation/domains.ts";
import { localName } from "../../../core/formats/names.ts";
import { termKey } from "../../../core/formats/sparql/evaluation/literals.ts";
import type { Axiom } from "../../../core/logic/axioms.ts";
import type { Entity } from "../../../core/logic/terms.ts";
import { aspectOf, type Description } from "../../../core/protocol/browsing.ts";
import type { EntityPage, Line, Mention, Section } from "../replies.ts";
import { Phrasebook } from "./phrases.ts";
import { PLANS, type Plan, USAGE } from "./sections.ts";
import { type Subject, TERM_KINDS } from "./subject.ts";

/** By their local names. The others follow in the order of the alphabet. */
const FIRST_ANNOTATIONS = ["label", "prefLabel", "definition", "IAO_0000115", "comment", "description"];

export interface Quoted {
  readonly axiom: Axiom;
  readonly node: number;
}

export async function describeEntity(subject: Subject): Promise<EntityPage> {
  const { prover, entity, page, descriptions, puns, domains, domain } = subject;
  if (!entity || page === "query") throw badInput("a page needs the IRI of a name");
  const { manifest } = prover.session;
  const quoted = descriptions.flatMap(({ axioms }, node) => axioms.map((axiom) => ({ axiom, node })));
  const annotations = descriptions.flatMap((description) => description.annotations);
  const book = await Phrasebook.of(
    prover,
    quoted.map(({ axiom }) => axiom),
    [...annotations.map(({ property }): Entity => ({ kind: "annotationProperty", iri: property })), entity],
  );
  const sections = PLANS[page].map((plan) => {
    const own = quoted.filter(({ axiom }) => aspectOf(axiom, entity) === plan.id);
    const lines = own.map((each) => lineOf(subject, book, each, entity));
    // Names come before expressions, as they do in an editor.
    return sectionOf(plan, [
      ...lines.filter(({ phrase }) => phrase.length === 1),
      ...lines.filter(({ phrase }) => phrase.length !== 1),
    ]);
  });
  const pairs = page === "objectProperty" ? (manifest.links.get(entity.iri) ?? []) : [];
  const mention = book.mention(entity.iri);
  const kind = TERM_KINDS[entity.kind] as Mention["kind"];
  return {
    subject: typeof mention === "string" ? { iri: entity.iri, kind, name: mention, component: "" } : mention,
    kind: pairs.length > 0 ? "link" : page.replace("Property", " property"),
    spelling: (await book.speller())(entity.iri),
    puns,
    domains,
    domain,
    pairs: pairs.map(({ from, to }) => ({ from: domainName(manifest, from), to: domainName(manifest, to) })),
    annotations: group(annotations, book),
    withheld: descriptions.flatMap(({ withholds }, node) => (withholds ? [manifest.components[node].name] : [])),
    sections: sections.filter(({ stated, listed }) => listed || stated.length > 0),
  };
}

export function describeExpression({ page }: Subject): Section[] {
  return PLANS[page].map((plan) => sectionOf(plan, []));
}

export function lineOf({ prover }: Subject, book: Phrasebook, { axiom, node }: Quoted, entity?: Entity): Line {
  const source = { component: prover.session.manifest.components[node].name, file: axiom.file, line: axiom.line };
  return { phrase: book.axiom(axiom, entity), status: "stated", source };
}

function sectionOf({ id, title, find, columns, isCostly }: Plan, stated: readonly Line[]): Section {
  const listed = isCostly ? "on request" : find || id === USAGE ? "at once" : undefined;
  return { id, title, stated, listed, canSave: columns !== undefined };
}

function group(annotations: Description["annotations"], book: Phrasebook): EntityPage["annotations"] {
  const rankOf = (iri: string): number => FIRST_ANNOTATIONS.indexOf(localName(iri)) + 1 || Number.MAX_SAFE_INTEGER;
  return [...new Set(annotations.map(({ property }) => property))]
    .map((property) => {
      const own = annotations.filter((each) => each.property === property).map(({ value }) => value);
      const distinct = [...new Map(own.map((value) => [termKey(value), value])).values()];
      const values = distinct.map((value) =>
        typeof value === "string" ? { text: value, note: "" } : book.value(value),
      );
      return { property, name: book.nameOf(property), values };
    })
    .sort((one, other) => rankOf(one.property) - rankOf(other.property) || one.name.localeCompare(other.name));
}
