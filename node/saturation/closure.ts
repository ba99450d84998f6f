import { CONTRADICTION, type ConceptId, EVERYTHING, negate } from "../../core/logic/ids.ts";
import { NOMINAL, UNSETTLED } from "../../core/protocol/rounds.ts";
import { IntList } from "../compile/int-list.ts";
import { append, appendObject } from "../compile/lists.ts";
import { Op, type Program } from "../compile/program.ts";
import type { RoleId } from "../compile/roles.ts";
import { type Chains, EMPTY } from "./chains.ts";
import type { Context } from "./context.ts";
import type { Labels } from "./labels.ts";
import { FILLER, IMPLIED, IMPLIED_END, JOINS_END, OP, ROLE, type RuleTable, SORTED_JOINS } from "./rule-table.ts";

/** Closes one context at a time under the rules that stay within a label. */
export class Closure {
  /** The loaded label, and those of its concepts that ask for successors or say something of them. */
  readonly label = new IntList();
  readonly demands = new IntList();
  readonly universals = new IntList();
  /** The op of each concept that has been in a label, which spares a look at its rule. */
  readonly ops: Uint8Array;
  private readonly program: Program;
  private readonly rules: RuleTable;
  private readonly labels: Labels;
  private readonly chains: Chains;
  /** A bit for each concept in the loaded label. So contexts need no sets of their own, and this one stays in the cache. */
  private readonly bits: Int32Array;
  private readonly todo = new IntList();
  private loaded: Context | undefined = undefined;

  constructor(program: Program, rules: RuleTable, labels: Labels, chains: Chains) {
    this.program = program;
    this.rules = rules;
    this.labels = labels;
    this.chains = chains;
    this.bits = new Int32Array((rules.conceptCount >> 5) + 1);
    this.ops = new Uint8Array(rules.conceptCount);
  }

  load(context: Context): void {
    if (context === this.loaded) return;
    const { bits, ops, label, demands, universals } = this;
    for (let at = 0; at < label.length; at++) bits[label.items[at] >> 5] = 0;
    this.loaded = context;
    this.labels.read(context, label);
    demands.length = 0;
    universals.length = 0;
    const { items, length } = label;
    for (let at = 0; at < length; at++) {
      const concept = items[at];
      const op = ops[concept];
      bits[concept >> 5] |= 1 << concept;
      if (op === Op.All) universals.push(concept);
      else if (op === Op.Demand || op === Op.Value) demands.push(concept);
    }
  }

  has(concept: ConceptId): boolean {
    return (this.bits[concept >> 5] & (1 << concept)) !== 0;
  }

  /** The context must be loaded. */
  close(context: Context): void {
    const { label, chains, todo } = this;
    const isFirst = label.length === 0;
    if (isFirst) this.addWithConsequences(context, EVERYTHING);
    do {
      chains.drain(context.todo, todo);
      context.todo = EMPTY;
      for (let at = todo.length - 1; at >= 0 && !context.unsatisfiable; at--) {
        const concept = todo.items[at];
        if (this.has(concept)) continue;
        if (!isFirst) context.learnt = chains.add(context.learnt, concept);
        this.addWithConsequences(context, concept);
      }
    } while (!context.unsatisfiable && context.disjunctions.length > 0 && this.narrowDisjunctions(context));
    this.labels.extend(context, label);
  }

  private addWithConsequences(context: Context, concept: ConceptId): void {
    const { label, rules } = this;
    let next = label.length;
    this.add(context, concept);
    while (next < label.length && !context.unsatisfiable) {
      const current = label.items[next++];
      const rule = rules.find(current);
      const { code } = rules;
      const joins = code[rule + IMPLIED_END];
      const end = code[rule + JOINS_END];
      for (let at = rule + IMPLIED; at < joins; at++) this.add(context, code[at]);
      if (end > joins) this.applyJoins(context, joins, end);
      if (code[rule + OP] !== Op.None) this.applyOp(context, current, rule);
    }
  }

  private add(context: Context, concept: ConceptId): void {
    const { bits } = this;
    const word = bits[concept >> 5];
    if (word & (1 << concept)) return;
    bits[concept >> 5] = word | (1 << concept);
    this.label.push(concept);
    // Every label has EVERYTHING, so CONTRADICTION clashes like any other complement.
    if (word & (1 << (concept ^ 1))) context.unsatisfiable = true;
  }

  private applyOp(context: Context, concept: ConceptId, rule: number): void {
    const { roles } = this.program;
    const { code } = this.rules;
    const role = code[rule + ROLE];
    this.ops[concept] = code[rule + OP];
    switch (code[rule + OP]) {
      case Op.All:
        this.universals.push(concept);
        if (context.loops.length > 0 && roles.someBelow(context.loops, role)) this.add(context, code[rule + FILLER]);
        return;
      case Op.Demand:
      case Op.Value: {
        this.demands.push(concept);
        context.stale = true;
        const { onSource } = roles.effectsOf(role);
        for (let at = 0; at < onSource.length; at++) this.add(context, onSource[at]);
        return;
      }
      case Op.Limit:
        context.limits = appendObject(context.limits, this.program.rule(concept));
        context.stale = true;
        return;
      case Op.Or:
        context.disjunctions = append(context.disjunctions, concept);
        return;
      case Op.Self:
        for (const loop of [role, roles.inverse(role)]) this.addLoop(context, loop);
        return;
      case Op.Nominal:
        context.verdict = NOMINAL;
        return;
      case Op.Relate:
        context.verdict ||= UNSETTLED;
        return;
      default:
        return;
    }
  }

  private addLoop(context: Context, role: RoleId): void {
    const { program, rules, universals } = this;
    const { onSource, onTarget, disjoint } = program.roles.effectsOf(role);
    context.loops = append(context.loops, role);
    if (disjoint.length > 0) context.verdict ||= UNSETTLED;
    for (const concept of [...onSource, ...onTarget]) this.add(context, concept);
    for (let at = 0; at < universals.length; at++) {
      const universal = universals.items[at];
      if (program.roles.isBelow(role, rules.roleOf(universal))) this.add(context, rules.fillerOf(universal));
    }
  }

  private applyJoins(context: Context, from: number, to: number): void {
    const { label, bits } = this;
    const { code } = this.rules;
    if (to - from < SORTED_JOINS || to - from < 64 * label.length) {
      for (let at = from; at < to; at += 2) if (bits[code[at] >> 5] & (1 << code[at])) this.add(context, code[at + 1]);
      return;
    }
    for (let next = 0; next < label.length; next++) {
      const partner = label.items[next];
      for (let at = firstPair(code, from, to, partner); at < to && code[at] === partner; at += 2)
        this.add(context, code[at + 1]);
    }
  }

  private narrowDisjunctions(context: Context): boolean {
    for (const disjunction of context.disjunctions) {
      const { disjuncts } = this.program.rule(disjunction);
      let last = CONTRADICTION;
      let open = 0;
      for (let at = 0; at < disjuncts.length && open < 2; at++) {
        if (this.has(negate(disjuncts[at]))) continue;
        last = disjuncts[at];
        open++;
      }
      if (open < 2 && !this.has(last)) context.todo = this.chains.add(context.todo, last);
    }
    return context.todo !== EMPTY;
  }
}

/** The place of the first sorted pair that does not start below `partner`. */
function firstPair(code: Int32Array, from: number, to: number, partner: ConceptId): number {
  let low = from;
  for (let high = to; low < high; ) {
    const middle = low + (((high - low) >> 2) << 1);
    if (code[middle] < partner) low = middle + 2;
    else high = middle;
  }
  return low;
}
