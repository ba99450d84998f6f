import { Coordinator } from "../../../coordinator/coordinator.ts";
import { componentOf } from "../../../core/federation/component.ts";
import { isAssertion } from "../../../core/logic/axioms.ts";
import { InProcessBus } from "../../../core/transport/in-process-bus.ts";
import { ComponentNode } from "../../../node/component-node.ts";
import { ontologyOf, Revision } from "../../../node/revision.ts";
import { answer, inTime, requireSame } from "../ask.ts";
import { Random } from "../random.ts";
import { manifestOf, type Question, type Sample, signaturesOf } from "../sample.ts";
import type { Trial } from "../trial.ts";

const UPDATES = 6;
const LISTINGS: Question[] = [{ kind: "consistent" }, { kind: "realize" }, { kind: "propertyValues" }];

/** Assertions come and go. Each version takes over from an earlier one, which must go on giving its own answers too. */
export async function checkIncrements(sample: Sample, trial: Trial) {
  const random = new Random(trial.seed);
  const manifest = manifestOf(sample);
  const all = sample.components.map(({ axioms }) =>
    axioms.map((axiom, at) => ({ ...axiom, file: "sample", line: at + 1 })),
  );
  // Individuals that no question names come and go with their assertions.
  const asked = JSON.stringify(sample.questions);
  const declared = signaturesOf(sample).map((entities) =>
    entities.filter(({ kind, iri }) => kind !== "individual" || asked.includes(iri)),
  );
  const read = (axioms, index) => componentOf(manifest, index, ontologyOf(axioms, declared[index]));
  const nodeOf = (axioms, index) =>
    new ComponentNode(
      manifest,
      Revision.of(read(axioms, index), () => declared[index]),
    );
  const start = (held, nodes, earlier?) => {
    const bus = new InProcessBus(
      new Map(manifest.components.map(({ name }, at) => [name, (bytes) => nodes[at].handle(bytes)])),
    );
    return { held, nodes, coordinator: new Coordinator(manifest, bus, [], earlier) };
  };
  const compare = async ({ held, coordinator }, what: string) => {
    const questions = random.shuffled([...LISTINGS, ...sample.questions]).slice(0, 4);
    const expected = await trial.ask({ manifest, components: held.map(read) }, questions);
    for (const [at, question] of questions.entries()) {
      const actual = await inTime(question.kind, trial.settings.deadlineMs, (context) =>
        answer(coordinator, question, context),
      );
      requireSame(what, question, expected[at], actual.toSorted());
    }
  };

  const first = all.map((axioms) => axioms.filter((axiom) => !isAssertion(axiom) || random.chance(0.4)));
  const versions = [start(first, first.map(nodeOf))];
  await compare(versions[0], "at first");
  for (let update = 1; update <= UPDATES; update++) {
    const before = random.chance(0.8) ? versions[versions.length - 1] : random.pick(versions);
    const index = random.between(0, all.length - 1);
    const own = before.held[index];
    const removed = random.chance(0.4) ? own.filter((axiom) => isAssertion(axiom) && random.chance(0.4)) : [];
    const added = all[index].filter((axiom) => !own.includes(axiom) && random.chance(0.5));
    const axioms = [...own.filter((axiom) => !removed.includes(axiom)), ...added];
    const revision = before.nodes[index].revision.after(manifest, { added, removed, declared: [] });
    const node = revision ? before.nodes[index].revised(revision) : nodeOf(axioms, index);
    const earlier = random.chance(0.85) ? before : random.pick(versions);
    versions.push(start(before.held.with(index, axioms), before.nodes.with(index, node), earlier.coordinator));
    if (random.chance(0.7)) await compare(versions[update], `after update ${update}`);
    else await inTime("join", trial.settings.deadlineMs, (context) => versions[update].coordinator.join(context));
    if (random.chance(0.4)) await compare(random.pick(versions), `an earlier version, after update ${update}`);
  }
  await Promise.all(versions.map(({ coordinator }) => coordinator.close()));
}
