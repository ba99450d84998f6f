import { and, named, not, some } from "../../../core/logic/build.ts";
import { type ClassExpression, type DataRange, NOTHING, THING } from "../../../core/logic/expressions.ts";
import { BOTTOM_OBJECT_PROPERTY, RDFS_LITERAL, TOP, TOP_OBJECT_PROPERTY, XSD } from "../../../core/logic/terms.ts";
import type { Random } from "../random.ts";
import { COMMON, iri } from "../sample.ts";
import type { Profile } from "./profiles.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** For a component from which no other property leads anywhere. */
const SPARE_PROPERTY = { iri: iri(COMMON, "local"), inverse: false };

export function or(...operands: ClassExpression[]): ClassExpression {
  return { kind: "or", operands };
}

/** Random expressions that make sense where they stand: `home` is the component in which one is evaluated. */
export class Expressions {
  readonly random: Random;
  readonly profile: Profile;
  readonly vocabulary: Vocabulary;
  /** Only so many of each component's classes are used, which keeps definitions acyclic. */
  classLimit = Number.POSITIVE_INFINITY;

  constructor(random: Random, profile: Profile, vocabulary: Vocabulary) {
    this.random = random;
    this.profile = profile;
    this.vocabulary = vocabulary;
  }

  atom(home: string) {
    return named(this.random.pick(this.vocabulary.classes.get(home).slice(0, this.classLimit)));
  }

  individual(home: string) {
    return this.random.pick(this.vocabulary.individuals.get(home)) ?? iri(home, `${home}0`);
  }

  /** A property that leads somewhere from `home`, and one of its targets. */
  step(home: string, among = this.vocabulary.properties) {
    const { random, vocabulary } = this;
    const prefersInverse = random.chance(this.profile.inverse);
    for (const inverse of [prefersInverse, !prefersInverse]) {
      const usable = among
        .map((name) => ({ iri: name, inverse }))
        .filter((p) => vocabulary.targets(p, home).length > 0);
      const property = random.pick(usable);
      if (property) return { property, target: random.pick(vocabulary.targets(property, home)) };
    }
    return { property: SPARE_PROPERTY, target: home };
  }

  /** Now and then a composite one, which may be counted on the pairs that no chain implies. */
  simpleStep(home: string) {
    const mayBeComposite = this.profile.transitiveEntries > 0 && this.random.chance(0.1);
    return this.step(home, mayBeComposite ? this.vocabulary.properties : this.vocabulary.simple);
  }

  class(home: string, depth: number): ClassExpression {
    const { random } = this;
    if (depth === 0) return random.chance(this.profile.negation ?? 0.2) ? not(this.atom(home)) : this.atom(home);
    const inner = () => this.class(home, random.between(0, depth - 1));
    const kind = random.weighted(this.profile.constructors);
    switch (kind) {
      case "class":
        return this.atom(home);
      case "and":
      case "or":
        return { kind, operands: random.several(2, random.chance(0.2) ? 3 : 2, inner) };
      case "not":
        return not(this.class(home, depth - random.between(0, 1)));
      case "oneOf":
        return { kind, individuals: [...new Set(random.several(1, 2, () => this.individual(home)))] };
      case "self":
        return { kind, property: this.simpleStep(home).property };
      case "builtIn": {
        const property = { iri: random.chance(0.8) ? TOP_OBJECT_PROPERTY : BOTTOM_OBJECT_PROPERTY, inverse: false };
        return { kind: random.pick(["some", "only"]), property, filler: inner() };
      }
      default:
        return kind.startsWith("data") ? this.dataRestriction(kind) : this.restriction(kind, home, depth);
    }
  }

  restriction(kind, home: string, depth: number): ClassExpression {
    const { random } = this;
    const isCount = kind === "min" || kind === "max" || kind === "exactly";
    const { property, target } = isCount ? this.simpleStep(home) : this.step(home);
    if (kind === "value") return { kind, property, individual: this.individual(target) };
    const inner = (at: string) => this.class(at, random.between(0, depth - 1));
    const other = random.pick(this.vocabulary.targets(property, home));
    let filler = inner(target);
    if (kind !== "only" && random.chance(isCount ? 0.4 : 0.1))
      filler = random.chance(0.8) ? THING : named(TOP + target);
    else if (other !== target && kind === "only" && random.chance(0.6)) filler = or(filler, not(named(TOP + target)));
    else if (other !== target && random.chance(0.5)) filler = or(filler, inner(other));
    if (!isCount) return { kind, property, filler };
    if (this.profile.counts) return { kind, property, filler, count: random.between(...this.profile.counts) };
    return { kind, property, filler, count: random.pick(kind === "min" ? [1, 2, 2, 2, 3] : [0, 1, 1, 1, 1, 2, 2]) };
  }

  /** What may stand on the left of a Horn axiom. */
  premise(home: string, depth: number): ClassExpression {
    const kind = depth === 0 ? "class" : this.random.weighted({ class: 5, and: 2, some: 3 });
    if (kind === "class") return this.atom(home);
    if (kind === "and") return and(this.atom(home), this.premise(home, depth - 1));
    const { property, target } = this.step(home);
    return some(property, this.premise(target, depth - 1));
  }

  /** What may stand on its right. */
  consequence(home: string, depth: number): ClassExpression {
    const weights = { class: 3, and: 1, some: 6, only: 2, max: 1, min: 0.3, not: 0.4, nothing: 0.1 };
    const kind = depth === 0 ? "class" : this.random.weighted(weights);
    if (kind === "class") return this.atom(home);
    if (kind === "nothing") return NOTHING;
    if (kind === "not") return not(this.atom(home));
    if (kind === "and") return and(this.consequence(home, depth - 1), this.consequence(home, depth - 1));
    const { property, target } = kind === "some" || kind === "only" ? this.step(home) : this.simpleStep(home);
    if (kind === "max")
      return { kind, count: 1, property, filler: this.random.chance(0.7) ? THING : this.atom(target) };
    const filler = this.consequence(target, depth - 1);
    if (kind === "only") return { kind, property, filler: or(filler, not(named(TOP + target))) };
    return kind === "min" ? { kind, count: 2, property, filler } : some(property, filler);
  }

  literal() {
    if (this.random.chance(0.2)) return { text: this.random.pick(["true", "false"]), datatype: `${XSD}boolean` };
    return this.integer();
  }

  dataRange(depth: number): DataRange {
    const { random } = this;
    const nested = depth > 0 ? { dataNot: 1.5, dataAnd: 0.5, dataOr: 1 } : {};
    const kind = random.weighted({ datatype: 2, dataOneOf: 3, restriction: 3, ...nested });
    if (kind === "datatype") return { kind, iri: random.pick([`${XSD}integer`, `${XSD}boolean`, RDFS_LITERAL]) };
    if (kind === "dataOneOf") return { kind, literals: random.several(1, 3, () => this.literal()) };
    if (kind === "dataNot") return { kind, operand: this.dataRange(depth - 1) };
    if (kind !== "restriction") return { kind, operands: random.several(2, 2, () => this.dataRange(depth - 1)) };
    const facets = random.pick([["min"], ["max"], ["min", "max"], ["min", "max"]]).map((end) => ({
      facet: `${XSD}${end}${random.chance(0.8) ? "Inclusive" : "Exclusive"}`,
      value: end === "min" ? this.integer(0, 2) : this.integer(1, 3),
    }));
    return { kind, datatype: `${XSD}integer`, facets };
  }

  private integer(least = 0, most = 3) {
    return { text: String(this.random.between(least, most)), datatype: `${XSD}integer` };
  }

  private dataRestriction(kind): ClassExpression {
    const property = this.random.pick(this.vocabulary.dataProperties);
    if (kind === "dataValue") return { kind, property, literal: this.literal() };
    if (kind === "dataSome" || kind === "dataOnly") return { kind, property, range: this.dataRange(1) };
    const range = this.random.chance(0.4) ? { kind: "datatype", iri: RDFS_LITERAL } : this.dataRange(1);
    return { kind, property, range, count: this.random.between(1, kind === "dataMin" ? 3 : 2) };
  }
}
