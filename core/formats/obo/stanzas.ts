// The OBO 1.4 mapping from [Term], [Typedef] and [Instance] stanzas to OWL axioms.
import { badInput } from "../../errors.ts";
import type { Characteristic, Statement } from "../../logic/axioms.ts";
import { and, not, some } from "../../logic/build.ts";
import type { ClassExpression } from "../../logic/expressions.ts";
import type { ObjectProperty } from "../../logic/terms.ts";
import type { OntologyBuilder } from "../builder.ts";
import { junction } from "../constructors.ts";
import { COUNT_TOO_LARGE, LIMITS } from "../limits.ts";
import type { Name } from "../name-table.ts";
import { excerpt } from "../text.ts";
import { annotationOf } from "./annotations.ts";
import { type Clause, type Parts, partsOf, type Stanza } from "./clauses.ts";
import type { Identifiers } from "./identifiers.ts";

const CHARACTERISTICS = new Map<string, Characteristic>([
  ["is_transitive", "transitive"],
  ["is_symmetric", "symmetric"],
  ["is_asymmetric", "asymmetric"],
  ["is_reflexive", "reflexive"],
  ["is_functional", "functional"],
  ["is_inverse_functional", "inverseFunctional"],
]);

const TERM_TAGS = new Set(["is_a", "relationship", "equivalent_to", "disjoint_from", "intersection_of", "union_of"]);
const RELATION_TAGS = new Set([
  "is_a",
  "equivalent_to",
  "disjoint_from",
  "inverse_of",
  "transitive_over",
  "domain",
  "range",
]);
const CHAIN_TAGS = new Set(["holds_over_chain", "equivalent_to_chain"]);

/** The tags that reasoning or naming needs. */
export const NEEDED_TAGS: ReadonlySet<string> = new Set([
  ...[...TERM_TAGS, ...RELATION_TAGS, ...CHAIN_TAGS, ...CHARACTERISTICS.keys()],
  ...["id", "name", "alt_id", "instance_of", "disjoint_over", "property_value"],
]);

interface Definition {
  readonly operands: ClassExpression[];
  readonly line: number;
}

export class StanzaReader {
  private readonly file: string;
  private readonly builder: OntologyBuilder;
  private readonly identifiers: Identifiers;
  private readonly metadataTags = new Set<string>();
  private readonly classLevel = new Set<string>();
  /** Stanzas with one identifier are one frame, so a definition is whole only at the end of the file. */
  private readonly definitions = { and: new Map<Name, Definition>(), or: new Map<Name, Definition>() };

  constructor(file: string, builder: OntologyBuilder, identifiers: Identifiers) {
    this.file = file;
    this.builder = builder;
    this.identifiers = identifiers;
  }

  /** A relation's stanza says how to read its uses, which usually come before it. */
  survey(typedef: Stanza): void {
    const id = this.idOf(typedef);
    const { shorthands } = this.identifiers;
    for (const clause of typedef.clauses) {
      const [word = ""] = partsOf(clause)?.words ?? [];
      if (clause.tag === "is_metadata_tag" && word === "true") this.metadataTags.add(id);
      if (clause.tag === "is_class_level" && word === "true") this.classLevel.add(id);
      const isShorthand = clause.tag === "xref" && !id.includes(":") && word.includes(":");
      if (isShorthand && (!shorthands.has(id) || /^(BFO|RO)/.test(word))) shorthands.set(id, word);
    }
  }

  read(stanza: Stanza): void {
    const { builder } = this;
    const { type, line, clauses } = stanza;
    if (type !== "Term" && type !== "Typedef" && type !== "Instance") {
      builder.addUnused("axiom", `[${type}]`, line, "OBO 1.4 has no such stanza");
      return;
    }
    const id = this.idOf(stanza);
    const subject = this.identifiers.name(id);
    const relationKind = this.metadataTags.has(id) ? "annotationProperty" : "objectProperty";
    const kind = type === "Term" ? "class" : type === "Instance" ? "individual" : relationKind;
    builder.declare(kind, subject.iri, line);
    for (const clause of clauses) {
      if (kind === "class" && this.readOfTerm(subject, clause)) continue;
      if (kind === "objectProperty" && this.readOfRelation(subject.asProperty(), clause)) continue;
      if (kind === "individual" && this.readOfInstance(subject, clause)) continue;
      if (clause.tag === "alt_id" && kind === "class") {
        builder.declare(kind, this.identifiers.name(this.parts(clause, 1).words[0]).iri, clause.line);
      }
      // A value may be a `fed:` annotation, which is an axiom.
      if (builder.keepsAnnotations || clause.tag === "name" || clause.tag === "property_value") {
        builder.annotate(subject.iri, ...annotationOf(clause, this.identifiers), clause.line);
      }
    }
  }

  finish(): void {
    for (const kind of ["and", "or"] as const) {
      for (const [name, { operands, line }] of this.definitions[kind]) {
        this.builder.add({ kind: "equivalentClasses", classes: [name.asClass(), junction(kind, operands)] }, line);
      }
    }
  }

  /** Each of these says whether the clause was logical. */
  private readOfTerm(subject: Name, clause: Clause): boolean {
    const { tag, line } = clause;
    if (!TERM_TAGS.has(tag)) return false;
    const isOperand = tag === "intersection_of" || tag === "union_of";
    const parts = this.parts(clause, tag === "relationship" ? 2 : 1, isOperand ? 2 : undefined);
    if (tag === "relationship" && this.annotates(subject, parts, line)) return true;
    const other = parts.words.length === 1 ? this.class(parts.words[0]) : this.restriction(parts, clause);
    if (isOperand) {
      const definitions = this.definitions[tag === "union_of" ? "or" : "and"];
      definitions.get(subject)?.operands.push(other) ?? definitions.set(subject, { operands: [other], line });
      return true;
    }
    const [relation, filler] = [parts.qualifiers.get("gci_relation"), parts.qualifiers.get("gci_filler")];
    if (!relation !== !filler) this.fail("gci_relation and gci_filler must be given together", line);
    const own =
      relation && filler
        ? and(subject.asClass(), some(this.property(relation), this.class(filler)))
        : subject.asClass();
    if (tag === "is_a" || tag === "relationship")
      this.builder.add({ kind: "subClassOf", sub: own, super: other }, line);
    else
      this.builder.add(
        { kind: tag === "equivalent_to" ? "equivalentClasses" : "disjointClasses", classes: [own, other] },
        line,
      );
    return true;
  }

  private readOfRelation(property: ObjectProperty, clause: Clause): boolean {
    const { tag, line } = clause;
    const kind = CHARACTERISTICS.get(tag);
    if (kind) {
      const [value] = this.parts(clause, 1).words;
      if (value !== "true" && value !== "false") this.fail(`${tag} must be true or false`, line);
      if (value === "true") this.builder.add({ kind, property }, line);
    } else if (CHAIN_TAGS.has(tag)) {
      const chain = this.parts(clause, 2, Infinity).words.map((id) => this.property(id));
      this.builder.add({ kind: "propertyChain", chain, super: property }, line);
    } else if (RELATION_TAGS.has(tag)) {
      this.builder.add(this.relate(property, tag, this.parts(clause, 1).words[0]), line);
    } else if (tag === "intersection_of" || tag === "union_of" || tag === "disjoint_over") {
      this.builder.addUnused("axiom", `${tag}: ${excerpt(clause.rest)}`, line, "OWL cannot say this of a relation");
    } else return false;
    return true;
  }

  private relate(property: ObjectProperty, tag: string, id: string): Statement {
    if (tag === "domain" || tag === "range") return { kind: tag, property, class: this.class(id) };
    const other = this.property(id);
    if (tag === "is_a") return { kind: "subPropertyOf", sub: property, super: other };
    if (tag === "inverse_of") return { kind: "inverseProperties", first: property, second: other };
    if (tag === "transitive_over") return { kind: "propertyChain", chain: [property, other], super: property };
    return {
      kind: tag === "equivalent_to" ? "equivalentProperties" : "disjointProperties",
      properties: [property, other],
    };
  }

  private readOfInstance(subject: Name, clause: Clause): boolean {
    const { tag, line } = clause;
    if (tag === "instance_of") {
      const type = this.class(this.parts(clause, 1).words[0]);
      this.builder.add({ kind: "classAssertion", class: type, individual: subject.iri }, line);
    } else if (tag === "relationship") {
      const parts = this.parts(clause, 2);
      if (this.annotates(subject, parts, line)) return true;
      const [property, object] = [this.property(parts.words[0]), this.identifiers.name(parts.words[1]).iri];
      this.builder.add({ kind: "propertyAssertion", property, subject: subject.iri, object }, line);
    } else return false;
    return true;
  }

  private annotates(subject: Name, { words }: Parts, line: number): boolean {
    if (!this.metadataTags.has(words[0])) return false;
    const [property, value] = words.map((id) => this.identifiers.name(id).iri);
    this.builder.annotate(subject.iri, property, value, line);
    return true;
  }

  private restriction({ words: [relation, target], qualifiers }: Parts, { line }: Clause): ClassExpression {
    const [property, filler] = [this.property(relation), this.class(target)];
    const [exactly, min, max] = ["cardinality", "minCardinality", "maxCardinality"].map((name) => {
      const digits = qualifiers.get(name);
      if (digits !== undefined && !/^\d+$/.test(digits)) this.fail(`${name} must be a whole number`, line);
      if (Number(digits) > LIMITS.cardinality) this.fail(COUNT_TOO_LARGE, line);
      return digits === undefined ? undefined : Number(digits);
    });
    if (exactly) return { kind: "exactly", count: exactly, property, filler };
    if (exactly === 0 || max === 0) return { kind: "only", property, filler: not(filler) };
    const parts: ClassExpression[] = [];
    if (min !== undefined) parts.push({ kind: "min", count: min, property, filler });
    if (max !== undefined) parts.push({ kind: "max", count: max, property, filler });
    if (parts.length > 0) return junction("and", parts);
    if (qualifiers.get("all_only") === "true") {
      const only: ClassExpression = { kind: "only", property, filler };
      return qualifiers.get("all_some") === "true" ? and(some(property, filler), only) : only;
    }
    return this.classLevel.has(relation)
      ? { kind: "value", property, individual: this.identifiers.name(target).iri }
      : some(property, filler);
  }

  private idOf({ type, line, clauses }: Stanza): string {
    const [id, second] = clauses.filter(({ tag }) => tag === "id");
    if (second) this.fail(`this is a second id in one stanza. Is a heading such as [${type}] missing?`, second.line);
    return id ? this.parts(id, 1).words[0] : this.fail(`the [${type}] has no id`, line);
  }

  private parts(clause: Clause, least: number, most = least): Parts {
    const parts = partsOf(clause) ?? this.fail("a quote or the {qualifiers} are not closed", clause.line);
    if (parts.words.length >= least && parts.words.length <= most) return parts;
    const wanted = least === 1 ? "an identifier" : "a relation and an identifier";
    return this.fail(`${clause.tag} takes ${wanted}, but has \`${excerpt(clause.rest, 60)}\``, clause.line);
  }

  private class(id: string): ClassExpression {
    return this.identifiers.name(id).asClass();
  }

  private property(id: string): ObjectProperty {
    return this.identifiers.name(id).asProperty();
  }

  private fail(cause: string, line: number): never {
    throw badInput(cause, { file: this.file, line });
  }
}
