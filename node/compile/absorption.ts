import { CONTRADICTION, type ConceptId, EVERYTHING, isNegative, negate } from "../../core/logic/ids.ts";
import { type Compiler, cited, imply } from "./compiler.ts";
import { guardOf, isTestable } from "./testability.ts";
import { addTrigger } from "./triggers.ts";

/**
 * Makes `condition ⊑ conclusion` hold. Read as a clause, each disjunct whose complement can be tested moves
 * into the trigger, so that the rest is a choice only where the trigger fires.
 */
export function absorbInclusion(compiler: Compiler, condition: ConceptId, conclusion: ConceptId): void {
  const { formulas } = compiler;
  const conjuncts = formulas.operandsOf(conclusion);
  if (conjuncts) for (const conjunct of conjuncts) absorbInclusion(compiler, condition, conjunct);
  else if (isPlainName(compiler, condition) && isAssertedAsIs(compiler, conclusion))
    imply(compiler, condition, cited(compiler, conclusion));
  else if (isHornDefinition(compiler, condition, conclusion))
    addTrigger(compiler, condition, cited(compiler, conclusion));
  else absorbClause(compiler, formulas.or([negate(condition), conclusion]));
}

/** As above, but the conclusion stays whole: it is what a trigger is wanted for. */
export function absorbCondition(compiler: Compiler, condition: ConceptId, conclusion: ConceptId): void {
  if (isTestable(compiler, condition)) addTrigger(compiler, condition, cited(compiler, conclusion));
  else absorbClause(compiler, negate(condition), conclusion);
}

function isPlainName(compiler: Compiler, concept: ConceptId): boolean {
  const { formulas } = compiler;
  return (
    (formulas.isAtom(concept) || formulas.of(concept).kind === "nominal") &&
    compiler.program.optimisations.absorption &&
    isTestable(compiler, concept)
  );
}

/** The commonest axioms by far need no analysis. */
function isAssertedAsIs(compiler: Compiler, concept: ConceptId): boolean {
  return !isNegative(concept) || compiler.formulas.of(concept).kind === "count";
}

/** Nor does a testable intersection below a name, which is half of nearly every definition. */
function isHornDefinition(compiler: Compiler, condition: ConceptId, conclusion: ConceptId): boolean {
  const { formulas, program } = compiler;
  if (!program.optimisations.absorption || isNegative(conclusion) || !formulas.isAtom(conclusion)) return false;
  return formulas.operandsOf(condition)?.includes(conclusion) === false && isTestable(compiler, condition);
}

function absorbClause(compiler: Compiler, clause: ConceptId, fixed: ConceptId = CONTRADICTION): void {
  const { formulas } = compiler;
  if (clause === EVERYTHING) return;
  if (!compiler.program.optimisations.absorption) {
    imply(compiler, EVERYTHING, cited(compiler, formulas.or([clause, fixed])));
    return;
  }
  const disjuncts = formulas.disjunctsOf(clause);
  const conditions = disjuncts.map(negate).filter((condition) => isTestable(compiler, condition));
  const rest = disjuncts.filter((disjunct) => !isTestable(compiler, negate(disjunct)));
  if (conditions.length === 0 && (splitClause(compiler, rest, fixed) || wakeLazyClass(compiler, rest, fixed))) return;
  if (rest.length === 0 && fixed === CONTRADICTION && absorbExclusion(compiler, conditions)) return;

  const conclusion = formulas.or([...rest, fixed]);
  const isChoice = formulas.disjunctsOf(conclusion).length > 1;
  // A lone ∀ needs no guard: it waits on its role.
  const isGlobalLimit = conditions.length === 0 && formulas.of(conclusion).kind === "count";
  const guards = isChoice || isGlobalLimit ? rest.map((disjunct) => guardOf(compiler, negate(disjunct))) : [];
  addTrigger(compiler, formulas.and([...conditions, ...guards]), cited(compiler, conclusion));
}

/** With no trigger in sight, `(A ⊓ B) ⊔ C` may have one in each of `A ⊔ C` and `B ⊔ C`. */
function splitClause(compiler: Compiler, disjuncts: readonly ConceptId[], fixed: ConceptId): boolean {
  const { formulas } = compiler;
  const conjunctions = disjuncts.filter((disjunct) => formulas.conjunctsOf(disjunct).length > 1);
  if (conjunctions.length !== 1) return false;
  const conjuncts = formulas.conjunctsOf(conjunctions[0]);
  const others = disjuncts.filter((disjunct) => disjunct !== conjunctions[0]);
  if (others.length > 0 && !conjuncts.some((conjunct) => isTestable(compiler, negate(conjunct)))) return false;
  for (const conjunct of conjuncts) absorbClause(compiler, formulas.or([conjunct, ...others]), fixed);
  return true;
}

/** If only a lazily unfolded class could be the trigger, it stops being lazy. */
function wakeLazyClass(compiler: Compiler, disjuncts: readonly ConceptId[], fixed: ConceptId): boolean {
  const atom = disjuncts.map(negate).find((condition) => compiler.lazy.has(condition));
  if (atom === undefined) return false;
  compiler.woken.push([compiler.lazy.get(atom) as ConceptId, atom]);
  compiler.lazy.delete(atom);
  absorbClause(compiler, compiler.formulas.or(disjuncts), fixed);
  return true;
}

/** `A ⊓ B ⊑ ⊥` is more useful as `A ⊑ ¬B`, which also rules out a disjunct B before it is tried. */
function absorbExclusion(compiler: Compiler, conditions: readonly ConceptId[]): boolean {
  if (conditions.length !== 2) return false;
  const isLeaf = (concept: ConceptId): boolean =>
    ["top", "atom", "nominal"].includes(compiler.formulas.of(concept).kind);
  let absorbed = false;
  for (const [trigger, excluded] of [conditions, conditions.toReversed()]) {
    const formula = compiler.formulas.of(excluded);
    if (!isLeaf(trigger) || !isLeaf(formula.kind === "some" ? formula.filler : excluded)) continue;
    imply(compiler, trigger, cited(compiler, negate(excluded)));
    absorbed = true;
  }
  return absorbed;
}
