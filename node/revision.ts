import { componentOf } from "../core/federation/component.ts";
import type { Component, Manifest } from "../core/federation/model.ts";
import { OntologyBuilder } from "../core/formats/builder.ts";
import { NameIndex } from "../core/formats/names.ts";
import { BUILT_INS } from "../core/formats/vocabulary.ts";
import { type Axiom, hintOfAxiom, isAssertion } from "../core/logic/axioms.ts";
import { forEachName } from "../core/logic/names.ts";
import type { Ontology, Signature } from "../core/logic/ontology.ts";
import { type Entity, type EntityKind, type Iri, isAnonymous } from "../core/logic/terms.ts";
import type { AssertionDifference } from "./compile/compilation.ts";
import { RevisedNames } from "./revised-names.ts";
import { findOmissions } from "./screening.ts";

export interface AssertionChange {
  readonly added: readonly Axiom[];
  readonly removed: readonly Axiom[];
  readonly declared: readonly Entity[];
}

/** Whether the domain has a class or property whatever the component asserts. */
type IsStable = (kind: EntityKind, iri: Iri) => boolean;

/** A version is read afresh once it differs from its base by more than these many axioms, or this share of them. */
const LEAST_ROOM = 4096;
const MOST_SHARE = 1 / 8;

/** A version that was read whole, and what its revisions have in common. */
class Base {
  readonly component: Component;
  /** As it was read: with what --lenient leaves out, and without what the manifest's vocabularies add. */
  readonly stated: Ontology;
  readonly names: NameIndex;
  readonly isStable: IsStable;
  private readonly declared: () => Iterable<Entity>;
  private counts: Map<EntityKind, Map<Iri, number>> | undefined;
  private schema: readonly Axiom[] | undefined;
  private byHint: Map<string, Axiom[]> | undefined;
  private hasNominals: boolean | undefined;

  constructor(component: Component, declared: () => Iterable<Entity>, stated: Ontology, isStable: IsStable) {
    this.isStable = isStable;
    this.component = component;
    this.stated = stated;
    this.names = new NameIndex(component.ontology);
    this.declared = declared;
  }

  get room(): number {
    return Math.max(LEAST_ROOM, MOST_SHARE * this.component.privateAxioms.length);
  }

  get schemaNamesIndividuals(): boolean {
    this.hasNominals ??= this.component.ontology.axioms.some(
      (axiom) => !isAssertion(axiom) && namesIn(axiom).some(({ kind }) => kind === "individual"),
    );
    return this.hasNominals;
  }

  /** Whether --lenient would leave out any of these assertions. */
  omitsAny(manifest: Manifest, assertions: readonly Axiom[]): boolean {
    if (!manifest.reading?.lenient) return false;
    this.schema ??= this.component.privateAxioms.filter((axiom) => !isAssertion(axiom));
    const omitted = findOmissions(manifest, { ...this.component, privateAxioms: [...this.schema, ...assertions] });
    return omitted.size > 0;
  }

  withHint(hint: string): readonly Axiom[] {
    if (!this.byHint) {
      this.byHint = new Map();
      for (const axiom of this.stated.axioms)
        if (!this.byHint.get(hintOfAxiom(axiom))?.push(axiom)) this.byHint.set(hintOfAxiom(axiom), [axiom]);
    }
    return this.byHint.get(hint) ?? [];
  }

  /** A declaration counts as one. */
  mentionsOf(kind: EntityKind, iri: Iri): number {
    this.counts ??= this.countMentions();
    return this.counts.get(kind)?.get(iri) ?? 0;
  }

  private countMentions(): Map<EntityKind, Map<Iri, number>> {
    const { axioms, signature } = this.stated;
    const counts = new Map(Object.keys(signature).map((kind) => [kind as EntityKind, new Map<Iri, number>()]));
    const note = (kind: EntityKind, iri: Iri): void => {
      const ofKind = counts.get(kind);
      ofKind?.set(iri, (ofKind.get(iri) ?? 0) + 1);
    };
    for (const axiom of axioms) forEachName(axiom, note);
    for (const { kind, iri } of this.declared()) note(kind, iri);
    return counts;
  }
}

/**
 * A version of a component that differs from an earlier one only in assertions, about classes and properties that both
 * have. It holds just the difference, so making it costs nothing like reading the component does.
 */
export class Revision {
  readonly base: Base;
  readonly component: Component;
  readonly names: NameIndex;
  readonly added: ReadonlySet<Axiom>;
  readonly removed: ReadonlySet<Axiom>;
  /** The named individuals that it has and its base has not, and the other way round. */
  readonly gained = new Set<Iri>();
  readonly lost = new Set<Iri>();
  /** How many more mentions each name has than in the base. */
  private readonly mentions: ReadonlyMap<string, number>;

  private constructor(
    base: Base,
    added: ReadonlySet<Axiom>,
    removed: ReadonlySet<Axiom>,
    mentions: ReadonlyMap<string, number>,
  ) {
    this.base = base;
    this.added = added;
    this.removed = removed;
    this.mentions = mentions;
    const { individual } = base.component.ontology.signature;
    for (const [key, more] of mentions) {
      const iri = key.startsWith(INDIVIDUAL) ? key.slice(INDIVIDUAL.length) : "";
      if (iri && more > 0 && !individual.has(iri)) this.gained.add(iri);
      if (iri && more < 0 && base.mentionsOf("individual", iri) + more === 0) this.lost.add(iri);
    }
    const isBase = added.size + removed.size + mentions.size === 0;
    this.component = isBase ? base.component : this.wholeOnDemand();
    this.names = this.revising(base.names);
  }

  static of(
    component: Component,
    declared: () => Iterable<Entity>,
    stated = component.ontology,
    isStable: IsStable = () => false,
  ): Revision {
    return new Revision(new Base(component, declared, stated, isStable), new Set(), new Set(), new Map());
  }

  /** An index that has the individuals of its base, with its own in their place. */
  revising(names: NameIndex): NameIndex {
    return this.gained.size + this.lost.size === 0 ? names : new RevisedNames(names, this.gained, this.lost);
  }

  /** What an export of it has. */
  get stated(): Ontology {
    const { stated } = this.base;
    const axioms = [...stated.axioms.filter((axiom) => !this.removed.has(axiom)), ...this.added];
    return {
      ...stated,
      axioms,
      signature: { ...this.component.ontology.signature, feature: stated.signature.feature },
    };
  }

  get privateAxiomCount(): number {
    return this.base.component.privateAxioms.length + this.added.size - this.removed.size;
  }

  get individualCount(): number {
    return this.base.component.ontology.signature.individual.size + this.gained.size - this.lost.size;
  }

  /** Its stated axioms that have one of the hints. */
  withHints(hints: ReadonlySet<string>): Axiom[] {
    const kept = [...hints].flatMap((hint) => this.base.withHint(hint)).filter((axiom) => !this.removed.has(axiom));
    return [...kept, ...[...this.added].filter((axiom) => hints.has(hintOfAxiom(axiom)))];
  }

  mentionsIndividual(name: Iri): boolean {
    return this.gained.has(name) || (this.base.stated.signature.individual.has(name) && !this.lost.has(name));
  }

  /** The other must have the same base. */
  since(other: Revision): AssertionDifference {
    return {
      added: [...beyond(this.added, other.added), ...beyond(other.removed, this.removed)],
      removed: [...beyond(other.added, this.added), ...beyond(this.removed, other.removed)],
      gained: [...beyond(this.gained, other.gained), ...beyond(other.lost, this.lost)],
      lost: [...beyond(other.gained, this.gained), ...beyond(this.lost, other.lost)],
    };
  }

  /** Nothing if the change is not of that kind. It is checked against the rules of ownership, as a whole version is. */
  after(manifest: Manifest, change: AssertionChange): Revision | undefined {
    const { base } = this;
    const { signature } = base.component.ontology;
    const touched = [...change.added, ...change.removed];
    if (this.added.size + this.removed.size + touched.length > base.room || !touched.every(isAssertion))
      return undefined;
    const isKnown = ({ kind, iri }: Entity): boolean =>
      kind === "individual"
        ? !isAnonymous(iri)
        : (kind !== "feature" && signature[kind].has(iri)) ||
          base.isStable(kind, iri) ||
          (/class|datatype/.test(kind) && BUILT_INS.get(iri) === kind);
    if (![...touched.flatMap(namesIn), ...change.declared].every(isKnown)) return undefined;
    if (base.omitsAny(manifest, touched)) return undefined;
    componentOf(manifest, base.component.index, ontologyOf(change.added, change.declared));

    const [added, removed, mentions] = [new Set(this.added), new Set(this.removed), new Map(this.mentions)];
    for (const axiom of change.removed) if (!added.delete(axiom)) removed.add(axiom);
    for (const axiom of change.added) if (!removed.delete(axiom)) added.add(axiom);
    count(mentions, [...change.added.flatMap(namesIn), ...change.declared], 1);
    const fewer = change.removed.flatMap(namesIn);
    count(mentions, fewer, -1);
    const isGone = ({ kind, iri }: Entity): boolean => {
      const more = mentions.get(`${kind} ${iri}`) ?? 0;
      if (kind === "individual" || more >= 0 || !signature[kind].has(iri)) return false;
      return base.mentionsOf(kind, iri) + more === 0 && !base.isStable(kind, iri);
    };
    return fewer.some(isGone) ? undefined : new Revision(base, added, removed, mentions);
  }

  /** Only what needs all the axioms or all the individuals pays for them. */
  private wholeOnDemand(): Component {
    const { component } = this.base;
    const { ontology } = component;
    const revised = (axioms: readonly Axiom[]): Axiom[] => [
      ...axioms.filter((axiom) => !this.removed.has(axiom)),
      ...this.added,
    ];
    const signature = { ...ontology.signature };
    for (const kind of REVISED_KINDS) onDemand(signature, kind, () => this.signatureOf(kind));
    const whole = onDemand({ ...ontology, signature }, "axioms", () => revised(ontology.axioms));
    return onDemand({ ...component, ontology: whole }, "privateAxioms", () => revised(component.privateAxioms));
  }

  private signatureOf(kind: EntityKind): Signature[EntityKind] {
    const { base, mentions } = this;
    const names = new Map(base.component.ontology.signature[kind]);
    const origins = ontologyOf([...this.added], []).signature[kind];
    for (const [key, more] of mentions) {
      const iri = key.slice(kind.length + 1);
      if (!key.startsWith(`${kind} `) || BUILT_INS.get(iri) === kind) continue;
      if (more > 0 && !names.has(iri)) names.set(iri, origins.get(iri) ?? { file: "", line: 0 });
      if (more < 0 && base.mentionsOf(kind, iri) + more === 0) names.delete(iri);
    }
    return names;
  }
}

const REVISED_KINDS = ["individual", "class", "objectProperty", "dataProperty"] as const;
const INDIVIDUAL = "individual ";

function beyond<Item>(items: ReadonlySet<Item>, others: ReadonlySet<Item>): Item[] {
  return items === others ? [] : [...items].filter((item) => !others.has(item));
}

export function namesIn(axiom: Axiom): Entity[] {
  const entities: Entity[] = [];
  forEachName(axiom, (kind: EntityKind, iri) => entities.push({ kind, iri }));
  return entities;
}

function count(counts: Map<string, number>, entities: Iterable<Entity>, step: number): void {
  for (const { kind, iri } of entities) {
    const key = `${kind} ${iri}`;
    const sum = (counts.get(key) ?? 0) + step;
    if (sum === 0) counts.delete(key);
    else counts.set(key, sum);
  }
}

export function ontologyOf(axioms: readonly Axiom[], declared: readonly Entity[]): Ontology {
  const builder = new OntologyBuilder();
  for (const axiom of axioms) {
    builder.enter(axiom.file);
    builder.add(axiom, axiom.line);
  }
  for (const { kind, iri } of declared) builder.declare(kind, iri, 0);
  return builder.build([]);
}

export function onDemand<Holder, Field extends keyof Holder>(
  holder: Holder,
  field: Field,
  make: () => Holder[Field],
): Holder {
  let value: Holder[Field] | undefined;
  const get = (): Holder[Field] => {
    value ??= make();
    return value;
  };
  return Object.defineProperty(holder, field, { get, enumerable: true, configurable: true });
}
