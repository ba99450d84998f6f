import type { ComponentIndex } from "../../core/federation/model.ts";
import { type ConceptId, EVERYTHING, negate } from "../../core/logic/ids.ts";
import { type Definition, define, rebuild } from "./definitions.ts";
import type { Formulas } from "./formulas.ts";
import type { Vocabulary } from "./program.ts";
import type { Properties } from "./properties.ts";

/** What one node asks of another. A code is twice a definition's place among all that it has sent, plus a sign. */
export interface Registration {
  readonly definitions: Definition[];
  /** Concepts that it may put on the receiver's elements. */
  readonly assertions: number[];
  /** Conditions on the receiver's elements, each with what must then hold. */
  readonly triggers: [number, number][];
  readonly different: number[][];
  /** In reply: the receiver's code for an individual, and its owner's concept for it. */
  readonly located: [number, ConceptId][];
}

class Peer {
  readonly codes = new Map<ConceptId, number>([[EVERYTHING, 0]]);
  readonly sent: ConceptId[] = [EVERYTHING];
  readonly received: ConceptId[] = [EVERYTHING];
  unsent: Registration | undefined;

  copy(): Peer {
    const { codes, sent, received, unsent } = this;
    return Object.assign(new Peer(), {
      codes: new Map(codes),
      sent: sent.slice(),
      received: received.slice(),
      unsent: unsent && Object.fromEntries(Object.entries(unsent).map(([name, list]) => [name, list.slice()])),
    });
  }
}

/** Tells other nodes of the fillers that we ask of them. What a filler says of our own domain stays a number. */
export class Registry implements Vocabulary {
  private readonly formulas: Formulas;
  private readonly properties: Properties;
  private readonly isTestable: (concept: ConceptId) => boolean;
  private readonly peers: Peer[];
  private readonly locations = new Map<ConceptId, ConceptId>();
  private readonly askers = new Map<ConceptId, ComponentIndex[]>();

  constructor(formulas: Formulas, properties: Properties, isTestable: (concept: ConceptId) => boolean) {
    this.formulas = formulas;
    this.properties = properties;
    this.isTestable = isTestable;
    this.peers = Array.from({ length: properties.componentCount }, () => new Peer());
  }

  copy(formulas: Formulas, isTestable: (concept: ConceptId) => boolean): Registry {
    const { peers, locations, askers } = this;
    return Object.assign(new Registry(formulas, this.properties, isTestable), {
      peers: peers.map((peer) => peer.copy()),
      locations: new Map(locations),
      askers: new Map(askers),
    });
  }

  outgoing(peer: ComponentIndex, concept: ConceptId): number {
    return (this.peers[peer].codes.get(concept & ~1) ?? this.register(peer, concept & ~1)) | (concept & 1);
  }

  incoming(peer: ComponentIndex, code: number): ConceptId {
    return this.peers[peer].received[code >> 1] ^ (code & 1);
  }

  /** The concept that a peer knows under one of our codes. */
  sentAs(peer: ComponentIndex, code: number): ConceptId {
    return this.peers[peer].sent[code >> 1] ^ (code & 1);
  }

  /** The code of a concept that has been registered already. */
  findCode(peer: ComponentIndex, concept: ConceptId): number | undefined {
    const code = this.peers[peer].codes.get(concept & ~1);
    return code === undefined ? undefined : code | (concept & 1);
  }

  /** The owner's own concept for one of its individuals. */
  locate(nominal: ConceptId): ConceptId | undefined {
    return this.locations.get(nominal);
  }

  /** The other domains that have named one of our individuals. */
  askersOf(nominal: ConceptId): readonly ComponentIndex[] {
    return this.askers.get(nominal) ?? [];
  }

  /** Stands for a concept of our own domain. */
  referenceTo(concept: ConceptId): Definition {
    const testable = [this.isTestable(concept), this.isTestable(negate(concept))] as const;
    return { formula: { kind: "reference", at: this.properties.self, concept, testable } };
  }

  requestAssertion(peer: ComponentIndex, concept: ConceptId): void {
    this.unsentTo(peer).assertions.push(this.outgoing(peer, concept));
  }

  requestTrigger(peer: ComponentIndex, condition: ConceptId, conclusion: ConceptId): void {
    this.unsentTo(peer).triggers.push([this.outgoing(peer, condition), this.outgoing(peer, conclusion)]);
  }

  requestDifference(peer: ComponentIndex, nominals: readonly ConceptId[]): void {
    this.unsentTo(peer).different.push(nominals.map((nominal) => this.outgoing(peer, nominal)));
  }

  takeUnsent(): Map<ComponentIndex, Registration> {
    const unsent = new Map<ComponentIndex, Registration>();
    this.peers.forEach((peer, index) => {
      if (peer.unsent) unsent.set(index, peer.unsent);
      peer.unsent = undefined;
    });
    return unsent;
  }

  /** Learns a peer's definitions, after which its codes can be read. */
  accept(peer: ComponentIndex, { definitions, located }: Registration): void {
    const { received, sent } = this.peers[peer];
    for (const definition of definitions) {
      const concept = rebuild(definition, this.formulas, this.properties, (code) => this.incoming(peer, code));
      const { kind, at } = definition.formula;
      if (kind === "nominal" && at === this.properties.self) {
        this.unsentTo(peer).located.push([2 * received.length, concept]);
        this.askers.set(concept, [...this.askersOf(concept), peer]);
      }
      received.push(concept);
    }
    for (const [code, concept] of located) this.locations.set(sent[code >> 1], concept);
  }

  private unsentTo(index: ComponentIndex): Registration {
    const peer = this.peers[index];
    peer.unsent ??= { definitions: [], assertions: [], triggers: [], different: [], located: [] };
    return peer.unsent;
  }

  private register(index: ComponentIndex, concept: ConceptId): number {
    const definition = this.describe(index, concept);
    const peer = this.peers[index];
    const code = 2 * (peer.sent.push(concept) - 1);
    peer.codes.set(concept, code);
    this.unsentTo(index).definitions.push(definition);
    return code;
  }

  private describe(peer: ComponentIndex, concept: ConceptId): Definition {
    const formula = this.formulas.of(concept);
    if (formula.at === this.properties.self) return this.referenceTo(concept);
    return define(formula, this.properties, (child) => this.outgoing(peer, child));
  }
}
