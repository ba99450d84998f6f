import { badInput } from "../../core/errors.ts";
import { argumentNames } from "../../core/formats/motion/atoms.ts";
import {
  type BasicPattern,
  describeTerm,
  isBlank,
  isLiteral,
  isVariable,
  type PathTriple,
  type QueryTerm,
  type Triple,
  unsupported,
  type Variable,
} from "../../core/formats/sparql/algebra.ts";
import { Descriptions, RDF_TYPE, SCHEMA_PREDICATES } from "../../core/formats/sparql/descriptions.ts";
import { propertiesIn } from "../../core/formats/sparql/structure.ts";
import { BUILT_INS, isReserved } from "../../core/formats/vocabulary.ts";
import { named } from "../../core/logic/build.ts";
import { type ClassExpression, NOTHING, THING } from "../../core/logic/expressions.ts";
import { isRegion, MOTION_REGIONS, MOTION_RELATIONS, type MotionAtom } from "../../core/logic/motion.ts";
import { type EntityKind, FED, type Iri, type Literal, OWL, TOP } from "../../core/logic/terms.ts";
import { SCHEMA_TYPES } from "./schema.ts";
import type { QueryVocabulary } from "./vocabulary.ts";

/** An individual, or a variable or blank node for one. */
export type Element = Iri | Variable;

/** What one triple of a basic pattern says. */
export type Atom =
  | { readonly kind: "member"; readonly subject: Element; readonly class: ClassExpression }
  | { readonly kind: "edge"; readonly subject: Element; readonly property: Iri; readonly object: Element }
  | { readonly kind: "same" | "different"; readonly subject: Element; readonly object: Element }
  | { readonly kind: "value"; readonly subject: Element; readonly property: Iri; readonly object: Literal | Variable }
  /** One of the schema, an annotation, or one with a variable for a class or property. */
  | {
      readonly kind: "triple";
      readonly subject: QueryTerm;
      readonly property: Iri | Variable;
      readonly object: QueryTerm;
      /** The class expressions at its ends, which are then "". */
      readonly classes?: readonly (ClassExpression | undefined)[];
    }
  | ({ readonly kind: "path" } & PathTriple)
  | { readonly kind: "motion"; readonly atom: MotionAtom; readonly terms: readonly Element[] };

const MOTION_QUERIES = [...MOTION_RELATIONS, ...MOTION_REGIONS];
export const NO_MATCH: Atom = { kind: "member", subject: { variable: "_:nothing" }, class: NOTHING };

/** A triple with a name that the source lacks matches nothing, and `onUnknown` is told why. */
export function readAtoms(
  { triples, paths }: Pick<BasicPattern, "triples" | "paths">,
  vocabulary: QueryVocabulary,
  onUnknown: (complaint: string) => void,
): Atom[] {
  const descriptions = new Descriptions(triples, vocabulary);
  const isKnown = (kind: EntityKind, term: QueryTerm): boolean => {
    if (isVariable(term) || (typeof term === "string" && vocabulary.is(kind, term))) return true;
    onUnknown(
      isLiteral(term)
        ? `the literal ${describeTerm(term)} stands where an individual must.`
        : vocabulary.complaint(kind, term),
    );
    return false;
  };
  const isElement = (term: QueryTerm): term is Element => isKnown("individual", term);
  const classOf = (term: Literal | Element): ClassExpression => {
    if (isLiteral(term)) return vocabulary.classOf(term.text);
    if (isVariable(term)) return descriptions.classOf(term);
    if (term === `${OWL}NamedIndividual`) return THING;
    if (isReserved(term) && BUILT_INS.get(term) !== "class") throw schemaPattern(term);
    return isKnown("class", term) ? named(term) : NOTHING;
  };

  const readSchema = ({ subject, object }: Triple, property: Iri): Atom => {
    const relation = SCHEMA_PREDICATES.get(property) as string;
    const areClasses = [/class/i.test(relation), /class|domain|range/i.test(relation)];
    const isExpression = (term: QueryTerm): boolean =>
      isLiteral(term) || descriptions.spellsClass(term) || (typeof term === "string" && term.startsWith(TOP));
    const classes = [subject, object].map((term, at) =>
      areClasses[at] && isExpression(term) ? classOf(term) : undefined,
    );
    const [from, to] = [subject, object].map((term, at) => (classes[at] ? "" : term));
    const stranger = [from, to].find((term) => typeof term === "string" && term !== "" && !vocabulary.has(term));
    if (stranger) onUnknown(vocabulary.complaint("class", stranger as Iri));
    return { kind: "triple", subject: from, property, object: to, ...(classes.some(Boolean) && { classes }) };
  };

  const read = (triple: Triple): Atom => {
    const { subject, predicate, object } = triple;
    const plain: Atom = { kind: "triple", subject, property: predicate, object };
    if (isVariable(predicate) || vocabulary.is("annotationProperty", predicate)) {
      const isStranger = typeof subject === "string" && !vocabulary.has(subject);
      if (isVariable(predicate) && isStranger && !vocabulary.hasAnnotations)
        onUnknown(vocabulary.complaint("individual", subject));
      return isLiteral(subject) ? NO_MATCH : plain;
    }
    if (SCHEMA_PREDICATES.has(predicate)) return readSchema(triple, predicate);
    if (predicate === RDF_TYPE) {
      if (SCHEMA_TYPES.includes(object as Iri) || (object === `${OWL}NamedIndividual` && !isBlank(subject)))
        return plain;
      if (isVariable(object) && !descriptions.spellsClass(object))
        return (typeof subject === "string" && vocabulary.has(subject)) || isElement(subject) ? plain : NO_MATCH;
      const expression = classOf(object);
      return isElement(subject) ? { kind: "member", subject, class: expression } : NO_MATCH;
    }
    if (predicate.startsWith(FED)) {
      const { atom, terms } = readMotion(predicate, subject, () => descriptions.list(object));
      return terms.every(isElement) ? { kind: "motion", atom, terms } : NO_MATCH;
    }
    if (predicate === `${OWL}sameAs` || predicate === `${OWL}differentFrom`) {
      const kind = predicate === `${OWL}sameAs` ? "same" : "different";
      return isElement(subject) && isElement(object) ? { kind, subject, object } : NO_MATCH;
    }
    if (vocabulary.is("dataProperty", predicate) && typeof object !== "string")
      return isElement(subject) ? { kind: "value", subject, property: predicate, object } : NO_MATCH;
    if (!vocabulary.is("objectProperty", predicate) && isReserved(predicate)) throw schemaPattern(predicate);
    const isSound = isKnown("objectProperty", predicate) && isElement(subject) && isElement(object);
    return isSound ? { kind: "edge", subject, property: predicate, object } : NO_MATCH;
  };

  // Reading a triple shows which others are parts of it.
  const atoms = new Map(triples.filter((triple) => !maySpell(triple)).map((triple) => [triple, read(triple)]));
  for (const iri of paths.flatMap(({ path }) => propertiesIn(path))) {
    if (iri.startsWith(FED)) throw unsupported(`<${iri}> in a property path`);
    if (!isReserved(iri) && !vocabulary.has(iri)) onUnknown(vocabulary.complaint("objectProperty", iri));
  }
  return [
    ...triples.filter((triple) => !descriptions.used.has(triple)).map((triple) => atoms.get(triple) ?? read(triple)),
    ...paths.map((path): Atom => ({ kind: "path", ...path })),
  ];
}

export function termsOf(atom: Atom): QueryTerm[] {
  if (atom.kind === "motion") return [...atom.terms];
  if (atom.kind === "member") return [atom.subject];
  return atom.kind === "triple" ? [atom.subject, atom.property, atom.object] : [atom.subject, atom.object];
}

/** A variable for a property stays as it is. */
export function substitute(atoms: readonly Atom[], replace: (variable: string) => QueryTerm): Atom[] {
  const term = (old: QueryTerm): QueryTerm => (isVariable(old) ? replace(old.variable) : old);
  return atoms.map((atom) => {
    if (atom.kind === "motion") return { ...atom, terms: atom.terms.map(term) };
    return { ...atom, subject: term(atom.subject), ...("object" in atom && { object: term(atom.object) }) };
  }) as Atom[];
}

/** Whether a triple can be part of a list or a class expression. */
function maySpell({ subject, predicate, object }: Triple): boolean {
  const word = predicate === RDF_TYPE ? object : predicate;
  const isRelation = SCHEMA_PREDICATES.has(word as Iri) && word !== `${OWL}inverseOf`;
  return isBlank(subject) && typeof word === "string" && isReserved(word) && !isRelation;
}

function schemaPattern(iri: Iri): Error {
  return unsupported(
    `a pattern with <${iri}>`,
    "a query matches what follows from the axioms, not the triples that spell them",
  );
}

/** `?a fed:near (?b 10 $now $now)`. To SPARQL `$now` is a variable; in a value's place it is a parameter. */
function readMotion(
  predicate: Iri,
  subject: QueryTerm,
  list: () => QueryTerm[],
): { atom: MotionAtom; terms: QueryTerm[] } {
  const query = MOTION_QUERIES.find((name) => FED + name === predicate);
  if (!query)
    throw badInput(`<${predicate}> is not a motion query. The queries are fed:${MOTION_QUERIES.join(", fed:")}.`);
  const shape: MotionAtom = { query, arguments: [] };
  const others = isRegion(shape) ? [] : ["?other"];
  const expected = [...others, ...argumentNames(shape)];
  const items = list();
  if (items.length !== expected.length)
    throw badInput(`write a motion atom as ?object fed:${query} (${expected.join(" ")})`);
  const values = items.slice(others.length).map((item) => {
    if (isVariable(item) && !isBlank(item)) return `$${item.variable}`;
    const text = isLiteral(item)
      ? item.text
          .trim()
          .replace(/^(\d{4}-\d\d-\d\d) +/, "$1T")
          .replace(/(?<!\d)\s+|\s+(?!\d)/g, "")
      : "";
    if (/^[^,()]+$/.test(text)) return text;
    throw badInput(`${describeTerm(item)} in fed:${query} must be a number, a distance, a timestamp or a $parameter`);
  });
  return { atom: { query, arguments: values }, terms: [subject, ...items.slice(0, others.length)] };
}
