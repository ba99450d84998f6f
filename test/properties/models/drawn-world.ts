import { type ObjectProperty, OWL_THING, TOP, TOP_OBJECT_PROPERTY, XSD } from "../../../core/logic/terms.ts";
import type { CounterExample } from "../../../core/logic/why-not.ts";
import { ownerName, type Sample } from "../sample.ts";
import { FALSE, TRUE } from "./circuit.ts";
import { type Element, Interpretation } from "./interpretation.ts";
import { VALUES, valueOfLiteral } from "./values.ts";

const PLAIN = ["integer", "boolean", "string"].map((name) => XSD + name);

/**
 * The interpretation that a counter-example draws. Only the places of the individuals that it does not name are left to
 * the solver, and with `mayGrow` further edges and values. Whatever it draws that the manifest forbids is in `faults`.
 */
export class DrawnWorld extends Interpretation {
  readonly faults: string[] = [];
  private readonly drawn: CounterExample["elements"];
  private readonly mayGrow: boolean;
  private readonly held: Map<string, unknown[]>[];
  private readonly homes = new Map<string, number[]>();

  constructor(sample: Sample, { elements: drawn }: CounterExample, mayGrow: boolean) {
    super(sample, 0);
    this.drawn = drawn;
    this.mayGrow = mayGrow;
    this.elements.push(...drawn.map(({ domain }, id) => ({ id, home: domain, exists: TRUE })));
    const others = new Map();
    const read = (literal) => {
      if (PLAIN.includes(literal.datatype)) return valueOfLiteral(literal);
      // A value of any other datatype is only known to be outside the ranges of samples.
      const key = `${literal.datatype} ${literal.text}`;
      return others.get(key) ?? others.set(key, Symbol(key)).get(key);
    };
    this.held = drawn.map(({ values }) => {
      const byProperty = new Map();
      for (const each of values) byProperty.set(each.property, [...(byProperty.get(each.property) ?? []), read(each)]);
      return byProperty;
    });
    this.values = [...new Set([...VALUES, ...this.held.flatMap((each) => [...each.values()].flat())])];
    for (const { name } of sample.components)
      if (this.domainOf(name).length === 0) this.faults.push(`${name} is empty`);
    for (const x of this.elements) {
      const { individuals, classes, inherited, edges } = drawn[x.id];
      for (const name of [...individuals, ...classes, ...inherited])
        if ((ownerName(name) ?? x.home) !== x.home) this.faults.push(`${name} is in ${x.home}`);
      for (const { property, target } of edges)
        if (super.newEdge(property, x, this.elements[target - 1]) === FALSE)
          this.faults.push(`${property} has no such pair`);
    }
    const names = drawn.flatMap(({ individuals }) => individuals);
    if (new Set(names).size < names.length) this.faults.push("an individual is two elements");
  }

  override isNamed(x: Element) {
    return this.drawn[x.id].individuals.length > 0 ? TRUE : super.isNamed(x);
  }

  override denotes(individual: string, x: Element) {
    const { circuit, drawn } = this;
    const place = drawn.findIndex(({ individuals }) => individuals.includes(individual));
    if (place >= 0) return place === x.id ? TRUE : FALSE;
    if (!this.homes.has(individual)) {
      const isAnonymous = individual.startsWith("_:");
      const home = isAnonymous ? individual[2] : ownerName(individual);
      const places = this.elements.map((y) => (y.home === home ? circuit.input(`${individual} is ${y.id}`) : FALSE));
      circuit.require(circuit.and([circuit.or(places), circuit.atMost(1, places)]));
      for (const y of isAnonymous ? [] : this.elements) circuit.require(circuit.implies(places[y.id], this.isNamed(y)));
      this.homes.set(individual, places);
    }
    return this.homes.get(individual)[x.id];
  }

  override hasValue(property: string, x: Element, value) {
    if (this.held[x.id].get(property)?.includes(value)) return TRUE;
    return this.mayGrow && typeof value !== "symbol" ? super.hasValue(property, x, value) : FALSE;
  }

  protected override newEdge(property: ObjectProperty["iri"], from: Element, to: Element) {
    if (this.drawn[from.id].edges.some((edge) => edge.property === property && edge.target === to.id + 1)) return TRUE;
    return this.mayGrow || property === TOP_OBJECT_PROPERTY ? super.newEdge(property, from, to) : FALSE;
  }

  protected override isInClass(x: Element, name: string) {
    if (name === OWL_THING || name.startsWith(TOP)) return super.isInClass(x, name);
    const { classes, inherited } = this.drawn[x.id];
    return [...classes, ...inherited].includes(name) ? TRUE : FALSE;
  }
}
