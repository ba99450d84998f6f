import { domainName } from "../../core/federation/domains.ts";
import { isMotionIri } from "../../core/logic/motion.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { createNamer, fetchLabels } from "../questions/labels.ts";
import { fetchNames } from "../questions/listings.ts";
import type { Prover } from "../session/prover.ts";
import { displayName } from "./naming.ts";
import type { Term, Vocabulary } from "./replies.ts";

const MOST_TERMS = 200_000;

/** Individuals come last, as they are the first to be left out. */
const TOPICS: readonly [Topic, Term["kind"]][] = [
  [Topic.TOPIC_OBJECT_PROPERTY_NAMES, "property"],
  [Topic.TOPIC_DATA_PROPERTY_NAMES, "property"],
  [Topic.TOPIC_CLASS_NAMES, "class"],
  [Topic.TOPIC_INDIVIDUAL_NAMES, "individual"],
];

/** The names that a question can use, for completion. */
export async function listVocabulary(prover: Prover): Promise<Vocabulary> {
  const { manifest } = prover.session;
  const found = new Map<Iri, Pick<Term, "kind" | "component">>();
  for (const iri of manifest.links.keys()) found.set(iri, { kind: "property", component: "" });
  for (const [topic, kind] of TOPICS) {
    for (const [node, iris] of (await fetchNames(prover, topic)).entries()) {
      for (const iri of iris.filter((each) => !isMotionIri(each))) {
        const known = found.get(iri);
        const name = domainName(manifest, node);
        found.set(iri, { kind: known?.kind ?? kind, component: known && known.component !== name ? "" : name });
      }
    }
  }
  const kept = [...found].slice(0, MOST_TERMS);
  const labels = await fetchLabels(
    prover,
    kept.map(([iri]) => iri),
  );
  const spell = createNamer([...found.keys()], labels, manifest.prefixes);
  const terms = kept.map(([iri, term]): Term => {
    const [name, spelling] = [displayName(iri, labels), spell(iri)];
    return { ...term, iri, name, spelling: spelling === name ? undefined : spelling };
  });
  return { terms, omitted: found.size - kept.length };
}
