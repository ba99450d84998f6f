import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import { Names } from "./names.ts";
import { warnOfMissingPairs } from "./satisfiability.ts";

export async function readExpression(
  prover: Prover,
  text: string,
): Promise<{ expression: ClassExpression; owners: Owners }> {
  const { namesIn, parseClassExpression } = await import("../../core/formats/manchester/question.ts");
  const names = new Names(prover);
  await names.lookUp(namesIn(text), true);
  const expression = parseClassExpression(text, (token) => names.resolve(token));
  warnOfMissingPairs(prover, [expression], names.owners);
  return { expression, owners: names.owners };
}
