import { ANY_LITERAL } from "../../../core/formats/constructors.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { and, named, nominal, not, some } from "../../../core/logic/build.ts";
import { type ClassExpression, THING } from "../../../core/logic/expressions.ts";
import { type Iri, invert } from "../../../core/logic/terms.ts";

/** Classes of which no element may be in two. It says nothing of a domain where at most one can have members. */
export type Exclusion = readonly ClassExpression[];

/** What an axiom demands of each element by itself. The other property axioms speak only of edges and values. */
export function exclusionsOf(axiom: Statement): Exclusion[] {
  switch (axiom.kind) {
    case "subClassOf":
      return [[axiom.sub, not(axiom.super)]];
    case "equivalentClasses":
      return equate(axiom.classes);
    case "disjointClasses":
      return [axiom.classes];
    case "disjointUnion":
      return [axiom.classes, ...equate([named(axiom.union), { kind: "or", operands: axiom.classes }])];
    case "hasKey": {
      const objects = axiom.objectProperties.map((property) => some(property, THING));
      return [[and(axiom.class, ...objects, ...axiom.dataProperties.map(someValue)), THING]];
    }
    case "domain":
      return [[some(axiom.property, THING), not(axiom.class)]];
    case "range":
      return [[some(invert(axiom.property), THING), not(axiom.class)]];
    case "dataDomain":
      return [[someValue(axiom.property), not(axiom.class)]];
    case "functional":
      return [[{ kind: "min", count: 2, property: axiom.property, filler: THING }, THING]];
    case "inverseFunctional":
      return exclusionsOf({ kind: "functional", property: invert(axiom.property) });
    case "reflexive":
      return [[not({ kind: "self", property: axiom.property }), THING]];
    case "classAssertion":
      return [[nominal(axiom.individual), not(axiom.class)]];
    case "sameIndividual":
      return equate(axiom.individuals.map(nominal));
    case "differentIndividuals":
      return [axiom.individuals.map(nominal)];
    case "propertyAssertion":
    case "negativePropertyAssertion": {
      const edge: ClassExpression = { kind: "value", property: axiom.property, individual: axiom.object };
      return [[nominal(axiom.subject), axiom.kind === "propertyAssertion" ? not(edge) : edge]];
    }
    case "dataAssertion":
    case "negativeDataAssertion": {
      const value: ClassExpression = { kind: "dataValue", property: axiom.property, literal: axiom.value };
      return [[nominal(axiom.subject), axiom.kind === "dataAssertion" ? not(value) : value]];
    }
    case "subPropertyOf":
    case "propertyChain":
    case "equivalentProperties":
    case "disjointProperties":
    case "inverseProperties":
    case "irreflexive":
    case "symmetric":
    case "asymmetric":
    case "transitive":
    case "subDataPropertyOf":
    case "equivalentDataProperties":
    case "disjointDataProperties":
    case "dataRange":
    case "functionalData":
    case "datatypeDefinition":
      return [];
  }
}

export function someValue(property: Iri): ClassExpression {
  return { kind: "dataSome", property, range: ANY_LITERAL };
}

function equate(classes: readonly ClassExpression[]): Exclusion[] {
  return classes.map((member, index) => [member, not(classes[(index + 1) % classes.length])]);
}
