// Syntactic ⊥-locality. An axiom is local to a signature if it holds once every class and property outside the signature
// is empty. The module is what remains, and it contains every minimal set of premises for a conclusion in the signature.
import type { Statement } from "./axioms.ts";
import type { ClassExpression } from "./expressions.ts";
import { isMotionIri } from "./motion.ts";
import { forEachName } from "./names.ts";
import { type Iri, OWL_NOTHING, OWL_THING, TOP, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY } from "./terms.ts";

/** Whether a name is outside the signature, and so is taken to be empty. */
type IsAbsent = (iri: Iri) => boolean;

/** The classes, properties and features of a statement. */
export function signatureOf(statement: Statement): Iri[] {
  const names: Iri[] = [];
  forEachName(statement, (kind, iri) => {
    if (kind !== "individual" && kind !== "datatype") names.push(iri);
  });
  return names;
}

/** Statements, indexed so that many modules can be taken from them. */
export class ModuleExtractor {
  private readonly statements: readonly Statement[];
  private readonly signatures: readonly Iri[][];
  private readonly users = new Map<Iri, number[]>();
  /** Those that are in every module. */
  private readonly global: number[] = [];

  constructor(statements: readonly Statement[]) {
    this.statements = statements;
    this.signatures = statements.map(signatureOf);
    const isAbsent: IsAbsent = (iri) => !isFixed(iri);
    for (const [place, statement] of statements.entries()) {
      if (!isLocal(statement, isAbsent)) this.global.push(place);
      else {
        for (const iri of this.signatures[place]) {
          const users = this.users.get(iri);
          if (users) users.push(place);
          else this.users.set(iri, [place]);
        }
      }
    }
  }

  /** The places of the module's statements, among those that are allowed. */
  extract(seed: Iterable<Iri>, isAllowed: (place: number) => boolean = () => true): Set<number> {
    const signature = new Set(seed);
    const isAbsent: IsAbsent = (iri) => !signature.has(iri) && !isFixed(iri);
    const module = new Set<number>();
    const consider = (place: number): void => {
      if (module.has(place) || !isAllowed(place) || isLocal(this.statements[place], isAbsent)) return;
      module.add(place);
      for (const iri of this.signatures[place]) signature.add(iri);
    };
    for (const place of this.global) consider(place);
    // The loop also visits the names that are added on the way.
    for (const iri of signature) for (const place of this.users.get(iri) ?? []) consider(place);
    return module;
  }
}

/** Names whose meaning no model is free to choose. */
function isFixed(iri: Iri): boolean {
  return [OWL_THING, TOP_OBJECT_PROPERTY, TOP_DATA_PROPERTY].includes(iri) || iri.startsWith(TOP) || isMotionIri(iri);
}

function isLocal(statement: Statement, isAbsent: IsAbsent): boolean {
  const empty = (expression: ClassExpression): boolean => isEmpty(expression, isAbsent);
  switch (statement.kind) {
    case "subClassOf":
      return empty(statement.sub) || isEverything(statement.super, isAbsent);
    case "equivalentClasses":
      return statement.classes.every(empty);
    case "disjointClasses":
      return statement.classes.filter((each) => !empty(each)).length < 2;
    case "disjointUnion":
      return isAbsent(statement.union) && statement.classes.every(empty);
    case "hasKey":
      return empty(statement.class);
    case "subPropertyOf":
      return isAbsent(statement.sub.iri);
    case "propertyChain":
      return statement.chain.some(({ iri }) => isAbsent(iri));
    case "equivalentProperties":
      return statement.properties.every(({ iri }) => isAbsent(iri));
    case "disjointProperties":
      return statement.properties.filter(({ iri }) => !isAbsent(iri)).length < 2;
    case "inverseProperties":
      return isAbsent(statement.first.iri) && isAbsent(statement.second.iri);
    case "domain":
    case "range":
    case "functional":
    case "inverseFunctional":
    case "irreflexive":
    case "symmetric":
    case "asymmetric":
    case "transitive":
    case "negativePropertyAssertion":
      return isAbsent(statement.property.iri);
    case "subDataPropertyOf":
      return isAbsent(statement.sub);
    case "equivalentDataProperties":
      return statement.properties.every(isAbsent);
    case "disjointDataProperties":
      return statement.properties.filter((iri) => !isAbsent(iri)).length < 2;
    case "dataDomain":
    case "dataRange":
    case "functionalData":
    case "negativeDataAssertion":
      return isAbsent(statement.property);
    case "reflexive":
    case "datatypeDefinition":
    case "classAssertion":
    case "sameIndividual":
    case "differentIndividuals":
    case "propertyAssertion":
    case "dataAssertion":
      return false;
  }
}

/** "No" is always safe, here and in `isEverything`. */
function isEmpty(expression: ClassExpression, isAbsent: IsAbsent): boolean {
  switch (expression.kind) {
    case "class":
      return expression.iri === OWL_NOTHING || isAbsent(expression.iri);
    case "and":
      return expression.operands.some((each) => isEmpty(each, isAbsent));
    case "or":
      return expression.operands.every((each) => isEmpty(each, isAbsent));
    case "not":
      return isEverything(expression.operand, isAbsent);
    case "some":
      return isAbsent(expression.property.iri) || isEmpty(expression.filler, isAbsent);
    case "min":
    case "exactly":
      return expression.count > 0 && (isAbsent(expression.property.iri) || isEmpty(expression.filler, isAbsent));
    case "value":
    case "self":
      return isAbsent(expression.property.iri);
    case "dataSome":
    case "dataValue":
      return isAbsent(expression.property);
    case "dataMin":
    case "dataExactly":
      return expression.count > 0 && isAbsent(expression.property);
    default:
      return false;
  }
}

function isEverything(expression: ClassExpression, isAbsent: IsAbsent): boolean {
  switch (expression.kind) {
    case "class":
      return expression.iri === OWL_THING;
    case "and":
      return expression.operands.every((each) => isEverything(each, isAbsent));
    case "or":
      return expression.operands.some((each) => isEverything(each, isAbsent));
    case "not":
      return isEmpty(expression.operand, isAbsent);
    case "only":
      return isAbsent(expression.property.iri) || isEverything(expression.filler, isAbsent);
    case "max":
      return isAbsent(expression.property.iri) || isEmpty(expression.filler, isAbsent);
    case "dataOnly":
    case "dataMax":
      return isAbsent(expression.property);
    default:
      return false;
  }
}
