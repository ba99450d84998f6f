// Picks the elements of a counter-example: the whole model if it is small, and otherwise those nearest to the question.
import { domainOf, membersOf } from "../../../core/federation/domains.ts";
import type { ComponentIndex } from "../../../core/federation/model.ts";
import { WITNESS } from "../../../core/logic/ids.ts";
import type { Individual, Iri } from "../../../core/logic/terms.ts";
import type { Address, Description, Opened } from "../../../core/protocol/inspection.ts";
import type { GlobalId } from "../../../core/protocol/messages.ts";
import type { Prover } from "../../session/prover.ts";
import { type Access, inspect } from "./access.ts";

/** An element, as all the members of its domain know it. One that is withheld has no label. */
export interface Element extends Address, Description {}

export interface Excerpt {
  /** The one that the conclusion fails of comes first. */
  readonly elements: readonly Element[];
  /** Whether an element is in the graph but not in the model. */
  isAbsent(id: GlobalId): boolean;
  /** They make up a model by themselves. */
  readonly isAll: boolean;
}

export interface Target {
  readonly graph: number;
  readonly undoFrom: number;
  /** The node that began the graph with the element that the conclusion fails of, if it fails of one. */
  readonly rootNode: ComponentIndex | undefined;
  /** It has the individuals, and no shortcut has left a class or a successor out of it. */
  readonly isComplete: boolean;
  readonly individuals: readonly Individual[];
  readonly properties: readonly Iri[];
}

/** The reader looks at this many times the elements that it may show. */
const BREADTH = 4;
const LEAST_LIMIT = 200;
/** A blocker is as far as a neighbour that has little to do with the question. */
const TO_BLOCKER = 4;
const NOTHING_KNOWN: Description = { individuals: [], neighbours: [], replaceable: [], isCut: false };

export async function readGraph(prover: Prover, access: Access, target: Target, most: number): Promise<Excerpt> {
  const { graph, undoFrom, rootNode, individuals, properties } = target;
  const limit = Math.max(LEAST_LIMIT, BREADTH * most);
  const surveys = await Promise.all(
    access.open.map((node) => {
      const hidesIndividuals = access.hidingIndividuals.includes(node);
      const opening = { graph, undoFrom, individuals, properties, limit, hidesIndividuals };
      return inspect(prover, node, "open", { ...opening, hasRoot: node === rootNode });
    }),
  );
  const reader = new GraphReader(prover, access);
  const root = rootNode === undefined ? [] : [surveys.find((each) => each.root)?.root ?? { home: rootNode, id: 0 }];
  const starts = [...root, ...individuals.flatMap((_, at) => surveys.flatMap((each) => each.individuals[at] ?? []))];
  const listed = surveys.flatMap(({ elements }) => elements);
  const isListed = target.isComplete && isEverything(prover, surveys) && listed.length <= limit;
  const isAbsent = (id: GlobalId): boolean => reader.known.get(id) === "absent";
  if (isListed) {
    const elements = await reader.gatherAll(starts, listed);
    if (elements.length <= most && !elements.some(({ isCut }) => isCut)) return { elements, isAbsent, isAll: true };
  }
  return {
    elements: await reader.spread(starts.length > 0 ? starts : listed.slice(0, most), most),
    isAbsent,
    isAll: false,
  };
}

function isEverything({ session }: Prover, surveys: readonly Opened[]): boolean {
  return surveys.length === session.nodes.length && !surveys.some(({ isCut }) => isCut);
}

class GraphReader {
  readonly known = new Map<GlobalId, Element | "absent">();
  private readonly prover: Prover;
  private readonly access: Access;

  constructor(prover: Prover, access: Access) {
    this.prover = prover;
    this.access = access;
  }

  /**
   * All that the starts and the individuals lead to, and a witness for each domain that is still empty. Nodes leave out
   * the edges to successors that are not needed, so that may be less than the graph.
   */
  async gatherAll(starts: readonly Address[], listed: readonly Address[]): Promise<Element[]> {
    const { manifest } = this.prover.session;
    await this.read(listed);
    const having = (test: (name: Individual) => boolean): Address[] =>
      listed.filter(({ id }) => (this.known.get(id) as Element).individuals.some(test));
    const taken = new Map<GlobalId, Element>();
    await this.spread(starts, listed.length, taken);
    for (const address of having((name) => name !== WITNESS)) await this.spread([address], listed.length, taken);
    for (const witness of having((name) => name === WITNESS)) {
      const domain = domainOf(manifest, witness.home);
      const isEmpty = ![...taken.values()].some(({ home }) => domainOf(manifest, home) === domain);
      if (isEmpty) await this.spread([witness], listed.length, taken);
    }
    return [...taken.values()];
  }

  /** Takes the nearest element next, as Dijkstra's search does. To make up a `whole` model, it follows blockers too. */
  async spread(starts: readonly Address[], most: number, whole?: Map<GlobalId, Element>): Promise<Element[]> {
    const taken = whole ?? new Map<GlobalId, Element>();
    const frontier = starts.map((address) => ({ ...address, distance: 0 }));
    while (frontier.length > 0 && taken.size < most) {
      const nearest = frontier.reduce((best, each, at) => (each.distance < frontier[best].distance ? at : best), 0);
      const [next] = frontier.splice(nearest, 1);
      if (taken.has(next.id)) continue;
      await this.read([next]);
      const found = this.known.get(next.id) as Element | "absent";
      if (found === "absent") continue;
      const element = await this.withoutReplaced(found);
      taken.set(next.id, element);
      const { blocker = 0 } = element.label ?? {};
      const blockers = blocker && whole ? [{ home: next.home, id: blocker, distance: TO_BLOCKER }] : [];
      for (const { home, id, distance } of [...element.neighbours, ...blockers])
        if (!taken.has(id)) frontier.push({ home, id, distance: next.distance + distance });
    }
    return [...taken.values()];
  }

  /** A node cannot see that another's individual already is what it asked a new successor to be. */
  private async withoutReplaced(element: Element): Promise<Element> {
    const { neighbours, replaceable } = element;
    const individuals = neighbours.filter(({ home, id }) => id < 0 && home !== element.home);
    if (replaceable.length === 0 || individuals.length === 0) return element;
    await this.read([...individuals, ...neighbours.filter(({ id }) => replaceable.includes(id))]);
    const factsOf = (id: GlobalId): string[] => {
      const other = this.known.get(id);
      if (typeof other !== "object" || !other.label) return [`unknown ${id}`];
      const edges = neighbours.flatMap((each) => (each.id === id ? [JSON.stringify(each.property)] : []));
      return [...edges, ...other.label.concepts.map((concept) => `${other.home} ${concept}`)];
    };
    const offers = individuals.map(({ id }) => new Set(factsOf(id)));
    const replaced = replaceable.filter((child) =>
      offers.some((offer) => factsOf(child).every((fact) => offer.has(fact))),
    );
    return { ...element, neighbours: neighbours.filter(({ id }) => !replaced.includes(id)) };
  }

  private async read(addresses: readonly Address[]): Promise<void> {
    const { prover, known } = this;
    const { open } = this.access;
    const unknown = addresses.filter(({ id }) => !known.has(id));
    const replies = await Promise.all(
      open.map(async (node) => {
        const members = membersOf(prover.session.manifest, node);
        const ids = unknown.flatMap(({ home, id }) => (members.includes(home) && open.includes(home) ? [id] : []));
        const described = ids.length > 0 ? await inspect(prover, node, "describe", { ids }) : [];
        return new Map(ids.map((id, at) => [id, described[at]]));
      }),
    );
    for (const { home, id } of unknown) {
      const all = replies.flatMap((reply) => reply.get(id) ?? []);
      const parts = all.includes("withheld") ? [] : all.filter((each) => typeof each === "object");
      known.set(id, all.includes("absent") ? "absent" : { home, id, ...parts.reduce(join, NOTHING_KNOWN) });
    }
  }
}

function join(one: Description, other: Description): Description {
  return {
    individuals: [...one.individuals, ...other.individuals],
    neighbours: [...one.neighbours, ...other.neighbours],
    replaceable: [...one.replaceable, ...other.replaceable],
    isCut: one.isCut || other.isCut,
    label: one.label ?? other.label,
  };
}
