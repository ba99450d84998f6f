import { badInput } from "../errors.ts";
import type { Iri } from "./terms.ts";

/** One line of an explanation. */
export interface Premise {
  /** `axiom`, `manifest` for one of its entries, `motion` for what the oracle says, or `leg`. */
  readonly kind: string;
  /** An axiom is in Manchester syntax, with labels for the names that have one. */
  readonly text: string;
  /** Empty for the manifest's entries. */
  readonly component: string;
  readonly file: string;
  /** 0 if it is not known. */
  readonly line: number;
}

/** Only between a coordinator and the node whose update it tries: the kind of a premise whose text is its place there. */
export const OWN_PREMISE = "own";

/** One line of an argument. */
export interface Step {
  /** Its place among the premises, from 1. 0 is a conclusion that the reasoner has drawn from the premises above. */
  readonly premise: number;
  /** A long list of names is cut to those that matter. */
  readonly text: string;
  /** How far to indent it. */
  readonly depth: number;
  /** The component of the premise that it follows on from, if that is another one. */
  readonly from: string;
}

/** Premises from which a conclusion follows, and no longer does if any one is left out. */
export interface Explanation {
  readonly premises: readonly Premise[];
  /** For each component whose owner does not disclose axioms, how many more premises it holds. */
  readonly withheld: Readonly<Record<string, number>>;
  /** What the premises are read against: the manifest's links and owners, and the legs behind motion facts. */
  readonly background: readonly Premise[];
  /** Each premise once, in an order to read them in, with conclusions in between. */
  readonly argument: readonly Step[];
}

/** Something that follows, and why. */
export interface Finding {
  /** `inconsistent`, `unsatisfiable` or `entailed`. */
  readonly kind: string;
  /** In Manchester syntax. */
  readonly conclusion: string;
  /** The unsatisfiable class and the component that reports it. Both are empty for the other kinds. */
  readonly class: Iri;
  readonly component: string;
  /** Unsatisfiable classes that a part of its first explanation explains already. A root has none. */
  readonly followsFrom: readonly Iri[];
  readonly explanations: readonly Explanation[];
}

/** Hears of an explanation as soon as it is found, as a finding that has just that one. */
export type OnFound = (finding: Finding) => void;

/** The findings as an `OnFound` hears of them. */
export function oneByOne(findings: readonly Finding[]): Finding[] {
  return findings.flatMap((finding) => finding.explanations.map((each) => ({ ...finding, explanations: [each] })));
}

/** Whether two pieces belong to one finding. */
export function isSameFinding(one: Finding, other: Finding | undefined): boolean {
  return one.class === other?.class && one.component === other.component;
}

/** A question that loses a node starts again, and its listener must not hear the same twice. */
export function withoutRepeats(onFound: OnFound): OnFound {
  const heard = new Set<string>();
  return (finding) => {
    if (heard.size < heard.add(JSON.stringify(finding)).size) onFound(structuredClone(finding));
  };
}

const MOST_EXPLANATIONS = 1_000;

export function requireCount(most: number): number {
  if (Number.isInteger(most) && most >= 1 && most <= MOST_EXPLANATIONS) return most;
  throw badInput(`the number of explanations must be a whole number from 1 to ${MOST_EXPLANATIONS}`);
}
