import type { Origin } from "../../core/errors.ts";
import type { DataRange, Facet } from "../../core/logic/expressions.ts";
import { forEachName } from "../../core/logic/names.ts";
import { type Iri, type Literal, RDFS_LITERAL } from "../../core/logic/terms.ts";
import { builtIn } from "./datatype-map.ts";
import { regionOfFacet } from "./facets.ts";
import { ofRegion } from "./known-set.ts";
import { describeName, parseLiteral } from "./literals.ts";
import { Unusable } from "./unusable.ts";
import { ALL_VALUES, complement, intersect, opaque, single, unionOf, type ValueSet } from "./value-set.ts";

/** Gives data ranges and literals their values, under the datatype definitions of one ontology. */
export class Datatypes {
  /** The axiom that is being compiled, for a pattern to be named by at a limit. */
  origin: Origin | undefined;
  private readonly definitions: ReadonlyMap<Iri, DataRange>;
  private readonly warn: (message: string) => void;
  private readonly named = new Map<Iri, ValueSet>([[RDFS_LITERAL, ALL_VALUES]]);
  private readonly expanding: Iri[] = [];
  private readonly withOpaqueLiterals = new Set<Iri>();

  constructor(definitions: ReadonlyMap<Iri, DataRange>, warn: (message: string) => void) {
    this.definitions = definitions;
    this.warn = warn;
  }

  /** The copy does not repeat the warnings that this one has given. */
  copy(warn: (message: string) => void): Datatypes {
    const known = { named: new Map(this.named), withOpaqueLiterals: new Set(this.withOpaqueLiterals) };
    return Object.assign(new Datatypes(this.definitions, warn), known);
  }

  /** Checks one of the definitions. */
  define(iri: Iri): void {
    if (iri === RDFS_LITERAL || builtIn(iri)) {
      throw new Unusable(
        "a built-in datatype is defined",
        `${describeName(iri)} is built in and cannot be defined. Give the definition another name.`,
      );
    }
    // Those that it uses come first, so that a long chain of definitions does not recurse.
    const seen = new Set<Iri>();
    for (const path = [iri]; path.length > 0; ) {
      const last = path[path.length - 1];
      seen.add(last);
      const next = this.namesUsedBy(last).find((used) => !seen.has(used) && !this.named.has(used));
      if (next !== undefined) path.push(next);
      else this.valuesOfName(path.pop() as Iri);
    }
  }

  private namesUsedBy(datatype: Iri): Iri[] {
    const range = this.definitions.get(datatype);
    const names = new Set<Iri>();
    if (range) forEachName({ kind: "datatypeDefinition", datatype, range }, (_, iri) => names.add(iri));
    return [...names].filter((iri) => this.definitions.has(iri));
  }

  valuesOf(range: DataRange): ValueSet {
    switch (range.kind) {
      case "datatype":
        return this.valuesOfName(range.iri);
      case "dataAnd":
        return range.operands.map((operand) => this.valuesOf(operand)).reduce(intersect, ALL_VALUES);
      case "dataOr":
        return unionOf(range.operands.map((operand) => this.valuesOf(operand)));
      case "dataNot":
        return complement(this.valuesOf(range.operand));
      case "dataOneOf":
        return unionOf(range.literals.map((literal) => this.valueOf(literal)));
      case "restriction":
        return range.facets
          .map((facet) => this.valuesOfFacet(range.datatype, facet))
          .reduce(intersect, this.valuesOfName(range.datatype));
    }
  }

  valueOf(literal: Literal): ValueSet {
    const value = parseLiteral(literal);
    if (value) return single(value);
    return intersect(opaque(this.keyOfOpaque(literal), true), this.valuesOfName(literal.datatype));
  }

  /** Equal exactly for identical values. Opaque literals with different keys are not known to differ, though. */
  keyOf(literal: Literal): string {
    return parseLiteral(literal)?.key ?? this.keyOfOpaque(literal);
  }

  private keyOfOpaque({ text, datatype }: Literal): string {
    const isKnown = datatype === RDFS_LITERAL || this.definitions.has(datatype);
    if (!isKnown) this.valuesOfName(datatype);
    else if (!this.withOpaqueLiterals.has(datatype)) {
      this.withOpaqueLiterals.add(datatype);
      this.warn(`${describeName(datatype)} has no literals of its own, so those written with it are opaque.`);
    }
    return `opaque literal <${datatype}> ${text}`;
  }

  private valuesOfName(iri: Iri): ValueSet {
    const values = this.named.get(iri) ?? this.resolve(iri);
    this.named.set(iri, values);
    return values;
  }

  private resolve(iri: Iri): ValueSet {
    const datatype = builtIn(iri);
    if (datatype) return ofRegion(datatype.region);
    const definition = this.definitions.get(iri);
    if (!definition) {
      this.warn(`The datatype ${describeName(iri)} is unknown, so it is opaque: nothing is assumed of its values.`);
      return opaque(`opaque datatype <${iri}>`, false);
    }
    if (this.expanding.includes(iri)) {
      const cycle = [...this.expanding.slice(this.expanding.indexOf(iri)), iri].map(describeName).join(" uses ");
      throw new Unusable(
        "datatype definitions are cyclic",
        `the datatype definitions are cyclic: ${cycle}. Define one of them without the others.`,
      );
    }
    this.expanding.push(iri);
    try {
      return this.valuesOf(definition);
    } finally {
      this.expanding.pop();
    }
  }

  private valuesOfFacet(iri: Iri, facet: Facet): ValueSet {
    const datatype = builtIn(iri);
    if (datatype) return ofRegion(regionOfFacet(iri, datatype.facets, facet, this.origin));
    if (iri === RDFS_LITERAL || this.definitions.has(iri)) {
      throw new Unusable(
        "a datatype does not take a facet",
        `${describeName(iri)} does not take the facet ${describeName(facet.facet)}, or any other. ` +
          "Intersect it with a restriction of a built-in datatype.",
      );
    }
    return opaque(`opaque facet <${iri}> <${facet.facet}> ${this.keyOf(facet.value)}`, false);
  }
}
