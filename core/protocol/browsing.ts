// What the console asks a node about one name, or about the numbers in recorded rounds. It all travels as JSON.
import type { Axiom, Statement } from "../logic/axioms.ts";
import type { ClassExpression } from "../logic/expressions.ts";
import type { Annotation } from "../logic/ontology.ts";
import type { Entity, Iri, ObjectProperty } from "../logic/terms.ts";
import type { Code } from "./messages.ts";

/** A node that does not disclose speaks only of its labels, its axioms about links, and what `--only-new` gives away. */
export interface Browsing {
  describe(request: Entity): Description;
  /** A slice of the axioms that mention the name and are not in its description. */
  usage(request: Entity & { from: number; most: number }): { axioms: Axiom[]; total: number };
  /** The `statedKey`s of the axioms that mention the name, and if `among` is given one of those too. */
  stated(request: Entity & { among?: readonly Iri[] }): string[];
  /** For each class, the conjuncts other than names that its definitions and inclusions put it under. */
  definitions(request: { classes: readonly Iri[] }): ClassExpression[][];
  discloses(request: object): boolean;
  /** With `whole`, and only if it discloses, a node also spells out the concepts of its own domain. */
  concepts(request: { codes: readonly ConceptCode[]; whole: boolean }): ClassExpression[];
}

export type BrowsingRequest<Name extends keyof Browsing> = Parameters<Browsing[Name]>[0];

export interface Description {
  readonly mentions: boolean;
  /** It mentions the name, and does not disclose. */
  readonly withholds: boolean;
  /** Those that have an `Aspect` of the name. */
  readonly axioms: readonly Axiom[];
  readonly annotations: readonly Pick<Annotation, "property" | "value">[];
}

/** A number that the node sent to `peer`, a text that it had from `peer`, or with no peer one of its own concepts. */
export interface ConceptCode {
  readonly code: Code;
  readonly peer?: number;
}

/** In a concept that is spelt out, these begin the names of stand-ins. The first goes on with a domain and its number for a concept. */
export const UNSPELT = "_: unspelt ";
/** A concept that the compiler made for itself, and that no class expression stands for. */
export const AUXILIARY = "_: auxiliary";
export const ELIDED = "_: elided";

/** The headings under which Manchester syntax puts the axioms of a frame. */
export type Aspect =
  | "equivalents"
  | "parents"
  | "disjoints"
  | "union"
  | "keys"
  | "inverses"
  | "domains"
  | "ranges"
  | "characteristics"
  | "chains"
  | "types"
  | "same"
  | "different";

/** What a statement says of a name that it mentions, unless it only uses the name. */
export function aspectOf(statement: Statement, { kind, iri }: Entity): Aspect | undefined {
  const isClass = (each: ClassExpression): boolean => kind === "class" && each.kind === "class" && each.iri === iri;
  const isProperty = (each: ObjectProperty | Iri): boolean =>
    typeof each === "string"
      ? kind === "dataProperty" && each === iri
      : kind === "objectProperty" && each.iri === iri && !each.inverse;
  const when = (holds: boolean, aspect: Aspect): Aspect | undefined => (holds ? aspect : undefined);
  switch (statement.kind) {
    case "subClassOf":
      return when(isClass(statement.sub), "parents");
    case "equivalentClasses":
      return when(statement.classes.some(isClass), "equivalents");
    case "disjointClasses":
      return when(statement.classes.some(isClass), "disjoints");
    case "disjointUnion":
      return when(kind === "class" && statement.union === iri, "union");
    case "hasKey":
      return when(isClass(statement.class), "keys");
    case "subPropertyOf":
    case "subDataPropertyOf":
      return when(isProperty(statement.sub), "parents");
    case "propertyChain":
      return when(isProperty(statement.super), "chains");
    case "equivalentProperties":
    case "equivalentDataProperties":
      return when(statement.properties.some(isProperty), "equivalents");
    case "disjointProperties":
    case "disjointDataProperties":
      return when(statement.properties.some(isProperty), "disjoints");
    case "inverseProperties":
      return when([statement.first, statement.second].some(isProperty), "inverses");
    case "domain":
    case "dataDomain":
      return when(isProperty(statement.property), "domains");
    case "range":
    case "dataRange":
      return when(isProperty(statement.property), "ranges");
    case "functional":
    case "functionalData":
    case "inverseFunctional":
    case "reflexive":
    case "irreflexive":
    case "symmetric":
    case "asymmetric":
    case "transitive":
      return when(isProperty(statement.property), "characteristics");
    case "classAssertion":
      return when(kind === "individual" && statement.individual === iri, "types");
    case "sameIndividual":
      return "same";
    case "differentIndividuals":
      return "different";
    case "datatypeDefinition":
    case "propertyAssertion":
    case "negativePropertyAssertion":
    case "dataAssertion":
    case "negativeDataAssertion":
      return undefined;
  }
}
