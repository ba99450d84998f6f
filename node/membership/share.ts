import { createHash } from "node:crypto";
import { completeComponent } from "../../core/federation/component.ts";
import { domainOf } from "../../core/federation/domains.ts";
import type { Component, ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { type Axiom, isAssertion } from "../../core/logic/axioms.ts";
import { forEachName } from "../../core/logic/names.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import {
  type EntityKind,
  type Individual,
  type Iri,
  isAnonymous,
  TOP_OBJECT_PROPERTY,
} from "../../core/logic/terms.ts";
import { DIGEST_BYTES } from "../../core/protocol/assembly.ts";
import type { Grounds } from "./reading.ts";

/** What every member hears of a member, beside the axioms of its schema. */
export interface Vocabulary {
  readonly names: Readonly<Partial<Record<EntityKind, readonly Iri[]>>>;
  readonly prefixes: readonly (readonly [string, readonly Iri[]])[];
  /** Those of its schema, and those of other domains. */
  readonly individuals: readonly Individual[];
  /** Its assertions use owl:topObjectProperty, which the schema must then connect. */
  readonly usesUniversalProperty: boolean;
  /** How many axioms, at the end of its schema, come from the manifest's `constraints`. */
  readonly supplied: number;
  /** It has assertions or individuals, and so takes part in reasoning. */
  readonly hasData: boolean;
}

/** One member's axioms, sorted into what its domain is told and what stays. */
export interface Share {
  /** Its private axioms are the schema, and then the assertions. */
  readonly component: Component;
  /** As it was read, without what the manifest adds. */
  readonly ontology: Ontology;
  readonly vocabulary: Vocabulary;
  readonly schema: readonly Axiom[];
  readonly assertions: readonly Axiom[];
  /** Its other individuals by slot, the named ones first. */
  readonly individuals: readonly Individual[];
  readonly slots: ReadonlyMap<Individual, number>;
  /** By slot: how many assertions, up to 255, have it as their subject. */
  readonly weights: Uint8ClampedArray;
  /** Members in one process never change, and keep none. */
  readonly grounds: Grounds | undefined;
}

export function shareOf(manifest: Manifest, index: ComponentIndex, ontology: Ontology, grounds?: Grounds): Share {
  const whole = completeComponent(manifest, index, ontology);
  const schema = whole.privateAxioms.filter((axiom) => !isAssertion(axiom));
  const assertions = whole.privateAxioms.filter(isAssertion);
  const { individual: named, ...signature } = whole.ontology.signature;
  const supplied = new Set(whole.ontology.axioms.slice(ontology.axioms.length));
  const domain = domainOf(manifest, index);

  const common = new Set([...named.keys()].filter((name) => (manifest.ownerOf(name) ?? domain) !== domain));
  for (const axiom of schema) forEachName(axiom, (kind, name) => kind === "individual" && common.add(name));
  const slots = new Map<Individual, number>();
  for (const name of named.keys()) if (!common.has(name)) slots.set(name, slots.size);
  let usesUniversalProperty = false;
  const visit = (kind: EntityKind, name: Iri): void => {
    if (kind === "objectProperty") usesUniversalProperty ||= name === TOP_OBJECT_PROPERTY;
    else if (kind === "individual" && isAnonymous(name) && !slots.has(name) && !common.has(name))
      slots.set(name, slots.size);
  };
  for (const axiom of assertions) forEachName(axiom, visit);

  const weights = new Uint8ClampedArray(slots.size);
  for (const axiom of assertions) {
    const slot = slots.get("subject" in axiom ? axiom.subject : "individual" in axiom ? axiom.individual : "");
    if (slot !== undefined) weights[slot]++;
  }
  return {
    component: { ...whole, privateAxioms: schema.concat(assertions) },
    ontology,
    vocabulary: {
      names: Object.fromEntries(Object.entries(signature).map(([kind, names]) => [kind, [...names.keys()]])),
      prefixes: [...whole.ontology.prefixes],
      individuals: [...common],
      usesUniversalProperty,
      supplied: schema.filter((axiom) => supplied.has(axiom)).length,
      hasData: assertions.length > 0 || slots.size > 0,
    },
    schema,
    assertions,
    individuals: [...slots.keys()],
    slots,
    weights,
    grounds,
  };
}

/** For the named individuals, by slot. */
export function digestsOf({ individuals, weights }: Share, salt: string): Uint8Array {
  const count = individuals.findLastIndex((name) => !isAnonymous(name)) + 1;
  const digests = Buffer.alloc(count * DIGEST_BYTES);
  for (let slot = 0; slot < count; slot++) {
    createHash("sha256")
      .update(`${salt} ${individuals[slot]}`)
      .digest()
      .copy(digests, slot * DIGEST_BYTES, 0, DIGEST_BYTES);
    digests[(slot + 1) * DIGEST_BYTES - 1] = weights[slot];
  }
  return digests;
}
