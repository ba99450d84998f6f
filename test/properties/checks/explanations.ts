import { componentOf } from "../../../core/federation/component.ts";
import { and, named } from "../../../core/logic/build.ts";
import { NOTHING, THING } from "../../../core/logic/expressions.ts";
import { TOP } from "../../../core/logic/terms.ts";
import { documentOf, ENTAILED, Failure, inTime, withCoordinator } from "../ask.ts";
import { load, manifestOf, ontologyOf, type Sample, signaturesOf } from "../sample.ts";
import type { Trial } from "../trial.ts";

const MOST = 3;

/** Each explanation, loaded as a federation of its own, entails its conclusion. With any premise left out it does not. */
export async function checkExplanations(sample: Sample, trial: Trial, loaded = load(sample)) {
  const { deadlineMs } = trial.settings;
  const answers = await trial.answers(sample);
  const explain = (axiom) =>
    withCoordinator(loaded, { deadlineMs }, (coordinator) =>
      inTime("explain", deadlineMs, (context) => coordinator.explain(axiom && documentOf(axiom), MOST, context)),
    );
  for (const finding of await explain(undefined)) {
    const sub = finding.kind === "inconsistent" ? THING : and(named(finding.class), named(TOP + finding.component));
    await checkFinding(sample, trial, { kind: "subClassOf", sub, super: NOTHING }, finding);
  }
  for (const [index, question] of sample.questions.entries()) {
    if (question.kind !== "entails") continue;
    const findings = await explain(question.axiom);
    if (findings.length !== answers[index].length) throw new Failure("disagreement", "explain and entails differ");
    for (const finding of findings) await checkFinding(sample, trial, question.axiom, finding);
  }
}

async function checkFinding(sample: Sample, trial: Trial, axiom, { conclusion, explanations }) {
  const follows = async (premises, allBut = false) =>
    (await trial.ask(excerpt(sample, premises, allBut), [{ kind: "entails", axiom }]))[0].includes(ENTAILED);
  const fail = (why: string) => new Failure("disagreement", `an explanation of ${conclusion} ${why}`);
  if (new Set(explanations.map((each) => JSON.stringify(each))).size < explanations.length) throw fail("is repeated");
  for (const { premises, argument } of explanations) {
    const places = argument.map(({ premise }) => premise).filter(Boolean);
    if (places.length !== premises.length || new Set(places).size < places.length) throw fail("argues from others");
    trial.counts.explanations++;
    if (!(await follows(premises))) throw fail("does not entail it");
    for (const [at, { text }] of premises.entries())
      if (await follows(premises.toSpliced(at, 1))) throw fail(`does not need ${text}`);
  }
  if (explanations.length === MOST) return;
  // These are said to be all, so nothing follows once each has lost a premise.
  const repairs = explanations.reduce(
    (partial, { premises }) => partial.flatMap((repair) => premises.map((premise) => [...repair, premise])),
    [[]],
  );
  for (const repair of repairs) if (await follows(repair, true)) throw fail("was not found");
}

/** The sample with just these premises or with all but them, found by their lines. Every name stays declared where it was. */
export function excerpt(sample: Sample, premises, allBut = false) {
  const has = (name: string, at: number) =>
    allBut !== premises.some(({ component, line }) => component.replace(/_\d$/, "") === name && line === at + 1);
  const manifest = manifestOf({
    ...sample,
    transitive: sample.transitive.filter((_, at) => has("", at)),
    subProperties: sample.subProperties.filter((_, at) => has("", sample.transitive.length + at)),
  });
  const components = signaturesOf(sample).map((entities, index) => {
    const { name, axioms } = sample.components[index];
    return componentOf(
      manifest,
      index,
      ontologyOf(
        axioms.filter((_, at) => has(name, at)),
        entities,
      ),
    );
  });
  return { manifest, components };
}
