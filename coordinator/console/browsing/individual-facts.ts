// What follows about an individual. Each is a query, so no more leaves the nodes than is in its answer.
import { turtleTerm } from "../../../core/formats/sparql/results.ts";
import { isReserved } from "../../../core/formats/vocabulary.ts";
import { named } from "../../../core/logic/build.ts";
import { type Iri, OWL } from "../../../core/logic/terms.ts";
import { schemaNames } from "../../query/schema.ts";
import { classTaxonomy } from "../../questions/related-classes.ts";
import { type Fact, type Finder, select } from "./facts.ts";
import { assertion } from "./property-facts.ts";
import type { Named } from "./subject.ts";

/** The most specific ones. */
export async function types(subject: Named): Promise<Fact[]> {
  const { iri: individual } = subject.entity;
  const rows = await select(subject, `SELECT ?class { ${turtleTerm(individual)} a ?class }`);
  const taxonomy = await classTaxonomy(subject.prover);
  const classes = (rows.flat() as Iri[]).filter((iri) => !isReserved(iri));
  const reported = classes.filter((iri) => taxonomy.has(iri));
  return [...taxonomy.outermost(reported, "below"), ...classes.filter((iri) => !taxonomy.has(iri))].map((iri) => ({
    statement: { kind: "classAssertion", class: named(iri), individual },
    row: [iri],
  }));
}

export async function values(subject: Named): Promise<Fact[]> {
  const { iri } = subject.entity;
  const { objectProperties, dataProperties } = await schemaNames(subject.prover);
  const properties = among([...objectProperties, ...dataProperties]);
  const rows = await select(subject, `SELECT ?p ?o { ${properties} ${turtleTerm(iri)} ?p ?o }`);
  return rows.map((row) => ({ statement: assertion(iri, row[0], row[1]), row }));
}

export async function referrers(subject: Named): Promise<Fact[]> {
  const { iri } = subject.entity;
  const { objectProperties } = await schemaNames(subject.prover);
  const rows = await select(subject, `SELECT ?s ?p { ${among([...objectProperties])} ?s ?p ${turtleTerm(iri)} }`);
  return rows.map((row) => ({ statement: assertion(row[0], row[1], iri), row }));
}

export function compared(kind: "sameIndividual" | "differentIndividuals"): Finder<Named> {
  return async (subject) => {
    const { iri } = subject.entity;
    const relation = kind === "sameIndividual" ? "sameAs" : "differentFrom";
    const rows = await select(subject, `SELECT ?other { ${turtleTerm(iri)} <${OWL}${relation}> ?other }`);
    const others = (rows.flat() as Iri[]).filter((other) => other !== iri);
    return others.map((other) => ({ statement: { kind, individuals: [iri, other] }, row: [other] }));
  };
}

/** An unbound property would also bring the types, the annotations and, for a pun, the schema. */
function among(properties: readonly Iri[]): string {
  return `VALUES ?p { ${properties.map(turtleTerm).join(" ")} }`;
}
