import { basename } from "node:path";
import { membersOf } from "../../core/federation/domains.ts";
import type { Component, ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { type Axiom, isAssertion, type Statement } from "../../core/logic/axioms.ts";
import { some } from "../../core/logic/build.ts";
import { THING } from "../../core/logic/expressions.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import type { EntityKind, Individual, Iri } from "../../core/logic/terms.ts";
import { type GlobalId, idOfSlot } from "../../core/protocol/messages.ts";
import type { Excerpt } from "../../proto/generated/ontofed/v1/round.ts";
import type { Mentions } from "../compile/individuals.ts";
import { UNIVERSAL_PROPERTY } from "../compile/property-box.ts";
import type { CompiledDomain } from "../compiled-domain.ts";
import { individualsIn, selectAxioms } from "../excerpt.ts";
import { findOmissions, type Omissions, reporting } from "../screening.ts";
import type { SharedDomain } from "../shared-domain.ts";
import type { Share, Vocabulary } from "./share.ts";

/** What the members of one domain have in common if all run in one process: they need no copies, and compile once. */
export class Commons {
  readonly shares = new Map<ComponentIndex, Share>();
  /** By session, until the lead leaves it. */
  readonly programs = new Map<string, CompiledDomain>();
}

export interface Fellows {
  /** In the order of the members, this one among them. */
  readonly vocabularies: readonly Vocabulary[];
  /** The same. A member that takes no part in reasoning is sent none. */
  readonly schemas: readonly (readonly Axiom[])[];
  /** Pairs of a slot and the individual's id, where another member is its home. */
  readonly homes: Int32Array;
}

/** A domain as one member knows it, once all have read their files. */
export class JoinedDomain implements SharedDomain {
  readonly salt: string;
  readonly members: readonly ComponentIndex[];
  readonly mentions: Mentions;
  readonly programs: Map<string, CompiledDomain> | undefined;
  readonly share: Share;
  private readonly fellows: Fellows;
  /** Those that every member's program has a nominal for. */
  private readonly common: ReadonlySet<Individual>;
  /** Its own component, which tells of what --lenient left out. */
  readonly component: Component;
  private readonly omitted: Omissions;
  private merged: Ontology | undefined;

  constructor(manifest: Manifest, share: Share, fellows: Fellows, salt: string, commons?: Commons) {
    const { index } = share.component;
    this.share = share;
    this.fellows = { ...fellows, schemas: suppliedOnce(fellows) };
    this.salt = salt;
    this.programs = commons?.programs;
    this.members = membersOf(manifest, index).filter((_, at) => at === 0 || fellows.vocabularies[at].hasData);
    this.common = new Set(fellows.vocabularies.flatMap(({ individuals }) => individuals));

    const ids = Int32Array.from(share.individuals, (_, slot) => idOfSlot(slot, index, manifest.components.length));
    for (let at = 0; at < fellows.homes.length; at += 2) ids[fellows.homes[at]] = fellows.homes[at + 1];
    const idOf = (name: Individual): GlobalId | undefined => {
      const slot = share.slots.get(name);
      return slot === undefined || this.common.has(name) ? undefined : ids[slot];
    };
    this.mentions = { names: share.individuals, idOf };

    // One member's axiom can put another's outside OWL 2 DL. All find the same in the schemas, and the lead tells of it.
    const { component, assertions } = share;
    const isLenient = manifest.reading?.lenient;
    const whole = (): Component => ({ ...component, privateAxioms: [...this.fellows.schemas.flat(), ...assertions] });
    this.omitted = isLenient ? findOmissions(manifest, whole()) : new Map();
    const told = [...this.omitted].filter(([axiom]) => isAssertion(axiom) || this.members[0] === index);
    this.component = isLenient ? reporting(component, new Map(told)) : component;
  }

  get ontology(): Ontology {
    this.merged ??= this.mergeVocabularies();
    return this.merged;
  }

  get publicOntology(): Ontology {
    const { ontology } = this;
    const individual = new Map([...ontology.signature.individual].filter(([name]) => this.common.has(name)));
    return { ...ontology, signature: { ...ontology.signature, individual } };
  }

  get suppositions(): Statement[] {
    const isUsed = this.fellows.vocabularies.some(({ usesUniversalProperty }) => usesUniversalProperty);
    return isUsed ? [{ kind: "subClassOf", sub: some(UNIVERSAL_PROPERTY, THING), super: THING }] : [];
  }

  schema(excerpts: readonly Excerpt[]): Component {
    const { component } = this.share;
    const schemas = this.fellows.schemas.map((axioms, at) => this.usable(axioms, excerpts[at]));
    const origin = { file: "", line: 0 };
    const individual = new Map([...this.common].map((name) => [name, origin]));
    return {
      ...component,
      privateAxioms: excerpts.length > 0 ? schemas.flat() : withoutCopies(schemas),
      ontology: { ...component.ontology, signature: { ...component.ontology.signature, individual } },
    };
  }

  data(excerpt: Excerpt | undefined): { assertions: readonly Axiom[]; names: Iterable<Individual> } {
    const { schema, assertions, individuals } = this.share;
    const kept = this.usable(assertions, excerpt, schema.length);
    return { assertions: kept, names: excerpt ? individualsIn(kept).keys() : individuals };
  }

  /** Those that are left out keep their places, by which an excerpt names the others. */
  private usable(axioms: readonly Axiom[], excerpt: Excerpt | undefined, first = 0): readonly Axiom[] {
    const { omitted } = this;
    const all = omitted.size > 0 ? axioms.map((axiom) => (omitted.has(axiom) ? tautologyFor(axiom) : axiom)) : axioms;
    return excerpt ? selectAxioms(all, excerpt, first) : all;
  }

  /** Classes come in the same order on every member, since readings of models number them. */
  private mergeVocabularies(): Ontology {
    const own = this.share.component.ontology;
    const elsewhere = { file: "", line: 0 };
    const signature = { ...own.signature };
    for (const kind of Object.keys(this.share.vocabulary.names) as EntityKind[]) {
      const names = this.fellows.vocabularies.flatMap((vocabulary) => vocabulary.names[kind] ?? []);
      signature[kind] = new Map(names.map((iri) => [iri, own.signature[kind].get(iri) ?? elsewhere]));
    }
    const prefixes = new Map<string, readonly Iri[]>();
    for (const [prefix, namespaces] of this.fellows.vocabularies.flatMap((vocabulary) => vocabulary.prefixes))
      prefixes.set(prefix, [...new Set([...(prefixes.get(prefix) ?? []), ...namespaces])]);
    return { ...own, signature, prefixes };
  }
}

function tautologyFor(axiom: Axiom): Axiom {
  const { file, line } = axiom;
  const [individual] = isAssertion(axiom) ? individualsIn([axiom]).keys() : [];
  if (individual === undefined) return { kind: "subClassOf", sub: THING, super: THING, file, line };
  return { kind: "classAssertion", class: THING, individual, file, line };
}

/**
 * Every member that uses a property of the manifest's vocabularies is given its axioms. Each copy would be a premise of
 * its own, so only the first stays.
 */
function suppliedOnce({ schemas, vocabularies }: Fellows): (readonly Axiom[])[] {
  const seen = new Set<string>();
  const once = (axiom: Axiom): Axiom => {
    const text = JSON.stringify({ ...axiom, file: "", line: 0 });
    return !seen.has(text) && seen.add(text) ? axiom : tautologyFor(axiom);
  };
  return schemas.map((axioms, at) => {
    const first = axioms.length - vocabularies[at].supplied;
    return first === axioms.length ? axioms : axioms.map((axiom, place) => (place < first ? axiom : once(axiom)));
  });
}

/** Members that each name a copy of one file all have its axioms, and a class with two definitions is much harder than with one. */
function withoutCopies(schemas: readonly (readonly Axiom[])[]): Axiom[] {
  const holders = new Map<string, number>();
  for (const axioms of schemas) {
    const files = [...new Set(axioms.map(({ file }) => file))];
    for (const name of new Set(files.map((file) => basename(file)))) holders.set(name, (holders.get(name) ?? 0) + 1);
  }
  if ([...holders.values()].every((count) => count === 1)) return schemas.flat();
  const seen = new Set<string>();
  return schemas.flat().filter((axiom) => {
    if (holders.get(basename(axiom.file)) === 1) return true;
    const text = JSON.stringify({ ...axiom, file: "" });
    return !seen.has(text) && seen.add(text);
  });
}
