// Any further explanation lacks some premise of a known one, so the search bars each in turn: a hitting set tree. Taken
// blindly, that doubles with each independent explanation. The shape of the axioms shows which branches can be left out.
import type { Statement } from "../../core/logic/axioms.ts";
import { ModuleExtractor, signatureOf } from "../../core/logic/locality.ts";
import { forEachName } from "../../core/logic/names.ts";
import type { Individual } from "../../core/logic/terms.ts";
import type { PremiseId } from "../../core/protocol/premises.ts";
import type { Claim } from "../questions/entailment.ts";
import { bridgesIslands, findIslands, individualsOf, tiesOf, usesTopProperty } from "./islands.ts";
import { type Module, mentionsOf } from "./module.ts";

/** The premises that a branch of the search does without. */
export type Barred = ReadonlySet<PremiseId>;

/** Branches that between them allow every explanation of the parent branch but, at most, the one that is given. */
export type Branching = (barred: Barred, known: readonly PremiseId[]) => Barred[];

const blindly: Branching = (barred, known) => known.map((premise) => new Set([...barred, premise]));

export function branchingFor(claim: Claim, module: Module | undefined, isConsistent: boolean): Branching {
  if (!module) return blindly;
  const [premises, statements, mentions] = [[...module.keys()], [...module.values()], mentionsOf(claim)];
  // A constraint is refused without the axioms that make its paths functional, so a branch says nothing of its parts.
  if ([...mentions, ...statements].some(hasConstraint)) return blindly;
  const extractor = new ModuleExtractor(statements);
  const [seed, mainland] = [mentions.flatMap(signatureOf), mentions.flatMap(individualsOf)];
  const isGlobal = claim.inhabited.length > 0 || mentions.some(usesTopProperty);
  const bridges = premises.filter((_, at) => bridgesIslands(statements[at]));
  const ties = new Map(premises.map((premise, at) => [premise, tiesOf(statements[at])]));

  const islandsOf = (barred: Barred): PremiseId[][] => {
    if (isGlobal || bridges.some((premise) => !barred.has(premise))) return [];
    const allowed = premises.filter((premise) => !barred.has(premise));
    return findIslands(allowed, (premise) => ties.get(premise) as Individual[], mainland);
  };
  /** Also bars whatever has become useless. */
  const narrow = (barred: Barred): Barred => {
    const kept = extractor.extract(seed, (at) => !barred.has(premises[at]));
    const outside = new Set(premises.filter((_, at) => !kept.has(at)));
    return isConsistent ? new Set([...outside, ...islandsOf(outside).flat()]) : outside;
  };

  return (barred, known) => {
    const islands = isConsistent ? [] : islandsOf(barred);
    if (islands.length > 1) {
      const halves = [islands.slice(0, islands.length >> 1), islands.slice(islands.length >> 1)];
      return halves.reverse().map((half) => narrow(new Set([...barred, ...half.flat()])));
    }
    // If barring one premise makes a second useless, the branch that bars only the second allows all that this one does.
    const branches = blindly(barred, known).map(narrow);
    const needed = new Set(known.keys());
    for (const at of known.keys())
      if ([...needed].some((other) => other !== at && branches[at].has(known[other]))) needed.delete(at);
    return [...needed].map((at) => branches[at]);
  };
}

function hasConstraint(statement: Statement): boolean {
  let isFound = false;
  forEachName(statement, (kind) => {
    isFound ||= kind === "feature";
  });
  return isFound;
}
