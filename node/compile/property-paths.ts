import { describeOrigin, OntofedError } from "../../core/errors.ts";
import type { ComponentIndex, Pair } from "../../core/federation/model.ts";
import { describeAxiom } from "../../core/formats/write-functional.ts";
import type { Axiom } from "../../core/logic/axioms.ts";
import { PropertyHierarchy } from "../../core/logic/property-hierarchy.ts";
import { Automaton, FINAL, type Source, START } from "./automaton.ts";
import { DATA, inverseOf, type Properties, type PropertyId } from "./properties.ts";

export interface Chain {
  readonly word: readonly PropertyId[];
  readonly super: PropertyId;
  readonly source: Source;
}

/** How an edge of a property can come about. */
export interface Ways {
  /** By an edge of it or of a sub-property, where no automaton covers that already. */
  readonly direct: boolean;
  readonly automata: readonly Automaton[];
}

/** Transitivity, chains and `transitive` entries as automata. Public ones have the same ids on every node. */
export class PropertyPaths {
  readonly automata: Automaton[] = [];
  private readonly properties: Properties;
  private readonly axioms: readonly (readonly Axiom[])[];
  private readonly privateAutomata = new Set<Automaton>();
  private readonly implying = new Map<number, Map<PropertyId, Automaton[]>>();
  private readonly ways = new Map<number, Ways>();

  constructor(properties: Properties, axioms: readonly (readonly Axiom[])[]) {
    this.axioms = axioms;
    this.properties = properties;
  }

  addTransitiveAlong(property: PropertyId, along: readonly Pair[], source: Source): void {
    const backwards = along.map(({ from, to }) => ({ from: to, to: from }));
    for (const automaton of [this.create(property, along), this.create(inverseOf(property), backwards)]) {
      automaton.addBase();
      automaton.transitive = true;
      automaton.sources.push(source);
    }
  }

  /** All the recursive chains of equivalent properties share one automaton: (prefix* P suffix*)+. */
  addChains(chains: readonly Chain[], isPublic: boolean): void {
    const where = isPublic ? DATA : this.properties.self;
    const below = (sub: PropertyId, above: PropertyId): boolean =>
      this.properties.supersOf(sub, where, where).has(above);
    const same = (first: PropertyId, second: PropertyId): boolean => below(first, second) && below(second, first);
    const first = this.automata.length;
    const recursive: Automaton[] = [];
    for (const { word, super: property, source } of chains.flatMap((chain) => [chain, mirror(chain)])) {
      const leading = same(word[0], property);
      const trailing = same(word[word.length - 1], property);
      let automaton = leading || trailing ? recursive.find((known) => same(known.property, property)) : undefined;
      if (!automaton) {
        automaton = this.create(property);
        if (leading || trailing) {
          automaton.addBase();
          recursive.push(automaton);
        }
      }
      automaton.sources.push(source);
      if (leading && trailing && word.length === 2) automaton.transitive = true;
      else if (leading) automaton.addWord(FINAL, word.slice(1), FINAL);
      else if (trailing) automaton.addWord(START, word.slice(0, -1), START);
      else automaton.addWord(START, word, FINAL);
    }
    if (!isPublic) for (const automaton of this.automata.slice(first)) this.privateAutomata.add(automaton);
  }

  /** The automata whose paths imply an edge of the property on this pair. With none, it is simple there. */
  implyingAutomata(property: PropertyId, from: ComponentIndex, to: ComponentIndex): readonly Automaton[] {
    if (to === DATA) return [];
    const pair = from * this.properties.componentCount + to;
    let byProperty = this.implying.get(pair);
    if (!byProperty) {
      byProperty = new Map();
      this.implying.set(pair, byProperty);
      for (const automaton of this.automata) {
        if (!this.worksIn(automaton, from) || !automaton.implies(from, to)) continue;
        for (const above of this.properties.supersOf(automaton.property, from, to)) {
          const known = byProperty.get(above);
          if (known) known.push(automaton);
          else byProperty.set(above, [automaton]);
        }
      }
    }
    return byProperty.get(property) ?? [];
  }

  /** Lists the axioms that make these automata, and the inclusions that lead from each up to the property. */
  describeImplying(automata: readonly Automaton[], property: PropertyId): string {
    const hierarchy = new PropertyHierarchy(this.axioms.flat());
    const iriOf = (id: PropertyId): string => this.properties.nameOf(id).iri;
    const sources = automata.flatMap((automaton) => {
      const way = hierarchy.waysUp([[iriOf(automaton.property), undefined]])(iriOf(property)) ?? [];
      return [
        ...automaton.sources,
        ...way.map((axiom) => ({ ...axiom, describe: (): string => describeAxiom(axiom) })),
      ];
    });
    return describeSources(sources);
  }

  /** `within` is the automaton whose base step this edge is. */
  waysOf(property: PropertyId, from: ComponentIndex, to: ComponentIndex, within?: Automaton): Ways {
    const { componentCount } = this.properties;
    const key =
      ((property * componentCount + from) * (componentCount + 1) + to + 1) * (this.automata.length + 1) +
      (within ? within.id + 1 : 0);
    let ways = this.ways.get(key);
    if (ways) return ways;
    const covers = (outer: Automaton, inner: PropertyId): boolean =>
      outer.hasBase && outer.allows(from, to) && this.properties.supersOf(inner, from, to).has(outer.property);
    const kept = new Set(this.nestedAutomata(property, from, to, within));
    for (const inner of kept) {
      if ([...kept].some((outer) => outer !== inner && covers(outer, inner.property))) kept.delete(inner);
    }
    ways = { direct: ![...kept].some((outer) => covers(outer, property)), automata: [...kept] };
    this.ways.set(key, ways);
    return ways;
  }

  /** Refuses automata that need each other for their steps: their language need not be regular. */
  checkRegularity(): void {
    const finished = new Set<Automaton>();
    for (const root of this.automata) {
      if (finished.has(root)) continue;
      const path = [{ automaton: root, needs: this.needsOf(root) }];
      while (path.length > 0) {
        const { automaton, needs } = path[path.length - 1];
        const next = needs.pop();
        if (!next) {
          finished.add(automaton);
          path.pop();
        } else if (!finished.has(next)) {
          const start = path.findIndex((entry) => entry.automaton === next);
          if (start >= 0) throw new IrregularChains(path.slice(start).map((entry) => entry.automaton));
          path.push({ automaton: next, needs: this.needsOf(next) });
        }
      }
    }
  }

  private needsOf(automaton: Automaton): Automaton[] {
    const needs = new Set<Automaton>();
    for (let at = 0; at < this.properties.componentCount; at++) {
      if (!this.worksIn(automaton, at)) continue;
      for (const move of automaton.allMovesFrom(at)) {
        for (const inner of this.nestedAutomata(move.property, at, move.to, move.base ? automaton : undefined)) {
          needs.add(inner);
        }
      }
    }
    return [...needs];
  }

  private nestedAutomata(property: PropertyId, from: number, to: number, within?: Automaton): readonly Automaton[] {
    const automata = this.implyingAutomata(property, from, to);
    return within ? automata.filter((inner) => !this.canFollow(within, inner, from, to)) : automata;
  }

  /** Whether `outer` can itself follow every path by which `inner` implies this pair. If not, `inner` feeds it. */
  private canFollow(outer: Automaton, inner: Automaton, from: ComponentIndex, to: ComponentIndex): boolean {
    if (outer === inner) return true;
    if (!outer.transitive || !inner.isOnlyTransitive) return false;
    return [from, ...inner.endsFrom(START, from)].every((at) =>
      inner
        .movesFrom(START, at)
        .filter((move) => inner.endsFrom(FINAL, move.to).has(to))
        .every(
          (move) =>
            outer.allows(at, move.to) && this.properties.supersOf(inner.property, at, move.to).has(outer.property),
        ),
    );
  }

  private worksIn(automaton: Automaton, component: ComponentIndex): boolean {
    return component === this.properties.self || !this.privateAutomata.has(automaton);
  }

  private create(property: PropertyId, along?: readonly Pair[]): Automaton {
    const automaton = new Automaton(this.automata.length, property, this.properties, along);
    this.automata.push(automaton);
    return automaton;
  }
}

function mirror(chain: Chain): Chain {
  return { word: chain.word.map(inverseOf).reverse(), super: inverseOf(chain.super), source: chain.source };
}

function describeSources(sources: readonly Source[]): string {
  return [...new Set(sources.map((source) => `\n  ${describeOrigin(source)}: ${source.describe()}`))].join("");
}

export class IrregularChains extends OntofedError {
  readonly sources: readonly Source[];

  constructor(cycle: readonly Automaton[]) {
    const sources = cycle.flatMap((automaton) => automaton.sources);
    super(
      "bad-input",
      `${describeOrigin(sources[0])}: these property chains or transitive entries feed each other in a cycle, so they are ` +
        "not regular and no reasoner can decide them. Remove one, or join the entries into one. In a component's own " +
        `chains, --lenient leaves one out:${describeSources(sources)}`,
    );
    this.sources = sources;
  }
}
