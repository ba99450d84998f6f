// The questions whose answer is a list: classes, memberships and instances.

import { OntofedError } from "../../core/errors.ts";
import { allDomains, domainName, domainOf } from "../../core/federation/domains.ts";
import { and, named } from "../../core/logic/build.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { NAMED } from "../../core/logic/ids.ts";
import type { HierarchyEntry, ListingOptions, Membership } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { statedKey } from "../../core/protocol/rounds.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import { classifyNodes } from "./classification.ts";
import { Hierarchy, onlyNew } from "./hierarchy.ts";
import { realiseNodes, type Types } from "./realisation.ts";
import type { Suppose } from "./satisfiability.ts";

export async function requireConsistent(prover: Prover): Promise<void> {
  if (await prover.isConsistent()) return;
  throw new OntofedError("inconsistent", "the source is inconsistent: it has no model, so everything follows from it");
}

/** Each node's names of one kind. The classes and properties of a shared domain all come from its lead. */
export function fetchNames({ session, context }: Prover, topic: Topic): Promise<string[][]> {
  return Promise.all(session.nodes.map((node) => node.texts(topic, context.statistics)));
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
  const entries = allDomains(manifest).flatMap((domain) =>
    new Hierarchy(closures[domain]).entries(names[domain], domainName(manifest, domain), options.all),
  );
  if (!options.onlyNew) return entries;
  const stated = await fetchStated(prover, options);
  return entries.map((entry) => onlyNew(entry, (sub, above) => stated.has(statedKey("below", sub, above))));
}

export async function listMemberships(prover: Prover, options: ListingOptions): Promise<Membership[]> {
  await requireConsistent(prover);
  const types = await realiseNodes(prover);
  const hierarchies = options.all ? [] : (await classifyNodes(prover)).map((closure) => new Hierarchy(closure));
  const classNames = await fetchNames(prover, Topic.TOPIC_CLASS_NAMES);
  const stated = await fetchStated(prover, options, Topic.TOPIC_STATED_TYPES);
  const { manifest } = prover.session;
  return (await fetchNames(prover, Topic.TOPIC_INDIVIDUAL_NAMES)).flatMap((individuals, node) =>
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
}

const ANSWER = "_: answer";

export async function listInstances(
  prover: Prover,
  suppose: Suppose,
  expression: ClassExpression,
  owners: Owners,
): Promise<Iri[]> {
  const { session, context } = prover;
  const owner = expression.kind === "class" ? session.manifest.ownerOf(expression.iri) : undefined;
  const reported =
    owner === undefined ? [] : await session.nodes[owner].texts(Topic.TOPIC_CLASS_NAMES, context.statistics);
  const index = expression.kind === "class" ? reported.indexOf(expression.iri) : -1;
  if (index < 0) return supposeInstances(suppose, expression, owners);
  await requireConsistent(prover);
  return namesOfTyped(
    prover,
    await realiseNodes(
      prover,
      (node, classIndex) => domainOf(session.manifest, node) === owner && classIndex === index,
    ),
  );
}

/** The expression is given a name, so that one model of the individuals answers for all of them. */
function supposeInstances(suppose: Suppose, expression: ClassExpression, owners: Owners): Promise<Iri[]> {
  const axioms = [{ kind: "subClassOf" as const, sub: and(named(NAMED), expression), super: named(ANSWER) }];
  return suppose({ axioms, owners, probes: [ANSWER] }, async (prover) => {
    await requireConsistent(prover);
    return namesOfTyped(prover, await realiseNodes(prover, (_, classIndex) => classIndex === 0));
  });
}

async function namesOfTyped({ session, context }: Prover, types: readonly Types[]): Promise<Iri[]> {
  const names = session.nodes.map((node, index) => {
    const places = [...types[index].keys()].filter((place) => types[index][place].length > 0);
    return places.length === 0 ? [] : node.texts(Topic.TOPIC_INDIVIDUAL_NAMES, context.statistics, places);
  });
  return (await Promise.all(names)).flat();
}
