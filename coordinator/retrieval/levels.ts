// Reads class expressions off the model. That proves most memberships and refutes nearly all others, with no test.
import { and, nominal, not } from "../../core/logic/build.ts";
import { type ClassExpression, type DataRange, THING } from "../../core/logic/expressions.ts";
import { type Iri, invert, type ObjectProperty, OWL_THING } from "../../core/logic/terms.ts";
import { Kind, Level, type Source } from "../../core/protocol/retrieval.ts";
import { along, type Model } from "./model.ts";
import type { Reader, Ref } from "./reader.ts";
import type { Terms } from "./terms.ts";
import { type Neighbours, neighboursOf } from "./walks.ts";

/** As a `Source`, but with a property in place of each node's concept for it. */
export type Index = Exclude<Source, { kind: "edge" }> | { readonly kind: "edge"; readonly property: ObjectProperty };

const FEW = 256;
const NEEDS_NEIGHBOURS = ["some", "only", "value", "self", "min", "max", "exactly"];

export class Levels {
  private readonly reader: Reader;
  private readonly model: Model;
  private readonly terms: Terms;

  constructor(reader: Reader, model: Model, terms: Terms) {
    this.reader = reader;
    this.model = model;
    this.terms = terms;
  }

  /** The level at which each element is in the class. */
  async of(expression: ClassExpression, elements: readonly Ref[]): Promise<number[]> {
    const { reader, model } = this;
    if (expression.kind === "class" && expression.iri === OWL_THING) return elements.map(() => Level.Proved);
    const shown = model.hasBlocked ? elements.filter((element) => reader.kindOf(element) !== Kind.Hidden) : elements;
    const levels = shown.length === 0 ? [] : await this.ofShown(expression, shown);
    let next = 0;
    return elements.map((element) => (shown[next] === element ? levels[next++] : Level.Unknown));
  }

  neighbours(property: ObjectProperty, elements: readonly Ref[], toNominals = false): Promise<Neighbours[]> {
    return neighboursOf(this.reader, this.model, property, elements, toNominals);
  }

  /** Elements that include all the individuals in the class. */
  async candidates(expression: ClassExpression): Promise<Ref[]> {
    if (expression.kind === "or")
      return [...new Set((await Promise.all(expression.operands.map((each) => this.candidates(each)))).flat())];
    return (await this.anchored(expression)) ?? this.list(await this.smallest(indexesOf(expression)));
  }

  async smallest(indexes: readonly Index[]): Promise<Index> {
    if (indexes.length < 2) return indexes[0] ?? { kind: "all" };
    const sizes = await Promise.all(indexes.map((index) => this.sizeOf(index)));
    return indexes[sizes.indexOf(Math.min(...sizes))];
  }

  /** The session keeps the sizes of the indexes that the schema bounds in number. */
  sizeOf(index: Index): Promise<number> {
    const { reader } = this;
    const count = async (): Promise<number> => {
      const sources = await this.sourcesOf(index);
      const counts = await Promise.all(sources.map((source, node) => reader.ask(node, "count", { source })));
      return counts.reduce((sum, each) => sum + each, 0);
    };
    return "literal" in index && index.literal ? count() : reader.prover.share(`size ${JSON.stringify(index)}`, count);
  }

  /** With `most`, that many of each node's. */
  async list(index: Index, from = 0, most?: number): Promise<Ref[]> {
    const { reader } = this;
    const sources = await this.sourcesOf(index);
    const lists = await Promise.all(sources.map((source, node) => reader.ask(node, "list", { source, from, most })));
    return lists.flatMap((locals, node) => locals.map((local) => reader.refAt(node, local)));
  }

  private async sourcesOf(index: Index): Promise<Source[]> {
    if (index.kind !== "edge") return this.reader.nodes.map(() => index);
    return (await this.model.conceptsOf(this.reader, along(index.property))).map((walk) => ({ kind: "edge", walk }));
  }

  /** All the elements that can be in a class which reaches out to names, found by walking back from those. */
  private async anchored(expression: ClassExpression): Promise<Ref[] | undefined> {
    switch (expression.kind) {
      case "oneOf":
        return (await this.terms.individualsAmong(expression.individuals)).map((ref) => this.model.elementOf(ref));
      case "and":
        for (const operand of expression.operands) {
          const elements = await this.anchored(operand);
          if (elements) return elements;
        }
        return undefined;
      case "value":
      case "some": {
        const ends = await this.anchored("filler" in expression ? expression.filler : nominal(expression.individual));
        const found = ends && (await this.neighbours(invert(expression.property), ends));
        if (!found || found.some(({ hasGap }) => hasGap)) return undefined;
        return [...new Set(found.flatMap((each) => [...each.ends.keys()]))];
      }
      default:
        return undefined;
    }
  }

  private async ofShown(expression: ClassExpression, elements: readonly Ref[]): Promise<number[]> {
    const { reader } = this;
    switch (expression.kind) {
      case "class":
        return reader.scatter(elements, (node, refs) => reader.ask(node, "levels", { refs, iri: expression.iri }));
      case "and":
        return this.ofAll(expression.operands, elements);
      case "or":
        return this.of(not({ kind: "and", operands: expression.operands.map(not) }), elements);
      case "not":
        return (await this.of(expression.operand, elements)).map((level) => -level);
      case "oneOf":
        return this.ofNames(expression.individuals, elements);
      case "some":
        return this.atLeast(1, expression.property, expression.filler, elements);
      case "value":
        return this.atLeast(1, expression.property, nominal(expression.individual), elements);
      case "min":
        return this.atLeast(expression.count, expression.property, expression.filler, elements);
      case "only":
        return this.of(not({ ...expression, kind: "some", filler: not(expression.filler) }), elements);
      case "max":
        return this.of(not({ ...expression, kind: "min", count: expression.count + 1 }), elements);
      case "exactly":
        return this.of(and({ ...expression, kind: "min" }, { ...expression, kind: "max" }), elements);
      case "self":
        return (await this.neighbours(expression.property, elements)).map(
          ({ ends, hasGap }, at) => ends.get(elements[at]) ?? (hasGap ? Level.Unknown : Level.False),
        );
      case "dataSome":
        return this.valuesAtLeast(1, expression.property, expression.range, elements);
      case "dataValue":
        return this.valuesAtLeast(
          1,
          expression.property,
          { kind: "dataOneOf", literals: [expression.literal] },
          elements,
        );
      case "dataMin":
        return this.valuesAtLeast(expression.count, expression.property, expression.range, elements);
      case "dataOnly": {
        const range: DataRange = { kind: "dataNot", operand: expression.range };
        return this.of(not({ ...expression, kind: "dataSome", range }), elements);
      }
      case "dataMax":
        return this.of(not({ ...expression, kind: "dataMin", count: expression.count + 1 }), elements);
      case "dataExactly":
        return this.of(and({ ...expression, kind: "dataMin" }, { ...expression, kind: "dataMax" }), elements);
      case "constraintSome":
      case "constraintOnly":
        return elements.map(() => Level.Unknown);
    }
  }

  /**
   * The cheap operands come first, and each is asked only about the elements that the others have left. Once those are
   * few, round trips cost more than work does, and the rest are asked together.
   */
  private async ofAll(operands: readonly ClassExpression[], elements: readonly Ref[]): Promise<number[]> {
    const cost = ({ kind }: ClassExpression): number => Number(NEEDS_NEIGHBOURS.includes(kind));
    const levels: number[] = elements.map(() => Level.Proved);
    let open = [...elements.keys()];
    const left = operands.toSorted((one, other) => cost(one) - cost(other));
    while (left.length > 0) {
      const asked = open.map((at) => elements[at]);
      const together = left.splice(0, asked.length <= FEW ? left.length : 1);
      for (const found of await Promise.all(together.map((operand) => this.of(operand, asked))))
        for (const [place, at] of open.entries()) levels[at] = Math.min(levels[at], found[place]);
      open = open.filter((at) => levels[at] >= Level.Unknown);
    }
    return levels;
  }

  private async ofNames(names: readonly Iri[], elements: readonly Ref[]): Promise<number[]> {
    const { model, terms } = this;
    const levels = new Map<Ref, number>();
    for (const individual of await terms.individualsAmong(names)) {
      const element = model.elementOf(individual);
      levels.set(element, Math.max(levels.get(element) ?? 0, model.levelOfMerge(individual)));
    }
    // A name that no node has could be any element's.
    const otherwise = names.every((name) => terms.individualOf(name) !== undefined) ? Level.False : Level.Unknown;
    return elements.map((element) => levels.get(element) ?? otherwise);
  }

  private async atLeast(
    count: number,
    property: ObjectProperty,
    filler: ClassExpression,
    elements: readonly Ref[],
  ): Promise<number[]> {
    if (count === 0) return this.of(THING, elements);
    const found = await this.neighbours(property, elements);
    const places = new Map<Ref, number>();
    for (const { ends } of found) for (const end of ends.keys()) if (!places.has(end)) places.set(end, places.size);
    const inFiller = await this.of(filler, [...places.keys()]);
    return found.map(({ ends, hasGap }) => {
      const levels: number[] = [];
      let isOpen = hasGap;
      for (const [end, level] of ends) {
        levels.push(Math.min(level, inFiller[places.get(end) as number]));
        isOpen ||= count > 1 && this.reader.kindOf(end) === Kind.Hidden;
      }
      return Math.max(levelOfCount(count, levels), isOpen ? Level.Unknown : Level.False);
    });
  }

  private async valuesAtLeast(
    count: number,
    property: Iri,
    range: DataRange,
    elements: readonly Ref[],
  ): Promise<number[]> {
    const { reader } = this;
    if (count === 0) return this.of(THING, elements);
    const found = await reader.scatter(elements, (node, refs) => reader.ask(node, "values", { refs, property, range }));
    return found.map((levels) => levelOfCount(count, levels));
  }
}

/** Two neighbours in the graph may be one in another model, so only a test proves more than one. */
function levelOfCount(count: number, levels: readonly number[]): number {
  if (count === 1) return levels.reduce((best, level) => Math.max(best, level), Level.False);
  return levels.filter((level) => level >= Level.Unknown).length < count ? Level.False : Level.Unknown;
}

/** Each of these has all the individuals in the class. */
export function indexesOf(expression: ClassExpression): Index[] {
  if ("count" in expression && (expression.count === 0 || /max/i.test(expression.kind))) return [];
  switch (expression.kind) {
    case "class":
      return [{ kind: "class", iri: expression.iri }];
    case "and":
      return expression.operands.flatMap(indexesOf);
    case "some":
    case "value":
    case "self":
    case "min":
    case "exactly":
      return [{ kind: "edge", property: expression.property }];
    case "dataValue":
      return [{ kind: "value", property: expression.property, literal: expression.literal }];
    case "dataSome":
    case "dataMin":
    case "dataExactly":
      return [{ kind: "value", property: expression.property }];
    default:
      return [];
  }
}
