import { localName } from "../../core/formats/names.ts";
import { type Iri, TOP } from "../../core/logic/terms.ts";
import type { Prover } from "../session/prover.ts";

export type Namer = (iri: Iri) => string;

/** The label of each name that has one. Its owner's comes before any other component's. */
export async function fetchLabels({ session, context }: Prover, iris: readonly Iri[]): Promise<Map<Iri, string>> {
  const value = { iris: [...iris] };
  const replies = await Promise.all(
    session.nodes.map((node) => node.ask({ $case: "labels", value }, "texts", context.statistics)),
  );
  const labels = new Map<Iri, string>();
  iris.forEach((iri, at) => {
    const offered = replies.map(({ texts }) => texts[at]);
    const label = offered.some(Boolean) && (offered[session.manifest.ownerOf(iri) ?? 0] || offered.find(Boolean));
    if (label) labels.set(iri, label);
  });
  return labels;
}

/** Gives each name the first of these that no other name shares: its label, its local name, a CURIE, its IRI. */
export function createNamer(
  iris: readonly Iri[],
  labels: ReadonlyMap<Iri, string>,
  prefixes: ReadonlyMap<string, Iri>,
): Namer {
  const claimants = new Map<string, Set<Iri>>();
  for (const iri of iris) {
    for (const text of [labels.get(iri), localName(iri)])
      if (text) claimants.set(text, (claimants.get(text) ?? new Set<Iri>()).add(iri));
  }
  const isFree = (text: string): boolean => text !== "" && (claimants.get(text)?.size ?? 1) === 1;
  return (iri) => {
    if (iri.startsWith(TOP)) return `top:${iri.slice(TOP.length)}`;
    const label = labels.get(iri);
    const local = localName(iri);
    if (label && label !== local && isFree(label)) return `'${label.replace(/['\\]/g, "\\$&").replace(/\s+/g, " ")}'`;
    if (isFree(local) && /^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(local)) return local;
    const prefix = [...prefixes].find(([, namespace]) => namespace + local === iri);
    return prefix ? `${prefix[0]}:${local}` : iri.includes(":") ? `<${iri}>` : iri;
  };
}
