import { noAnswer } from "../../core/errors.ts";
import { allDomains } from "../../core/federation/domains.ts";
import { describeMissingPairs, missingPairsOfQuestion } from "../../core/federation/link-checks.ts";
import type { Manifest } from "../../core/federation/model.ts";
import type { Statement } from "../../core/logic/axioms.ts";
import { named, some } from "../../core/logic/build.ts";
import { type ClassExpression, THING } from "../../core/logic/expressions.ts";
import { CONTRADICTION } from "../../core/logic/ids.ts";
import { isMotionIri } from "../../core/logic/motion.ts";
import { forEachNameIn } from "../../core/logic/names.ts";
import { type Individual, type Iri, isAnonymous, TOP_OBJECT_PROPERTY } from "../../core/logic/terms.ts";
import { forEachAtOnce } from "../rounds/waiting.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import { NO_SUPPOSITIONS, type Suppositions } from "../session/session.ts";

/** Runs a task in a session of its own, whose components also have the supposed axioms. */
export type Suppose = <Result>(
  suppositions: Suppositions,
  task: (prover: Prover) => Promise<Result>,
) => Promise<Result>;

const MOST_PLACEMENTS = 4_096;

/** Whether any of the classes can have a member, in any component. */
export function isAnySatisfiable(
  prover: Prover,
  suppose: Suppose,
  expressions: readonly ClassExpression[],
  owners: Owners,
): Promise<boolean> {
  return withSpecialNames(prover, suppose, expressions, (own) => findMember(own, expressions, owners));
}

/** Runs a task in a session that can reason with the classes: the prover's own, unless they need more compiled. */
export function withSpecialNames<Result>(
  prover: Prover,
  suppose: Suppose,
  expressions: readonly ClassExpression[],
  task: (prover: Prover) => Promise<Result>,
): Promise<Result> {
  const axioms = axiomsForSpecialNames(expressions);
  return axioms.length === 0 ? task(prover) : suppose({ ...NO_SUPPOSITIONS, axioms }, task);
}

/** Nodes connect owl:topObjectProperty, and fetch a motion relation, only if some axiom uses it. */
export function axiomsForSpecialNames(expressions: readonly ClassExpression[]): Statement[] {
  const special = new Map<Iri, ClassExpression>();
  for (const expression of expressions) {
    forEachNameIn(expression, (kind, iri) => {
      if (iri === TOP_OBJECT_PROPERTY || isMotionIri(iri))
        special.set(iri, kind === "class" ? named(iri) : some({ iri, inverse: false }, THING));
    });
  }
  return [...special.values()].map((sub): Statement => ({ kind: "subClassOf", sub, super: THING }));
}

async function findMember(prover: Prover, expressions: readonly ClassExpression[], owners: Owners): Promise<boolean> {
  const { session, context } = prover;
  const isPlaced = (expression: ClassExpression): boolean =>
    strangersIn(session.manifest, expression, owners).length === 0;
  const batches = [
    { batch: expressions.filter(isPlaced), placement: owners },
    ...expressions
      .filter((expression) => !isPlaced(expression))
      .flatMap((expression) =>
        placementsOf(session.manifest, expression, owners).map((placement) => ({ batch: [expression], placement })),
      ),
  ];
  // All are compiled before anything is answered, so that a question that cannot be asked is always refused.
  const tests: { node: number; concept: number }[] = [];
  for (const { batch, placement } of batches) {
    const concepts = await session.prepare(batch, placement, context);
    for (const [node, list] of concepts.entries()) for (const concept of list) tests.push({ node, concept });
  }
  if (!(await prover.isConsistent())) return false;
  let found = false;
  await forEachAtOnce(tests, async ({ node, concept }) => {
    if (!found && concept !== CONTRADICTION && (await prover.testElement(node, [concept]))) found = true;
  });
  return found;
}

/** Individuals that no component has heard of, and that no pattern claims. */
function strangersIn(manifest: Manifest, expression: ClassExpression, owners: Owners): Individual[] {
  const strangers = new Set<Individual>();
  if (allDomains(manifest).length === 1) return [];
  forEachNameIn(expression, (kind, iri) => {
    const isOwned =
      kind !== "individual" || Object.hasOwn(owners, iri) || (!isAnonymous(iri) && manifest.ownerOf(iri) !== undefined);
    if (!isOwned) strangers.add(iri);
  });
  return [...strangers];
}

/** A stranger may live in any component, so every way to place them is a case of its own. */
export function placementsOf(manifest: Manifest, expression: ClassExpression, owners: Owners): Owners[] {
  const strangers = strangersIn(manifest, expression, owners);
  if (allDomains(manifest).length ** strangers.length > MOST_PLACEMENTS) {
    throw noAnswer(
      `there are too many ways to place ${strangers.length} individuals that no component mentions or owns`,
    );
  }
  let placements = [owners];
  for (const stranger of strangers) {
    placements = placements.flatMap((placement) =>
      allDomains(manifest).map((home) => ({ ...placement, [stranger]: home })),
    );
  }
  return placements;
}

export function warnOfMissingPairs(
  { session: { manifest }, context }: Prover,
  expressions: readonly ClassExpression[],
  owners: Owners,
): void {
  if (manifest.standalone) return;
  const missing = expressions.flatMap((each) =>
    missingPairsOfQuestion(manifest, each, (iri) => manifest.ownerOf(iri) ?? owners[iri]),
  );
  if (missing.length > 0) context.warn(describeMissingPairs(manifest, missing));
}
