// A domain must hold for the edges that chains imply, and following those costs every element a set of automaton states.
// Usually the first step of each chain has that domain already.
import type { Axiom } from "../../core/logic/axioms.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { START } from "./automaton.ts";
import { inverseOf, type Properties, type PropertyId } from "./properties.ts";
import type { PropertyPaths } from "./property-paths.ts";

interface Index {
  /** The named classes that each property's subjects are said to be in. */
  readonly domains: Map<PropertyId, Iri[]>;
  readonly supers: Map<Iri, Iri[]>;
}

export class StatedDomains {
  private readonly properties: Properties;
  private readonly paths: PropertyPaths;
  private readonly axioms: readonly Axiom[];
  private index: Index | undefined;

  constructor(properties: Properties, paths: PropertyPaths, axioms: readonly Axiom[]) {
    this.properties = properties;
    this.paths = paths;
    this.axioms = axioms;
  }

  /** Whether the implied edges of a property have a domain, once its own edges have and the other axioms hold. */
  coverChains(property: PropertyId, domain: ClassExpression): boolean {
    const { paths, properties } = this;
    const { self } = properties;
    return properties
      .targetsOf(property, self)
      .flatMap((target) => paths.implyingAutomata(property, self, target))
      .flatMap((automaton) => automaton.movesFrom(START, self))
      .every((move) => {
        const supers = properties.supersOf(move.property, self, move.to);
        return supers.has(property) || (domain.kind === "class" && this.giveClass(supers, domain.iri));
      });
  }

  private giveClass(properties: ReadonlySet<PropertyId>, wanted: Iri): boolean {
    this.index ??= this.read();
    const { domains, supers } = this.index;
    const reached = new Set([...properties].flatMap((property) => domains.get(property) ?? []));
    for (const iri of reached) for (const above of supers.get(iri) ?? []) reached.add(above);
    return reached.has(wanted);
  }

  private read(): Index {
    const index: Index = { domains: new Map(), supers: new Map() };
    for (const axiom of this.axioms) {
      if (axiom.kind === "domain" || axiom.kind === "range") {
        const property = this.properties.object(axiom.property);
        addNames(index.domains, axiom.kind === "domain" ? property : inverseOf(property), axiom.class);
      } else if (axiom.kind === "subClassOf" && axiom.sub.kind === "class") {
        addNames(index.supers, axiom.sub.iri, axiom.super);
      } else if (axiom.kind === "equivalentClasses" && axiom.classes[0]?.kind === "class") {
        for (const other of axiom.classes.slice(1)) addNames(index.supers, axiom.classes[0].iri, other);
      }
    }
    return index;
  }
}

function addNames<Key>(names: Map<Key, Iri[]>, key: Key, expression: ClassExpression): void {
  if (expression.kind === "and") for (const operand of expression.operands) addNames(names, key, operand);
  else if (expression.kind === "class" && !names.get(key)?.push(expression.iri)) names.set(key, [expression.iri]);
}
