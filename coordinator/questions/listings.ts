// The questions whose answer is a list: classes and memberships.
import { OntofedError } from "../../core/errors.ts";
import { allDomains, domainName, domainOf } from "../../core/federation/domains.ts";
import type { HierarchyEntry, ListingOptions, Membership } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { statedKey } from "../../core/protocol/rounds.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { both } from "../rounds/waiting.ts";
import type { Prover } from "../session/prover.ts";
import type { Closure } from "../session/session.ts";
import { classifyNodes } from "./classification.ts";
import { Hierarchy, onlyNew } from "./hierarchy.ts";
import { withHolders, withOwners } from "./members.ts";
import { realiseNodes } from "./realisation.ts";

export async function requireConsistent(prover: Prover): Promise<void> {
  if (await prover.isConsistent()) return;
  throw new OntofedError("inconsistent", "the source is inconsistent: it has no model, so everything follows from it");
}

/** Each node's names of one kind. The classes and properties of a shared domain all come from its lead. */
export function fetchNames({ session, context }: Prover, topic: Topic, salt?: string): Promise<string[][]> {
  return Promise.all(session.nodes.map((node) => node.texts(topic, context.statistics, [], salt)));
}

/** Those of all nodes together. */
export function namesOfKind(prover: Prover, topic: Topic): Promise<ReadonlySet<Iri>> {
  return prover.share(`names ${topic}`, async () => new Set((await fetchNames(prover, topic)).flat()), "schema");
}

export async function fetchStated(
  prover: Prover,
  options: ListingOptions,
  topic: Topic = Topic.TOPIC_STATED,
): Promise<ReadonlySet<string>> {
  return new Set(options.onlyNew ? (await fetchNames(prover, topic)).flat() : []);
}

export async function listClasses(prover: Prover, options: ListingOptions): Promise<HierarchyEntry[]> {
  await requireConsistent(prover);
  const closures = await classifyNodes(prover);
  const names = await fetchNames(prover, Topic.TOPIC_CLASS_NAMES);
  const { manifest } = prover.session;
  const listed = allDomains(manifest).flatMap((domain) =>
    new Hierarchy(closures[domain]).entries(names[domain], domainName(manifest, domain), options.all),
  );
  const entries = options.members ? await withOwners(prover, listed) : listed;
  if (!options.onlyNew) return entries;
  const stated = await fetchStated(prover, options);
  return entries.map((entry) => onlyNew(entry, (sub, above) => stated.has(statedKey("below", sub, above))));
}

/** With a salt, the individuals go by their digests. */
export async function listMemberships(prover: Prover, options: ListingOptions, salt?: string): Promise<Membership[]> {
  await requireConsistent(prover);
  // Side by side they share their round trips, and one after the other their memory.
  const classify = async (): Promise<readonly Closure[]> => (options.all ? [] : classifyNodes(prover));
  const [types, closures] =
    prover.width > 1 ? await both(realiseNodes(prover), classify()) : [await realiseNodes(prover), await classify()];
  const hierarchies = closures.map((closure) => new Hierarchy(closure));
  const classNames = await fetchNames(prover, Topic.TOPIC_CLASS_NAMES);
  const stated = await fetchStated(prover, options, Topic.TOPIC_STATED_TYPES);
  const { manifest } = prover.session;
  const listed = (await fetchNames(prover, Topic.TOPIC_INDIVIDUAL_NAMES, salt)).flatMap((individuals, node) =>
    individuals.map((individual, index) => {
      const indexes = options.all ? types[node][index] : hierarchies[node].mostSpecific(types[node][index]);
      const classes = indexes.map((classIndex) => classNames[domainOf(manifest, node)][classIndex]);
      const isNew = (iri: Iri): boolean => !stated.has(statedKey("type", individual, iri));
      return {
        individual,
        component: domainName(manifest, node),
        classes: options.onlyNew ? classes.filter(isNew) : classes,
      };
    }),
  );
  return options.members ? withHolders(prover, listed, salt) : listed;
}
