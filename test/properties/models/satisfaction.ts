import type { Statement } from "../../../core/logic/axioms.ts";
import { TOP_OBJECT_PROPERTY } from "../../../core/logic/terms.ts";
import type { Sample } from "../sample.ts";
import { FALSE, not, TRUE } from "./circuit.ts";
import { type Element, Interpretation } from "./interpretation.ts";
import type { Literal } from "./solver.ts";
import { isInRange, valueOfLiteral } from "./values.ts";

/** The interpretations of bounded size that are models of the federation. */
export function modelsOf(sample: Sample, size: number, world = new Interpretation(sample, size)) {
  const { circuit, elements } = world;
  for (const { name, axioms } of sample.components) {
    for (const axiom of axioms) {
      const isPublic = propertiesGovernedBy(axiom).some(({ iri }) => world.isLink(iri));
      const isTautology = isPublic && axiom.super?.iri === TOP_OBJECT_PROPERTY;
      if (!isTautology) circuit.require(satisfies(world, axiom, isPublic ? elements : world.domainOf(name)));
    }
  }
  const edge = (iri, x, y) => world.edge({ iri, inverse: false }, x, y);
  const pairsAlong = (along) =>
    along.flatMap(([from, to]) => world.domainOf(from).flatMap((x) => world.domainOf(to).map((y) => [x, y])));
  for (const { sub, super: above, along } of sample.subProperties) {
    for (const [x, y] of pairsAlong(along)) circuit.solver.add([not(edge(sub, x, y)), edge(above, x, y)]);
  }
  for (const [index, { property, along }] of sample.transitive.entries()) {
    const chain = (x, y) => circuit.input(`chain ${index} ${x.id} ${y.id}`);
    for (const [y, z] of pairsAlong(along)) {
      const step = edge(property, y, z);
      circuit.solver.add([not(step), chain(y, z)]);
      for (const x of elements) circuit.solver.add([not(chain(x, y)), not(step), chain(x, z)]);
    }
    for (const x of elements) for (const y of elements) circuit.solver.add([not(chain(x, y)), edge(property, x, y)]);
  }
  return world;
}

function propertiesGovernedBy(axiom: Statement) {
  if (axiom.kind.endsWith("Assertion") || axiom.kind === "subClassOf") return [];
  const { property, sub, super: above, first, second, chain = [], properties = [] } = axiom;
  return [property, sub, above, first, second, ...chain, ...properties].filter((each) => typeof each === "object");
}

/** Whether a statement holds of the elements in `scope`. What it says of individuals does not depend on that. */
export function satisfies(world: Interpretation, statement: Statement, scope: readonly Element[]): Literal {
  const { circuit } = world;
  const everyElement = (test) => circuit.and(scope.map((x) => circuit.implies(x.exists, test(x))));
  const memberships = (x, classes) => classes.map((each) => world.isMember(x, each));
  const about = (individual, test) =>
    circuit.or(
      world.elements
        .filter((x) => world.denotes(individual, x) !== FALSE)
        .map((x) => circuit.and([world.denotes(individual, x), test(x)])),
    );
  const places = (x) => statement.individuals.map((individual) => world.denotes(individual, x));
  switch (statement.kind) {
    case "subClassOf":
      return everyElement((x) => circuit.implies(...memberships(x, [statement.sub, statement.super])));
    case "equivalentClasses":
      return everyElement((x) => circuit.alike(memberships(x, statement.classes)));
    case "disjointClasses":
      return everyElement((x) => circuit.atMost(1, memberships(x, statement.classes)));
    case "disjointUnion":
      return everyElement((x) => {
        const parts = memberships(x, statement.classes);
        const whole = world.isMember(x, { kind: "class", iri: statement.union });
        return circuit.and([circuit.atMost(1, parts), circuit.alike([whole, circuit.or(parts)])]);
      });
    case "hasKey":
      return everyElement((x) => {
        const others = world.domainOf(x.home).filter((y) => y.id < x.id);
        return not(circuit.or(others.map((y) => shareKey(world, statement, x, y))));
      });
    case "classAssertion":
      return about(statement.individual, (x) => world.isMember(x, statement.class));
    case "inhabited":
      return not(everyElement((x) => not(world.isMember(x, statement.class))));
    case "sameIndividual":
      return circuit.and(world.elements.map((x) => circuit.alike(places(x))));
    case "differentIndividuals":
      return circuit.and(world.elements.map((x) => circuit.atMost(1, places(x))));
    case "propertyAssertion":
      return about(statement.subject, (x) => about(statement.object, (y) => world.edge(statement.property, x, y)));
    case "negativePropertyAssertion":
      return not(satisfies(world, { ...statement, kind: "propertyAssertion" }, scope));
    case "dataAssertion":
      return about(statement.subject, (x) => world.hasValue(statement.property, x, valueOfLiteral(statement.value)));
    case "negativeDataAssertion":
      return not(satisfies(world, { ...statement, kind: "dataAssertion" }, scope));
    default:
      return everyElement((x) => (/data/i.test(statement.kind) ? dataAxiomAt : propertyAxiomAt)(world, statement, x));
  }
}

function shareKey(world: Interpretation, key, x: Element, y: Element) {
  const { circuit } = world;
  return circuit.and([
    ...[x, y].flatMap((each) => [world.isNamed(each), world.isMember(each, key.class)]),
    ...key.objectProperties.map((p) =>
      circuit.or(world.elements.map((z) => circuit.and([world.isNamed(z), world.edge(p, x, z), world.edge(p, y, z)]))),
    ),
    ...key.dataProperties.map((p) =>
      circuit.or(world.values.map((value) => circuit.and([world.hasValue(p, x, value), world.hasValue(p, y, value)]))),
    ),
  ]);
}

function propertyAxiomAt(world: Interpretation, axiom: Statement, x: Element): Literal {
  const { circuit, elements } = world;
  const { property } = axiom;
  const everyOther = (test) => circuit.and(elements.map(test));
  const edges = (y, properties) => properties.map((each) => world.edge(each, x, y));
  const implyEdge = (chain, above) => {
    let reached = elements.map((y) => (y === x ? TRUE : FALSE));
    for (const step of chain) {
      reached = elements.map((z) =>
        circuit.or(elements.map((y) => circuit.and([reached[y.id], world.edge(step, y, z)]))),
      );
    }
    return everyOther((y) => circuit.implies(reached[y.id], world.edge(above, x, y)));
  };
  switch (axiom.kind) {
    case "subPropertyOf":
      return implyEdge([axiom.sub], axiom.super);
    case "propertyChain":
      return implyEdge(axiom.chain, axiom.super);
    case "transitive":
      return implyEdge([property, property], property);
    case "equivalentProperties":
      return everyOther((y) => circuit.alike(edges(y, axiom.properties)));
    case "disjointProperties":
      return everyOther((y) => circuit.atMost(1, edges(y, axiom.properties)));
    case "inverseProperties":
      return everyOther((y) => circuit.alike([world.edge(axiom.first, x, y), world.edge(axiom.second, y, x)]));
    case "domain":
      return everyOther((y) => circuit.implies(world.edge(property, x, y), world.isMember(x, axiom.class)));
    case "range":
      return everyOther((y) => circuit.implies(world.edge(property, y, x), world.isMember(x, axiom.class)));
    case "functional":
      return circuit.atMost(
        1,
        elements.map((y) => world.edge(property, x, y)),
      );
    case "inverseFunctional":
      return circuit.atMost(
        1,
        elements.map((y) => world.edge(property, y, x)),
      );
    case "reflexive":
      return world.edge(property, x, x);
    case "irreflexive":
      return not(world.edge(property, x, x));
    case "symmetric":
      return everyOther((y) => circuit.implies(world.edge(property, x, y), world.edge(property, y, x)));
    case "asymmetric":
      return everyOther((y) => not(circuit.and([world.edge(property, x, y), world.edge(property, y, x)])));
    default:
      throw new Error(`no meaning for ${axiom.kind}`);
  }
}

function dataAxiomAt(world: Interpretation, axiom: Statement, x: Element): Literal {
  const { circuit } = world;
  const everyValue = (properties, test) =>
    circuit.and(world.values.map((value) => test(properties.map((each) => world.hasValue(each, x, value)))));
  const has = (values) => values.map((value) => world.hasValue(axiom.property, x, value));
  switch (axiom.kind) {
    case "subDataPropertyOf":
      return everyValue([axiom.sub, axiom.super], (held) => circuit.implies(...held));
    case "equivalentDataProperties":
      return everyValue(axiom.properties, (held) => circuit.alike(held));
    case "disjointDataProperties":
      return everyValue(axiom.properties, (held) => circuit.atMost(1, held));
    case "dataDomain":
      return circuit.implies(circuit.or(has(world.values)), world.isMember(x, axiom.class));
    case "dataRange":
      return not(circuit.or(has(world.values.filter((value) => !isInRange(value, axiom.range)))));
    case "functionalData":
      return circuit.atMost(1, has(world.values));
    default:
      throw new Error(`no meaning for ${axiom.kind}`);
  }
}
