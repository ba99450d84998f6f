import { allDomains, type DomainIndex, domainOf, hasSharedDomain, membersOf } from "../../core/federation/domains.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import type { GlobalId } from "../../core/protocol/messages.ts";

/** Where a node stands in its federation, and how the id of an element tells on which node it has its home. */
export class Topology {
  readonly node: ComponentIndex;
  readonly domain: DomainIndex;
  readonly nodeCount: number;
  /** Some domain of the federation has several members. */
  readonly hasSharedDomain: boolean;
  /** The members of its own domain that can hold elements. The lead is the first. */
  readonly members: readonly ComponentIndex[];
  /** How many ids each element of a graph uses up. */
  readonly idsPerElement: number;
  private readonly manifest: Manifest;
  private readonly domains: readonly DomainIndex[];
  /** A successor across a link is made on one node for another, so its id must also tell which member that is. */
  private readonly places: number;

  constructor(manifest: Manifest, node: ComponentIndex, members: readonly ComponentIndex[] = [node]) {
    const domains = allDomains(manifest);
    this.manifest = manifest;
    this.node = node;
    this.domains = manifest.components.map((_, each) => domainOf(manifest, each));
    this.domain = this.domains[node];
    this.nodeCount = this.domains.length;
    this.hasSharedDomain = hasSharedDomain(manifest);
    this.members = members;
    this.places = domains.length === 1 ? 1 : Math.max(...domains.map((each) => membersOf(manifest, each).length));
    this.idsPerElement = this.nodeCount * this.places;
  }

  get isLead(): boolean {
    return this.node === this.domain;
  }

  domainOf(node: ComponentIndex): DomainIndex {
    return this.domains[node];
  }

  /** The id of an element that this node has made. */
  idOf(element: number, home: ComponentIndex): GlobalId {
    const id = element * this.nodeCount + this.node;
    return this.places === 1 ? id : id * this.places + membersOf(this.manifest, home).indexOf(home);
  }

  /** The element behind an id if this node made it, and otherwise 0. */
  madeHere(id: GlobalId): number {
    const made = Math.floor(id / this.places);
    return id > 0 && made % this.nodeCount === this.node ? (made - this.node) / this.nodeCount : 0;
  }

  homeOf(id: GlobalId, domain: DomainIndex): ComponentIndex {
    if (id < 0) return ~id % this.nodeCount;
    if (this.places > 1) return membersOf(this.manifest, domain)[id % this.places];
    return this.hasSharedDomain ? id % this.nodeCount : domain;
  }
}
