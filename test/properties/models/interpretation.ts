import type { ClassExpression } from "../../../core/logic/expressions.ts";
import {
  BOTTOM_OBJECT_PROPERTY,
  type ObjectProperty,
  OWL_NOTHING,
  OWL_THING,
  TOP,
  TOP_OBJECT_PROPERTY,
} from "../../../core/logic/terms.ts";
import { ownerName, type Sample } from "../sample.ts";
import { Circuit, FALSE, not, TRUE } from "./circuit.ts";
import type { Literal } from "./solver.ts";
import { isInRange, VALUES, type Value, valueOfLiteral } from "./values.ts";

/** A place for an element in one component's domain. */
export interface Element {
  readonly id: number;
  readonly home: string;
  readonly exists: Literal;
}

/** An unknown interpretation of a sample's names, with at most `size` elements in each domain. */
export class Interpretation {
  readonly circuit = new Circuit();
  readonly elements: Element[] = [];
  values: readonly Value[] = VALUES;
  private readonly links: Map<string, Set<string>>;
  private readonly places = new Map<string, Literal[]>();
  private readonly extensions = new Map<ClassExpression, Literal[]>();
  private readonly relations = new Map<string, Literal[]>();

  constructor(sample: Sample, size: number) {
    const { circuit, elements } = this;
    this.links = new Map(sample.links.map(({ property, pairs }) => [property, new Set(pairs.map(String))]));
    for (const { name: home } of sample.components) {
      for (let place = 0; place < size; place++) {
        const id = elements.length;
        const exists = place === 0 ? TRUE : circuit.and([elements[id - 1].exists, circuit.input(`exists ${id}`)]);
        elements.push({ id, home, exists });
      }
    }
  }

  isLink(property: string) {
    return this.links.has(property);
  }

  domainOf(component: string) {
    return this.elements.filter(({ home }) => home === component);
  }

  /** Keys are about named elements. A larger vocabulary may name more of them than the sample does. */
  isNamed({ id, exists }: Element) {
    return this.circuit.and([exists, this.circuit.input(`named ${id}`)]);
  }

  /** Whether an individual is this element. An anonymous one is `_:` and the name of its component. */
  denotes(individual: string, element: Element) {
    if (!this.places.has(individual)) this.place(individual);
    return this.places.get(individual)[element.id];
  }

  edge({ iri, inverse }: ObjectProperty, from: Element, to: Element): Literal {
    if (!this.relations.has(iri)) this.relations.set(iri, []);
    const [source, target] = inverse ? [to, from] : [from, to];
    const relation = this.relations.get(iri);
    const at = source.id * this.elements.length + target.id;
    relation[at] ??= this.newEdge(iri, source, target);
    return relation[at];
  }

  hasValue(property: string, { id, exists }: Element, value: Value) {
    return this.circuit.and([exists, this.circuit.input(`${property} ${id} ${value}`)]);
  }

  /** Meaningful only where the element exists. */
  isMember(element: Element, expression: ClassExpression): Literal {
    if (!this.extensions.has(expression)) this.extensions.set(expression, []);
    const extension = this.extensions.get(expression);
    extension[element.id] ??= this.membership(element, expression);
    return extension[element.id];
  }

  private place(individual: string) {
    const { circuit } = this;
    const isAnonymous = individual.startsWith("_:");
    const domain = this.domainOf(isAnonymous ? individual[2] : ownerName(individual));
    // Elements are interchangeable, so the nth individual of a component may as well be among its first n.
    const placed = [...this.places.values()].filter((places) => places[domain[0].id] !== FALSE).length;
    const candidates = domain.slice(0, placed + 1);
    const places = this.elements.map((x) =>
      candidates.includes(x) ? circuit.input(`${individual} is ${x.id}`) : FALSE,
    );
    circuit.require(circuit.and([circuit.or(places), circuit.atMost(1, places)]));
    for (const x of candidates)
      circuit.require(circuit.implies(places[x.id], isAnonymous ? x.exists : this.isNamed(x)));
    this.places.set(individual, places);
  }

  protected newEdge(property: string, from: Element, to: Element) {
    const isAllowed = this.links.get(property)?.has(`${from.home},${to.home}`) ?? from.home === to.home;
    if (!isAllowed || property === BOTTOM_OBJECT_PROPERTY) return FALSE;
    const holds = property === TOP_OBJECT_PROPERTY ? TRUE : this.circuit.input(`${property} ${from.id} ${to.id}`);
    return this.circuit.and([from.exists, to.exists, holds]);
  }

  private membership(x: Element, expression: ClassExpression): Literal {
    const { circuit } = this;
    const neighbours = (test: (y: Element) => Literal) =>
      this.elements
        .filter((y) => this.edge(expression.property, x, y) !== FALSE)
        .map((y) => circuit.and([this.edge(expression.property, x, y), test(y)]));
    const values = (wanted: boolean) =>
      this.values
        .filter((value) => isInRange(value, expression.range) === wanted)
        .map((value) => this.hasValue(expression.property, x, value));
    const counted = () =>
      "range" in expression ? values(true) : neighbours((y) => this.isMember(y, expression.filler));
    switch (expression.kind) {
      case "class":
        return this.isInClass(x, expression.iri);
      case "and":
      case "or":
        return circuit[expression.kind](expression.operands.map((operand) => this.isMember(x, operand)));
      case "not":
        return not(this.isMember(x, expression.operand));
      case "oneOf":
        return circuit.or(expression.individuals.map((individual) => this.denotes(individual, x)));
      case "self":
        return this.edge(expression.property, x, x);
      case "value":
        return circuit.or(neighbours((y) => this.denotes(expression.individual, y)));
      case "dataValue":
        return this.hasValue(expression.property, x, valueOfLiteral(expression.literal));
      case "only":
        return not(circuit.or(neighbours((y) => not(this.isMember(y, expression.filler)))));
      case "dataOnly":
        return not(circuit.or(values(false)));
      case "some":
      case "dataSome":
        return circuit.or(counted());
      case "min":
      case "dataMin":
        return circuit.atLeast(expression.count, counted());
      case "max":
      case "dataMax":
        return circuit.atMost(expression.count, counted());
      case "exactly":
      case "dataExactly":
        return circuit.and([circuit.atLeast(expression.count, counted()), circuit.atMost(expression.count, counted())]);
    }
  }

  protected isInClass({ id, home }: Element, name: string) {
    if (name === OWL_THING) return TRUE;
    if (name === OWL_NOTHING || (ownerName(name) ?? home) !== home) return FALSE;
    return name.startsWith(TOP) ? TRUE : this.circuit.input(`${name} ${id}`);
  }
}
