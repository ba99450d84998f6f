import { createHash } from "node:crypto";
import { badInput, describeOrigin } from "../core/errors.ts";
import { allDomains, domainOf } from "../core/federation/domains.ts";
import type { Component, Manifest } from "../core/federation/model.ts";
import { readingAsLabel } from "../core/formats/names.ts";
import type { Axiom } from "../core/logic/axioms.ts";
import { motionIrisIn } from "../core/logic/motion.ts";
import { forEachName } from "../core/logic/names.ts";
import type { Ontology } from "../core/logic/ontology.ts";
import { type Iri, isAnonymous, OWL_NOTHING, OWL_THING, TOP } from "../core/logic/terms.ts";
import { describeUnused } from "../core/logic/unused.ts";
import { PROTOCOL } from "../core/protocol/rounds.ts";
import { statedKeysOf } from "../core/protocol/stated.ts";
import type { Found, Introduction, Lookup } from "../proto/generated/ontofed/v1/round.ts";
import { Revision } from "./revision.ts";
import { screen } from "./screening.ts";
import type { SharedDomain } from "./shared-domain.ts";

/** What a node can say of its component without reasoning. */
export class Catalogue {
  readonly manifest: Manifest;
  readonly component: Component;
  readonly name: string;
  readonly shared: SharedDomain | undefined;
  readonly revision: Revision;
  private reported: readonly Iri[] | undefined;

  constructor(manifest: Manifest, source: Component | Revision, shared?: SharedDomain) {
    this.shared = shared;
    this.manifest = manifest;
    this.revision = source instanceof Revision ? source : Revision.of(screen(manifest, source), () => []);
    this.component = this.revision.component;
    this.name = manifest.components[this.component.index].name;
  }

  /** Its own, with the classes and properties of its whole domain. */
  get ontology(): Ontology {
    return (this.shared ?? this.component).ontology;
  }

  /** The classes that its domain's files mention, and that the domain owns or that are common. */
  reportedClasses(): readonly Iri[] {
    this.reported ??= this.findReportedClasses();
    return this.reported;
  }

  private findReportedClasses(): Iri[] {
    const { manifest } = this;
    const domain = domainOf(manifest, this.component.index);
    return [...this.ontology.signature.class.keys()].filter((iri) => {
      if (iri === OWL_THING || iri === OWL_NOTHING || iri.startsWith(TOP)) return false;
      return manifest.standalone || (manifest.ownerOf(iri) ?? domain) === domain;
    });
  }

  introduce(salt: string): Introduction {
    const { manifest, component } = this;
    const { ontology, publicAxioms } = component;
    return {
      protocol: PROTOCOL,
      manifestDigest: manifest.digest,
      component: component.index,
      ontologyIris: [...ontology.iris],
      missingImportsJson: JSON.stringify(ontology.missingImports),
      publicAxiomsJson: JSON.stringify(publicAxioms),
      adopted: publicAxioms.flatMap(individualsIn).filter((iri) => manifest.ownerOf(iri) === undefined),
      unownedDigests: this.unownedIndividuals().map((iri) => digestOf(salt, iri)),
      unused: describeUnused(ontology.unused),
      warnings: [...ontology.warnings],
      privateAxioms: component.privateAxioms.length,
      stamp: "",
      assemblies: [],
      motionIris: manifest.motion ? motionIrisIn(ontology.axioms) : [],
    };
  }

  reveal(salt: string, digest: string): string[] {
    const iri = this.unownedIndividuals().find((each) => digestOf(salt, each) === digest);
    const origin = iri && this.component.ontology.signature.individual.get(iri);
    return iri && origin ? [iri, describeOrigin(origin)] : [];
  }

  lookup({ names, suggest }: Lookup): Found {
    // A suggestion is no answer, so a member makes none of its private individuals.
    const nearest = (token: string): string => (this.shared?.publicNames ?? this.revision.names).nearest(token) ?? "";
    return {
      matches: names.flatMap((token, name) => this.matchesOf(token).map((match) => ({ ...match, name }))),
      suggestions: suggest ? names.map(nearest) : [],
    };
  }

  quote(places: readonly number[]): string[] {
    return places.map((place) => JSON.stringify(this.component.privateAxioms[place]));
  }

  labelsOf(iris: readonly Iri[]): string[] {
    return iris.map((iri) => this.component.ontology.labels.get(iri)?.[0] ?? "");
  }

  /** The axioms that could be lines of a listing. */
  stated(isWanted: (axiom: Axiom) => boolean): string[] {
    return this.component.ontology.axioms.filter(isWanted).flatMap(statedKeysOf);
  }

  /** Readings are weighed only among the members of a domain. */
  private matchesOf(token: string): Omit<Found["matches"][number], "name">[] {
    if (!this.shared) return this.revision.names.lookup(token).map(({ kind, iri }) => ({ kind, iri, reading: 0 }));
    const { entities, reading } = this.shared.names.likeliest(token);
    return [
      ...entities.map(({ kind, iri }) => ({ kind, iri, reading })),
      ...this.shared.names.strangersLabelled(token).map((iri) => ({ kind: "", iri, reading: readingAsLabel(token) })),
    ];
  }

  private unownedIndividuals(): Iri[] {
    const { manifest, component } = this;
    if (allDomains(manifest).length === 1) return [];
    const individuals = [...component.ontology.signature.individual.keys()];
    return individuals.filter((iri) => !isAnonymous(iri) && manifest.ownerOf(iri) === undefined);
  }
}

export function digestOf(salt: string, iri: Iri): string {
  return createHash("sha256").update(`${salt} ${iri}`).digest("base64").slice(0, 22);
}

function individualsIn(axiom: Axiom): Iri[] {
  const individuals: Iri[] = [];
  forEachName(axiom, (kind, iri) => {
    if (kind !== "individual") return;
    if (isAnonymous(iri)) throw badInput("an axiom about a link is public, so its individuals need names", axiom);
    individuals.push(iri);
  });
  return individuals;
}
