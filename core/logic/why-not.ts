import { badInput } from "../errors.ts";
import type { Iri } from "./terms.ts";

export interface ModelEdge {
  readonly property: Iri;
  /** The number of an element. */
  readonly target: number;
  /** It follows from the other edges, by axioms about properties. */
  readonly implied: boolean;
}

/** With no datatype, `text` is a data range in Manchester syntax, and the value is some member of it. */
export interface ModelValue {
  readonly property: Iri;
  readonly text: string;
  readonly datatype: Iri;
  readonly language: string;
  readonly implied: boolean;
}

/** How the value of an element's feature stands to that of another feature, of this element or a later one. */
export interface ModelRelation {
  readonly feature: Iri;
  /** An Allen or RCC8 base relation, by its short name. */
  readonly relation: string;
  readonly target: number;
  readonly targetFeature: Iri;
}

/** Elements are numbered from 1, in the order of their list. */
export interface ModelElement {
  readonly domain: string;
  /** The named individuals that it is. */
  readonly individuals: readonly Iri[];
  /** Its classes, but for those in `inherited`. */
  readonly classes: readonly Iri[];
  /** Its classes that are stated to lie above another of them. */
  readonly inherited: readonly Iri[];
  readonly edges: readonly ModelEdge[];
  readonly values: readonly ModelValue[];
  /** The features that have a value here. */
  readonly features: readonly Iri[];
  readonly relations: readonly ModelRelation[];
  /** The element whose successors it has copies of, or 0. */
  readonly repeats: number;
  /** How many like elements it stands for. */
  readonly count: number;
  /** It has edges or values that are not shown. */
  readonly hasMore: boolean;
  /** An owner does not disclose it, so nothing is shown of it but its domain. */
  readonly withheld: boolean;
}

/** A world in which all the axioms hold and a conclusion fails. */
export interface CounterExample {
  /** The axiom that fails, in Manchester syntax. */
  readonly conclusion: string;
  /** How it fails, in a sentence in which `#1` is the first element. */
  readonly failure: string;
  /** What is known and what is simply unstated, a sentence each. */
  readonly remarks: readonly string[];
  /** `whole`, `pattern` or `part`: see `EXTENTS`. */
  readonly extent: string;
  readonly elements: readonly ModelElement[];
  /** How the sentences spell each IRI that the elements have. */
  readonly names: Readonly<Record<Iri, string>>;
}

export const EXTENTS: Readonly<Record<string, string>> = {
  whole: "This is a whole finite model: every axiom holds in it, and it has nothing but what is shown.",
  pattern:
    "This is the pattern of a whole model: spell out its repeats, counts and ranges to get one, which may be infinite.",
  part: "This is only a part of a model, so what is not shown here may still hold there.",
};

export const USUAL_ELEMENTS = 12;
export const MOST_ELEMENTS = 100;

export function requireElementCount(most: number): number {
  if (Number.isInteger(most) && most >= 1 && most <= MOST_ELEMENTS) return most;
  throw badInput(`the number of elements to show must be a whole number from 1 to ${MOST_ELEMENTS}`);
}
