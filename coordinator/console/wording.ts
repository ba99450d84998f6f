// Puts recorded rounds in words.

import { domainName } from "../../core/federation/domains.ts";
import { spellAtom } from "../../core/formats/motion/atoms.ts";
import { isMotionIri, motionAtomOf } from "../../core/logic/motion.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { Message } from "../../core/protocol/messages.ts";
import { Mode } from "../../core/protocol/steps.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { fetchNumbers } from "../questions/class-table.ts";
import { createNamer, fetchLabels } from "../questions/labels.ts";
import type { Prover } from "../session/prover.ts";
import { wordConcepts } from "./concepts.ts";
import type { RawCrossing, RawFact, RawRun } from "./recorder.ts";
import type { Crossing, RunRecord } from "./replies.ts";

/** A member knows another's individual only by its id. */
const BY_ID = /(?<=\{)_:#(-\d+)(?=\})/g;

const MODES: Record<Mode, string> = {
  [Mode.None]: "idle",
  [Mode.Settle]: "settling",
  [Mode.Closed]: "closed",
  [Mode.Nominals]: "nominals",
  [Mode.Near]: "open",
  [Mode.Open]: "open",
};

export async function wordRuns(prover: Prover, runs: readonly RawRun[]): Promise<RunRecord[]> {
  if (runs.length === 0) return [];
  const { manifest, motion } = prover.session;
  const components = manifest.components.map(({ name }) => name);
  const links = [...manifest.links.keys(), ...Object.keys(motion?.nodes[0].degrees ?? {})].sort();
  const recorded = runs.flatMap(({ rounds }) => rounds.flatMap(({ crossings }) => crossings));
  const concepts = await wordConcepts(prover, recorded);
  const individuals = await findIndividuals(prover, recorded, [...concepts.values()]);
  const iris = [...manifest.links.keys(), ...individuals.values()];
  const nameOf = createNamer(iris, await fetchLabels(prover, iris), manifest.prefixes);
  const linkNames = links.map((iri) => (isMotionIri(iri) ? spellAtom(motionAtomOf(iri)) : nameOf(iri)));
  return runs.map(({ node, satisfiable, rounds, roundCount, totals }) => {
    const unnamed = new Map<number, string>();
    let unnamedCount = 0;
    const elementOf = (id: number): string => {
      const iri = individuals.get(id);
      if (iri !== undefined) return nameOf(iri);
      if (!unnamed.has(id)) unnamed.set(id, `x${subscript(++unnamedCount)}`);
      return unnamed.get(id) as string;
    };
    const wordCrossing = ({ from, to, bundles }: RawCrossing): Crossing => ({
      from: components[from],
      to: components[to],
      bundles: bundles.map(({ kind, link, count, facts }) => ({
        kind,
        link: link === undefined ? "" : (linkNames[link] ?? ""),
        count,
        facts: facts.map((fact) => wordFact(fact, elementOf, linkNames, concepts.get(fact))),
      })),
    });
    return {
      component: node === undefined ? "" : domainName(manifest, node),
      satisfiable,
      roundCount,
      totals: totals.map(wordCrossing),
      rounds: rounds.map(({ round, mode, turn, workers, clashes, crossings }) => {
        // Another graph gives the same numbers to other elements.
        if (turn === "restart") unnamed.clear();
        return {
          round,
          mode: MODES[mode],
          turn,
          workers: workers.map((each) => components[each]),
          clashes: clashes.map((each) => components[each]),
          crossings: crossings.map(wordCrossing),
        };
      }),
    };
  });
}

/** The named individuals in the recorded facts, by their ids. */
async function findIndividuals(
  prover: Prover,
  crossings: readonly RawCrossing[],
  concepts: readonly string[],
): Promise<Map<number, Iri>> {
  const bundles = crossings.flatMap((crossing) => crossing.bundles);
  const used = new Set(bundles.flatMap(({ facts }) => facts.flatMap(([, subject, first]) => [subject, first])));
  for (const concept of concepts) for (const [, id] of concept.matchAll(BY_ID)) used.add(Number(id));
  const individuals = new Map<number, Iri>();
  for (const [home, ids] of (await fetchNumbers(prover, Topic.TOPIC_INDIVIDUAL_IDS)).entries()) {
    const places = [...ids.keys()].filter((place) => used.has(ids[place]));
    if (places.length === 0) continue;
    const iris = await prover.session.nodes[home].texts(
      Topic.TOPIC_INDIVIDUAL_NAMES,
      prover.context.statistics,
      places,
    );
    for (const [at, iri] of iris.entries()) individuals.set(ids[places[at]], iri);
  }
  return individuals;
}

function wordFact(fact: RawFact, elementOf: (id: number) => string, links: readonly string[], spelt = ""): string {
  const [message, id, first, second] = fact;
  if (message === Message.OpaqueValues) return "some data values bear on an opaque datatype";
  if (message === Message.Room) return `a key has a value that is not stated, and could be any of ${first}`;
  const subject = elementOf(id);
  const concept = spelt.replace(BY_ID, (_, other) => elementOf(Number(other)));
  switch (message) {
    case Message.Successor:
    case Message.Edge: {
      const other = elementOf(first);
      // Any property can join two members, and only links are known here.
      const link = links[Number(second) >> 1] ?? "has an edge to";
      const edge = Number(second) & 1 ? `${other} ${link} ${subject}` : `${subject} ${link} ${other}`;
      return message === Message.Edge ? edge : `${edge}, and ${other} is new`;
    }
    case Message.Concept:
      return `${subject} must satisfy ${concept}`;
    case Message.Chain:
      return `${subject} must satisfy the rest of ${concept}`;
    case Message.Mark:
      return `${subject} satisfies ${concept}`;
    case Message.Hold:
      return `the sender has a mirror of ${subject}`;
    case Message.Watch:
      return `the sender counts ${subject} if it satisfies ${concept}`;
    case Message.Gather:
      return `${subject} has an edge to ${elementOf(first)}`;
    case Message.Key:
      return `${subject} has a key with this digest`;
    case Message.Constrain:
      return `a constraint holds between ${subject} and ${elementOf(first)}`;
    case Message.Promote:
      return `${subject} must become a nominal`;
    case Message.Promoted:
      return `${subject} is now a nominal`;
    case Message.Merge:
      return `${subject} must merge with ${elementOf(first)}`;
    case Message.Merged:
      return `${subject} has merged into ${elementOf(first)}`;
    case Message.Distinct:
      return `${subject} differs from the rest of group ${first}`;
    case Message.Pruned:
      return `${subject} is pruned`;
    case Message.Retract:
      return `${subject} is retracted`;
    case Message.Doubt:
      return `${subject} may no longer have to satisfy what it was sent`;
    case Message.Unlink:
      return `${subject} may have lost an edge`;
    case Message.Blocking:
      return `${subject} is ${first === 1 ? "blocked" : "free again"}`;
  }
}

function subscript(number: number): string {
  return String(number).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);
}
