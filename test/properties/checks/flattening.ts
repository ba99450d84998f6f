import { flattenComponents } from "../../../client/authoring/flatten/flatten.ts";
import { componentOf } from "../../../core/federation/component.ts";
import { and, named, not } from "../../../core/logic/build.ts";
import { TOP } from "../../../core/logic/terms.ts";
import { Failure, INCONSISTENT, requireSame } from "../ask.ts";
import { withMissingPairs } from "../generator/missing-pairs.ts";
import { possibleClaims } from "../models/claims.ts";
import { iri, load, manifestOf, ontologyOf, ownerName, type Question, type Sample, signaturesOf } from "../sample.ts";
import type { Trial } from "../trial.ts";

const QUESTIONS: Question[] = [{ kind: "consistent" }, { kind: "classify" }, { kind: "realize" }];

const FLAT_MANIFEST = {
  ...manifestOf({ components: [{ name: "ontology", axioms: [] }], links: [], transitive: [], subProperties: [] }),
  standalone: true,
  ownerOf: () => 0,
};

/** A federation is consistent, classifies and realises as its flattening does. */
export async function checkFlattening(original: Sample, trial: Trial) {
  const sample = withQuestionsDefined(original);
  const answers = await trial.answers(sample);
  const { manifest, components } = load(sample);
  const flat = flattenComponents(manifest, components);
  // The flat ontology needs a name for each class as each component sees it.
  const views = sample.components.flatMap(({ name }, index) => [
    { iri: viewOf(name, TOP + name), definition: named(TOP + name) },
    ...signaturesOf(sample)
      [index].filter((entity) => entity.kind === "class" && entity.iri !== TOP + name)
      .map((entity) => ({ iri: viewOf(name, entity.iri), definition: and(named(TOP + name), named(entity.iri)) })),
  ]);
  const ontology = ontologyOf(
    [
      ...flat.axioms,
      ...views.map((view) => ({ kind: "equivalentClasses", classes: [named(view.iri), view.definition] })),
    ],
    [...flat.declarations, ...views.map((view) => ({ kind: "class", iri: view.iri }))],
  );
  const loaded = { manifest: FLAT_MANIFEST, components: [componentOf(FLAT_MANIFEST, 0, ontology)] };
  const flatAnswers = await trial.ask(loaded, QUESTIONS).catch((error) => {
    throw error.kind === "refused"
      ? new Failure("disagreement", `only the flattening is refused: ${error.message}`)
      : error;
  });
  for (const [index, question] of QUESTIONS.entries()) {
    const flatLines = new Set(flatAnswers[index]);
    const lines = possibleClaims(sample, question, answers[index]).map(({ line }) => line);
    const expected = flatLines.has(INCONSISTENT) ? [INCONSISTENT] : lines.filter((line) => flatLines.has(inFlat(line)));
    requireSame("against the flattening", question, expected.sort(), answers[index]);
  }
}

function viewOf(component: string, name: string) {
  return `urn:view:${component}:${name}`;
}

function inFlat(line: string) {
  const [, component, sub, relation, above] = /^(\w+): (\S+) (\w+) ?(.*)$/.exec(line) ?? [];
  if (!component) return line;
  if (relation === "universal")
    return `ontology: ${viewOf(component, TOP + component)} below ${viewOf(component, sub)}`;
  return `ontology: ${viewOf(component, sub)} ${relation}${above && ` ${viewOf(component, above)}`}`;
}

/** A new question to the flat ontology about a split property can mean something else, so it goes into a component. */
function withQuestionsDefined(sample: Sample): Sample {
  const expressions = sample.questions.flatMap(({ class: asked, axiom }) => {
    if (asked) return [asked];
    return axiom?.kind === "subClassOf" ? [and(axiom.sub, not(axiom.super))] : [];
  });
  const components = sample.components.map(({ name, axioms }) => {
    // Under a complement, a foreign name may stand anywhere.
    const definitions = expressions.map((expression, index) => ({
      kind: "equivalentClasses",
      classes: [named(iri(name, `Asked${index}`)), not(not(expression))],
    }));
    return {
      name,
      axioms: [...axioms, ...definitions.filter((_, index) => homeOf(expressions[index], sample) === name)],
    };
  });
  return withMissingPairs({ ...sample, components, questions: QUESTIONS });
}

function homeOf(expression, sample: Sample) {
  const first = expression.operands?.[0] ?? expression;
  return ownerName(first.iri ?? "") ?? sample.components[0].name;
}
