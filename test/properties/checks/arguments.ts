import { parseAxiom } from "../../../core/formats/manchester/question.ts";
import { localName } from "../../../core/formats/names.ts";
import { STANDARD_PREFIXES } from "../../../core/formats/vocabulary.ts";
import { and, named } from "../../../core/logic/build.ts";
import { NOTHING, THING } from "../../../core/logic/expressions.ts";
import { TOP } from "../../../core/logic/terms.ts";
import { documentOf, ENTAILED, Failure, inTime, withCoordinator } from "../ask.ts";
import { not } from "../models/circuit.ts";
import { possibleClaims } from "../models/claims.ts";
import { modelsOf, satisfies } from "../models/satisfaction.ts";
import { entitiesIn, load, prefixesOf, type Sample, statementsOfQuestions } from "../sample.ts";
import type { Trial } from "../trial.ts";
import { excerpt } from "./explanations.ts";

const SIZE = 3;
const MOST_CONFLICTS = 3_000;
const NOTE = / \((part of the axiom|\d+ of the \d+ listed)\)$/;

/**
 * Reads each argument as it is written. A conclusion in between follows from the premises above it, a shortened step
 * from its premise, and the conclusion from the steps. No small model refutes any of that.
 */
export async function checkArguments(sample: Sample, trial: Trial) {
  const { deadlineMs } = trial.settings;
  const asked = [
    ...sample.questions.flatMap((question) => (question.kind === "entails" ? [question.axiom] : [])),
    ...(await entailedByListings(sample, trial)),
  ];
  await withCoordinator(load(sample), { deadlineMs }, async (coordinator) => {
    for (const axiom of [undefined, ...asked]) {
      const findings = await inTime("explain", deadlineMs, (context) =>
        coordinator.explain(axiom && documentOf(axiom), 2, context),
      );
      for (const { kind, class: iri, component, explanations } of findings) {
        const sub = kind === "inconsistent" ? THING : and(named(iri), named(TOP + component));
        for (const each of explanations)
          await checkArgument(sample, trial, axiom ?? { kind: "subClassOf", sub, super: NOTHING }, each);
      }
    }
  });
}

/** Few random axioms follow, and fewer need many premises. These do follow. */
async function entailedByListings(sample: Sample, trial: Trial) {
  const answers = await trial.answers(sample);
  return sample.questions.flatMap((question, at) =>
    ["classify", "realize"].includes(question.kind)
      ? possibleClaims(sample, question, answers[at])
          .filter(({ line }) => answers[at].includes(line))
          .map(({ statement }) => statement)
          .slice(-4)
      : [],
  );
}

async function checkArgument(sample: Sample, trial: Trial, conclusion, { premises, argument }) {
  const fail = (why: string) =>
    new Failure("disagreement", `${why}, in: ${argument.map(({ text }) => text).join("; ")}`);
  const [above, cuts] = [[], []];
  for (const { premise: place, text } of argument) {
    const premise = premises[place - 1];
    if (premise) above.push(premise);
    // An anonymous individual cannot be read back.
    if (premise?.text === text || text.includes("_:")) continue;
    trial.counts.steps++;
    const [, within, axiom] = /^(?:within (\S+): )?(.*)$/.exec(text.replace(NOTE, ""));
    const [statement] = read(sample, axiom);
    const grounds = premise ? [premise] : above;
    if (isRefuted(keeping(sample, grounds), statement, premise?.component ?? within))
      throw fail(`a small model refutes "${text}"`);
    if (premise) cuts.push({ premise, statement });
    else if (
      !within &&
      !(await trial.ask(excerpt(sample, grounds), [{ kind: "entails", axiom: statement }]))[0].includes(ENTAILED)
    )
      throw fail(`"${text}" does not follow`);
  }
  const [{ statement }] = possibleClaims(sample, { kind: "entails", axiom: conclusion }, []);
  if (isRefuted(keeping(sample, above, cuts), statement))
    throw fail("a small model of the steps refutes the conclusion");
}

function isRefuted(sample: Sample, statement, within?: string) {
  const world = modelsOf(sample, SIZE);
  const violation = not(satisfies(world, statement, within ? world.domainOf(within) : world.elements));
  return world.circuit.solver.solve(violation, MOST_CONFLICTS) === true;
}

/** The sample with just these premises, which are found by their lines, and with the cuts in the places of theirs. */
function keeping(sample: Sample, premises, cuts = []): Sample {
  const find = (name: string, at: number) =>
    premises.find(({ component, line }) => component === name && line === at + 1);
  return {
    ...sample,
    transitive: sample.transitive.filter((_, at) => find("", at)),
    subProperties: sample.subProperties.filter((_, at) => find("", sample.transitive.length + at)),
    components: sample.components.map(({ name, axioms }) => ({
      name,
      axioms: axioms.flatMap((axiom, at) =>
        find(name, at) ? [cuts.find(({ premise }) => premise === find(name, at))?.statement ?? axiom] : [],
      ),
    })),
  };
}

function read(sample: Sample, text: string) {
  const entities = entitiesIn([...sample.components.flatMap(({ axioms }) => axioms), ...statementsOfQuestions(sample)]);
  const prefixes = new Map([...STANDARD_PREFIXES, ...prefixesOf(sample), ["top", TOP]]);
  return parseAxiom(text, (token) => {
    const [prefix, name] = token.split(":");
    const iri = name === undefined ? undefined : prefixes.get(prefix) + name;
    const found = entities.filter((each) => (iri ? each.iri === iri : localName(each.iri) === token));
    return found.length > 0
      ? found
      : [
          {
            kind:
              prefix === "xsd" || prefix === "rdfs" ? "datatype" : /Property$/.test(name) ? "objectProperty" : "class",
            iri,
          },
        ];
  });
}
