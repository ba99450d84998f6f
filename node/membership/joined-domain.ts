import { basename } from "node:path";
import { domainOf, membersOf } from "../../core/federation/domains.ts";
import type { Component, ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { NameIndex } from "../../core/formats/names.ts";
import { type Axiom, hintOfAxiom, isAssertion, type Statement } from "../../core/logic/axioms.ts";
import { some } from "../../core/logic/build.ts";
import { THING } from "../../core/logic/expressions.ts";
import { forEachName } from "../../core/logic/names.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import { type EntityKind, type Individual, type Iri, TOP_OBJECT_PROPERTY } from "../../core/logic/terms.ts";
import type { Excerpt } from "../../proto/generated/ontofed/v1/round.ts";
import { UNIVERSAL_PROPERTY } from "../compile/property-box.ts";
import type { CompiledDomain } from "../compiled-domain.ts";
import { individualsIn, selectAxioms } from "../excerpt.ts";
import { type AssertionChange, namesIn, Revision } from "../revision.ts";
import { findOmissions, type Omissions, reporting } from "../screening.ts";
import type { SharedDomain } from "../shared-domain.ts";
import { FirstHomes, Homes } from "./homes.ts";
import type { Share, Vocabulary } from "./share.ts";

const BORROWED_KINDS: readonly EntityKind[] = ["class", "objectProperty", "dataProperty"];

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
  readonly assembly: string;
  readonly salt: string;
  readonly members: readonly ComponentIndex[];
  readonly mentions: Homes;
  readonly programs: Map<string, CompiledDomain> | undefined;
  readonly share: Share;
  /** Those that every member's program has a nominal for. */
  readonly common: ReadonlySet<Individual>;
  /** Of its own component, which tells of what --lenient left out. */
  readonly revision: Revision;
  private readonly manifest: Manifest;
  private readonly fellows: Fellows;
  private readonly omitted: Omissions;
  private merged: Ontology | undefined;
  private index: NameIndex | undefined;
  private publicIndex: NameIndex | undefined;
  private stable: ReadonlySet<string> | undefined;

  constructor(manifest: Manifest, share: Share, fellows: Fellows, assembly: string, commons?: Commons) {
    const { index } = share.component;
    this.manifest = manifest;
    this.share = share;
    this.fellows = { ...fellows, schemas: suppliedOnce(fellows) };
    this.assembly = assembly;
    this.salt = assembly;
    this.programs = commons?.programs;
    this.members = membersOf(manifest, index).filter((_, at) => at === 0 || fellows.vocabularies[at].hasData);
    this.common = new Set(fellows.vocabularies.flatMap(({ individuals }) => individuals));
    this.mentions = new Homes(new FirstHomes(share, assembly, this.common, fellows.homes, manifest.components.length));

    // One member's axiom can put another's outside OWL 2 DL. All find the same in the schemas, and the lead tells of it.
    const { component, assertions } = share;
    const isLenient = manifest.reading?.lenient;
    const whole = (): Component => ({ ...component, privateAxioms: [...this.fellows.schemas.flat(), ...assertions] });
    this.omitted = isLenient ? findOmissions(manifest, whole()) : new Map();
    const told = [...this.omitted].filter(([axiom]) => isAssertion(axiom) || this.members[0] === index);
    this.revision = Revision.of(
      isLenient ? reporting(component, new Map(told)) : component,
      () => share.grounds?.declared ?? [],
      share.ontology,
      (kind, iri) => this.isStable(kind, iri),
    );
  }

  /** Nothing if a reading of the changed files could differ in more than those assertions, on this member or another. */
  revise(revision: Revision, change: AssertionChange): Revision | undefined {
    const { manifest, share, common } = this;
    const { grounds, component, ontology } = share;
    if (!grounds?.declared || manifest.reading?.lenient || !this.members.includes(component.index)) return undefined;
    const held = new Set(revision.withHints(new Set(change.removed.map(hintOfAxiom))));
    if (
      !change.removed.every((axiom) => held.has(axiom) && !grounds.lent.includes(axiom.file)) ||
      change.added.flatMap(namesIn).some(({ iri }) => iri === TOP_OBJECT_PROPERTY) ||
      change.declared.some(({ kind, iri }) => kind === "class" && !ontology.declaredClasses?.has(iri))
    )
      return undefined;
    const revised = revision.after(manifest, change);
    if (!revised) return undefined;
    const { gained, lost } = revised;
    const domain = domainOf(manifest, component.index);
    const isForeign = (name: Individual): boolean => (manifest.ownerOf(name) ?? domain) !== domain;
    const isNews = (name: Individual): boolean => grounds.met.has(name) || (isForeign(name) && !common.has(name));
    const mayReadOtherwise = grounds.hasLookedUp && gained.size + lost.size > 0;
    return mayReadOtherwise || [...gained].some(isNews) || [...lost].some(isForeign) ? undefined : revised;
  }

  hostedSince({ assembly }: SharedDomain): ReturnType<SharedDomain["hostedSince"]> {
    return assembly === this.assembly ? { gained: [], lost: [] } : undefined;
  }

  get names(): NameIndex {
    this.index ??= new NameIndex(this.ontology);
    return this.index;
  }

  get ontology(): Ontology {
    this.merged ??= this.mergeVocabularies();
    return this.merged;
  }

  get publicNames(): NameIndex {
    if (this.publicIndex) return this.publicIndex;
    const { ontology } = this;
    const individual = new Map([...ontology.signature.individual].filter(([name]) => this.common.has(name)));
    this.publicIndex = new NameIndex({ ...ontology, signature: { ...ontology.signature, individual } });
    return this.publicIndex;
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

  data(
    excerpt: Excerpt | undefined,
    assertions = this.share.assertions,
    homes = this.mentions,
  ): ReturnType<SharedDomain["data"]> {
    const kept = this.usable(assertions, excerpt, this.share.schema.length);
    return { assertions: kept, names: excerpt ? individualsIn(kept).keys() : homes.present };
  }

  /** No change of assertions takes a name out of a schema, or from a member that has none. */
  private isStable(kind: EntityKind, iri: Iri): boolean {
    if (!this.stable) {
      const stable = new Set<string>();
      const note = (each: EntityKind, name: Iri): unknown => stable.add(`${each} ${name}`);
      for (const axioms of this.fellows.schemas) for (const axiom of axioms) forEachName(axiom, note);
      for (const { names, hasData } of this.fellows.vocabularies)
        for (const each of hasData ? [] : BORROWED_KINDS) for (const name of names[each] ?? []) note(each, name);
      this.stable = stable;
    }
    const isBorrowed = BORROWED_KINDS.includes(kind) && this.ontology.signature[kind].has(iri);
    return isBorrowed && this.stable.has(`${kind} ${iri}`);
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
