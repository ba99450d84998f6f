import { CONTRADICTION, type ConceptId, EVERYTHING, negate } from "../../core/logic/ids.ts";
import { NOMINAL, UNSETTLED } from "../../core/protocol/rounds.ts";
import { IntList } from "../compile/int-list.ts";
import { append, NOTHING } from "../compile/lists.ts";
import { Op, type Program, type Rule } from "../compile/program.ts";
import type { RoleId } from "../compile/roles.ts";
import type { Context } from "./context.ts";
import type { Labels } from "./labels.ts";

/** Closes one context at a time under the rules that stay within a label. */
export class Closure {
  /** The loaded label, and those of its concepts that ask for successors or say something of them. */
  readonly label = new IntList();
  readonly demands = new IntList();
  readonly universals = new IntList();
  private readonly program: Program;
  private readonly labels: Labels;
  /** A concept is in the loaded label if its stamp is the current one. So contexts need no sets of their own. */
  private readonly stamps: Int32Array;
  /** The op of each concept that has been in a label, which spares a look at its rule. */
  readonly ops: Uint8Array;
  private stamp = 0;
  private loaded: Context | undefined = undefined;

  constructor(program: Program, labels: Labels) {
    this.program = program;
    this.labels = labels;
    this.stamps = new Int32Array(program.formulas.conceptCount);
    this.ops = new Uint8Array(program.formulas.conceptCount);
  }

  load(context: Context): void {
    if (context === this.loaded) return;
    const { stamps, ops, label, demands, universals } = this;
    const stamp = ++this.stamp;
    this.loaded = context;
    this.labels.read(context, label);
    demands.length = 0;
    universals.length = 0;
    const { items, length } = label;
    for (let at = 0; at < length; at++) {
      const concept = items[at];
      const op = ops[concept];
      stamps[concept] = stamp;
      if (op === Op.All) universals.push(concept);
      else if (op === Op.Demand || op === Op.Value) demands.push(concept);
    }
  }

  has(concept: ConceptId): boolean {
    return this.stamps[concept] === this.stamp;
  }

  /** The context must be loaded. */
  close(context: Context): void {
    const { label } = this;
    const isFirst = label.length === 0;
    if (isFirst) this.addWithConsequences(context, EVERYTHING);
    do {
      const { todo } = context;
      context.todo = NOTHING;
      for (let at = 0; at < todo.length && !context.unsatisfiable; at++) {
        if (this.has(todo[at])) continue;
        if (!isFirst) context.learnt = append(context.learnt, todo[at]);
        this.addWithConsequences(context, todo[at]);
      }
    } while (!context.unsatisfiable && context.disjunctions.length > 0 && this.narrowDisjunctions(context));
    this.labels.extend(context, label);
  }

  private addWithConsequences(context: Context, concept: ConceptId): void {
    const { label, program } = this;
    let next = label.length;
    this.add(context, concept);
    while (next < label.length && !context.unsatisfiable) {
      const current = label.items[next++];
      const rule = program.rule(current);
      const { implied } = rule;
      for (let at = 0; at < implied.length; at++) this.add(context, implied[at]);
      if (rule.joins.length > 0) this.applyJoins(context, rule);
      if (rule.op !== Op.None) this.applyOp(context, current, rule);
    }
  }

  private add(context: Context, concept: ConceptId): void {
    const { stamps, stamp } = this;
    if (stamps[concept] === stamp) return;
    stamps[concept] = stamp;
    this.label.push(concept);
    // Every label has EVERYTHING, so CONTRADICTION clashes like any other complement.
    if (stamps[concept ^ 1] === stamp) context.unsatisfiable = true;
  }

  private applyOp(context: Context, concept: ConceptId, rule: Rule): void {
    const { roles } = this.program;
    this.ops[concept] = rule.op;
    switch (rule.op) {
      case Op.All:
        this.universals.push(concept);
        if (context.loops.length > 0 && roles.someBelow(context.loops, rule.role)) this.add(context, rule.filler);
        return;
      case Op.Demand:
      case Op.Value: {
        this.demands.push(concept);
        context.stale = true;
        const { onSource } = roles.effectsOf(rule.role);
        for (let at = 0; at < onSource.length; at++) this.add(context, onSource[at]);
        return;
      }
      case Op.Limit:
        context.limits = append(context.limits, rule);
        context.stale = true;
        return;
      case Op.Or:
        context.disjunctions = append(context.disjunctions, concept);
        return;
      case Op.Self:
        for (const role of [rule.role, roles.inverse(rule.role)]) this.addLoop(context, role);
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
    const { program, universals } = this;
    const { onSource, onTarget, disjoint } = program.roles.effectsOf(role);
    context.loops = append(context.loops, role);
    if (disjoint.length > 0) context.verdict ||= UNSETTLED;
    for (const concept of [...onSource, ...onTarget]) this.add(context, concept);
    for (let at = 0; at < universals.length; at++) {
      const universal = program.rule(universals.items[at]);
      if (program.roles.isBelow(role, universal.role)) this.add(context, universal.filler);
    }
  }

  private applyJoins(context: Context, { joins, joinIndex }: Rule): void {
    const { label, stamps, stamp } = this;
    if (!joinIndex || joins.length < 16 * label.length) {
      for (let at = 0; at < joins.length; at += 2) if (stamps[joins[at]] === stamp) this.add(context, joins[at + 1]);
      return;
    }
    for (let at = 0; at < label.length; at++) {
      const conclusions = joinIndex.get(label.items[at]);
      if (conclusions) for (const conclusion of conclusions) this.add(context, conclusion);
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
      if (open < 2 && !this.has(last)) context.todo = append(context.todo, last);
    }
    return context.todo.length > 0;
  }
}
