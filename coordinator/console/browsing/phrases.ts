// Writes axioms as phrases in which each name can be followed to its page.
import { randomUUID } from "node:crypto";
import { CHARACTERISTICS } from "../../../core/formats/manchester/clauses.ts";
import { CLAUSES, FRAMES, RESTRICTIONS } from "../../../core/formats/manchester/lexer.ts";
import { localName } from "../../../core/formats/names.ts";
import { isReserved, XSD_STRING } from "../../../core/formats/vocabulary.ts";
import { writeManchesterAxiom, writeManchesterClass } from "../../../core/formats/write-manchester.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { named } from "../../../core/logic/build.ts";
import { forEachName } from "../../../core/logic/names.ts";
import type { Value } from "../../../core/logic/questions.ts";
import { type Entity, type EntityKind, type Iri, isAnonymous, TOP } from "../../../core/logic/terms.ts";
import { createNamer, fetchLabels, type Namer } from "../../questions/labels.ts";
import { Names } from "../../questions/names.ts";
import type { Prover } from "../../session/prover.ts";
import { displayName, ownerName } from "../naming.ts";
import type { Mention, Phrase } from "../replies.ts";
import { TERM_KINDS } from "./subject.ts";

/** Of the list in one axiom, such as `DifferentIndividuals`. */
const MOST_MEMBERS = 30;
const OPERATORS = ["and", "or", "that", "not", "inverse", "inv", "o", "true", "false"];
const KEYWORDS = new Set(
  [...CLAUSES, ...FRAMES, ...RESTRICTIONS, ...CHARACTERISTICS.keys(), ...OPERATORS].map((word) => word.toLowerCase()),
);

/** Knows the labels and kinds of the names in some statements. */
export class Phrasebook {
  private readonly prover: Prover;
  private readonly kinds: ReadonlyMap<Iri, EntityKind>;
  private readonly labels: ReadonlyMap<Iri, string>;
  /** Stands on both sides of a name in a text. No literal can have it. */
  private readonly fence = randomUUID();

  private constructor(prover: Prover, kinds: ReadonlyMap<Iri, EntityKind>, labels: ReadonlyMap<Iri, string>) {
    this.prover = prover;
    this.kinds = kinds;
    this.labels = labels;
  }

  static async of(prover: Prover, statements: readonly Statement[], more: readonly Entity[] = []): Promise<Phrasebook> {
    const kinds = new Map<Iri, EntityKind>();
    for (const statement of statements) forEachName(cut(statement).statement, (kind, iri) => kinds.set(iri, kind));
    for (const { kind, iri } of more) kinds.set(iri, kind);
    return new Phrasebook(prover, kinds, await fetchLabels(prover, [...kinds.keys()]));
  }

  nameOf(iri: Iri): string {
    return displayName(iri, this.labels);
  }

  mention(iri: Iri): Mention | string {
    if (isAnonymous(iri)) return "‹anonymous›";
    if (isReserved(iri)) return writeManchesterClass(named(iri), localName);
    if (iri.startsWith(TOP)) return `top:${iri.slice(TOP.length)}`;
    const kind = TERM_KINDS[this.kinds.get(iri) ?? "datatype"];
    const component = kind === "property" ? "" : ownerName(this.prover.session.manifest, iri);
    return kind ? { iri, kind, name: this.nameOf(iri), component } : this.nameOf(iri);
  }

  value(value: Value): Phrase[number] {
    if (typeof value === "string") return this.mention(value);
    const { text, datatype, language } = value;
    return { text, note: language || (datatype === XSD_STRING ? "" : localName(datatype)) };
  }

  /** With an `entity`, only what a frame of that name would say of it. */
  axiom(whole: Statement, entity?: Entity): Phrase {
    const { statement, omitted } = cut(whole);
    const fenced: Namer = (iri) => this.fence + iri + this.fence;
    const text = entity ? entriesOf(statement, entity, fenced).join(", ") : writeManchesterAxiom(statement, fenced);
    const parts = text.split(this.fence).map((part, at) => (at % 2 ? this.mention(part) : part));
    return [...parts.filter(Boolean), ...(omitted > 0 ? [` (${omitted.toLocaleString("en")} more)`] : [])];
  }

  /** For questions. A name is as short as it can be and still mean nothing else anywhere in the federation. */
  async speller(): Promise<Namer> {
    const iris = [...this.kinds.keys()].filter((iri) => !isAnonymous(iri) && !isReserved(iri));
    const { prefixes } = this.prover.session.manifest;
    const namers = [this.labels, new Map()].map((labels) => createNamer(iris, labels, prefixes));
    const candidates = (iri: Iri): string[] => namers.map((nameOf) => nameOf(iri)).filter(isPlainName);
    const names = new Names(this.prover);
    await names.lookUp(iris.flatMap(candidates), false);
    return (iri) => candidates(iri).find((token) => names.isOnly(token, iri)) ?? `<${iri}>`;
  }
}

/** What stands after the heading, in the frame of a name that the statement has an aspect of. */
export function entriesOf(statement: Statement, { iri }: Entity, nameOf: Namer): string[] {
  const write = (each: Statement): string => writeManchesterAxiom(each, nameOf);
  const others = (members: readonly string[]): string[] => members.filter((member) => member !== nameOf(iri));
  const property = (each: Iri | { iri: Iri; inverse: boolean }): string => {
    const { iri: name, inverse } = typeof each === "string" ? { iri: each, inverse: false } : each;
    return (inverse ? "inverse " : "") + writeManchesterClass(named(name), nameOf);
  };
  if (statement.kind === "equivalentClasses" || statement.kind === "disjointClasses")
    return others(statement.classes.map((each) => writeManchesterClass(each, nameOf)));
  if ("properties" in statement) return others(statement.properties.map(property));
  if ("individuals" in statement) return others(statement.individuals.map(property));
  if (statement.kind === "propertyChain") return [statement.chain.map(property).join(" o ")];
  if (statement.kind === "inverseProperties") {
    const [first, second] = [statement.first, statement.second].map(property);
    return [first === nameOf(iri) ? second : first];
  }
  const text = write(statement);
  // It is `Transitive: p`, or else the name, a keyword and the rest.
  if (!text.startsWith(nameOf(iri))) return [text.slice(0, text.indexOf(":"))];
  return [text.slice(nameOf(iri).length).replace(/^ \w+ /, "")];
}

function cut(statement: Statement): { statement: Statement; omitted: number } {
  for (const key of ["classes", "properties", "individuals"]) {
    const members = (statement as unknown as Record<string, unknown[] | undefined>)[key] ?? [];
    const omitted = members.length - MOST_MEMBERS;
    if (omitted > 0) return { statement: { ...statement, [key]: members.slice(0, MOST_MEMBERS) }, omitted };
  }
  return { statement, omitted: 0 };
}

/** The parser reads some of these as names where it can tell, but an IRI is safer. */
function isPlainName(token: string): boolean {
  return !KEYWORDS.has(token.toLowerCase());
}
