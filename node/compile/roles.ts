import type { ComponentIndex } from "../../core/federation/model.ts";
import type { Branded, ConceptId } from "../../core/logic/ids.ts";
import { inverseOf, Properties, type PropertyId } from "./properties.ts";

/** A property as it leads from this node's component into one target: the paper's P⁽ʲ⁾. */
export type RoleId = Branded<"role">;

/** What an edge brings with it. */
export interface EdgeEffects {
  readonly onSource: ConceptId[];
  readonly onTarget: ConceptId[];
  /** Roles that may not connect the same two elements. */
  readonly disjoint: RoleId[];
}

export interface Role {
  readonly property: PropertyId;
  readonly target: ComponentIndex;
  readonly supers: RoleId[];
  /** What the axioms say of this very role. */
  readonly stated: EdgeEffects;
}

export class Roles {
  readonly table: Role[] = [];
  private readonly properties: Properties;
  private readonly ids = new Map<number, RoleId>();
  /** A bit set of each role's supers. A role is made with all its supers, so a later one is never among them. */
  private readonly above: Int32Array[] = [];
  private readonly inverses: RoleId[] = [];
  private readonly inherited: (EdgeEffects | undefined)[] = [];

  constructor(properties: Properties) {
    this.properties = properties;
  }

  /** Gives a structured clone its methods back. */
  static revive(clone: Roles): Roles {
    const properties = Object.assign(Object.create(Properties.prototype), clone.properties);
    return Object.assign(new Roles(properties), clone, { properties });
  }

  copy(): Roles {
    const { table, ids, above, inverses, inherited } = this;
    const copy = structuredClone({ table, ids, above, inverses, inherited });
    return Object.assign(new Roles(this.properties), copy);
  }

  of(property: PropertyId, target: ComponentIndex): RoleId {
    const known = this.ids.get(this.keyOf(property, target));
    if (known !== undefined) return known;
    const first = this.table.length;
    const { self } = this.properties;
    for (const member of this.properties.supersOf(property, self, target)) {
      if (this.ids.has(this.keyOf(member, target))) continue;
      this.ids.set(this.keyOf(member, target), this.table.length);
      this.table.push({ property: member, target, supers: [], stated: noEffects() });
      this.inverses.push(-1);
      this.inherited.push(undefined);
    }
    for (const role of this.table.slice(first)) {
      const bits = new Int32Array((this.table.length >> 5) + 1);
      for (const member of this.properties.supersOf(role.property, self, target)) {
        const id = this.of(member, target);
        role.supers.push(id);
        bits[id >> 5] |= 1 << id;
      }
      this.above.push(bits);
    }
    return first;
  }

  isBelow(role: RoleId, other: RoleId): boolean {
    const bits = this.above[role];
    return other >> 5 < bits.length && (bits[other >> 5] & (1 << other)) !== 0;
  }

  someBelow(roles: readonly RoleId[], other: RoleId): boolean {
    for (let at = 0; at < roles.length; at++) if (this.isBelow(roles[at], other)) return true;
    return false;
  }

  iriOf(role: RoleId): string {
    return this.properties.nameOf(this.table[role].property).iri;
  }

  spell(role: RoleId): string {
    return this.properties.spell(this.table[role].property);
  }

  /** For roles that stay within the component. */
  inverse(role: RoleId): RoleId {
    if (this.inverses[role] < 0) {
      const inverse = this.of(inverseOf(this.table[role].property), this.properties.self);
      this.inverses[role] = inverse;
    }
    return this.inverses[role];
  }

  /** Only to be asked once all the axioms are compiled. */
  effectsOf(role: RoleId): EdgeEffects {
    const known = this.inherited[role];
    if (known) return known;
    const stated = this.table[role].supers.map((above) => this.table[above].stated);
    const effects = {
      onSource: [...new Set(stated.flatMap((each) => each.onSource))],
      onTarget: [...new Set(stated.flatMap((each) => each.onTarget))],
      disjoint: [...new Set(stated.flatMap((each) => each.disjoint))],
    };
    this.inherited[role] = effects;
    return effects;
  }

  private keyOf(property: PropertyId, target: ComponentIndex): number {
    return property * (this.properties.componentCount + 1) + target + 1;
  }
}

function noEffects(): EdgeEffects {
  return { onSource: [], onTarget: [], disjoint: [] };
}
