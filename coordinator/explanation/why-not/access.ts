// What the owners allow a counter-example to show. An element's classes and edges come of the schemas of all the
// members of its domain, and those of an individual come of their assertions too, so one member cannot decide alone.
import { domainOf, membersOf } from "../../../core/federation/domains.ts";
import type { ComponentIndex } from "../../../core/federation/model.ts";
import type { Inspections } from "../../../core/protocol/inspection.ts";
import type { Prover } from "../../session/prover.ts";

export interface Access {
  /** The nodes that may be asked. */
  readonly open: readonly ComponentIndex[];
  /** Those of them that must leave out their domain's individuals. */
  readonly hidingIndividuals: readonly ComponentIndex[];
}

export async function inspect<Name extends keyof Inspections>(
  { session, context }: Prover,
  node: ComponentIndex,
  name: Name,
  request: Parameters<Inspections[Name]>[0],
): Promise<ReturnType<Inspections[Name]>> {
  const value = { texts: [JSON.stringify([name, request])] };
  const { texts } = await session.nodes[node].ask({ $case: "inspect", value }, "texts", context.statistics);
  return JSON.parse(texts[0]);
}

export async function findAccess(prover: Prover): Promise<Access> {
  const { manifest, nodes } = prover.session;
  const policies = await Promise.all(nodes.map((_, node) => inspect(prover, node, "policy", {})));
  const withholds = (node: ComponentIndex, part: "hasSchema" | "hasData"): boolean =>
    membersOf(manifest, node).some((member) => !policies[member].discloses && policies[member][part]);
  const open = [...nodes.keys()].filter(
    (node) => policies[node].discloses && policies[domainOf(manifest, node)].discloses && !withholds(node, "hasSchema"),
  );
  return { open, hidingIndividuals: open.filter((node) => withholds(node, "hasData")) };
}
