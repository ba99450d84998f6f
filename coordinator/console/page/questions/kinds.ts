import type { QuestionKind } from "../../replies.ts";

interface Kind {
  readonly title: string;
  readonly hint: string;
  /** What a yes and a no mean. */
  readonly verdicts: readonly [string, string];
}

export const KINDS: Readonly<Record<QuestionKind, Kind>> = {
  entails: {
    title: "Entailment",
    hint: "An axiom, such as:  A SubClassOf p some B,  a Type C,  a p b",
    verdicts: ["Entailed", "Not entailed"],
  },
  instances: {
    title: "Instances",
    hint: "A class expression, such as:  A and p some B",
    verdicts: ["Yes", "No"],
  },
  satisfiable: {
    title: "Satisfiability",
    hint: "A class expression, such as:  A and not B",
    verdicts: ["Satisfiable", "Unsatisfiable"],
  },
  consistent: {
    title: "Consistency",
    hint: "This asks of the whole federation, and needs no text.",
    verdicts: ["Consistent", "Inconsistent"],
  },
  query: {
    title: "SPARQL",
    hint: "SELECT ?x WHERE { ?x a … }    Shift+Enter starts a new line.",
    verdicts: ["Entailed", "Not entailed"],
  },
  motion: {
    title: "Motion",
    hint: "A motion atom, such as:  near(?a, ?b, 10, $now, $now)",
    verdicts: ["It holds in every model", "It does not hold in every model"],
  },
};

/** For a box that takes a query, a motion atom or a class expression. Only an atom lists its objects. */
export function recogniseKind(text: string): QuestionKind {
  if (/^(\s|#.*\n)*(select|ask|prefix|base)[\s{*?]/i.test(text) && text.includes("{")) return "query";
  const [, name, list] = /^\s*(\w+)\s*\(([^()]*)\)\s*$/.exec(text) ?? [];
  const isRegionClass = /^(in|notIn)$/.test(name) && list.split(",").length === 6;
  return name && !isRegionClass ? "motion" : "instances";
}
