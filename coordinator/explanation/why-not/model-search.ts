// Finds the test by which a conclusion fails, and builds its model again in a form that can be read.
import type { ComponentIndex } from "../../../core/federation/model.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { type ClassExpression, NOTHING, THING } from "../../../core/logic/expressions.ts";
import { CONTRADICTION, type ConceptId } from "../../../core/logic/ids.ts";
import type { Optimisation } from "../../../core/logic/optimisations.ts";
import type { QuestionContext } from "../../../core/logic/questions.ts";
import { type Iri, isAnonymous } from "../../../core/logic/terms.ts";
import { ROOT } from "../../../core/protocol/rounds.ts";
import { Mode } from "../../../core/protocol/steps.ts";
import { type Conclusion, counterExamplesWithin, follows } from "../../questions/entailment.ts";
import { rollUp } from "../../questions/roll-up.ts";
import { axiomsForSpecialNames, isAnySatisfiable, placementsOf, type Suppose } from "../../questions/satisfiability.ts";
import type { Assumptions } from "../../rounds/combined-graph.ts";
import type { Owners } from "../../session/introductions.ts";
import type { Prover } from "../../session/prover.ts";
import type { Selection, Session } from "../../session/session.ts";
import { gatherModule } from "../module.ts";
import { Premises } from "../premises.ts";
import type { Access } from "./access.ts";
import { namesOfKind } from "./goals.ts";
import type { Target } from "./graph-reader.ts";

/** The statement fails where `test` has a member. With no statement, the conclusion was that it must have one. */
export interface Refutation {
  readonly statement: Statement | undefined;
  readonly test: ClassExpression;
  readonly owners: Owners;
}

export type Built = Pick<Target, "graph" | "undoFrom" | "rootNode" | "isComplete">;

/** Each of these leaves something out of a graph that its model has. */
const ABRIDGING: readonly Optimisation[] = ["saturation", "labelCache", "lazyDefinitions"];
/** If a graph takes longer without them, it is built with them, and shown as a part of its model. */
const PATIENCE_MS = 2_000;
const IMPATIENT = Symbol();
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

/** The axioms to build a model of, and how many they are. */
export interface Scope {
  readonly selection?: Selection;
  readonly size: number;
}

/** A model of the test's module is one of all the axioms, once every other class and property is taken to be empty. */
export async function findScope(prover: Prover, { open }: Access, { test, owners }: Refutation): Promise<Scope> {
  const { nodes, publicFacts } = prover.session;
  const everything = { size: (publicFacts?.counts ?? []).reduce((sum, count) => sum + count.private, 0) };
  // A module needs every node's part, so the others would send theirs for nothing.
  if (open.length < nodes.length) return everything;
  const premises = await Premises.of(prover);
  const module = await gatherModule(prover, premises, [{ empty: [test], inhabited: [], owners }]);
  if (!module) return everything;
  const listed = [...module.keys()].sort((one, other) => one - other);
  return { selection: premises.select({ listed, allBut: false }, undefined), size: listed.length };
}

/** Runs a task while the nodes hold a graph that refutes the conclusion, if one has the groups' names all different. */
export async function withModel<Result>(
  suppose: Suppose,
  { statement, test, owners }: Refutation,
  { selection, size }: Scope,
  different: readonly (readonly Iri[])[],
  task: (prover: Prover, built: Built) => Promise<Result>,
): Promise<Result | undefined> {
  const individuals = namesOfKind([test], "individual").filter((name) => !isAnonymous(name));
  const axioms: Statement[] = [
    ...(statement ? axiomsForSpecialNames([test]) : [{ kind: "subClassOf", sub: test, super: NOTHING } as const]),
    // One that the test only denies would not be in the graph.
    ...individuals.map((individual): Statement => ({ kind: "classAssertion", class: THING, individual })),
    ...different.map((group): Statement => ({ kind: "differentIndividuals", individuals: group })),
  ];
  const attempt = (isAbridged: boolean): Promise<Result | undefined | typeof IMPATIENT> =>
    suppose({ axioms, owners, probes: [], selection, disabled: isAbridged ? [] : ABRIDGING }, async (own) => {
      const { session, context } = own;
      const concepts = statement ? await session.prepare([test], owners, context) : [];
      const roots = concepts.flatMap(([concept = CONTRADICTION], node) =>
        concept === CONTRADICTION ? [] : [{ node, concept }],
      );
      const patience = new AbortController();
      const timer = isAbridged ? undefined : setTimeout(() => patience.abort(), PATIENCE_MS);
      const signal = AbortSignal.any([context.signal, patience.signal]);
      const built = await buildAny(
        session,
        { ...context, signal },
        statement ? roots : [undefined],
        isAbridged || size > MOST_AXIOMS,
      )
        .catch((error: unknown): typeof IMPATIENT => {
          if (!patience.signal.aborted || context.signal.aborted) throw error;
          return IMPATIENT;
        })
        .finally(() => clearTimeout(timer));
      if (built === IMPATIENT) return built;
      return built && task(own, { ...built, isComplete: built.isComplete && !isAbridged });
    });
  const result = await attempt(false);
  return result === IMPATIENT ? ((await attempt(true)) as Result | undefined) : result;
}

/** From the first of the roots that has a model. The graph lasts as long as the session. */
async function buildAny(
  session: Session,
  context: QuestionContext,
  roots: readonly ({ readonly node: ComponentIndex; readonly concept: ConceptId } | undefined)[],
  sparesIndividuals: boolean,
): Promise<Built | undefined> {
  for (const root of roots) {
    const assumptions: Assumptions = new Map(root && [[root.node, [ROOT, root.concept]]]);
    for (const hasAll of sparesIndividuals && root ? [false, true] : [true]) {
      const graph = session.newGraph(hasAll);
      const outcome = await (hasAll ? graph.build(assumptions, context) : graph.test(assumptions, Mode.Open, context));
      if (outcome === "complete") {
        graph.freeze();
        return { ...graph.place, rootNode: root?.node, isComplete: hasAll };
      }
      graph.discard(context);
      if (outcome === "unsatisfiable") break;
    }
  }
  return undefined;
}
