// Only the locality module of a conclusion can hold its explanations. Each node finds its own part, and the names that
// one part brings can draw more from another node, so they are asked until nothing grows.
import type { ComponentIndex } from "../../core/federation/model.ts";
import type { Axiom, Statement } from "../../core/logic/axioms.ts";
import { THING } from "../../core/logic/expressions.ts";
import { ModuleExtractor, signatureOf } from "../../core/logic/locality.ts";
import { type Iri, OWL_THING } from "../../core/logic/terms.ts";
import type { PremiseId } from "../../core/protocol/premises.ts";
import type { Claim } from "../questions/entailment.ts";
import type { Prover } from "../session/prover.ts";
import { type Premises, statementOf } from "./premises.ts";

export type Module = ReadonlyMap<PremiseId, Statement>;

/** Statements with just the names that the claim's tests use. */
export function mentionsOf({ empty, inhabited }: Claim): Statement[] {
  return [...empty, ...inhabited].map((sub) => ({ kind: "subClassOf", sub, super: THING }));
}

/** Nothing if some node keeps its part to itself, or if motion facts, which depend on the question, take part. */
export async function gatherModule(
  { session, context }: Prover,
  premises: Premises,
  claims: readonly Claim[],
): Promise<Module | undefined> {
  if (session.manifest.motion) return undefined;
  const module = new Map<PremiseId, Statement>();
  const signature = new Set<Iri>([OWL_THING, ...claims.flatMap(mentionsOf).flatMap(signatureOf)]);
  const add = (premise: PremiseId, statement: Statement): void => {
    module.set(premise, statement);
    for (const iri of signatureOf(statement)) signature.add(iri);
  };
  const shared = premises.allShared();
  const statements = shared.map((premise) => statementOf(premises.sourceOf(premise)) as Statement);
  const extractor = new ModuleExtractor(statements);
  const known = session.nodes.map((): number[] => []);
  const askNode = async (node: ComponentIndex): Promise<boolean> => {
    if (session.publicFacts?.counts[node].private === known[node].length) return true;
    const value = { axioms: [], moduleOf: [...signature], known: known[node] };
    const { texts } = await session.nodes[node].ask({ $case: "quote", value }, "texts", context.statistics);
    for (const [place, axiom] of JSON.parse(texts[0] ?? "[]") as [number, Axiom][]) {
      known[node].push(place);
      add(premises.privateAt(node, place), axiom);
    }
    return texts.length > 0;
  };
  for (let size = 0; size < signature.size; ) {
    size = signature.size;
    for (const at of extractor.extract(signature)) add(shared[at], statements[at]);
    if ((await Promise.all(session.nodes.map((_, node) => askNode(node)))).includes(false)) return undefined;
  }
  return module;
}
