import { subjectsOf } from "../../../core/federation/inclusions.ts";
import type { ComponentIndex } from "../../../core/federation/model.ts";
import type { Axiom } from "../../../core/logic/axioms.ts";
import { forEachName } from "../../../core/logic/names.ts";
import { type Iri, OWL } from "../../../core/logic/terms.ts";
import { append } from "../draft/bounds.ts";
import { textOf } from "./evidence.ts";
import type { Survey } from "./survey.ts";

/** An axiom about a property that another component uses, and counts on without stating it. */
export interface Loan {
  readonly property: Iri;
  readonly axiom: Axiom;
  readonly lender: ComponentIndex;
  readonly borrower: ComponentIndex;
}

/** A component counts on what it imports, and on what others say of a property if it says nothing of that itself. */
export function findLoans({ groups, ontologies }: Survey): Loan[] {
  const uses = ontologies.map(({ axioms }) => {
    const used = new Set<Iri>();
    for (const axiom of axioms) forEachName(axiom, (kind, iri) => kind.endsWith("Property") && used.add(iri));
    return used;
  });
  const statements = ontologies.map(({ axioms }) => {
    const about = new Map<Iri, Axiom[]>();
    for (const axiom of axioms) for (const property of propertiesDefinedBy(axiom)) append(about, property, axiom);
    return about;
  });
  const loans: Loan[] = [];
  for (const [lender, about] of statements.entries()) {
    for (const borrower of groups.keys()) {
      const isImported = groups[borrower].imports.some((file) => groups[lender].files.includes(file));
      for (const [property, axioms] of borrower === lender ? [] : about) {
        const own = new Set(statements[borrower].get(property)?.map(textOf));
        if (!uses[borrower].has(property) || (own.size > 0 && !isImported)) continue;
        const axiom = axioms.find((each) => !own.has(textOf(each)));
        if (axiom) loans.push({ property, axiom, lender, borrower });
      }
    }
  }
  return loans;
}

/** Having a sub-property says nothing of the edges of the one above. */
function propertiesDefinedBy(axiom: Axiom): readonly Iri[] {
  if ("super" in axiom && axiom.kind !== "subClassOf") {
    const above = axiom.kind === "subDataPropertyOf" ? axiom.super : axiom.super.iri;
    if (above.startsWith(`${OWL}top`)) return [];
  }
  switch (axiom.kind) {
    case "subDataPropertyOf":
      return [axiom.sub];
    case "subPropertyOf":
      return [axiom.sub.iri];
    case "equivalentDataProperties":
    case "disjointDataProperties":
      return axiom.properties;
    case "dataDomain":
    case "dataRange":
    case "functionalData":
      return [axiom.property];
    default:
      return subjectsOf(axiom).map(({ iri }) => iri);
  }
}
