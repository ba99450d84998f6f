// An owner may see its own axioms whether or not its node discloses them. They never cross the bus: the coordinator
// gives their places, and the node puts them in words.
import { localName } from "../../core/formats/names.ts";
import { writeManchesterAxiom } from "../../core/formats/write-manchester.ts";
import type { Axiom } from "../../core/logic/axioms.ts";
import { type Explanation, type Finding, OWN_PREMISE, type Premise } from "../../core/logic/explanations.ts";

export function withOwnPremises(findings: readonly Finding[], axioms: readonly Axiom[]): Finding[] {
  const worded = (premise: Premise): Premise => {
    if (premise.kind !== OWN_PREMISE) return premise;
    const axiom = axioms[Number(premise.text)];
    // A member that is short of memory may have dropped them since.
    if (!axiom) return { ...premise, kind: "axiom", text: "one of its own axioms" };
    const text = writeManchesterAxiom(axiom, (iri) => localName(iri) || `<${iri}>`);
    return { ...premise, kind: "axiom", text, file: axiom.file, line: axiom.line };
  };
  const reworded = (explanation: Explanation): Explanation => {
    const premises = explanation.premises.map(worded);
    const argument = explanation.argument.map((step) =>
      explanation.premises[step.premise - 1]?.kind === OWN_PREMISE
        ? { ...step, text: premises[step.premise - 1].text }
        : step,
    );
    return { ...explanation, premises, argument };
  };
  return findings.map((finding) => ({ ...finding, explanations: finding.explanations.map(reworded) }));
}
