// A graph holds only the edges that some rule asked for. A model also has all that the axioms about properties imply.
import type { DomainIndex } from "../../../core/federation/domains.ts";
import type { Manifest, Pair } from "../../../core/federation/model.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { isMotionIri } from "../../../core/logic/motion.ts";
import { type Iri, invert, type ObjectProperty, TOP_OBJECT_PROPERTY } from "../../../core/logic/terms.ts";

/** An axiom, and the one domain in which it holds unless it is public. */
export interface Scoped {
  readonly statement: Statement;
  readonly domain: DomainIndex | undefined;
}

/** Every path that spells the word, with each step on an allowed pair, implies an edge. */
interface Inclusion {
  readonly word: readonly ObjectProperty[];
  readonly above: ObjectProperty;
  /** All pairs, if there is no list. */
  readonly along: readonly Pair[] | undefined;
}

/** Edges between elements, which go by their places. */
export class Edges {
  private readonly domains: readonly DomainIndex[];
  /** For each property, the targets of each source. */
  private readonly targets = new Map<Iri, Set<number>[]>();

  constructor(domains: readonly DomainIndex[]) {
    this.domains = domains;
  }

  /** Says whether it was new. */
  add({ iri, inverse }: ObjectProperty, from: number, to: number): boolean {
    const rows = this.targets.get(iri) ?? this.domains.map(() => new Set<number>());
    this.targets.set(iri, rows);
    const row = rows[inverse ? to : from];
    // A motion relation is symmetric, and has no inverse of its own.
    if (isMotionIri(iri)) rows[inverse ? from : to].add(inverse ? to : from);
    return row.size < row.add(inverse ? from : to).size;
  }

  from(source: number): [Iri, number][] {
    return [...this.targets].flatMap(([iri, rows]) => [...rows[source]].map((target): [Iri, number] => [iri, target]));
  }

  close(manifest: Manifest, axioms: readonly Scoped[]): void {
    const inclusions = [...axioms.flatMap(inclusionsOf), ...inclusionsOfEntries(manifest)];
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      for (const inclusion of inclusions) if (this.apply(inclusion)) hasGrown = true;
    }
  }

  private apply({ word, above, along }: Inclusion): boolean {
    if (!word.every(({ iri }) => this.targets.has(iri) || iri === TOP_OBJECT_PROPERTY)) return false;
    let hasGrown = false;
    for (const start of this.domains.keys()) {
      const ends = word.reduce(
        (reached, property) => [...new Set(reached.flatMap((each) => this.step(each, property, along)))],
        [start],
      );
      for (const end of ends) if (this.add(above, start, end)) hasGrown = true;
    }
    return hasGrown;
  }

  private step(source: number, { iri, inverse }: ObjectProperty, along: Inclusion["along"]): number[] {
    const { domains } = this;
    const rows = this.targets.get(iri);
    return [...domains.keys()].filter((other) => {
      const isEdge =
        iri === TOP_OBJECT_PROPERTY
          ? domains[source] === domains[other]
          : rows?.[inverse ? other : source].has(inverse ? source : other);
      return isEdge && (along?.some(({ from, to }) => from === domains[source] && to === domains[other]) ?? true);
    });
  }
}

function inclusionsOf({ statement, domain }: Scoped): Inclusion[] {
  const along = domain === undefined ? undefined : [{ from: domain, to: domain }];
  const rule = (above: ObjectProperty, ...word: ObjectProperty[]): Inclusion => ({ word, above, along });
  const cycle = (members: readonly ObjectProperty[]): Inclusion[] =>
    members.map((each, at) => rule(each, members[(at + 1) % members.length]));
  switch (statement.kind) {
    case "subPropertyOf":
      return [rule(statement.super, statement.sub)];
    case "propertyChain":
      return [rule(statement.super, ...statement.chain)];
    case "equivalentProperties":
      return cycle(statement.properties);
    case "inverseProperties":
      return cycle([statement.first, invert(statement.second)]);
    case "symmetric":
      return [rule(statement.property, invert(statement.property))];
    case "transitive":
      return [rule(statement.property, statement.property, statement.property)];
    default:
      return [];
  }
}

/** The pair that a chain implies need not be one of its entry's, so each entry's chains have a property of their own. */
function inclusionsOfEntries({ subProperties, transitive }: Manifest): Inclusion[] {
  const forward = (iri: Iri): ObjectProperty => ({ iri, inverse: false });
  return [
    ...subProperties.map((entry) => ({ word: [forward(entry.sub)], above: forward(entry.super), along: entry.along })),
    ...transitive.flatMap(({ property, along }, at) => {
      const chain = forward(`_: chain ${at}`);
      return [
        { word: [forward(property)], above: chain, along },
        { word: [chain, chain], above: chain, along: undefined },
        { word: [chain], above: forward(property), along: undefined },
      ];
    }),
  ];
}

/** The data properties strictly above one, in a domain. */
export function dataPropertiesAbove(property: Iri, domain: DomainIndex, axioms: readonly Scoped[]): Iri[] {
  const above = new Set([property]);
  for (const iri of above) {
    for (const { statement, domain: scope = domain } of axioms) {
      if (scope !== domain) continue;
      if (statement.kind === "subDataPropertyOf" && statement.sub === iri) above.add(statement.super);
      if (statement.kind === "equivalentDataProperties" && statement.properties.includes(iri))
        for (const other of statement.properties) above.add(other);
    }
  }
  return [...above].slice(1);
}
