import type { DomainIndex } from "../../core/federation/domains.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import { type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import type { Code, GlobalId } from "../../core/protocol/messages.ts";
import type { Compilation } from "./compilation.ts";
import { type Definition, define, rebuild } from "./definitions.ts";
import type { Individuals } from "./individuals.ts";
import { DATA } from "./properties.ts";
import { CHOSEN } from "./relations.ts";
import type { Topology } from "./topology.ts";

/** One entry of a concept that is spelt out. A code in it is twice the place of an earlier entry, plus a sign. */
type Entry =
  | Definition
  | { readonly known: number }
  | { readonly individual: GlobalId; readonly at: DomainIndex }
  /** A constraint, whose parts have their rules only once it is expanded. */
  | { readonly expand: number };

/**
 * Names concepts for other nodes. The members of a domain compile its schema alike, so up to the seal their numbers
 * agree, and other domains know those concepts by their registered codes. Later ones come from one member's
 * assertions or from a question. No peer can know in advance which of those a merge will bring it, so they are spelt
 * out in the parcel that needs them, with ids in place of the names of individuals.
 */
export class Translator {
  private readonly compilation: Compilation;
  private readonly topology: Topology;
  private readonly individuals: Individuals;
  private readonly texts = new Map<number, string>();
  private readonly concepts: Map<string, ConceptId>[] = [];

  constructor(compilation: Compilation, topology: Topology, individuals: Individuals) {
    this.compilation = compilation;
    this.topology = topology;
    this.individuals = individuals;
  }

  /** A late marker, or a relation that completion chose, means something on this node alone, and no other needs it. */
  canSend(concept: ConceptId): boolean {
    const { program, compiler } = this.compilation;
    const formula = program.formulas.of(concept);
    if (concept < compiler.firstLate || formula.kind !== "atom") return true;
    return formula.name !== undefined && !formula.name.startsWith(CHOSEN);
  }

  encode(peer: ComponentIndex, concept: ConceptId): Code {
    if (!this.topology.hasSharedDomain) return this.compilation.registry.outgoing(peer, concept);
    const domain = this.topology.domainOf(peer);
    const known = this.knownCode(domain, concept) ?? this.texts.get(this.keyOf(domain, concept));
    if (known !== undefined) return known;
    const text = this.spell(domain, concept);
    this.texts.set(this.keyOf(domain, concept), text);
    return text;
  }

  decode(peer: ComponentIndex, code: Code): ConceptId {
    const domain = this.topology.domainOf(peer);
    if (typeof code === "number")
      return domain === this.topology.domain ? code : this.compilation.registry.incoming(domain, code);
    this.concepts[domain] ??= new Map();
    const concept = this.concepts[domain].get(code) ?? this.read(domain, code);
    this.concepts[domain].set(code, concept);
    return concept;
  }

  /** The same, for a concept that is to stand in a label. */
  accept(peer: ComponentIndex, code: Code): ConceptId {
    const concept = this.decode(peer, code);
    return this.topology.hasSharedDomain ? this.adopt(concept) : concept;
  }

  /** Compiles a concept in the midst of a run. Whoever first compiled it has had its fillers checked. */
  adopt(concept: ConceptId): ConceptId {
    const { compilation } = this;
    compilation.adopt(concept);
    if (compilation.compiler.lateFillers.length > 0) compilation.compiler.lateFillers.length = 0;
    return concept;
  }

  spell(domain: DomainIndex, root: ConceptId): string {
    const { compiler } = this.compilation;
    const entries: Entry[] = [];
    const codes = new Map([[EVERYTHING, 0]]);
    const codeOf = (concept: ConceptId): number => {
      const positive = concept & ~1;
      if (!codes.has(positive)) codes.set(positive, 2 * entries.push(this.describe(domain, positive, codeOf)));
      return (codes.get(positive) as number) | (concept & 1);
    };
    if (domain === this.topology.domain)
      for (const constraint of compiler.lateConstraints) entries.push({ expand: codeOf(constraint) });
    const code = codeOf(root);
    return JSON.stringify([code, entries]);
  }

  private describe(domain: DomainIndex, concept: ConceptId, codeOf: (concept: ConceptId) => number): Entry {
    const { registry, compiler } = this.compilation;
    const known = this.knownCode(domain, concept);
    if (known !== undefined) return { known };
    const formula = compiler.formulas.of(concept);
    const { at } = formula;
    if (at === this.topology.domain && concept < compiler.firstLate) return registry.referenceTo(concept);
    const individual = formula.kind === "nominal" && at !== DATA ? this.individuals.findId(concept) : undefined;
    return individual === undefined ? define(formula, compiler.properties, codeOf) : { individual, at };
  }

  private read(domain: DomainIndex, text: string): ConceptId {
    const { formulas, properties } = this.compilation.compiler;
    const [root, entries]: [number, Entry[]] = JSON.parse(text);
    const concepts = [EVERYTHING];
    const conceptOf = (code: number): ConceptId => concepts[code >> 1] ^ (code & 1);
    for (const entry of entries) {
      if ("known" in entry) concepts.push(this.decode(domain, entry.known));
      else if ("individual" in entry) concepts.push(this.individuals.nominalWithId(entry.individual, entry.at));
      else if ("expand" in entry) concepts.push(this.adopt(conceptOf(entry.expand)));
      else concepts.push(rebuild(entry, formulas, properties, conceptOf));
    }
    return conceptOf(root);
  }

  private knownCode(domain: DomainIndex, concept: ConceptId): number | undefined {
    const { registry, compiler } = this.compilation;
    if (domain !== this.topology.domain) return registry.findCode(domain, concept);
    return concept < compiler.firstLate ? concept : undefined;
  }

  private keyOf(domain: DomainIndex, concept: ConceptId): number {
    return concept * this.topology.nodeCount + domain;
  }
}
