import type { Statement } from "../../core/logic/axioms.ts";
import { type ClassExpression, THING } from "../../core/logic/expressions.ts";
import { CONTRADICTION, type ConceptId, negate } from "../../core/logic/ids.ts";
import { isMotionIri } from "../../core/logic/motion.ts";
import { type Individual, invert, type ObjectProperty, RDFS_LITERAL } from "../../core/logic/terms.ts";
import { absorbCondition, absorbInclusion } from "./absorption.ts";
import { assertable, type Compiler, cited, imply } from "./compiler.ts";
import { compileKey } from "./keys.ts";
import { DATA, inverseOf, type PropertyId } from "./properties.ts";
import { addDomain } from "./triggers.ts";
import { requireSimple } from "./universals.ts";

/** Up to this many disjoint classes exclude each other one by one. */
const PAIRWISE_DISJOINT = 24;
const ANY_VALUE = { kind: "datatype", iri: RDFS_LITERAL } as const;

/** Makes an axiom hold for this component's elements. */
export function compileAxiom(compiler: Compiler, axiom: Statement): void {
  const { projection, properties, self } = compiler;
  switch (axiom.kind) {
    case "subClassOf":
      include(compiler, axiom.sub, axiom.super);
      return;
    case "equivalentClasses":
      equate(
        compiler,
        axiom.classes.map((member) => projection.concept(member, self)),
      );
      return;
    case "disjointClasses":
      separate(compiler, axiom.classes);
      return;
    case "disjointUnion":
      compileAxiom(compiler, {
        kind: "equivalentClasses",
        classes: [
          { kind: "class", iri: axiom.union },
          { kind: "or", operands: axiom.classes },
        ],
      });
      separate(compiler, axiom.classes);
      return;
    case "hasKey":
      compileKey(compiler, axiom);
      return;
    case "subPropertyOf":
    case "propertyChain":
    case "equivalentProperties":
    case "inverseProperties":
    case "symmetric":
    case "transitive":
    case "datatypeDefinition":
      // Read before all others, into the property box and the datatypes.
      return;
    case "subDataPropertyOf":
      projection.dataProperty(axiom.sub);
      return;
    case "equivalentDataProperties":
      for (const iri of axiom.properties) projection.dataProperty(iri);
      return;
    case "domain":
      compileDomain(compiler, axiom.property, axiom.class);
      return;
    case "range":
      // The far end's node has the same axiom, if it is about a link.
      compileDomain(compiler, invert(axiom.property), axiom.class);
      return;
    case "functional":
      include(compiler, THING, { kind: "max", count: 1, property: axiom.property, filler: THING });
      return;
    case "inverseFunctional":
      include(compiler, THING, { kind: "max", count: 1, property: invert(axiom.property), filler: THING });
      return;
    case "reflexive":
      include(compiler, THING, { kind: "self", property: axiom.property });
      return;
    case "irreflexive":
      include(compiler, THING, { kind: "not", operand: { kind: "self", property: axiom.property } });
      return;
    case "asymmetric":
      separateProperties(
        compiler,
        [axiom.property, invert(axiom.property)].map((each) => properties.object(each)),
      );
      return;
    case "disjointProperties":
      separateProperties(
        compiler,
        axiom.properties.map((each) => properties.object(each)),
      );
      return;
    case "disjointDataProperties":
      separateRoles(
        compiler,
        axiom.properties.map((iri) => projection.dataProperty(iri)),
        DATA,
      );
      return;
    case "dataDomain":
      addDomain(
        compiler,
        projection.dataProperty(axiom.property),
        DATA,
        cited(compiler, projection.concept(axiom.class, self)),
      );
      return;
    case "dataRange":
      include(compiler, THING, { kind: "dataOnly", property: axiom.property, range: axiom.range });
      return;
    case "functionalData":
      include(compiler, THING, { kind: "dataMax", count: 1, property: axiom.property, range: ANY_VALUE });
      return;
    case "classAssertion":
      assertOf(compiler, axiom.individual, axiom.class);
      return;
    case "sameIndividual":
      for (const other of axiom.individuals.slice(1)) {
        assertOf(compiler, axiom.individuals[0], { kind: "oneOf", individuals: [other] });
      }
      return;
    case "differentIndividuals":
      compileDifference(compiler, axiom.individuals);
      return;
    case "propertyAssertion":
    case "negativePropertyAssertion": {
      const positive = axiom.kind === "propertyAssertion";
      if (projection.homeOf(axiom.subject) === self)
        compileEdge(compiler, axiom.subject, axiom.property, axiom.object, positive);
      else compileEdge(compiler, axiom.object, invert(axiom.property), axiom.subject, positive);
      return;
    }
    case "dataAssertion":
    case "negativeDataAssertion": {
      const value: ClassExpression = { kind: "dataValue", property: axiom.property, literal: axiom.value };
      assertOf(compiler, axiom.subject, axiom.kind === "dataAssertion" ? value : { kind: "not", operand: value });
      return;
    }
    default:
      axiom satisfies never;
  }
}

function include(compiler: Compiler, sub: ClassExpression, above: ClassExpression): void {
  const { projection, self } = compiler;
  absorbInclusion(compiler, projection.concept(sub, self), projection.concept(above, self));
}

function assertOf(compiler: Compiler, individual: Individual, expression: ClassExpression): void {
  const { projection, self } = compiler;
  assertAt(compiler, compiler.formulas.nominal(self, individual), projection.concept(expression, self));
}

/** The rule of a nominal belongs to all the members of a domain, so what one of them asserts is kept apart. */
function assertAt(compiler: Compiler, nominal: ConceptId, concept: ConceptId): void {
  const { facts, isLate } = compiler.assertions;
  if (!isLate) imply(compiler, nominal, cited(compiler, concept));
  else {
    facts.push(nominal);
    facts.push(assertable(compiler, concept));
    facts.push(compiler.citing ?? 0);
  }
}

function equate(compiler: Compiler, concepts: readonly ConceptId[]): void {
  const hub = concepts.find((concept) => compiler.lazyAtFirst.has(concept)) ?? concepts[0];
  for (const other of concepts) {
    if (other === hub) continue;
    if (compiler.lazyAtFirst.get(hub) === other) imply(compiler, hub, cited(compiler, other));
    else {
      absorbInclusion(compiler, hub, other);
      absorbInclusion(compiler, other, hub);
    }
  }
}

function separate(compiler: Compiler, classes: readonly ClassExpression[]): void {
  const concepts = classes
    .map((member) => compiler.projection.concept(member, compiler.self))
    .filter((concept) => concept !== CONTRADICTION);
  if (concepts.length <= PAIRWISE_DISJOINT) {
    concepts.forEach((concept, index) => {
      for (const other of concepts.slice(0, index)) absorbInclusion(compiler, concept, negate(other));
    });
    return;
  }
  // Each class spells its place in binary, so any two disagree on some bit.
  const bits = Array.from({ length: Math.ceil(Math.log2(concepts.length)) }, () =>
    compiler.formulas.marker(compiler.self),
  );
  concepts.forEach((concept, index) => {
    absorbCondition(compiler, concept, compiler.formulas.and(bits.map((bit, place) => bit | ((index >> place) & 1))));
  });
}

function compileDomain(compiler: Compiler, name: ObjectProperty, expression: ClassExpression): void {
  const { projection, properties, self } = compiler;
  const property = properties.object(name);
  const targets = properties.targetsOf(property, self);
  if (targets.length === 0) return;
  const domain = projection.concept(expression, self);
  if (compiler.statedDomains.coverChains(property, expression))
    for (const target of targets) addDomain(compiler, property, target, cited(compiler, domain));
  else absorbCondition(compiler, projection.concept({ kind: "some", property: name, filler: THING }, self), domain);
}

function separateProperties(compiler: Compiler, members: readonly PropertyId[]): void {
  const { properties, self } = compiler;
  for (const direction of [members, members.map(inverseOf)]) {
    for (let target = 0; target < properties.componentCount; target++) {
      const present = direction.filter((property) => properties.connects(property, self, target));
      for (const property of present) requireSimple(compiler, property, target, "disjointness or asymmetry");
      separateRoles(compiler, present, target);
    }
  }
}

function separateRoles({ program: { roles } }: Compiler, members: readonly PropertyId[], target: number): void {
  const ids = members.map((property) => roles.of(property, target));
  ids.forEach((role, index) => {
    roles.table[role].stated.disjoint.push(...ids.toSpliced(index, 1));
  });
}

/** Individuals of two components differ anyway. */
function compileDifference(compiler: Compiler, individuals: readonly Individual[]): void {
  const byHome = new Map<number, ConceptId[]>();
  for (const individual of individuals) {
    const home = compiler.projection.homeOf(individual);
    const nominal = compiler.formulas.nominal(home, individual);
    if (!byHome.get(home)?.push(nominal)) byHome.set(home, [nominal]);
  }
  for (const [home, nominals] of byHome) {
    // Noted on the stubs too, so that counting them needs no round to learn that they cannot merge.
    compiler.assertions.different.push(nominals);
    if (home !== compiler.self && !compiler.assertions.isLate) compiler.registry.requestDifference(home, nominals);
  }
}

function compileEdge(
  compiler: Compiler,
  own: Individual,
  name: ObjectProperty,
  other: Individual,
  holds: boolean,
): void {
  const { formulas, program, properties, self } = compiler;
  const property = properties.object(name);
  const target = compiler.projection.homeOf(other);
  const subject = formulas.nominal(self, own);
  const object = formulas.nominal(target, other);
  if (!properties.connects(property, self, target)) {
    if (holds) assertAt(compiler, subject, CONTRADICTION);
  } else if (holds && (compiler.citing === undefined || isMotionIri(name.iri))) {
    // A demand on a motion relation creates no edge, so its edges cannot be cited through one.
    compiler.assertions.edges.push({
      subject,
      role: program.roles.of(property, target),
      object: assertable(compiler, object),
    });
  } else {
    const edge = formulas.some(self, property, target, object);
    assertAt(compiler, subject, holds ? edge : negate(edge));
  }
}
