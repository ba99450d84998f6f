// Finds a property's edges, implied ones included, by following the compiled rules of `P only REACHED` over the model.
import type { ConceptId } from "../../core/logic/ids.ts";
import { Gap, Kind, Level, localRef, REACHED, type RequestOf, type Walked } from "../../core/protocol/retrieval.ts";
import { Op, type Program, type Rule } from "../compile/program.ts";
import { globalIdOf } from "../tableau/facts.ts";
import { type ElementId, HOME } from "../tableau/layout.ts";
import type { FrozenModel } from "./frozen-model.ts";

/** An element, or its complement for what is hidden below a blocked one. */
type Place = number;

export function isEnd({ formulas }: Program, concept: ConceptId): boolean {
  const formula = formulas.of(concept);
  return formula.kind === "atom" && formula.name === REACHED;
}

/** The rules by which a walk can leave an element. */
export function stepsOf(program: Program, start: ConceptId): Rule[] {
  const concepts = new Set([start]);
  for (const concept of concepts) if (concept > 1) for (const next of program.rule(concept).implied) concepts.add(next);
  return [...concepts].map((concept) => program.rule(concept)).filter(({ op }) => op === Op.All);
}

export function walk(model: FrozenModel, { starts, peer, toNominals }: RequestOf<"walk">): Walked {
  const walker = new Walker(model, toNominals);
  const ends: number[][] = [];
  for (let at = 0; at < starts.length; at += 2) {
    const [start, code] = [starts[at] as number, starts[at + 1]];
    if (peer === undefined) {
      ends.push(walker.from(model.elementOf(start), code as ConceptId, Level.Proved));
      continue;
    }
    const { element, merge } = model.elementWithId(start);
    const concept = model.run.translator.accept(peer, code);
    const isMirror = !merge && model.run.isMirror(element);
    ends.push(walker.from(element, concept, merge?.[2] ?? Level.Proved, isMirror));
  }
  return { ends, hops: walker.hops };
}

class Walker {
  readonly hops: Walked["hops"] = [];
  private readonly model: FrozenModel;
  private readonly toNominals: boolean;
  private readonly hopPlaces: Map<number, number>[] = [];
  /** The best level of each place and concept that the current walk has met. */
  private levels = new Map<number, number>();
  private readonly pending: number[] = [];
  private ends: number[] = [];

  constructor(model: FrozenModel, toNominals: boolean) {
    this.model = model;
    this.toNominals = toNominals;
  }

  /** A walk that an element's home has sent to its mirror takes just the edges that are held here. */
  from(element: ElementId, start: ConceptId, most: number, isMirror = false): number[] {
    const { pending, model } = this;
    const { program } = model.run;
    this.ends = [Gap.None];
    if (this.levels.size > 0) this.levels = new Map();
    if (isMirror) this.cross(element, program.rule(start), most);
    // A property that cannot start in this component gives owl:Thing, whose rules are the global axioms.
    else if (start > 1) this.reach(element, start, most);
    for (let at = 0; at < pending.length; at += 3) {
      const [place, concept, level] = [pending[at], pending[at + 1], pending[at + 2]];
      const rule = program.rule(concept);
      for (const implied of rule.implied) this.reach(place, implied, level);
      if (rule.op !== Op.All) continue;
      if (place > 0) this.cross(place, rule, level);
      if (place > 0) for (const member of model.mirroringOf(place)) this.hop(member, place, concept, level);
      if (place < 0 || model.isBlocked(place)) this.crossHidden(place, rule);
    }
    pending.length = 0;
    return this.ends;
  }

  private reach(place: Place, concept: ConceptId, level: number): void {
    const { model } = this;
    const { run } = model;
    const ends = isEnd(run.program, concept);
    if (ends && this.toNominals && !(place > 0 && model.isNominal(place))) return;
    const key = this.keyOf(place, concept);
    if ((this.levels.get(key) ?? Level.False) >= level) return;
    this.levels.set(key, level);
    if (place > 0 && !model.isHome(place)) this.hop(run.graph.get(place, HOME), place, concept, level);
    else if (ends) this.ends.push(place > 0 ? model.refOf(place) : localRef(Kind.Hidden, ~place), level);
    else this.pending.push(place, concept, level);
  }

  private hop(peer: number, element: ElementId, concept: ConceptId, level: number): void {
    const { run } = this.model;
    this.hopPlaces[peer] ??= new Map();
    let place = this.hopPlaces[peer].get(this.keyOf(element, concept));
    if (place === undefined) {
      place = this.hops.push([peer, globalIdOf(run, element), run.translator.encode(peer, concept)]) - 1;
      this.hopPlaces[peer].set(this.keyOf(element, concept), place);
    }
    this.ends.push(~place, level);
  }

  private keyOf(place: Place, concept: ConceptId): number {
    return 2 * this.model.size.elements * concept + place;
  }

  private cross(element: ElementId, { role, filler }: Rule, level: number): void {
    const { model } = this;
    const { graph, dependencies } = model.run;
    for (const edge of model.edgesOf(element, role)) {
      const target = graph.targetOf(edge);
      const chosen = model.isNominal(target) ? Level.True : Level.Unknown;
      this.reach(target, filler, dependencies.isEntailed(graph.edgeDepsOf(edge)) ? level : Math.min(level, chosen));
      if (model.leadsUp(edge) && !(this.toNominals && isEnd(model.run.program, filler))) this.widen(Gap.IfTangled);
    }
  }

  /** What a blocked element hides is taken as one element, with edges of every role to itself and back. */
  private crossHidden(place: Place, { filler }: Rule): void {
    const { program, self } = this.model.run;
    const blocked = place < 0 ? ~place : place;
    const isLocal = program.formulas.of(filler).at === self;
    this.widen(isLocal || isEnd(program, filler) ? Gap.IfTangled : Gap.Always);
    if (isLocal || isEnd(program, filler)) this.reach(~blocked, filler, Level.Unknown);
    if (isLocal && place < 0) this.reach(blocked, filler, Level.Unknown);
  }

  private widen(gap: number): void {
    this.ends[0] = Math.max(this.ends[0], gap);
  }
}
