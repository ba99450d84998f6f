import { domainOf } from "../../../core/federation/domains.ts";
import { forEachName } from "../../../core/logic/names.ts";
import { OPTIMISATIONS } from "../../../core/logic/optimisations.ts";
import { isAnonymous } from "../../../core/logic/terms.ts";
import { Random } from "../random.ts";
import { manifestOf, type Sample, signaturesOf } from "../sample.ts";
import type { Trial } from "../trial.ts";
import { checkExplanations } from "./explanations.ts";
import { compare } from "./invariance.ts";

/** Each component becomes a domain, whose axioms are dealt out to members. The answers must stay the same. */
export async function checkMembers(sample: Sample, trial: Trial) {
  const random = new Random(trial.seed);
  const manner = {
    shuffleMessages: random.chance(0.3) ? random : undefined,
    allAtOnce: random.chance(0.2),
    disabled: random.chance(0.2) ? [random.pick(OPTIMISATIONS.filter((name) => name !== "absorption"))] : [],
  };
  await compare("dealt out", sample, trial, () => trial.ask(dealOut(sample, trial.seed), sample.questions, manner));
}

export function checkExplanationsOfMembers(sample: Sample, trial: Trial) {
  return checkExplanations(sample, trial, dealOut(sample, trial.seed));
}

/** A member is named after its domain, and each axiom keeps the line that it has in the whole. */
export function dealOut(sample: Sample, seed: number) {
  const random = new Random(~seed);
  const signatures = signaturesOf(sample);
  const members = random.shuffled(
    sample.components.flatMap(({ name, axioms }, index) => {
      const least = index === seed % sample.components.length ? 2 : 1;
      const hands = random.several(least, 4, (at) => ({
        name: `${name}_${at}`,
        domain: name,
        axioms: [],
        entities: [],
      }));
      // A blank node is one file's.
      const withBlanks = random.pick(hands);
      for (const [at, axiom] of axioms.entries())
        (hasBlank(axiom) ? withBlanks : random.pick(hands)).axioms.push([axiom, at + 1]);
      for (const entity of signatures[index]) random.pick(hands).entities.push(entity);
      return hands;
    }),
  );
  const whole = manifestOf(sample);
  const components = members.map(({ name, domain }) => ({ name, domain, files: [] }));
  const leads = sample.components.map(({ name }) =>
    domainOf(
      { components },
      members.findIndex(({ domain }) => domain === name),
    ),
  );
  const renumber = (pairs) => pairs.map(({ from, to }) => ({ from: leads[from], to: leads[to] }));
  const manifest = {
    ...whole,
    components,
    links: new Map([...whole.links].map(([property, pairs]) => [property, renumber(pairs)])),
    transitive: whole.transitive.map((entry) => ({ ...entry, along: renumber(entry.along) })),
    subProperties: whole.subProperties.map((entry) => ({ ...entry, along: renumber(entry.along) })),
    ownerOf: (name) => leads[whole.ownerOf(name)],
  };
  return { manifest, hands: members, members: members.map(filesOf), inOneProcess: random.chance(0.4) };
}

function hasBlank(axiom) {
  let found = false;
  forEachName(axiom, (_, name) => {
    found ||= isAnonymous(name);
  });
  return found;
}

/** With `isSame`, a reading has the very objects that it is given. */
export function filesOf({ axioms, entities, isSame = false }) {
  const parse = async (builder) => {
    builder.enter("sample");
    for (const [axiom, line] of axioms) builder.add(isSame ? axiom : { ...axiom }, line);
    for (const { kind, iri } of entities) builder.declare(kind, iri, 0);
    return { iris: [], imports: [] };
  };
  return {
    files: [
      { file: "sample", isImported: false, iris: [], imports: [], missingImports: [], paths: [], digest: "", parse },
    ],
    options: {},
  };
}
