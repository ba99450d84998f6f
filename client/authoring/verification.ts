import { OntofedError } from "../../core/errors.ts";
import { firstLineOf } from "../../core/transport/failures.ts";
import type { Difference } from "./comparison.ts";
import type { Speller } from "./draft/names.ts";
import { type Assembly, assemble, type Destination } from "./partition/assemble.ts";
import { type Cut, merge, settle } from "./partition/cut.ts";

/**
 * Merges parts until `compare` finds no difference. It gives nothing for a federation that is too slow to check, and
 * so to use. One part has the ontology's own axioms, and needs no check.
 */
export async function verifyCut(
  proposal: Cut,
  destination: Destination,
  compare: (assembly: Assembly) => Promise<readonly Difference[] | undefined>,
): Promise<{ cut: Cut; assembly: Assembly }> {
  for (let cut = proposal; ; cut = settle(cut.theory, cut.common, cut.groups)) {
    try {
      const assembly = await assemble(cut, destination);
      const differences = cut.parts.length > 1 ? await compare(assembly) : [];
      if (differences?.length === 0) return { cut, assembly };
      if (differences) {
        const finding = `the answer on ${describeDifference(differences[0], destination.speller)} changes.`;
        merge(cut, suspectsOf(cut, assembly, differences[0]), { kind: "check", finding });
      } else {
        const smallerHalf = [...cut.parts.keys()].slice((cut.parts.length - 1) >> 1);
        merge(cut, smallerHalf, { kind: "check", finding: "the reasoner is too slow to check the answers." });
      }
    } catch (error) {
      if (cut.parts.length < 2 || !(error instanceof OntofedError) || error.code !== "bad-input") throw error;
      merge(cut, [...cut.parts.keys()], { kind: "check", finding: `the federation is refused: ${firstLineOf(error)}` });
    }
  }
}

function describeDifference(difference: Difference, speller: Speller): string {
  if (difference.kind === "consistency") return "consistency";
  return `${speller.name(difference.subject)} ${difference.kind} ${speller.name(difference.class)}`;
}

/** The parts of the two names, or else the subject's and those linked to it, or else all. */
function suspectsOf({ parts, partOf }: Cut, { draft }: Assembly, difference: Difference): number[] {
  const named =
    difference.kind === "consistency" ? [] : [difference.subject, difference.class].flatMap((iri) => partOf(iri) ?? []);
  const pairs = [...draft.links.values()].flat().filter(({ from, to }) => named.includes(from) || named.includes(to));
  const choices = [named, pairs.flatMap(({ from, to }) => [from, to])].map((choice) => [...new Set(choice)]);
  return choices.find((choice) => choice.length > 1) ?? [...parts.keys()];
}
