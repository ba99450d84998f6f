// Finds the test by which a conclusion fails, and builds its model again in a form that can be read.
import type { ComponentIndex } from "../../../core/federation/model.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { type ClassExpression, NOTHING, THING } from "../../../core/logic/expressions.ts";
import { CONTRADICTION } from "../../../core/logic/ids.ts";
import type { Optimisation } from "../../../core/logic/optimisations.ts";
import { isAnonymous } from "../../../core/logic/terms.ts";
import { ROOT } from "../../../core/protocol/rounds.ts";
import { Mode } from "../../../core/protocol/steps.ts";
import { type Conclusion, counterExamplesWithin, follows } from "../../questions/entailment.ts";
import { rollUp } from "../../questions/roll-up.ts";
import { axiomsForSpecialNames, isAnySatisfiable, placementsOf, type Suppose } from "../../questions/satisfiability.ts";
import type { Assumptions } from "../../rounds/combined-graph.ts";
import type { Owners } from "../../session/introductions.ts";
import type { Prover } from "../../session/prover.ts";
import { gatherModule } from "../module.ts";
import { Premises } from "../premises.ts";
import { namesOfKind } from "./goals.ts";
import type { Target } from "./graph-reader.ts";

/** The statement fails where `test` has a member. With no statement, the conclusion was that it must have one. */
export interface Refutation {
  readonly statement: Statement | undefined;
  readonly test: ClassExpression;
  readonly owners: Owners;
}

export type Built = Pick<Target, "graph" | "undoFrom" | "rootNode" | "holdsIndividuals">;

/** Each of these leaves something out of a graph that its model has. */
const ABRIDGING: readonly Optimisation[] = ["saturation", "labelCache", "lazyDefinitions"];
/** With more axioms than this, the individuals are left out of the graph unless it meets one. */
const MOST_AXIOMS = 5_000;

/** For the first of its axioms that does not follow. */
export async function findRefutation(
  prover: Prover,
  suppose: Suppose,
  conclusion: Conclusion,
): Promise<Refutation | undefined> {
  if (await follows(prover, suppose, conclusion)) return undefined;
  const { manifest } = prover.session;
  const { statements, inhabited } = rollUp(conclusion.statements);
  for (const statement of statements) {
    for (const test of counterExamplesWithin(statement, conclusion.domain)) {
      for (const owners of placementsOf(manifest, test, conclusion.owners))
        if (await isAnySatisfiable(prover, suppose, [test], owners)) return { statement, test, owners };
    }
  }
  for (const test of inhabited) {
    for (const owners of placementsOf(manifest, test, conclusion.owners))
      if (!(await follows(prover, suppose, { empty: [], inhabited: [test], owners })))
        return { statement: undefined, test, owners };
  }
  throw new Error("a conclusion failed, and each of its parts followed");
}

/** Runs a task while the nodes hold a complete graph that refutes the conclusion. */
export async function withModel<Result>(
  prover: Prover,
  suppose: Suppose,
  { statement, test, owners }: Refutation,
  task: (prover: Prover, built: Built) => Promise<Result>,
): Promise<Result> {
  const premises = await Premises.of(prover);
  // A model of the module is one of all the axioms, once every other class and property is taken to be empty.
  const module = await gatherModule(prover, premises, [{ empty: [test], inhabited: [], owners }]);
  const listed = module ? [...module.keys()].sort((one, other) => one - other) : undefined;
  const selection = listed && premises.select({ listed, allBut: false }, undefined);
  const individuals = namesOfKind([test], "individual").filter((name) => !isAnonymous(name));
  const axioms: Statement[] = [
    ...(statement ? axiomsForSpecialNames([test]) : [{ kind: "subClassOf", sub: test, super: NOTHING } as const]),
    // One that the test only denies would not be in the graph.
    ...individuals.map((individual): Statement => ({ kind: "classAssertion", class: THING, individual })),
  ];
  const size =
    listed?.length ?? (prover.session.publicFacts?.counts ?? []).reduce((sum, count) => sum + count.private, 0);
  return suppose({ axioms, owners, probes: [], selection, disabled: ABRIDGING }, async (own) => {
    const concepts = statement ? await own.session.prepare([test], owners, own.context) : [];
    const roots = concepts.flatMap(([concept = CONTRADICTION], node) =>
      concept === CONTRADICTION ? [] : [{ node, concept }],
    );
    for (const root of statement ? roots : [undefined]) {
      const assumptions = root && new Map([[root.node, [ROOT, root.concept]]]);
      const built = await build(own, assumptions, root?.node, size > MOST_AXIOMS);
      if (built) return task(own, built);
    }
    throw new Error("a counter-example was lost when it was built again");
  });
}

/** The graph lasts as long as the session. */
async function build(
  { session, context }: Prover,
  assumptions: Assumptions | undefined,
  rootNode: ComponentIndex | undefined,
  isLarge: boolean,
): Promise<Built | undefined> {
  for (const holdsIndividuals of isLarge && assumptions ? [false, true] : [true]) {
    const graph = session.newGraph(holdsIndividuals);
    const outcome = await (holdsIndividuals
      ? graph.build(assumptions, context)
      : graph.test(assumptions as Assumptions, Mode.Open, context));
    if (outcome === "complete") {
      graph.freeze();
      return { ...graph.place, rootNode, holdsIndividuals };
    }
    graph.discard(context);
    if (outcome === "unsatisfiable") break;
  }
  return undefined;
}
