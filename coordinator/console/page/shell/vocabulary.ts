import type { Term } from "../../replies.ts";
import { federation } from "./federation.ts";
import { request } from "./requests.ts";

export interface Lexicon {
  readonly terms: readonly Term[];
  /** For each term, its name and its local name, in lower case. */
  readonly keys: readonly (readonly [string, string])[];
  readonly byIri: ReadonlyMap<string, Term>;
  readonly bySpelling: ReadonlyMap<string, Term | undefined>;
}

let known: { readonly edition: string; readonly lexicon: Promise<Lexicon> } | undefined;

/** The federation's names. They only help, so a failure gives none, and the next call tries again. */
export function lexicon(): Promise<Lexicon> {
  const { edition } = federation;
  if (known?.edition === edition) return known.lexicon;
  const loading = request("names").then(
    ({ value }) => index(value.terms),
    () => {
      known = undefined;
      return index([]);
    },
  );
  known = { edition, lexicon: loading };
  return loading;
}

export function spellingOf(term: Term): string {
  return term.spelling ?? term.name;
}

export function localNameOf(iri: string): string {
  return iri.replace(/^.*[#/:]/s, "");
}

function index(terms: readonly Term[]): Lexicon {
  const bySpelling = new Map<string, Term | undefined>();
  // A local name will do too, unless it is shared.
  for (const term of terms)
    bySpelling.set(localNameOf(term.iri), bySpelling.has(localNameOf(term.iri)) ? undefined : term);
  for (const term of terms) bySpelling.set(spellingOf(term), term);
  return {
    terms,
    keys: terms.map(({ name, iri }) => [name.toLowerCase(), localNameOf(iri).toLowerCase()]),
    byIri: new Map(terms.map((term) => [term.iri, term])),
    bySpelling,
  };
}
