// A published mapping relates two names without saying what they are. The other files' declarations decide that.
import type { Statement } from "../../logic/axioms.ts";
import { some } from "../../logic/build.ts";
import type { EntityKind, Iri } from "../../logic/terms.ts";
import type { OntologyBuilder } from "../builder.ts";
import type { Name } from "../name-table.ts";

/** `below` is inclusion, `member` is typing, and `related` takes the predicate as an object property. */
export type Relation = "equal" | "below" | "disjoint" | "inverse" | "member" | "related";
export type MappedKind = Extract<EntityKind, "class" | "objectProperty" | "dataProperty" | "individual">;

export interface Meaning {
  readonly relation: Relation;
  /** It is written from the object to the subject. */
  readonly reversed?: boolean;
  /** What the predicate can relate, if not everything that its relation can. */
  readonly kinds?: readonly MappedKind[];
  readonly isSkos?: boolean;
}

export interface Mapping {
  readonly subject: Name;
  readonly object: Name;
  readonly predicate: Iri;
  readonly meaning: Meaning;
  readonly confidence: number | undefined;
  /** The row as written, for a message. */
  readonly text: string;
  readonly line: number;
}

/** In order of preference, for names that are punned. */
const KINDS: Readonly<Record<Relation, readonly MappedKind[]>> = {
  equal: ["class", "objectProperty", "dataProperty", "individual"],
  disjoint: ["class", "objectProperty", "dataProperty", "individual"],
  below: ["class", "objectProperty", "dataProperty"],
  inverse: ["objectProperty"],
  member: ["individual"],
  related: ["class", "individual"],
};

/** Adds an axiom for each mapping that counts, and reports the others. All other axioms must have been read. */
export function addMappings(mappings: readonly Mapping[], builder: OntologyBuilder): void {
  const counted = mappings.filter((mapping) => {
    const cause = whyIgnored(mapping, builder);
    if (cause) builder.addUnused("mapping", mapping.text, mapping.line, cause);
    return !cause;
  });
  const waiting = new Map<Name, Mapping[]>();
  const open = new Set<Mapping>();
  const queue: Mapping[] = [];
  for (const mapping of counted) {
    const { subject, object } = mapping;
    if (subject.kinds !== 0 || object.kinds !== 0 || kindsOf(mapping).length === 1) queue.push(mapping);
    else {
      open.add(mapping);
      for (const name of [subject, object]) waiting.get(name)?.push(mapping) ?? waiting.set(name, [mapping]);
    }
  }
  // An axiom gives both its names a kind, which settles the mappings that waited for either.
  for (const mapping of queue) {
    add(mapping, kindOf(mapping), builder);
    for (const name of [mapping.subject, mapping.object]) {
      for (const next of waiting.get(name) ?? []) if (open.delete(next)) queue.push(next);
      waiting.delete(name);
    }
  }
  for (const mapping of open) {
    // Every class and property of a domain is known to all its members, and another member's individuals are not.
    const kinds = kindsOf(mapping);
    const kind = kindOf(mapping) ?? (kinds.includes("individual") ? "individual" : kinds[0]);
    const what = kind === "individual" ? "individuals" : kind === "class" ? "classes" : "object properties";
    builder.warn(`no file declares either name of a mapping, so they are read as ${what}`, mapping.text, mapping.line);
    add(mapping, kind, builder);
  }
}

function whyIgnored({ meaning, predicate, confidence }: Mapping, builder: OntologyBuilder): string | undefined {
  const { skos, leastConfidence = 0 } = builder.mappings;
  if (meaning.isSkos && !skos) return "a SKOS match counts only with `mappings: { skos: true }` in the manifest";
  if (meaning.relation === "related" && !builder.names.get(predicate).is("objectProperty")) {
    return `<${predicate}> has no logical meaning`;
  }
  return confidence !== undefined && confidence < leastConfidence
    ? `the confidence is below ${leastConfidence}`
    : undefined;
}

function kindsOf({ meaning }: Mapping): readonly MappedKind[] {
  return meaning.kinds ?? KINDS[meaning.relation];
}

function kindOf(mapping: Mapping): MappedKind | undefined {
  const { subject, object, meaning } = mapping;
  const kinds = kindsOf(mapping);
  if (meaning.relation === "member") return "individual";
  if (subject.kinds === 0 && object.kinds === 0) return kinds.length === 1 ? kinds[0] : undefined;
  return kinds.find((kind) => [subject, object].every((name) => name.kinds === 0 || name.is(kind)));
}

function add(mapping: Mapping, kind: MappedKind | undefined, builder: OntologyBuilder): void {
  const { text, line } = mapping;
  if (kind) builder.add(statementOf(mapping, kind), line);
  else builder.addUnused("mapping", text, line, "the names are not of one kind that this relation can join");
}

function statementOf({ subject, object, predicate, meaning }: Mapping, kind: MappedKind): Statement {
  const [a, b] = meaning.reversed ? [object, subject] : [subject, object];
  const isEqual = meaning.relation === "equal";
  switch (meaning.relation) {
    case "member":
      return { kind: "classAssertion", class: b.asClass(), individual: a.iri };
    case "inverse":
      return { kind: "inverseProperties", first: a.asProperty(), second: b.asProperty() };
    case "related": {
      const property = { iri: predicate, inverse: false };
      return kind === "class"
        ? { kind: "subClassOf", sub: a.asClass(), super: some(property, b.asClass()) }
        : { kind: "propertyAssertion", property, subject: a.iri, object: b.iri };
    }
    case "below":
      if (kind === "class") return { kind: "subClassOf", sub: a.asClass(), super: b.asClass() };
      return kind === "dataProperty"
        ? { kind: "subDataPropertyOf", sub: a.iri, super: b.iri }
        : { kind: "subPropertyOf", sub: a.asProperty(), super: b.asProperty() };
    case "equal":
    case "disjoint": {
      const word = isEqual ? "equivalent" : "disjoint";
      if (kind === "class") return { kind: `${word}Classes`, classes: [a.asClass(), b.asClass()] };
      if (kind === "dataProperty") return { kind: `${word}DataProperties`, properties: [a.iri, b.iri] };
      if (kind === "objectProperty") return { kind: `${word}Properties`, properties: [a.asProperty(), b.asProperty()] };
      return { kind: isEqual ? "sameIndividual" : "differentIndividuals", individuals: [a.iri, b.iri] };
    }
  }
}

/** A confidence is a number. Spreadsheets may write it with a decimal comma. */
export function parseConfidence(text: string): number | undefined {
  return /^\+?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text.replace(",", ".")) : undefined;
}
