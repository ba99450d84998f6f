// How a coordinator reads a counter-example off a finished graph. A node that does not disclose answers `policy` alone.
import type { ComponentIndex } from "../federation/model.ts";
import type { Statement } from "../logic/axioms.ts";
import type { DataRange } from "../logic/expressions.ts";
import type { Individual, Iri, Literal, ObjectProperty } from "../logic/terms.ts";
import type { GlobalId } from "./messages.ts";

/** An element, and the node that is its home. */
export interface Address {
  readonly home: ComponentIndex;
  readonly id: GlobalId;
}

export interface Neighbour extends Address {
  readonly property: ObjectProperty;
  /** How many it stands for. Of a proxy across a link, only its parent's node knows that. */
  readonly count: number;
  /** The lower, the more it has to do with the question. */
  readonly distance: number;
}

/** A literal that the value can be, or else the range that it lies in. */
export type DataValue = { readonly property: Iri } & (
  | { readonly literal: Literal }
  | { readonly range: DataRange; readonly count: number }
);

export interface Feature {
  readonly id: GlobalId;
  readonly iri: Iri;
  readonly system: string;
}

/** What only the home of an element knows. */
export interface Label {
  readonly classes: readonly Iri[];
  readonly inherited: readonly Iri[];
  /** All of them, by numbers that only compare on one node. */
  readonly concepts: readonly number[];
  readonly values: readonly DataValue[];
  readonly features: readonly Feature[];
  /** The element on the same node that blocks it, or 0. */
  readonly blocker: GlobalId;
  readonly count: number;
}

/** What one member of its domain knows of an element. */
export interface Description {
  /** Those that have their home on this member, anonymous ones too. */
  readonly individuals: readonly Individual[];
  readonly neighbours: readonly Neighbour[];
  /** Its children on other nodes that it would not need if an individual had their edges and concepts. */
  readonly replaceable: readonly GlobalId[];
  /** It has more neighbours or values than were asked for. */
  readonly isCut: boolean;
  readonly label?: Label;
}

/** An element below a blocked one is `absent` from the model. */
export type Described = Description | "absent" | "withheld";

export interface Opening {
  readonly graph: number;
  readonly undoFrom: number;
  readonly hasRoot: boolean;
  /** The individuals to look for. */
  readonly individuals: readonly Individual[];
  /** The properties that matter to the question. */
  readonly properties: readonly Iri[];
  /** How many elements to list, and how many neighbours and values of each. */
  readonly limit: number;
  /** Another member of the domain keeps its assertions to itself, and they may bear on any individual. */
  readonly hidesIndividuals: boolean;
}

export interface Opened {
  readonly root?: Address;
  readonly individuals: readonly (Address | null)[];
  /** The model's elements that have their home here, up to the limit. */
  readonly elements: readonly Address[];
  readonly isCut: boolean;
}

export interface Inspections {
  policy(request: object): { discloses: boolean; hasSchema: boolean; hasData: boolean };
  /** Its axioms that define one of the classes, or have one alone on a side. */
  definitions(request: { classes: readonly Iri[] }): Statement[];
  /** Its axioms by which edges or values imply others. */
  inclusions(request: object): Statement[];
  open(request: Opening): Opened;
  describe(request: { ids: readonly GlobalId[] }): Described[];
  /** For a domain's lead: base relations that fit together, each with two places. None if they are too hard to find. */
  relate(request: { features: readonly Feature[] }): [number, string, number][] | null;
}

const INCLUSIONS = new Set<Statement["kind"]>([
  "subPropertyOf",
  "propertyChain",
  "equivalentProperties",
  "inverseProperties",
  "symmetric",
  "transitive",
  "subDataPropertyOf",
  "equivalentDataProperties",
]);

export function isInclusion({ kind }: Statement): boolean {
  return INCLUSIONS.has(kind);
}
