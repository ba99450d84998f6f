import { type Axiom, isAssertion } from "../core/logic/axioms.ts";
import { ModuleExtractor } from "../core/logic/locality.ts";
import type { Quote } from "../proto/generated/ontofed/v1/round.ts";

/** A larger module would cost more to send than it saves. */
const MOST_AXIOMS = 20_000;

const extractors = new WeakMap<readonly Axiom[], ModuleExtractor>();

/** One text, with the places and axioms of the module that the asker still lacks. None if the module is too large. */
export function quoteModule(axioms: readonly Axiom[], request: Quote): string[] {
  // Assertions are in every module, so a large store of them is not even indexed.
  if (!extractors.has(axioms) && axioms.filter(isAssertion).length > MOST_AXIOMS) return [];
  const extractor = extractors.get(axioms) ?? new ModuleExtractor(axioms);
  extractors.set(axioms, extractor);
  const module = extractor.extract(request.moduleOf);
  if (module.size > MOST_AXIOMS) return [];
  for (const place of request.known) module.delete(place);
  return [JSON.stringify([...module].map((place) => [place, axioms[place]]))];
}
