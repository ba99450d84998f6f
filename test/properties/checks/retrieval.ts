import { and, named, nominal, not, some } from "../../../core/logic/build.ts";
import { isAnonymous, OWL_THING, TOP } from "../../../core/logic/terms.ts";
import { documentOf, Failure, INCONSISTENT, inTime, withCoordinator } from "../ask.ts";
import { writeManchester } from "../manchester.ts";
import { Random } from "../random.ts";
import { load, manifestOf, type Sample, signaturesOf } from "../sample.ts";
import type { Trial } from "../trial.ts";
import { dealOut } from "./members.ts";

/** What is read off the model must be what `entails` says of each candidate, which reads nothing off it. */
export async function checkRetrieval(sample: Sample, trial: Trial) {
  const random = new Random(trial.seed);
  if ((await trial.answers(sample))[0].includes(INCONSISTENT)) return;
  const manner = { deadlineMs: trial.settings.deadlineMs };
  const loaded = random.chance(0.4) ? dealOut(sample, trial.seed) : load(sample);
  await withCoordinator(loaded, manner, async (coordinator) => {
    const run = (task) => inTime("retrieval", manner.deadlineMs, task);
    for (const { text, ask, candidates, axiomOf } of probesOf(sample, random)) {
      const found = await run((context) => ask(coordinator, context));
      const expected: string[] = [];
      for (const tuple of candidates)
        if (await run((context) => coordinator.entails(documentOf(axiomOf(tuple)), context)))
          expected.push(tuple.join(" "));
      trial.counts.entailments += expected.length;
      trial.counts.denials += candidates.length - expected.length;
      const known = new Set(candidates.map((tuple) => tuple.join(" ")));
      const actual = found.map((tuple) => tuple.join(" ")).filter((line) => known.has(line));
      if (actual.sort().join() !== expected.sort().join())
        throw new Failure("disagreement", `${text}: expected [${expected}], found [${actual}]`);
    }
  });
}

function probesOf(sample: Sample, random: Random) {
  const entities = signaturesOf(sample).flat();
  const namesOf = (kind: string) => [...new Set(entities.filter((each) => each.kind === kind).map(({ iri }) => iri))];
  const individuals = namesOf("individual").filter((name) => !isAnonymous(name));
  const owned = namesOf("class").filter((iri) => !iri.startsWith(TOP) && manifestOf(sample).ownerOf(iri) !== undefined);
  const pairs = (firsts, seconds) => firsts.flatMap((first) => seconds.map((second) => [first, second]));
  const isA = (individual: string, expression) => ({ kind: "classAssertion", individual, class: expression });
  const query = (text: string, candidates, axiomOf) => ({
    text,
    candidates,
    axiomOf,
    ask: async (coordinator, context) =>
      (await coordinator.query(text, undefined, context)).rows.map((row) => row.map((value) => value?.text ?? value)),
  });
  const step = () => ({ iri: random.pick(namesOf("objectProperty")), inverse: random.chance(0.3) });
  const write = ({ iri, inverse }) => `${inverse ? "^" : ""}<${iri}>`;
  const everyPair = pairs(individuals, individuals);
  const probes = [
    query("SELECT ?x ?y { ?x owl:sameAs ?y }", everyPair, ([x, y]) => isA(x, nominal(y))),
    query("SELECT ?x ?y { ?x owl:differentFrom ?y }", everyPair, ([x, y]) => isA(x, not(nominal(y)))),
    query("SELECT ?x ?c { ?x a ?c }", pairs(individuals, owned), ([x, c]) => isA(x, named(c))),
  ];
  for (let left = 2; left > 0 && namesOf("objectProperty").length > 0; left--) {
    const [p, q, r] = [step(), step(), step()];
    const filler = owned.length > 0 && random.chance(0.5) ? random.pick(owned) : OWL_THING;
    probes.push(
      query(`SELECT ?x ?y { ?x ${write(p)} ?y }`, everyPair, ([x, y]) => isA(x, some(p, nominal(y)))),
      query(`SELECT ?x ?y { ?x ${write(p)} [ a <${filler}> ; ${write(q)} ?y ] }`, everyPair, ([x, y]) =>
        isA(x, some(p, and(named(filler), some(q, nominal(y))))),
      ),
      query(`SELECT ?x ?y { ?x ${write(p)} [ ${write(q)} [ ${write(r)} ?y ] ] }`, everyPair, ([x, y]) =>
        isA(x, some(p, some(q, some(r, nominal(y))))),
      ),
      query(
        `SELECT ?x { ?x ${write(p)} [ ${write(q)} [ ${write(r)} [ a <${filler}> ] ] ] }`,
        individuals.map((x) => [x]),
        ([x]) => isA(x, some(p, some(q, some(r, named(filler))))),
      ),
    );
    for (const { property, literal } of valuesIn(sample).slice(0, 2)) {
      const text = `SELECT ?x { ?x ${write(p)} [ <${property}> ?v ] FILTER(sameTerm(?v, ${JSON.stringify(literal.text)}^^<${literal.datatype}>)) }`;
      probes.push(
        query(
          text,
          individuals.map((x) => [x]),
          ([x]) => isA(x, some(p, { kind: "dataValue", property, literal })),
        ),
      );
    }
  }
  for (const question of sample.questions.filter((each) => "class" in each).slice(0, 2)) {
    const text = writeManchester(question.class);
    for (const relation of ["subclasses", "superclasses"]) {
      const ends = (iri: string) =>
        relation === "subclasses" ? [named(iri), question.class] : [question.class, named(iri)];
      probes.push({
        text: `${relation} of ${text}`,
        candidates: owned.map((iri) => [iri]),
        axiomOf: ([iri]) => ({ kind: "subClassOf", sub: ends(iri)[0], super: ends(iri)[1] }),
        ask: async (coordinator, context) => {
          const lists = [relation, "equivalents"].map((each) => coordinator.relatedClasses(text, each, true, context));
          return (await Promise.all(lists)).flat().map((iri) => [iri]);
        },
      });
    }
  }
  return probes;
}

/** The integers that are asserted in one spelling only. */
function valuesIn({ components }: Sample) {
  const all = components.flatMap(({ axioms }) => axioms);
  const spellings = JSON.stringify(all).match(/"text":"[^"]*","datatype":"[^"]*"/g) ?? [];
  const isAlone = ({ text }) =>
    new Set(spellings.filter((each) => Number(each.split('"')[3]) === Number(text))).size === 1;
  return all
    .filter(
      (axiom) => axiom.kind === "dataAssertion" && axiom.value.datatype.endsWith("#integer") && isAlone(axiom.value),
    )
    .map(({ property, value }) => ({ property, literal: value }));
}
