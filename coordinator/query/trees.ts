// A blank node says "there is one", named or not. Each tree of them is rolled up into class expressions.
import {
  describeTerm,
  isBlank,
  isLiteral,
  isVariable,
  unsupported,
  type Variable,
} from "../../core/formats/sparql/algebra.ts";
import { and, named, nominal, not, some } from "../../core/logic/build.ts";
import { type ClassExpression, THING } from "../../core/logic/expressions.ts";
import { UNKNOWN_VALUE } from "../../core/logic/ids.ts";
import { motionIri } from "../../core/logic/motion.ts";
import { type Iri, type Literal, type ObjectProperty, RDFS_LITERAL } from "../../core/logic/terms.ts";
import { type Atom, type Element, termsOf } from "./atoms.ts";

const DEEPEST_TREE = 200;

export interface Vertex {
  readonly term: Element;
  readonly classes: ClassExpression[];
  readonly values: ValueSlot[];
  /** With no property, the two are the same. */
  readonly links: { readonly property: ObjectProperty | undefined; readonly to: Vertex }[];
}

/** A variable for a literal of a blank node. */
interface ValueSlot {
  readonly property: Iri;
  readonly term: Variable;
}

/** One occurrence of a variable. */
export type Slot = Vertex | ValueSlot;

/** It has two or more occurrences of variables, or one for a literal. */
export type Tree = readonly Vertex[];

/** A basic pattern with no blank node left. */
export interface Conditions {
  readonly members: { readonly subject: Element; readonly class: ClassExpression }[];
  readonly trees: Tree[];
  /** Classes that must have a member in every model. */
  readonly inhabited: ClassExpression[];
  readonly motions: (Atom & { kind: "motion" })[];
}

/** Motion atoms are left to the oracle, unless they have a blank node or `withMotion` is set. Triples and paths are left out. */
export function rollUpAtoms(atoms: readonly Atom[], withMotion = false): Conditions {
  const conditions: Conditions = { members: [], trees: [], inhabited: [], motions: [] };
  const blanks = new Map<string, Vertex>();
  const vertices: Vertex[] = [];
  // Each occurrence of a name or variable is a leaf of its own, so only blank nodes can close a cycle.
  const vertexOf = (term: Element): Vertex => {
    const label = isBlank(term) ? (term as Variable).variable : "";
    const vertex = blanks.get(label) ?? { term, classes: [], values: [], links: [] };
    if (label) blanks.set(label, vertex);
    vertices.push(vertex);
    return vertex;
  };
  const link = (subject: Element, iri: Iri | undefined, object: Element, isSymmetric = false): void => {
    const [from, to] = [vertexOf(subject), vertexOf(object)];
    const property = iri === undefined ? undefined : { iri, inverse: false };
    if (from === to) from.classes.push(!property ? THING : isSymmetric ? not(THING) : { kind: "self", property });
    else {
      from.links.push({ property, to });
      to.links.push({ property: property && { ...property, inverse: !isSymmetric }, to: from });
    }
  };
  const distinct = [...new Map(atoms.map((atom) => [JSON.stringify(atom), atom])).values()];
  for (const atom of distinct) {
    if (atom.kind === "member") vertexOf(atom.subject).classes.push(atom.class);
    else if (atom.kind === "edge") link(atom.subject, atom.property, atom.object);
    else if (atom.kind === "same") link(atom.subject, undefined, atom.object);
    else if (atom.kind === "different") {
      const [name, other] = typeof atom.object === "string" ? [atom.object, atom.subject] : [atom.subject, atom.object];
      if (typeof name !== "string") {
        if (isBlank(name) || isBlank(other))
          throw unsupported("owl:differentFrom between a blank node and a variable", "name one of them");
        continue;
      }
      vertexOf(other).classes.push(not(nominal(name)));
    } else if (atom.kind === "motion") {
      const [first, second] = atom.terms;
      if (!withMotion && !atom.terms.some(isBlank)) conditions.motions.push(atom);
      else if (second === undefined) vertexOf(first).classes.push(named(motionIri(atom.atom)));
      else link(first, motionIri(atom.atom), second, true);
    } else if (atom.kind === "value" && (isLiteral(atom.object) || isBlank(atom.object))) {
      if (isVariable(atom.object)) requireSingleUse(atom.object, distinct);
      vertexOf(atom.subject).classes.push(hasLiteral(atom.property, isLiteral(atom.object) ? atom.object : undefined));
    } else if (atom.kind === "value" && isBlank(atom.subject))
      vertexOf(atom.subject).values.push({ property: atom.property, term: atom.object as Variable });
  }
  const visited = new Set<Vertex>();
  for (const vertex of vertices) if (!visited.has(vertex)) addTree(collect(vertex, undefined, visited, 0), conditions);
  return conditions;
}

function hasLiteral(property: Iri, literal: Literal | undefined): ClassExpression {
  if (literal && !literal.datatype.startsWith(UNKNOWN_VALUE)) return { kind: "dataValue", property, literal };
  return { kind: "dataSome", property, range: { kind: "datatype", iri: literal?.datatype ?? RDFS_LITERAL } };
}

function requireSingleUse(blank: Variable, atoms: readonly Atom[]): void {
  const uses = atoms.flatMap(termsOf).filter((term) => isVariable(term) && term.variable === blank.variable);
  if (uses.length > 1)
    throw unsupported(
      `sharing the unnamed data value ${describeTerm(blank)} between triples`,
      "select a variable for it",
    );
}

function collect(vertex: Vertex, parent: Vertex | undefined, visited: Set<Vertex>, depth: number): Vertex[] {
  if (visited.has(vertex))
    throw unsupported(`a cycle of unnamed individuals through ${describeTerm(vertex.term)}`, "they must form trees");
  if (depth > DEEPEST_TREE) throw unsupported(`a tree of blank nodes more than ${DEEPEST_TREE} deep`);
  visited.add(vertex);
  const back = vertex.links.findIndex(({ to }) => to === parent);
  return [
    vertex,
    ...vertex.links.flatMap(({ to }, at) => (at === back ? [] : collect(to, vertex, visited, depth + 1))),
  ];
}

function addTree(vertices: Tree, { members, trees, inhabited }: Conditions): void {
  const slots = slotsOf(vertices[0]);
  if (slots.length > 1 || slots.some((slot) => "property" in slot)) {
    trees.push(vertices);
    return;
  }
  const root = (slots[0] as Vertex | undefined) ?? vertices.find(({ term }) => typeof term === "string");
  if (root) members.push({ subject: root.term, class: describe(root) });
  else inhabited.push(describe(vertices[0]));
}

/** Those of a branch, from its root outwards. */
export function slotsOf(vertex: Vertex, parent?: Vertex): Slot[] {
  const own = isVariable(vertex.term) && !isBlank(vertex.term) ? [vertex] : [];
  return [...own, ...vertex.values, ...vertex.links.flatMap(({ to }) => (to === parent ? [] : slotsOf(to, vertex)))];
}

type Known = ReadonlyMap<Slot, Iri | Literal>;

/** The class of what can stand at a branch's root, given the values of some slots. The others can be anything. */
export function describe(vertex: Vertex, parent?: Vertex, known?: Known): ClassExpression {
  if (parent && !isBlank(vertex.term)) {
    const name = typeof vertex.term === "string" ? vertex.term : known?.get(vertex);
    return name === undefined ? THING : nominal(name as Iri);
  }
  return and(
    ...vertex.classes,
    ...vertex.values.map((slot) => hasLiteral(slot.property, known?.get(slot) as Literal | undefined)),
    ...vertex.links.filter(({ to }) => to !== parent).map((link) => describeLink(vertex, link, known)),
  );
}

export function describeLink(
  vertex: Vertex,
  { property, to }: Vertex["links"][number],
  known?: Known,
): ClassExpression {
  return property ? some(property, describe(to, vertex, known)) : describe(to, vertex, known);
}
