import { createHash } from "node:crypto";
import type { Statement } from "../../core/logic/axioms.ts";
import { named, not } from "../../core/logic/build.ts";
import { type ClassExpression, NOTHING } from "../../core/logic/expressions.ts";
import { forEachNameIn } from "../../core/logic/names.ts";
import { type Iri, invert, type Literal, type ObjectProperty, OWL_THING } from "../../core/logic/terms.ts";
import { Level } from "../../core/protocol/retrieval.ts";
import { settleClaims } from "../questions/bisection.ts";
import { type Denial, proveClaims } from "../questions/proofs.ts";
import type { Suppose } from "../questions/satisfiability.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import { Levels } from "./levels.ts";
import { along, END, Model } from "./model.ts";
import { type Found, Reader, type Ref } from "./reader.ts";
import { Terms } from "./terms.ts";
import { raise } from "./walks.ts";

export type Pair = readonly [Ref, Ref];

/** That an individual is in a class. */
export interface Membership {
  readonly individual: Ref;
  readonly class: ClassExpression;
}

/** What holds of the individuals in every model. One model gives most of it, and only the rest is tested. */
export class Retrieval {
  readonly reader: Reader;
  readonly model: Model;
  readonly terms: Terms;
  readonly levels: Levels;
  /** The homes of the individuals that tests may name. */
  readonly owners: Owners;
  readonly suppose: Suppose;

  private constructor(reader: Reader, model: Model, suppose: Suppose, owners: Owners) {
    this.reader = reader;
    this.model = model;
    this.suppose = suppose;
    this.owners = { ...owners };
    this.terms = new Terms(reader);
    this.levels = new Levels(reader, model, this.terms);
  }

  /** Fails if the source is inconsistent. */
  static async open(prover: Prover, suppose: Suppose, owners: Owners): Promise<Retrieval> {
    const reader = new Reader(prover);
    return new Retrieval(reader, await Model.of(reader), suppose, owners);
  }

  individualsAt(elements: readonly Ref[]): Ref[] {
    const individuals: Ref[] = [];
    for (const element of new Set(elements)) {
      const found = this.model.individualsAt(this.reader, element);
      for (let at = 0; at < found.length; at += 2) individuals.push(found[at]);
    }
    return individuals;
  }

  async members(expression: ClassExpression, among?: readonly Ref[]): Promise<Ref[]> {
    const { model, levels } = this;
    const individuals = among ?? this.individualsAt(await levels.candidates(expression));
    const found = await levels.of(
      expression,
      individuals.map((individual) => model.elementOf(individual)),
    );
    return this.keep(
      individuals,
      (individual, at) => Math.min(found[at], model.levelOfMerge(individual)),
      (doubted) => this.proveMemberships(doubted.map((individual) => ({ individual, class: expression }))),
    );
  }

  /** With no property, the pairs that are the same individual. */
  async edges(
    property: ObjectProperty | undefined,
    sources?: readonly Ref[],
    targets?: ReadonlySet<Ref>,
  ): Promise<Pair[]> {
    const { model, levels, reader } = this;
    const from =
      sources ?? this.individualsAt(await levels.list(property ? { kind: "edge", property } : { kind: "all" }));
    const elements = from.map((source) => model.elementOf(source));
    const found = property
      ? await levels.neighbours(property, elements, true)
      : elements.map((element) => ({ ends: new Map([[element, Level.Proved]]), hasGap: false }));
    const hasGap = property && found.some((each) => each.hasGap);
    const possible = hasGap ? await levels.list({ kind: "edge", property: invert(property) }) : [];
    const pairs: Pair[] = [];
    const pairLevels: number[] = [];
    found.forEach((neighbours, at) => {
      const source = from[at];
      const ends = neighbours.hasGap ? new Map(neighbours.ends) : neighbours.ends;
      if (neighbours.hasGap) for (const end of possible) raise(ends as Map<Ref, number>, end, Level.Unknown);
      for (const [end, level] of ends) {
        const names = model.individualsAt(reader, end);
        for (let place = 0; place < names.length; place += 2) {
          if (targets && !targets.has(names[place])) continue;
          const isItself = !property && names[place] === source;
          pairs.push([source, names[place]]);
          pairLevels.push(isItself ? level : Math.min(level, names[place + 1], model.levelOfMerge(source)));
        }
      }
    });
    return this.keep(
      pairs,
      (_, at) => pairLevels[at],
      (doubted) => this.proveEdges(property, doubted),
    );
  }

  /** Only literals that some axiom names are candidates. */
  async values(property: Iri, subjects?: readonly Ref[]): Promise<Pair[]> {
    const { model, terms } = this;
    const from = subjects ?? this.individualsAt(await this.levels.list({ kind: "value", property }));
    const found = await this.literalsOf(
      property,
      from.map((subject) => model.elementOf(subject)),
    );
    const { pairs, levelAt } = this.pairUp(from, found);
    return this.keep(pairs, levelAt, async (doubted) => {
      await terms.reveal(doubted.map(([, literal]) => literal));
      const has = (literal: Ref): ClassExpression => ({
        kind: "dataValue",
        property,
        literal: terms.valueOf(literal) as Literal,
      });
      return this.proveMemberships(doubted.map(([individual, literal]) => ({ individual, class: has(literal) })));
    });
  }

  literalsOf(property: Iri, elements: readonly Ref[]): Promise<Found[]> {
    const { reader } = this;
    return reader.scatter(elements, async (node, refs) =>
      (await reader.ask(node, "literals", { refs, property })).map((pairs) => reader.foundAt(node, pairs)),
    );
  }

  /** Each individual with each of its named classes, owl:Thing included. */
  async types(subjects?: readonly Ref[]): Promise<(readonly [Ref, Iri])[]> {
    const { model, reader } = this;
    const from = subjects ?? this.individualsAt(await this.levels.list({ kind: "all" }));
    const classes = [OWL_THING];
    const found = await reader.scatter(
      from.map((subject) => model.elementOf(subject)),
      async (node, refs) => {
        const reply = await reader.ask(node, "types", { refs });
        const first = classes.length;
        for (const iri of reply.classes) classes.push(iri);
        return reply.types.map((pairs) => pairs.map((number, at) => (at % 2 === 0 ? first + number : number)));
      },
    );
    const { pairs, levelAt } = this.pairUp(from, found);
    const kept = await this.keep(pairs, levelAt, async (doubted) => {
      // Denying several classes of one individual at once seldom leaves a model, so each class has its turn.
      const byClass = new Map<Iri, Pair[]>();
      for (const pair of doubted) if (!byClass.get(classes[pair[1]])?.push(pair)) byClass.set(classes[pair[1]], [pair]);
      const proved = new Set<Pair>();
      for (const [iri, own] of byClass) {
        const expression = named(iri);
        const holds = await this.proveMemberships(own.map(([individual]) => ({ individual, class: expression })));
        for (const [at, pair] of own.entries()) if (holds[at]) proved.add(pair);
      }
      return doubted.map((pair) => proved.has(pair));
    });
    return [...from.map((subject): Pair => [subject, 0]), ...kept].map(([subject, place]) => [subject, classes[place]]);
  }

  /** Whether every model gives each class a member, named or not. */
  async areInhabited(expressions: readonly ClassExpression[]): Promise<boolean[]> {
    const inhabited = await Promise.all(expressions.map(async (each) => (await this.members(each)).length > 0));
    const empty = new Set<number>();
    // Only an axiom can say that a class is empty everywhere, so this takes a session of its own.
    await settleClaims([...expressions.keys()], {
      isOpen: (at) => !inhabited[at] && !empty.has(at),
      confirm: (at) => {
        inhabited[at] = true;
      },
      refuteTogether: async (places) => {
        const axioms = places.map((at): Statement => ({ kind: "subClassOf", sub: expressions[at], super: NOTHING }));
        const owners = this.ownersIn(places.map((at) => expressions[at]));
        const hasModel = await this.suppose({ axioms, owners, probes: [] }, (own) => own.isConsistent());
        if (hasModel) for (const at of places) empty.add(at);
        return hasModel;
      },
    });
    return inhabited;
  }

  /** Names for individuals, which the next tests may then use. */
  async namesForTests(individuals: readonly Ref[]): Promise<Iri[]> {
    const names = await this.terms.namesOf(individuals);
    for (const [at, name] of names.entries()) this.owners[name] = this.reader.nodeOf(individuals[at]);
    return names;
  }

  proveMemberships(claims: readonly Membership[]): Promise<boolean[]> {
    const { reader } = this;
    const keys = new Map<ClassExpression, string>();
    const keyOf = ({ individual, class: expression }: Membership): string => {
      if (!keys.has(expression)) {
        const text = JSON.stringify([expression, this.ownersIn([expression])]);
        keys.set(expression, createHash("sha256").update(text).digest("base64"));
      }
      return `${individual} ${keys.get(expression)}`;
    };
    return this.prove(claims, keyOf, async (open) => {
      const places = new Map([...new Set(open.map((claim) => claim.class))].map((expression, at) => [expression, at]));
      const expressions = [...places.keys()];
      const concepts = await reader.prepare(expressions.map(not), this.ownersIn(expressions));
      return open.map(({ individual, class: expression }) => [
        this.assuming(individual, concepts[reader.nodeOf(individual)][places.get(expression) as number]),
      ]);
    });
  }

  /** The items that are proved by their level, or else by a test. */
  async keep<Item>(
    items: readonly Item[],
    levelOf: (item: Item, at: number) => number,
    test: (doubted: Item[]) => Promise<boolean[]>,
  ): Promise<Item[]> {
    const levels = items.map(levelOf);
    const isDoubted = (at: number): boolean => levels[at] === Level.Unknown || levels[at] === Level.True;
    const doubted = items.filter((_, at) => isDoubted(at));
    const holds = doubted.length === 0 ? [] : await test(doubted);
    let next = 0;
    return items.filter((_, at) => (isDoubted(at) ? holds[next++] : levels[at] === Level.Proved));
  }

  /** `a P b` follows if `a` cannot be a `P only X` while `b` is no X. That test names neither. */
  private proveEdges(property: ObjectProperty | undefined, pairs: readonly Pair[]): Promise<boolean[]> {
    const { model, reader } = this;
    const keyOf = (pair: Pair): string => `${pair.join(" ")} ${property?.inverse} ${property?.iri}`;
    return this.prove(pairs, keyOf, async (open) => {
      const starts = await model.conceptsOf(reader, property ? along(property) : END);
      const outside = await model.conceptsOf(reader, not(END));
      return open.map(([source, target]) => [
        this.assuming(source, starts[reader.nodeOf(source)]),
        this.assuming(target, outside[reader.nodeOf(target)]),
      ]);
    });
  }

  private async prove<Claim>(
    claims: readonly Claim[],
    keyOf: (claim: Claim) => string,
    denialsOf: (open: Claim[]) => Promise<Denial[]>,
  ): Promise<boolean[]> {
    const { model, reader } = this;
    const keys = claims.map(keyOf);
    const verdicts = keys.map((key) => model.verdictOn(key));
    const open = [...claims.keys()].filter((at) => verdicts[at] === undefined);
    if (open.length === 0) return verdicts as boolean[];
    const holds = await proveClaims(reader.prover, await denialsOf(open.map((at) => claims[at])));
    for (const [place, at] of open.entries()) {
      verdicts[at] = holds[place];
      if (!reader.prover.session.disabled.includes("answerCache")) model.remember(keys[at], holds[place]);
    }
    return verdicts as boolean[];
  }

  private assuming(individual: Ref, concept: number): Denial[number] {
    return [this.reader.nodeOf(individual), this.reader.nominalOf(individual), concept];
  }

  private pairUp(
    subjects: readonly Ref[],
    found: readonly Found[],
  ): { pairs: Pair[]; levelAt(pair: Pair, at: number): number } {
    const pairs: Pair[] = [];
    const levels: number[] = [];
    found.forEach((own, at) => {
      for (let place = 0; place < own.length; place += 2) {
        pairs.push([subjects[at], own[place]]);
        levels.push(Math.min(own[place + 1], this.model.levelOfMerge(subjects[at])));
      }
    });
    return { pairs, levelAt: (_, at) => levels[at] };
  }

  private ownersIn(expressions: readonly ClassExpression[]): Owners {
    const owners: Owners = {};
    for (const expression of expressions) {
      forEachNameIn(expression, (kind, iri) => {
        if (kind === "individual" && Object.hasOwn(this.owners, iri)) owners[iri] = this.owners[iri];
      });
    }
    return owners;
  }
}
