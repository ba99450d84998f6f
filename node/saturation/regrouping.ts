import { CONTRADICTION, type ConceptId } from "../../core/logic/ids.ts";
import { sortDistinct } from "../../core/logic/sort-distinct.ts";
import { uncounted } from "../compile/int-list.ts";
import { NOTHING } from "../compile/lists.ts";
import type { Program } from "../compile/program.ts";
import type { RoleId } from "../compile/roles.ts";
import { ABSENT, Tuples } from "../compile/tuples.ts";
import type { Chains } from "./chains.ts";
import type { Closure } from "./closure.ts";
import type { Context, Group, Successor } from "./context.ts";
import { joinFunctionalGroups, targetOf, withRoles } from "./groups.ts";
import type { RuleTable } from "./rule-table.ts";

type CreateSuccessor = (group: Group, fillers: readonly ConceptId[]) => Successor;

/** Works out which successors the loaded context needs. */
export class Regrouping {
  private readonly program: Program;
  private readonly rules: RuleTable;
  private readonly chains: Chains;
  private readonly closure: Closure;
  private readonly create: CreateSuccessor;
  private readonly successors: Successor[] = [];
  private readonly byKey = new Tuples();
  /** The group of each demand that stands alone, and by concept its place there, counted from 1. */
  private readonly lone: Group[] = [];
  private readonly lonePlaces: Int32Array;
  private readonly loneEdges: RoleId[][] = [];
  /** By role: the last stamp at which a universal of the label had it. */
  private restricted = new Int32Array(0);
  private stamp = 0;

  constructor(program: Program, rules: RuleTable, chains: Chains, closure: Closure, create: CreateSuccessor) {
    this.program = program;
    this.rules = rules;
    this.chains = chains;
    this.lonePlaces = uncounted(rules.conceptCount);
    this.closure = closure;
    this.create = create;
  }

  /** Whether a universal, from this place on, says something of a successor that the context has. */
  isAffected({ groups }: Context, from: number): boolean {
    this.markUniversals(from);
    for (let at = 0; at < groups.length; at++) if (this.isRestricted(groups[at].roles)) return true;
    return false;
  }

  regroup(context: Context): void {
    const { demands } = this.closure;
    this.markUniversals(0);
    for (let at = 0; at < context.groups.length; at++) (context.groups[at].successor as Successor).stamp = this.stamp;
    let groups: Group[] | undefined = new Array(demands.length);
    for (let at = 0; at < demands.length; at++) groups[at] = this.groupOf(demands.items[at]);
    for (let grown = true; grown && groups; ) {
      if (context.limits.length > 0) groups = joinFunctionalGroups(this.program, context, groups);
      grown = groups !== undefined && this.connectAll(context, groups);
    }
    if (!groups) context.todo = this.chains.add(context.todo, CONTRADICTION);
    context.groups = groups ?? NOTHING;
  }

  private groupOf(demand: ConceptId): Group {
    const { rules, lone, lonePlaces, loneEdges } = this;
    if (lonePlaces[demand] === 0) {
      const role = rules.roleOf(demand);
      while (loneEdges.length <= role) loneEdges.push([loneEdges.length]);
      const fillers = [rules.fillerOf(demand)];
      lonePlaces[demand] = lone.push({
        roles: loneEdges[role],
        fillers,
        count: rules.countOf(demand),
        successor: undefined,
      });
    }
    return lone[lonePlaces[demand] - 1];
  }

  /** Says whether a group has gained a role, and so all must be looked at again. */
  private connectAll(context: Context, groups: Group[]): boolean {
    const { roles } = this.program;
    let grown = false;
    for (let at = 0; at < groups.length; at++) {
      const group = this.connected(groups[at]);
      const successor = group.successor as Successor;
      groups[at] = group;
      if (successor.stamp !== this.stamp) this.adopt(context, successor);
      if (successor.gained.length === 0) continue;
      const target = targetOf(this.program, group.roles);
      const gained = successor.gained.map((property) => roles.of(property, target));
      if (gained.every((role) => group.roles.includes(role))) continue;
      groups[at] = withRoles(group, gained, group.fillers);
      grown = true;
    }
    return grown;
  }

  private adopt(context: Context, successor: Successor): void {
    const { returned } = successor;
    successor.stamp = this.stamp;
    successor.parents = this.chains.add(successor.parents, context.index);
    for (let at = 0; at < returned.length; at++) {
      if (!this.closure.has(returned[at])) context.todo = this.chains.add(context.todo, returned[at]);
    }
  }

  /**
   *  M ⊑ ∃R.C    M ⊑ ∀R.D
   *  ────────────────────
   *     M ⊑ ∃R.(C ⊓ D)
   */
  private connected(group: Group): Group {
    const { roles, fillers, count } = group;
    if (!this.isRestricted(roles)) {
      group.successor ??= this.successorFor(group, fillers.slice());
      return group;
    }
    const { program, rules } = this;
    const { items, length } = this.closure.universals;
    const all = fillers.slice();
    for (let at = 0; at < length; at++) {
      if (program.roles.someBelow(roles, rules.roleOf(items[at]))) all.push(rules.fillerOf(items[at]));
    }
    return { roles, fillers, count, successor: this.successorFor(group, all) };
  }

  private successorFor(group: Group, fillers: ConceptId[]): Successor {
    const { roles, count } = group;
    // Only data values can run out, so only there does the count matter.
    const needed = targetOf(this.program, roles) < 0 ? count : 1;
    const key = [needed, roles.length];
    for (let at = 0; at < roles.length; at++) key.push(roles[at]);
    sortDistinct(fillers);
    for (let at = 0; at < fillers.length; at++) key.push(fillers[at]);
    const known = this.byKey.get(key);
    if (known !== ABSENT) return this.successors[known];
    const successor = this.create(group, fillers);
    this.byKey.add(key, this.successors.push(successor) - 1);
    return successor;
  }

  private markUniversals(from: number): void {
    const { program } = this;
    const { items, length } = this.closure.universals;
    if (this.restricted.length < program.roles.table.length)
      this.restricted = new Int32Array(2 * program.roles.table.length);
    const stamp = ++this.stamp;
    for (let at = from; at < length; at++) this.restricted[this.rules.roleOf(items[at])] = stamp;
  }

  private isRestricted(edge: readonly RoleId[]): boolean {
    const { restricted, stamp } = this;
    for (let at = 0; at < edge.length; at++) {
      const { supers } = this.program.roles.table[edge[at]];
      for (let next = 0; next < supers.length; next++) if (restricted[supers[next]] === stamp) return true;
    }
    return false;
  }
}
