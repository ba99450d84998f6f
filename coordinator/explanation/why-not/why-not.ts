import { writeManchesterAxiom, writeManchesterClass } from "../../../core/formats/write-manchester.ts";
import { named } from "../../../core/logic/build.ts";
import type { ClassExpression } from "../../../core/logic/expressions.ts";
import { isMotionIri } from "../../../core/logic/motion.ts";
import { forEachName } from "../../../core/logic/names.ts";
import type { Document } from "../../../core/logic/questions.ts";
import { type Iri, isAnonymous } from "../../../core/logic/terms.ts";
import { type CounterExample, type ModelElement, requireElementCount } from "../../../core/logic/why-not.ts";
import { readClaim } from "../../questions/entailment.ts";
import { createNamer, fetchLabels, type Namer } from "../../questions/labels.ts";
import { Names } from "../../questions/names.ts";
import { isAnySatisfiable, type Suppose } from "../../questions/satisfiability.ts";
import type { Owners } from "../../session/introductions.ts";
import type { Prover } from "../../session/prover.ts";
import { findAccess } from "./access.ts";
import { keepApart, type Picture } from "./coincidences.ts";
import { draw } from "./drawing.ts";
import { describeFailure } from "./failure.ts";
import { type Conditions, gatherConditions, goalOf, namesOfKind } from "./goals.ts";
import { readGraph } from "./graph-reader.ts";
import { findRefutation, findScope, withModel } from "./model-search.ts";
import { quoteClass, remarkOn } from "./remarks.ts";

/** A counter-example of up to `most` elements, or nothing if the conclusion follows. */
export async function whyNot(
  prover: Prover,
  suppose: Suppose,
  asked: string | Document,
  most: number,
): Promise<CounterExample | undefined> {
  requireElementCount(most);
  const conclusion = await readClaim(prover, asked);
  const refutation = await findRefutation(prover, suppose, conclusion);
  if (!refutation) return undefined;
  const { statement, test, owners } = refutation;
  // Within one domain, the test is that domain's class and then the usual one.
  const [within, plain = test] = conclusion.domain !== undefined && test.kind === "and" ? test.operands : [];
  const failed = statement && goalOf(statement, plain, within);
  const access = await findAccess(prover);
  const conditions = failed ? await gatherConditions(prover, access, failed.goal) : new Map<Iri, Conditions>();
  const relevant = [
    test,
    ...[...conditions.values()].flatMap(({ definitions, sufficient }) => [...definitions, ...sufficient]),
  ];
  const properties = namesOfKind(relevant, "objectProperty", "dataProperty");
  const individuals = namesOfKind([test], "individual");
  prover.context.progress({ stage: "building a counter-example", done: 0, total: 0 });
  const isSatisfiable = async (expression: ClassExpression): Promise<boolean> =>
    isAnySatisfiable(
      prover,
      suppose,
      [expression],
      await withOwnersOf(prover, namesOfKind([expression], "individual"), owners),
    );
  const scope = await findScope(prover, access, refutation);
  const drawApart = async (groups: readonly (readonly Iri[])[]): Promise<Picture | undefined> => {
    const wider = { ...refutation, owners: await withOwnersOf(prover, groups.flat(), owners) };
    return withModel(suppose, wider, scope, groups, async (own, built) =>
      draw(own, access, await readGraph(own, access, { ...built, individuals, properties }, most), properties),
    );
  };
  const first = await drawApart([]);
  if (!first) throw new Error("a counter-example was lost when it was built again");
  const {
    picture: { elements, extent },
    needed: coincidences,
  } = await keepApart(first, drawApart, isSatisfiable);

  const shown = [...new Set(elements.flatMap(namesIn))];
  const mentioned = [...shown];
  for (const sub of relevant) forEachName({ kind: "disjointClasses", classes: [sub] }, (_, iri) => mentioned.push(iri));
  if (statement) forEachName(statement, (_, iri) => mentioned.push(iri));
  const nameOf = await findNames(prover, mentioned);
  const picture = { extent, elements, names: Object.fromEntries(shown.map((iri) => [iri, nameOf(iri)])) };
  if (!statement) {
    const wanted = quoteClass(test, nameOf);
    const remarks = ["Open world: a class that can have members need not have any."];
    return { conclusion: `something is ${wanted}`, failure: `No element is ${wanted}.`, remarks, ...picture };
  }
  return {
    conclusion: writeManchesterAxiom(statement, nameOf),
    failure: describeFailure(statement, plain, failed, nameOf),
    remarks: await remarkOn(failed, { conditions, elements, coincidences, nameOf, isSatisfiable }),
    ...picture,
  };
}

/** A counter-example may have individuals that the conclusion does not. */
async function withOwnersOf(prover: Prover, individuals: readonly Iri[], owners: Owners): Promise<Owners> {
  const others = individuals.filter((name) => !isAnonymous(name) && !Object.hasOwn(owners, name));
  const names = new Names(prover);
  if (others.length > 0)
    await names.lookUp(
      others.map((name) => `<${name}>`),
      false,
    );
  return { ...names.owners, ...owners };
}

function namesIn({ individuals, classes, inherited, edges, values, features }: ModelElement): Iri[] {
  return [
    ...individuals,
    ...classes,
    ...inherited,
    ...[...edges, ...values].map(({ property }) => property),
    ...features,
  ];
}

async function findNames(prover: Prover, mentioned: readonly Iri[]): Promise<Namer> {
  const iris = [...new Set(mentioned)].filter((iri) => !isAnonymous(iri) && !isMotionIri(iri));
  const nameOf = createNamer(iris, await fetchLabels(prover, iris), prover.session.manifest.prefixes);
  // The writer knows the built-in names and the motion atoms.
  return (iri) => writeManchesterClass(named(iri), nameOf);
}
