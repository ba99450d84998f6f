import type { ComponentIndex } from "../../core/federation/model.ts";
import type { Browsing, BrowsingRequest } from "../../core/protocol/browsing.ts";
import type { Prover } from "../session/prover.ts";

export async function browse<Name extends keyof Browsing>(
  { session, context }: Prover,
  node: ComponentIndex,
  name: Name,
  request: BrowsingRequest<Name>,
): Promise<ReturnType<Browsing[Name]>> {
  const value = { texts: [JSON.stringify([name, request])] };
  const { texts } = await session.nodes[node].ask({ $case: "browse", value }, "texts", context.statistics);
  return JSON.parse(texts[0]);
}

export function browseAll<Name extends keyof Browsing>(
  prover: Prover,
  name: Name,
  request: BrowsingRequest<Name>,
): Promise<ReturnType<Browsing[Name]>[]> {
  return Promise.all(prover.session.nodes.map((_, node) => browse(prover, node, name, request)));
}
