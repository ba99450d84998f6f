import { documentOf, Failure, inTime, withCoordinator } from "../ask.ts";
import { not } from "../models/circuit.ts";
import { possibleClaims } from "../models/claims.ts";
import { DrawnWorld } from "../models/drawn-world.ts";
import { modelsOf, satisfies } from "../models/satisfaction.ts";
import { load, type Sample } from "../sample.ts";
import type { Trial } from "../trial.ts";
import { dealOut } from "./members.ts";

const MOST_CONFLICTS = 20_000;
/** The evaluator is cubic in the elements where there are chains. */
const MOST = 40;
/** Without these, a pattern becomes a model once each repeat has edges to the successors that it would copy. */
const AGAINST_FOLDING =
  /"kind":"(min|max|exactly|functional|inverseFunctional|irreflexive|asymmetric|disjointProperties|self|hasKey|reflexive)"/;

/** There is a counter-example exactly if the conclusion does not follow, and a whole one is a model that refutes it. */
export async function checkCounterExamples(sample: Sample, trial: Trial, loaded = load(sample)) {
  const { deadlineMs } = trial.settings;
  const answers = await trial.answers(sample);
  await withCoordinator(loaded, { deadlineMs }, async (coordinator) => {
    for (const [index, question] of sample.questions.entries()) {
      if (question.kind !== "entails") continue;
      const example = await inTime("why not", deadlineMs, (context) =>
        coordinator.whyNot(documentOf(question.axiom), MOST, context),
      );
      if ((example === undefined) !== answers[index].length > 0)
        throw new Failure("disagreement", "why not and entails differ");
      if (example) checkModel(sample, trial, possibleClaims(sample, question, [])[0].statement, example);
    }
  });
}

export function checkCounterExamplesOfMembers(sample: Sample, trial: Trial) {
  return checkCounterExamples(sample, trial, dealOut(sample, trial.seed));
}

function checkModel(sample: Sample, trial: Trial, statement, example) {
  const { extent, elements } = example;
  const canFold =
    !AGAINST_FOLDING.test(JSON.stringify([sample.components, statement])) &&
    elements.every(({ values }) => values.every(({ datatype }) => datatype));
  if (extent === "part" || (extent === "pattern" && !canFold)) return;
  const fail = (why: string) => new Failure("disagreement", `a counter-example ${why}: ${JSON.stringify(example)}`);
  const world = new DrawnWorld(sample, example, extent === "pattern");
  if (world.faults.length > 0) throw fail(`breaks the manifest (${world.faults})`);
  modelsOf(sample, 0, world);
  // An axiom between classes is said to fail of the first element.
  const scope = /Classes$|^subClassOf$|^disjointUnion$/.test(statement.kind)
    ? world.elements.slice(0, 1)
    : world.elements;
  const verdict = world.circuit.solver.solve(not(satisfies(world, statement, scope)), MOST_CONFLICTS);
  if (verdict === false) throw fail("is no model that refutes the conclusion");
  if (verdict) trial.counts[extent === "whole" ? "wholeModels" : "patterns"]++;
}
