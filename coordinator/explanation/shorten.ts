import { writeManchesterAxiom } from "../../core/formats/write-manchester.ts";
import type { Statement } from "../../core/logic/axioms.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { Namer } from "../questions/labels.ts";
import { namesOf } from "./order.ts";

const LONGEST_WHOLE = 4;

/** Writes a long list with just the members that the other statements mention, and says how many it has in all. */
export function shorten(statement: Statement, others: readonly Statement[], nameOf: Namer): string | undefined {
  const cut = <Member>(
    members: readonly Member[],
    iriOf: (member: Member) => Iri | undefined,
    rebuild: (kept: Member[]) => Statement,
  ): string | undefined => {
    if (members.length <= LONGEST_WHOLE) return undefined;
    const mentioned = new Set<Iri | undefined>([undefined, ...others.flatMap(namesOf)]);
    const needed = new Set(members.filter((member) => mentioned.has(iriOf(member))));
    for (const member of members) if (needed.size < 2) needed.add(member);
    const kept = members.filter((member) => needed.has(member));
    if (kept.length === members.length) return undefined;
    return `${writeManchesterAxiom(rebuild(kept), nameOf)} (${kept.length} of the ${members.length} listed)`;
  };
  const classIri = (member: ClassExpression): Iri | undefined => (member.kind === "class" ? member.iri : undefined);
  const itself = (iri: Iri): Iri => iri;
  switch (statement.kind) {
    case "sameIndividual":
    case "differentIndividuals":
      return cut(statement.individuals, itself, (individuals) => ({ ...statement, individuals }));
    case "equivalentClasses":
    case "disjointClasses":
    case "disjointUnion":
      return cut(statement.classes, classIri, (classes) => ({ ...statement, classes }));
    case "equivalentProperties":
    case "disjointProperties":
      return cut(
        statement.properties,
        ({ iri }) => iri,
        (properties) => ({ ...statement, properties }),
      );
    case "equivalentDataProperties":
    case "disjointDataProperties":
      return cut(statement.properties, itself, (properties) => ({ ...statement, properties }));
    default:
      return undefined;
  }
}
