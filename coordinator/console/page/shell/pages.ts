import type { Term, TermKind } from "../../replies.ts";
import { addressOf } from "./router.ts";

export const VIEW_OF: Readonly<Record<TermKind, string>> = {
  class: "classes",
  property: "properties",
  individual: "individuals",
};

/** The address of a name's page. A common class or a local property has one in each domain. */
export function pageOf({ kind, iri }: Pick<Term, "kind" | "iri">, domain?: string): string {
  return addressOf(VIEW_OF[kind], domain ? { iri, in: domain } : { iri });
}

/** The address at which an axiom is decided and explained. */
export function explanationOf(axiom: string): string {
  return addressOf("ask", { kind: "entails", text: axiom });
}
