import type { Component, Manifest } from "../../../core/federation/model.ts";
import type { Axiom } from "../../../core/logic/axioms.ts";
import type { DataRange } from "../../../core/logic/expressions.ts";
import { forEachName } from "../../../core/logic/names.ts";
import { type Individual, type Iri, isAnonymous } from "../../../core/logic/terms.ts";
import { helperName, type Output, topOf, withoutOrigin } from "./building.ts";

/** Keeps apart what one component means by an anonymous individual, or by a datatype that it defines. */
export class PrivateNames {
  private readonly manifest: Manifest;
  private readonly index: number;
  private readonly output: Output;
  private readonly ownDatatypes: ReadonlySet<Iri>;
  private readonly anonymous = new Map<Individual, Individual>();

  constructor(manifest: Manifest, component: Component, disputed: ReadonlySet<Iri>, output: Output) {
    this.manifest = manifest;
    this.index = component.index;
    this.output = output;
    this.ownDatatypes = new Set(
      definitionsOf(component)
        .map(({ datatype }) => datatype)
        .filter((iri) => disputed.has(iri)),
    );
  }

  individual(name: Individual): Individual {
    if (!isAnonymous(name)) return name;
    const individual = this.anonymous.get(name) ?? `_:c${this.index}n${this.anonymous.size}`;
    this.anonymous.set(name, individual);
    this.output.add({ kind: "classAssertion", class: topOf(this.manifest, this.index), individual });
    return individual;
  }

  datatype(iri: Iri): Iri {
    return this.ownDatatypes.has(iri) ? helperName("datatype", [this.manifest.components[this.index].name], iri) : iri;
  }

  range(range: DataRange): DataRange {
    switch (range.kind) {
      case "datatype":
        return { ...range, iri: this.datatype(range.iri) };
      case "dataAnd":
      case "dataOr":
        return { ...range, operands: range.operands.map((operand) => this.range(operand)) };
      case "dataNot":
        return { ...range, operand: this.range(range.operand) };
      case "restriction":
        return { ...range, datatype: this.datatype(range.datatype) };
      case "dataOneOf":
        return range;
    }
  }
}

/** The datatypes that two components define differently, or that one defines and another only uses. */
export function disputedDatatypes(components: readonly Component[]): Set<Iri> {
  const disputed = new Set<Iri>();
  const readings = new Map<Iri, string>();
  for (const component of components) {
    const definitions = definitionsOf(component);
    for (const iri of component.ontology.signature.datatype.keys()) {
      const reading = JSON.stringify(definitions.filter(({ datatype }) => datatype === iri).map(withoutOrigin));
      if ((readings.get(iri) ?? reading) !== reading) disputed.add(iri);
      readings.set(iri, reading);
    }
  }
  const definitions = components.flatMap(definitionsOf);
  for (const iri of disputed) {
    for (const definition of definitions) {
      forEachName(definition, (_, name) => {
        if (name === iri) disputed.add(definition.datatype);
      });
    }
  }
  return disputed;
}

function definitionsOf({ privateAxioms }: Component): Extract<Axiom, { kind: "datatypeDefinition" }>[] {
  return privateAxioms.filter((axiom) => axiom.kind === "datatypeDefinition");
}
