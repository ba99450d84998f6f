import { Coordinator } from "../../../coordinator/coordinator.ts";
import { componentOf } from "../../../core/federation/component.ts";
import { isMember } from "../../../core/federation/domains.ts";
import { isAssertion } from "../../../core/logic/axioms.ts";
import { InProcessBus } from "../../../core/transport/in-process-bus.ts";
import { ComponentNode } from "../../../node/component-node.ts";
import { MemberNode } from "../../../node/membership/member-node.ts";
import { ontologyOf, Revision } from "../../../node/revision.ts";
import { answer, INCONSISTENT, inTime, requireSame } from "../ask.ts";
import { Random } from "../random.ts";
import { manifestOf, type Question, type Sample, signaturesOf } from "../sample.ts";
import type { Trial } from "../trial.ts";
import { dealOut, filesOf } from "./members.ts";

const UPDATES = 6;
const INCREMENTS = { atFirst: 0.4, removes: 0.4, removed: 0.4, added: 0.5, thinned: 0 };
const WITHDRAWALS = { atFirst: 0.9, removes: 0.9, removed: 0.2, added: 0.2, thinned: 0.2 };
const SCHEMA_CHANGES = { atFirst: 0.6, removes: 0.5, removed: 0.3, added: 0.4, thinned: 0, schema: 0.4 };
const SETTINGS = { discloses: true, keepsCompiled: true };
const LISTINGS: Question[] = [{ kind: "consistent" }, { kind: "realize" }, { kind: "propertyValues" }];

/** Assertions come and go. Each version takes over from an earlier one, which must go on giving its own answers too. */
export function checkIncrements(sample: Sample, trial: Trial) {
  return checkUpdates(sample, trial, INCREMENTS);
}

/** The same where most of the assertions stay, so that most of the model does. */
export function checkWithdrawals(sample: Sample, trial: Trial) {
  return checkUpdates(sample, trial, WITHDRAWALS);
}

/** The same where axioms of the schema come and go too, and the other domains start from what they had compiled. */
export function checkSchemaChanges(sample: Sample, trial: Trial) {
  return checkUpdates(sample, trial, SCHEMA_CHANGES);
}

/** All three again, with the components dealt out to the members of shared domains. */
export function checkUpdatesOfMembers(sample: Sample, trial: Trial) {
  const chances = [INCREMENTS, WITHDRAWALS, WITHDRAWALS, SCHEMA_CHANGES][new Random(~trial.seed).between(0, 3)];
  return checkUpdates(sample, trial, chances, dealOut(sample, trial.seed));
}

/** Other axioms may be legal only beside these. */
const NEEDED = [
  "datatypeDefinition",
  "functional",
  "inverseFunctional",
  "subPropertyOf",
  "equivalentProperties",
  "inverseProperties",
];

/**
 * The chances are that an assertion is there at first, that an update removes any, that it removes or adds each,
 * that an axiom is dropped for good while the whole is inconsistent, and that an update may touch the schema.
 */
async function checkUpdates(sample: Sample, trial: Trial, chances, dealt?: ReturnType<typeof dealOut>) {
  const random = new Random(trial.seed);
  const manifest = dealt?.manifest ?? manifestOf(sample);
  const stated =
    dealt?.hands.map(({ axioms }) => axioms.map(([axiom]) => axiom)) ?? sample.components.map(({ axioms }) => axioms);
  let all = stated.map((axioms) => axioms.map((axiom, at) => ({ ...axiom, file: "sample", line: at + 1 })));
  // Individuals that no question names come and go with their assertions.
  const asked = JSON.stringify(sample.questions);
  const declared = (dealt?.hands.map(({ entities }) => entities) ?? signaturesOf(sample)).map((entities) =>
    entities.filter(({ kind, iri }) => kind !== "individual" || asked.includes(iri)),
  );
  const read = (axioms, index) => componentOf(manifest, index, ontologyOf(axioms, declared[index]));
  const files = (axioms, index) =>
    filesOf({ axioms: axioms.map((axiom) => [axiom, axiom.line]), entities: declared[index], isSame: true });
  const loaded = (held) => (dealt ? { manifest, members: held.map(files) } : { manifest, components: held.map(read) });
  const nodeOf = (axioms, index) =>
    isMember(manifest, index)
      ? new MemberNode(manifest, index, files(axioms, index), SETTINGS)
      : new ComponentNode(
          manifest,
          Revision.of(read(axioms, index), () => declared[index]),
          SETTINGS,
        );
  const revised = (node, change, axioms, index) => {
    if (node instanceof MemberNode) return node.revised(change, files(axioms, index));
    const revision = node.revision.after(manifest, change);
    return revision && node.revised(revision);
  };
  const start = (held, nodes, earlier?) => {
    const bus = new InProcessBus(
      new Map(manifest.components.map(({ name }, at) => [name, (bytes) => nodes[at].handle(bytes)])),
    );
    return { held, nodes, coordinator: new Coordinator(manifest, bus, [], earlier) };
  };
  const compare = async ({ held, coordinator }, what: string) => {
    const questions = random.shuffled([...LISTINGS, ...sample.questions]).slice(0, 4);
    const expected = await trial.ask(loaded(held), questions);
    for (const [at, question] of questions.entries()) {
      const actual = await inTime(question.kind, trial.settings.deadlineMs, (context) =>
        answer(coordinator, question, context),
      );
      requireSame(what, question, expected[at], actual.toSorted());
    }
  };

  const hasModel = async () =>
    (await trial.ask(loaded(all), [{ kind: "realize" }]))[0].every((line) => line !== INCONSISTENT);
  while (chances.thinned > 0 && all.flat().length > 0 && !(await hasModel()))
    all = all.map((axioms) => axioms.filter(() => !random.chance(chances.thinned)));
  const first = all.map((axioms) => axioms.filter((axiom) => !isAssertion(axiom) || random.chance(chances.atFirst)));
  const versions = [start(first, first.map(nodeOf))];
  await compare(versions[0], "at first");
  for (let update = 1; update <= UPDATES; update++) {
    const before = random.chance(0.8) ? versions[versions.length - 1] : random.pick(versions);
    const asserting = [...all.keys()].filter((at) => all[at].some(isAssertion));
    const index =
      dealt && asserting.length > 0 && random.chance(0.8) ? random.pick(asserting) : random.between(0, all.length - 1);
    const own = before.held[index];
    const isOfSchema = random.chance(chances.schema ?? 0);
    const mayChange = (axiom) => isAssertion(axiom) || (isOfSchema && !NEEDED.includes(axiom.kind));
    const removed =
      isOfSchema || random.chance(chances.removes)
        ? own.filter((axiom) => mayChange(axiom) && random.chance(chances.removed))
        : [];
    const added = all[index].filter(
      (axiom) => !own.includes(axiom) && mayChange(axiom) && random.chance(chances.added),
    );
    const axioms = [...own.filter((axiom) => !removed.includes(axiom)), ...added];
    const node = revised(before.nodes[index], { added, removed, declared: [] }, axioms, index) ?? nodeOf(axioms, index);
    const earlier = random.chance(0.85) ? before : random.pick(versions);
    versions.push(start(before.held.with(index, axioms), before.nodes.with(index, node), earlier.coordinator));
    if (random.chance(0.7)) await compare(versions[update], `after update ${update}`);
    else await inTime("join", trial.settings.deadlineMs, (context) => versions[update].coordinator.join(context));
    if (random.chance(0.4)) await compare(random.pick(versions), `an earlier version, after update ${update}`);
  }
  await Promise.all(versions.map(({ coordinator }) => coordinator.close()));
}
