import type { ComponentIndex } from "../../core/federation/model.ts";
import { CONTRADICTION, type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import { sortDistinct } from "../../core/logic/sort-distinct.ts";
import { IntList } from "../compile/int-list.ts";
import { append, appendObject, NOTHING } from "../compile/lists.ts";
import { Op, type Program } from "../compile/program.ts";
import { DATA, inverseOf, type PropertyId } from "../compile/properties.ts";
import type { RoleId } from "../compile/roles.ts";
import { ABSENT, Tuples } from "../compile/tuples.ts";
import { ALL_VALUES, bearsOnUnknowns, hasAtLeast, intersect, type ValueSet } from "../datatypes/index.ts";
import { Chains, EMPTY } from "./chains.ts";
import { Closure } from "./closure.ts";
import { Context, type Group, Successor } from "./context.ts";
import { isFunctionalFor, targetOf } from "./groups.ts";
import { Labels } from "./labels.ts";
import { Regrouping } from "./regrouping.ts";
import type { RuleTable } from "./rule-table.ts";

/** How saturation reaches the other half of a successor. */
export interface Peers {
  request(
    peer: ComponentIndex,
    successor: Successor,
    properties: readonly PropertyId[],
    core: readonly ConceptId[],
  ): void;
  returned(successor: Successor, concept: ConceptId): void;
  gained(successor: Successor, property: PropertyId): void;
  unsettled(successor: Successor): void;
}

/**
 * Consequence-based reasoning for the Horn part, for all classes in one pass. It only ever adds, so its
 * messages need no backtracking. All that it derives is sound, and in a settled context nothing else follows.
 */
export class Saturation {
  readonly program: Program;
  readonly rules: RuleTable;
  readonly contexts: Context[] = [];
  readonly chains = new Chains();
  readonly labels = new Labels();
  readonly closure: Closure;
  /** Successors that were given no context. */
  readonly overflow: Successor[] = [];
  /** How much more `workOn` may do. */
  steps = 0;
  private readonly peers: Peers;
  private readonly regrouping: Regrouping;
  private readonly byCore = new Tuples();
  private readonly stack: Context[] = [];
  /** The label of a context other than the loaded one. */
  private readonly otherLabel = new IntList();
  /** Cores can be exponentially many. Past this, the tableau takes over. */
  private readonly mostContexts: number;

  constructor(program: Program, rules: RuleTable, peers: Peers) {
    this.program = program;
    this.rules = rules;
    this.peers = peers;
    this.closure = new Closure(program, rules, this.labels, this.chains);
    this.regrouping = new Regrouping(program, rules, this.chains, this.closure, (group, fillers) =>
      this.createSuccessor(group, fillers),
    );
    this.mostContexts = 20_000 + 2 * rules.conceptCount;
  }

  /** Gives a context to each root that `take` names. Says whether it reached the fixpoint, with no root left. */
  workOn(roots: readonly ConceptId[], contexts: (Context | undefined)[], take: () => number | undefined): boolean {
    // One root at a time, so that a successor is usually finished before its parents hear from it.
    while (this.work()) {
      const index = take();
      if (index === undefined) return true;
      contexts[index] = this.contextFor(roots[index] === EVERYTHING ? [] : [roots[index]]);
    }
    return false;
  }

  /** The core must be sorted, and free of repeats and of EVERYTHING. */
  private contextFor(core: ConceptId[]): Context {
    const known = this.byCore.get(core);
    if (known !== ABSENT) return this.contexts[known];
    const context = new Context(this.contexts.length);
    if (core.length === 0) context.todo = this.chains.add(EMPTY, EVERYTHING);
    for (let at = 0; at < core.length; at++) context.todo = this.chains.add(context.todo, core[at]);
    this.byCore.add(core, this.contexts.push(context) - 1);
    this.enqueue(context);
    return context;
  }

  /** Says whether it reached the fixpoint. */
  private work(): boolean {
    const { stack } = this;
    while (this.steps > 0) {
      if (stack.length === 0) return true;
      const context = stack[stack.length - 1];
      // It stays on the stack, under the successors that it makes, and so hears from them all at once.
      if (context.todo !== EMPTY || context.stale) {
        this.process(context);
        this.steps -= 1 + context.size;
      } else {
        context.queued = false;
        stack.pop();
      }
    }
    return false;
  }

  /** Gives a successor its context: the half of the work that falls to the node of the edge's far end. */
  attach(successor: Successor, from: ComponentIndex, properties: readonly PropertyId[], fillers: ConceptId[]): void {
    const { roles } = this.program;
    let upward: RoleId[] = NOTHING;
    for (let at = 0; at < properties.length; at++) upward = append(upward, roles.of(inverseOf(properties[at]), from));
    successor.upward = upward;
    if (this.contexts.length > this.mostContexts) {
      this.overflow.push(successor);
      return;
    }
    for (let at = 0; at < upward.length; at++) {
      const { onSource, onTarget } = roles.effectsOf(upward[at]);
      if (onSource.length > 0) fillers.push(...onSource);
      for (let next = 0; next < onTarget.length; next++) this.giveBack(successor, onTarget[next]);
    }
    const context = this.contextFor(asCore(fillers));
    context.incoming = appendObject(context.incoming, successor);
    if (context.unsatisfiable) this.giveBack(successor, CONTRADICTION);
    else if (context.size > 0) {
      this.labels.read(context, this.otherLabel);
      this.propagateUpward(this.otherLabel, 0, successor);
      this.identifyWithParent(context, successor);
    }
  }

  giveBack(successor: Successor, concept: ConceptId): void {
    successor.returned = append(successor.returned, concept);
    if (successor.remote) this.peers.returned(successor, concept);
    const { chains, contexts } = this;
    for (let parents = successor.parents; parents !== EMPTY; parents = chains.rest(parents)) {
      const parent = contexts[chains.newest(parents)];
      if (parent.unsatisfiable) continue;
      parent.todo = chains.add(parent.todo, concept);
      this.enqueue(parent);
    }
  }

  gain(successor: Successor, property: PropertyId): void {
    successor.gained = append(successor.gained, property);
    if (successor.remote) this.peers.gained(successor, property);
    for (let parents = successor.parents; parents !== EMPTY; parents = this.chains.rest(parents)) {
      const parent = this.contexts[this.chains.newest(parents)];
      parent.stale = true;
      this.enqueue(parent);
    }
  }

  /** Passes a verdict on to every context that has the successor in its final groups. */
  unsettle(start: Successor, verdict: number): void {
    if (start.verdict >= verdict) return;
    const pending = [start];
    for (const successor of pending) {
      if (successor.verdict >= verdict) continue;
      successor.verdict = verdict;
      if (successor.remote) this.peers.unsettled(successor);
      for (let parents = successor.parents; parents !== EMPTY; parents = this.chains.rest(parents)) {
        const parent = this.contexts[this.chains.newest(parents)];
        if (parent.verdict >= verdict || !parent.groups.some((group) => group.successor === successor)) continue;
        parent.verdict = verdict;
        for (const above of parent.incoming) pending.push(above);
      }
    }
  }

  private enqueue(context: Context): void {
    if (context.queued) return;
    context.queued = true;
    this.stack.push(context);
  }

  private process(context: Context): void {
    const { closure } = this;
    if (!context.unsatisfiable) closure.load(context);
    if (!context.unsatisfiable && context.todo !== EMPTY) {
      const { universals } = closure;
      const known = universals.length;
      closure.close(context);
      const { incoming } = context;
      for (let at = 0; at < incoming.length; at++) {
        if (context.unsatisfiable) this.giveBack(incoming[at], CONTRADICTION);
        else if (known < universals.length) this.propagateUpward(universals, known, incoming[at]);
      }
      context.stale ||= known < universals.length && this.regrouping.isAffected(context, known);
    }
    const isStale = context.stale;
    context.stale = false;
    if (context.unsatisfiable) context.todo = EMPTY;
    else if (isStale) {
      this.regrouping.regroup(context);
      if (context.limits.length > 0)
        for (const successor of context.incoming) this.identifyWithParent(context, successor);
    }
  }

  /**
   *  M ⊑ ∃R.N    N ⊑ ∀R⁻.C
   *  ─────────────────────
   *         M ⊑ C
   */
  private propagateUpward({ items, length }: IntList, from: number, successor: Successor): void {
    const { program, rules } = this;
    const { ops } = this.closure;
    for (let at = from; at < length; at++) {
      const concept = items[at];
      if (ops[concept] === Op.All && program.roles.someBelow(successor.upward, rules.roleOf(concept)))
        this.giveBack(successor, rules.fillerOf(concept));
    }
  }

  /**
   *  M ⊑ ∃R.N    N ⊑ ≤1 F    N ⊑ ∃S.C    R⁻ ⊑ F    S ⊑ F
   *  ───────────────────────────────────────────────────
   *              M ⊑ C    M ⊑ ∃(R ⊓ S⁻).N
   */
  private identifyWithParent({ limits, groups }: Context, successor: Successor): void {
    const { program } = this;
    for (let at = 0; at < limits.length; at++) {
      const limit = limits[at];
      if (!isFunctionalFor(program, limit, successor.upward)) continue;
      const group = groups.find(({ roles }) => isFunctionalFor(program, limit, roles));
      if (!group) continue;
      const fits = targetOf(program, group.roles) === targetOf(program, successor.upward);
      for (const filler of fits ? group.fillers : [CONTRADICTION]) {
        if (!successor.returned.includes(filler)) this.giveBack(successor, filler);
      }
      for (const role of fits ? group.roles : []) {
        const property = inverseOf(program.roles.table[role].property);
        if (!program.roles.someBelow(successor.upward, role) && !successor.gained.includes(property))
          this.gain(successor, property);
      }
    }
  }

  private createSuccessor({ roles: edge, count }: Group, fillers: readonly ConceptId[]): Successor {
    const { roles, self } = this.program;
    const successor = new Successor();
    const target = targetOf(this.program, edge);
    const core = fillers.slice();
    for (let at = 0; at < edge.length; at++) {
      const { onSource, onTarget } = roles.effectsOf(edge[at]);
      // A parent has what its own demands bring, but not what comes with a gained role.
      if (edge.length > 1) for (const concept of onSource) this.giveBack(successor, concept);
      if (onTarget.length > 0) core.push(...onTarget);
    }
    asCore(core);
    let properties: PropertyId[] = NOTHING;
    for (let at = 0; at < edge.length; at++) properties = append(properties, roles.table[edge[at]].property);
    if (core[0] === CONTRADICTION || (target === DATA && !hasAtLeast(this.valuesOf(core), count)))
      this.giveBack(successor, CONTRADICTION);
    else if (target === self) this.attach(successor, self, properties, core);
    else if (target !== DATA) this.peers.request(target, successor, properties, core);
    else if (core.some((concept) => this.program.rule(concept).op !== Op.Values)) this.overflow.push(successor);
    else if (bearsOnUnknowns(this.valuesOf(core), count > 1)) this.overflow.push(successor);
    return successor;
  }

  private valuesOf(core: readonly ConceptId[]): ValueSet {
    const ranges = core.map((concept) => this.program.rule(concept).values ?? ALL_VALUES);
    return ranges.reduce((common, range) => intersect(common, range), ALL_VALUES);
  }
}

function asCore(concepts: ConceptId[]): ConceptId[] {
  if (sortDistinct(concepts)[0] === EVERYTHING) concepts.shift();
  return concepts;
}
