// Counting by arithmetic. A solution of the inequalities says how many successors of each kind to make, and one proxy
// stands for all of a kind. Each trait of each kind is a choice, so a clash, on whichever node, names the traits that
// cannot go together. That is a new inequality, and when none can be met the element clashes.
//
// A plan is only ever a guess. If a proxy has to merge or to become a nominal, or a limit turns out too low for it,
// the plan is made again with every successor spelt out. If its numbers still stand in the way, the demands are met
// one by one, and the rules that merge take over.
import { negate } from "../../../core/logic/ids.ts";
import { type ChoiceKey, choiceKey } from "../../../core/protocol/rounds.ts";
import { CERTAIN, type Deps } from "../dependencies.ts";
import { follow } from "../elements.ts";
import { assertConcept, assertDistinct, assertEdge } from "../facts.ts";
import { addSuccessor, meetDemand, noteMet } from "../generation.ts";
import { type ElementId, type FactId, PLAN_DEPS, PROXY_FOR, SEARCHED } from "../layout.ts";
import { type Cut, depsOfCut } from "../learning/cuts.ts";
import { identify } from "../merging.ts";
import { type Checkpoint, NO_CLASH, type Run } from "../run.ts";
import { findCore, findPartitions, isWithin, type Kind, type Partition, traitsOf } from "./partitions.ts";
import { firstLessons, type Lesson, type Trait, traitsAround } from "./restrictions.ts";
import type { Budget } from "./simplex.ts";

/** For one solution, so that a step stays short. */
const MOST_WORK = 3_000_000;
const MOST_LESSONS = 2000;
const MOST_SPELT_OUT = 200_000;

/** Says whether it has taken charge of the demand. */
export function planSuccessors(run: Run, demand: FactId): boolean {
  const traits = run.program.optimisations.arithmetic ? traitsAround(run, demand) : undefined;
  if (!traits) return false;
  // A jump past the plan must find the demand in the queue.
  run.demands.push(demand);
  new Plan(run, run.graph.elementOf(demand), traits).make();
  return true;
}

/** What one choice of a plan says: the members of a partition have a trait, and so are of this kind. */
interface Claim {
  readonly partition: Partition;
  readonly kind: Kind;
}

class Plan {
  private readonly run: Run;
  private readonly element: ElementId;
  private readonly traits: readonly Trait[];
  private readonly lessons: Lesson[];
  private readonly checkpoint: Checkpoint;
  /** The place of its first choice, which stands for the sizes of the partitions. */
  private readonly start: number;
  private readonly claims = new Map<ChoiceKey, Claim>();
  /** For each demand's trait, its witnesses. */
  private witnesses: ElementId[][] = [];
  private mayUseProxies = true;
  private hasProxies = false;

  constructor(run: Run, element: ElementId, traits: readonly Trait[]) {
    this.run = run;
    this.element = element;
    this.traits = traits;
    this.lessons = firstLessons(run, traits);
    this.checkpoint = run.checkpoint();
    this.start = run.choices.length;
    run.graph.initialise(element, SEARCHED, 1);
  }

  make(): void {
    const { run, traits, lessons } = this;
    const conflicts = lessons.map(({ conflict }) => conflict);
    const budget: Budget = { left: lessons.length > MOST_LESSONS ? 0 : MOST_WORK };
    const partitions = findPartitions(traits, conflicts, 2 ** traits.length - 1, budget);
    if (partitions === undefined) this.fail(findCore(traits, conflicts, budget));
    if (run.clash !== NO_CLASH) return;
    const fits = (all: Partition[]): boolean => all.reduce((sum, { size }) => sum + size, 0) <= MOST_SPELT_OUT;
    if (Array.isArray(partitions) && (this.mayUseProxies || fits(partitions))) this.build(partitions);
    else this.abandon();
  }

  private fail(core: Kind): void {
    const { run, traits, lessons } = this;
    const used = lessons.filter(({ conflict }) => conflict.every((kind) => isWithin(kind, core)));
    const reasons = [
      ...traitsOf(core).map((trait) => traits[trait].deps),
      ...used.map(({ because }) => depsOfCut(run.dependencies, because)),
    ];
    run.fail(run.dependencies.unionOf(reasons));
  }

  private abandon(): void {
    for (const trait of this.traits) if (trait.is === "demand") meetDemand(this.run, trait.fact);
  }

  private readonly retry = ({ nodes, keys }: Cut): void => {
    const { run, start } = this;
    const sizesKey = run.choices[start].key;
    run.choices.length = start;
    if (!keys.includes(sizesKey)) {
      const kinds = new Map<Partition, Kind>();
      for (const key of keys) {
        const claim = this.claims.get(key);
        if (claim) kinds.set(claim.partition, (kinds.get(claim.partition) ?? 0) | claim.kind);
      }
      const because = { nodes, keys: keys.filter((key) => key < sizesKey) };
      this.lessons.push({ conflict: [...new Set(kinds.values())], because });
    } else if (this.hasProxies) this.mayUseProxies = false;
    else {
      this.abandon();
      return;
    }
    this.make();
  };

  private choose(reason: Deps, claim?: Claim): Deps {
    const { run, element, checkpoint, retry } = this;
    const key = choiceKey(run.round, run.node, run.choices.length);
    run.choices.push({ key, element, checkpoint, alternatives: [], deps: reason, failures: [], retry });
    if (claim) this.claims.set(key, claim);
    return run.dependencies.with(key, reason);
  }

  private build(partitions: readonly Partition[]): void {
    const { run, traits } = this;
    this.claims.clear();
    this.hasProxies = false;
    this.witnesses = traits.map(() => []);
    const sizes = this.choose(CERTAIN);
    const merges = partitions.flatMap((partition) => this.fill(partition, sizes));
    traits.forEach((trait, place) => {
      if (trait.is !== "demand" || trait.count === 1) return;
      noteMet(run, trait.fact);
      assertDistinct(run, this.witnesses[place], run.union(sizes, trait.deps));
    });
    for (const { ends, deps } of merges) {
      const [one, other] = ends.map((end) => follow(run, end));
      if (run.graph.isAlive(one.element) && run.graph.isAlive(other.element))
        identify(run, one.element, other.element, run.dependencies.unionOf([one.deps, other.deps], deps));
    }
  }

  /** Gives a partition its members. Returns the merges that it needs, if it has several of the old neighbours. */
  private fill(partition: Partition, sizes: Deps): { ends: ElementId[]; deps: Deps }[] {
    const { run, traits } = this;
    const places = traitsOf(partition.kind);
    const first = traits[places[0]];
    const old = first.is === "neighbour" ? first.element : undefined;
    // Whatever follows for an old neighbour may rest on its being that very one.
    const base = old === undefined ? 0 : 1 << places[0];
    const reasons = places.map((place) =>
      this.choose(traits[place].is === "limit" ? CERTAIN : traits[place].deps, {
        partition,
        kind: base | (1 << place),
      }),
    );
    const isProxy = this.mayUseProxies && partition.size > 2;
    const merges: { ends: ElementId[]; deps: Deps }[] = [];
    for (let made = 0; made < (isProxy ? 1 : partition.size); made++) {
      let member = old;
      places.forEach((place, at) => {
        const trait = traits[place];
        if (trait.is === "demand") {
          member = this.witness(member, trait, reasons[at]);
          this.witnesses[place].push(member);
        } else if (trait.is === "limit") this.escape(member as ElementId, trait, places, reasons, reasons[at]);
        else if (at > 0)
          merges.push({ ends: [old as ElementId, trait.element], deps: run.union(reasons[0], reasons[at]) });
      });
      if (!isProxy || member === undefined) continue;
      run.graph.initialise(member, PROXY_FOR, partition.size);
      run.graph.initialise(member, PLAN_DEPS, sizes);
      this.hasProxies = true;
    }
    return merges;
  }

  private witness(member: ElementId | undefined, { rule }: Trait & { is: "demand" }, deps: Deps): ElementId {
    const { run, element } = this;
    if (member === undefined) return addSuccessor(run, element, rule, deps);
    assertEdge(run, element, rule.role, member, deps);
    assertConcept(run, member, rule.filler, deps);
    return member;
  }

  /** A member whose edges a limit looks at escapes it by not being in its filler. */
  private escape(
    member: ElementId,
    { rule }: Trait & { is: "limit" },
    places: readonly number[],
    reasons: readonly Deps[],
    deps: Deps,
  ): void {
    const { run, traits } = this;
    for (const { role, marker } of rule.parts) {
      const at = places.findIndex((place) => {
        const trait = traits[place];
        return trait.is !== "limit" && run.roles.someBelow(trait.roles, role);
      });
      if (at >= 0) assertConcept(run, member, negate(marker), run.union(deps, reasons[at]));
    }
  }
}
