import type { Statement } from "../../core/logic/axioms.ts";
import { and, named, nominal, not, some } from "../../core/logic/build.ts";
import { type ClassExpression, type DataRange, THING } from "../../core/logic/expressions.ts";
import { NAMED, UNKNOWN_VALUE } from "../../core/logic/ids.ts";
import { type Iri, invert, type ObjectProperty, RDFS_LITERAL, TOP_DATA_PROPERTY } from "../../core/logic/terms.ts";

// Names that no file can use, so that they may stand for anything.
export const ANY_CLASS = named("_: class");
export const ANY_VALUE = unknownValue(0);
const ANY_PROPERTY: ObjectProperty = { iri: "_: property", inverse: false };
const SOMEONE = nominal("_: someone");
const LITERAL: DataRange = { kind: "datatype", iri: RDFS_LITERAL };

/** A statement follows exactly if none of these classes can have a member. */
export function counterExamples(statement: Statement): ClassExpression[] {
  switch (statement.kind) {
    case "subClassOf":
      return [and(statement.sub, not(statement.super))];
    case "equivalentClasses":
      return inCycle(statement.classes, (sub, above) => and(sub, not(above)));
    case "disjointClasses":
      return inPairs(statement.classes, and);
    case "disjointUnion": {
      const both: ClassExpression[] = [named(statement.union), { kind: "or", operands: statement.classes }];
      return [...counterExamples({ kind: "equivalentClasses", classes: both }), ...inPairs(statement.classes, and)];
    }
    case "hasKey":
      return [sharingKey(statement)];
    case "subPropertyOf":
      return [escaping([statement.sub], statement.super)];
    case "propertyChain":
      return [escaping(statement.chain, statement.super)];
    case "equivalentProperties":
      return inCycle(statement.properties, (sub, above) => escaping([sub], above));
    case "inverseProperties":
      return inCycle([statement.first, invert(statement.second)], (sub, above) => escaping([sub], above));
    case "symmetric":
      return [escaping([statement.property], invert(statement.property))];
    case "transitive":
      return [escaping([statement.property, statement.property], statement.property)];
    case "reflexive":
      return [escaping([], statement.property)];
    case "irreflexive":
      return [{ kind: "self", property: statement.property }];
    case "asymmetric":
      return [and(some(statement.property, SOMEONE), some(invert(statement.property), SOMEONE))];
    case "disjointProperties":
      return inPairs(statement.properties, (first, second) => and(some(first, SOMEONE), some(second, SOMEONE)));
    case "domain":
      return [and(some(statement.property, THING), not(statement.class))];
    case "range":
      return [some(statement.property, not(statement.class))];
    case "functional":
    case "inverseFunctional": {
      const property = statement.kind === "functional" ? statement.property : invert(statement.property);
      return [and(some(property, ANY_CLASS), some(property, not(ANY_CLASS)))];
    }
    case "subDataPropertyOf":
      return statement.super === TOP_DATA_PROPERTY ? [] : [escapingValue(statement.sub, statement.super)];
    case "equivalentDataProperties":
      return inCycle(statement.properties, escapingValue);
    case "disjointDataProperties":
      return inPairs(statement.properties, (first, second) =>
        and(hasValue(first, ANY_VALUE), hasValue(second, ANY_VALUE)),
      );
    case "dataDomain":
      return [and(hasValue(statement.property, LITERAL), not(statement.class))];
    case "dataRange":
      return [hasValue(statement.property, { kind: "dataNot", operand: statement.range })];
    case "functionalData":
      return [{ kind: "dataMin", count: 2, property: statement.property, range: LITERAL }];
    case "datatypeDefinition":
      return inCycle<DataRange>([{ kind: "datatype", iri: statement.datatype }, statement.range], (inside, outside) =>
        hasValue(ANY_PROPERTY.iri, { kind: "dataAnd", operands: [inside, { kind: "dataNot", operand: outside }] }),
      );
    case "classAssertion":
      return [and(nominal(statement.individual), not(statement.class))];
    case "sameIndividual":
      return inCycle(statement.individuals.map(nominal), (first, second) => and(first, not(second)));
    case "differentIndividuals":
      return inPairs(statement.individuals.map(nominal), and);
    case "propertyAssertion":
      return [and(nominal(statement.subject), not(some(statement.property, nominal(statement.object))))];
    case "negativePropertyAssertion":
      return [and(nominal(statement.subject), some(statement.property, nominal(statement.object)))];
    case "dataAssertion":
    case "negativeDataAssertion": {
      const value: ClassExpression = { kind: "dataValue", property: statement.property, literal: statement.value };
      return [and(nominal(statement.subject), statement.kind === "dataAssertion" ? not(value) : value)];
    }
  }
}

function inCycle<Item>(items: readonly Item[], build: (item: Item, next: Item) => ClassExpression): ClassExpression[] {
  return items.map((item, index) => build(item, items[(index + 1) % items.length]));
}

function inPairs<Item>(
  items: readonly Item[],
  build: (first: Item, second: Item) => ClassExpression,
): ClassExpression[] {
  return items.flatMap((item, index) => items.slice(0, index).map((other) => build(other, item)));
}

/** The chain leads somewhere that the property does not. */
function escaping(chain: readonly ObjectProperty[], property: ObjectProperty): ClassExpression {
  return and(
    chain.reduceRight((filler, step) => some(step, filler), ANY_CLASS),
    not(some(property, ANY_CLASS)),
  );
}

function escapingValue(sub: Iri, above: Iri): ClassExpression {
  return and(hasValue(sub, ANY_VALUE), not(hasValue(above, ANY_VALUE)));
}

export function hasValue(property: Iri, range: DataRange): ClassExpression {
  return { kind: "dataSome", property, range };
}

function unknownValue(index: number): DataRange {
  return { kind: "datatype", iri: UNKNOWN_VALUE + index };
}

/** Two named individuals of one component that agree on the key. */
function sharingKey(key: Statement & { kind: "hasKey" }): ClassExpression {
  const member = and(
    named(NAMED),
    key.class,
    ...key.objectProperties.map((property, index) => some(property, and(named(NAMED), nominal(`_: value ${index}`)))),
    ...key.dataProperties.map((property, index) => hasValue(property, unknownValue(index))),
  );
  return and(SOMEONE, member, some(ANY_PROPERTY, and(nominal("_: another"), not(SOMEONE), member)));
}
