import type { Result } from "./result.ts";

const DENIALS = {
  consistent: "inconsistent",
  satisfiable: "unsatisfiable",
  entailed: "not entailed",
  contained: "not contained",
};

/** Apart from the other results, whose code takes longer to load than a small question does to answer. */
export function verdictAsText({ holds, claim }: Result & { kind: "verdict" }): string {
  return `${holds ? claim : DENIALS[claim]}\n`;
}
