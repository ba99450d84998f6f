// Reads a complete graph as a model. In a session without saturation, cached labels and lazy definitions, every element
// that is not blocked has its successors, and is in just the classes that its label lists. In any other it may have more.
import type { DataRange } from "../../core/logic/expressions.ts";
import { type ConceptId, isNegative } from "../../core/logic/ids.ts";
import {
  type Individual,
  type Iri,
  isAnonymous,
  type ObjectProperty,
  TOP_OBJECT_PROPERTY,
} from "../../core/logic/terms.ts";
import type {
  Address,
  DataValue,
  Described,
  Feature,
  Label,
  Neighbour,
  Opened,
  Opening,
} from "../../core/protocol/inspection.ts";
import type { GlobalId } from "../../core/protocol/messages.ts";
import type { Compiler } from "../compile/compiler.ts";
import type { RoleId } from "../compile/roles.ts";
import { follow } from "../tableau/elements.ts";
import { globalIdOf } from "../tableau/facts.ts";
import {
  BLOCKER,
  BY_CACHE,
  EDGES,
  type EdgeId,
  type ElementId,
  GLOBAL_ID,
  HOME,
  INDIRECTLY,
  LABEL,
  NONE,
  PARENT,
  PROXY_FOR,
} from "../tableau/layout.ts";
import type { Run } from "../tableau/run.ts";
import { isChild } from "../tableau/tree.ts";
import { findSpareSuccessors, isReplaceable } from "./spare-successors.ts";
import { ValueChooser } from "./value-chooser.ts";

/** How far an edge leads from the question: by one of its properties, onwards, backwards, or by the top property. */
const DISTANCE = { wanted: 1, onward: 3, backward: 5, universal: 20 } as const;

export class FinishedGraph {
  readonly run: Run;
  private readonly compiler: Compiler;
  private readonly opening: Opening;
  private readonly values: ValueChooser;
  /** For each element, this node's individuals that have merged into it. */
  private readonly merged = new Map<ElementId, Individual[]>();

  constructor(run: Run, compiler: Compiler, definitions: readonly DataRange[], opening: Opening) {
    this.run = run;
    this.compiler = compiler;
    this.opening = opening;
    this.values = new ValueChooser(run, compiler.datatypes, definitions);
  }

  survey(root: ElementId | undefined): Opened {
    const { run, merged } = this;
    const { individuals, limit, hidesIndividuals } = this.opening;
    const found = individuals.map((): Address | null => null);
    const elements: ElementId[] = [];
    for (let element = 1; element < run.graph.elementCount && !hidesIndividuals; element++) {
      if (!this.isHome(element)) continue;
      if (elements.length <= limit && this.isInModel(element)) elements.push(element);
      const name = this.nameOf(element);
      if (name === undefined) continue;
      const kept = follow(run, element).element;
      if (kept !== element && !merged.get(kept)?.push(name)) merged.set(kept, [name]);
      if (individuals.includes(name)) found[individuals.indexOf(name)] = this.addressOf(kept);
    }
    return {
      root: root === undefined ? undefined : this.addressOf(follow(run, root).element),
      individuals: found,
      elements: elements.slice(0, limit).map((element) => this.addressOf(element)),
      isCut: hidesIndividuals || elements.length > limit,
    };
  }

  elementWithId(id: GlobalId): ElementId | undefined {
    return this.run.topology.madeHere(id) || this.run.byGlobalId.get(id);
  }

  /** Nothing if this node has never heard of it. */
  describe(id: GlobalId): Described | undefined {
    const { run, opening } = this;
    const { graph } = run;
    const element = this.elementWithId(id);
    if (element === undefined) return undefined;
    if (opening.hidesIndividuals && run.isNominal(element)) return "withheld";
    if (this.isHome(element) && !this.isInModel(element)) return "absent";
    const edges = this.edgesOf(element);
    const spare = this.isHome(element) ? findSpareSuccessors(run, element, edges) : new Set<ElementId>();
    const needed = edges.filter((edge) => !spare.has(graph.targetOf(edge)));
    const toValues = this.isHome(element) ? needed.filter((edge) => run.isValue(graph.targetOf(edge))) : [];
    const neighbours = needed.flatMap((edge) => (run.isValue(graph.targetOf(edge)) ? [] : this.neighboursBy(edge)));
    const values = toValues.slice(0, opening.limit).flatMap((edge) => this.valuesBy(edge));
    const farChildren = [...new Set(needed.map((edge) => graph.targetOf(edge)))].filter(
      (other) => run.isStub(other) && isChild(run, other, element),
    );
    const replaceable = farChildren
      .slice(0, opening.limit)
      .filter((child) => isReplaceable(run, element, child, needed));
    const own = this.isHome(element) ? this.nameOf(element) : undefined;
    return {
      individuals: [...(own === undefined ? [] : [own]), ...(this.merged.get(element) ?? [])].slice(0, opening.limit),
      neighbours: neighbours.sort((one, other) => one.distance - other.distance).slice(0, opening.limit),
      replaceable: replaceable.map((child) => globalIdOf(run, child)),
      isCut:
        (this.isHome(element) && graph.get(element, BLOCKER) === BY_CACHE) ||
        Math.max(neighbours.length, toValues.length, 1 + (this.merged.get(element)?.length ?? 0)) > opening.limit,
      label: this.isHome(element) ? this.labelOf(element, id, values) : undefined,
    };
  }

  /** Those that may end in the model, oldest first. Only its home knows whether another node's element is blocked. */
  private edgesOf(element: ElementId): EdgeId[] {
    const { graph } = this.run;
    const edges: EdgeId[] = [];
    for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
      const target = graph.targetOf(edge);
      if (this.isHome(target) ? this.isInModel(target) : graph.isAlive(target)) edges.push(edge);
    }
    return edges.reverse();
  }

  private isHome(element: ElementId): boolean {
    return this.run.isOwn(element) && !this.run.isMirror(element);
  }

  private isInModel(element: ElementId): boolean {
    return this.run.graph.isAlive(element) && this.run.graph.get(element, BLOCKER) !== INDIRECTLY;
  }

  private addressOf(element: ElementId): Address {
    return { home: this.run.graph.get(element, HOME), id: globalIdOf(this.run, element) };
  }

  private nameOf(element: ElementId): Individual | undefined {
    const { graph, individuals } = this.run;
    const id = graph.get(element, GLOBAL_ID);
    return id < 0 ? individuals.nameOf(individuals.nominalWithId(id)) : undefined;
  }

  /** A property that the compiler made up stands for those above it. */
  private propertiesOf(role: RoleId): ObjectProperty[] {
    const { table } = this.run.roles;
    const nameOf = (each: RoleId): ObjectProperty => this.compiler.properties.nameOf(table[each].property);
    const above = isAnonymous(nameOf(role).iri)
      ? table[role].supers.map(nameOf).filter(({ iri }) => !isAnonymous(iri))
      : [];
    return above.length > 0 ? above : [nameOf(role)];
  }

  private neighboursBy(edge: EdgeId): Neighbour[] {
    const { graph, roles } = this.run;
    const [role, target] = [graph.roleOf(edge), graph.targetOf(edge)];
    const isWanted = roles.table[role].supers.some((each) => this.opening.properties.includes(roles.iriOf(each)));
    const isChild = graph.get(target, PARENT) === graph.sourceOf(edge);
    return this.propertiesOf(role).map((property) => {
      const usual = isChild || !property.inverse ? DISTANCE.onward : DISTANCE.backward;
      const isHub = property.iri === TOP_OBJECT_PROPERTY && !isChild;
      return {
        ...this.addressOf(target),
        property,
        count: graph.get(target, PROXY_FOR) || 1,
        distance: isHub ? DISTANCE.universal : isWanted ? DISTANCE.wanted : usual,
      };
    });
  }

  private valuesBy(edge: EdgeId): DataValue[] {
    const { graph } = this.run;
    const value = this.values.choose(graph.targetOf(edge));
    return this.propertiesOf(graph.roleOf(edge)).map(({ iri }) => ({ property: iri, ...value }));
  }

  private labelOf(element: ElementId, id: GlobalId, values: readonly DataValue[]): Label {
    const { graph, program } = this.run;
    const names = new Map<ConceptId, Iri>();
    const features: Feature[] = [];
    const concepts: ConceptId[] = [];
    for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
      const concept = graph.conceptOf(fact);
      const formula = program.formulas.of(concept);
      concepts.push(concept);
      if (isNegative(concept) || formula.kind !== "atom" || formula.name === undefined) continue;
      const iri = formula.name.replace(/^_: feature /, "");
      const system = iri !== formula.name && program.features.get(iri);
      if (system) features.push({ id, iri, system: system.name });
      else if (!isAnonymous(formula.name)) names.set(concept, iri);
    }
    const inherited = this.findInherited([...names.keys()].reverse());
    const listed = (isInherited: boolean): Iri[] =>
      [...names].flatMap(([concept, iri]) => (inherited.has(concept) === isInherited ? [iri] : [])).reverse();
    const blocker = graph.get(element, BLOCKER);
    return {
      classes: listed(false),
      inherited: listed(true).sort(),
      concepts,
      values,
      features: features.reverse(),
      blocker: blocker > 0 ? globalIdOf(this.run, blocker) : 0,
      count: graph.get(element, PROXY_FOR) || 1,
    };
  }

  /** What the rule of another of the classes implies. Of several that imply each other, the first is left. */
  private findInherited(atoms: readonly ConceptId[]): Set<ConceptId> {
    const inherited = new Set<ConceptId>();
    for (const atom of atoms) {
      if (inherited.has(atom)) continue;
      const above = new Set([atom]);
      for (const concept of above) for (const next of this.run.program.rule(concept).implied) above.add(next);
      for (const concept of above) if (concept !== atom) inherited.add(concept);
    }
    return inherited;
  }
}
