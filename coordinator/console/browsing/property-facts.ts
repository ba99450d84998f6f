// What follows about a property. A local one is judged in the domain of its page.
import { domainName } from "../../../core/federation/domains.ts";
import { turtleTerm } from "../../../core/formats/sparql/results.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { named } from "../../../core/logic/build.ts";
import type { DataRange } from "../../../core/logic/expressions.ts";
import type { Value } from "../../../core/logic/questions.ts";
import {
  type Iri,
  type Literal,
  type ObjectProperty,
  OWL,
  OWL_NOTHING,
  OWL_THING,
  RDFS,
  RDFS_LITERAL,
  TOP,
} from "../../../core/logic/terms.ts";
import { Topic } from "../../../proto/generated/ontofed/v1/round.ts";
import { hasValue } from "../../questions/counter-examples.ts";
import { counterExamplesWithin } from "../../questions/entailment.ts";
import { fetchNames, requireConsistent } from "../../questions/listings.ts";
import { isAnySatisfiable } from "../../questions/satisfiability.ts";
import { forEachAtOnce } from "../../rounds/waiting.ts";
import { narrowed } from "./class-facts.ts";
import { isCommon } from "./entries.ts";
import { type Fact, type Finder, select } from "./facts.ts";
import type { Named } from "./subject.ts";

/** Irreflexivity is left out, as it cannot be asked of a property that is not simple. */
const CHARACTERISTICS = [
  "functional",
  "inverseFunctional",
  "transitive",
  "symmetric",
  "asymmetric",
  "reflexive",
] as const;

export function characteristics(subject: Named): Promise<Fact[]> {
  const { entity, domain: within } = subject;
  const { iri } = entity;
  const typeOf = (kind: string): Iri => `${OWL}${kind[0].toUpperCase()}${kind.slice(1)}Property`;
  const candidates: Fact[] =
    entity.kind === "dataProperty"
      ? [{ statement: { kind: "functionalData", property: iri }, row: [typeOf("functional")], within }]
      : CHARACTERISTICS.map((kind) => ({ statement: { kind, property: forwards(iri) }, row: [typeOf(kind)], within }));
  return entailed(subject, candidates);
}

/** The most specific named classes that all its subjects, or all its objects, are in. */
export function bounds(kind: "domain" | "range"): Finder<Named> {
  return async (subject) => {
    const { coordinator, prover, entity, text, domain: within } = subject;
    const isData = entity.kind === "dataProperty";
    if (isData && kind === "range") return datatypes(subject);
    const users = `${kind === "range" ? "inverse " : ""}${text} some ${isData ? "rdfs:Literal" : "owl:Thing"}`;
    const ask = (relation: "equivalents" | "superclasses"): Promise<Iri[]> =>
      coordinator.relatedClasses(narrowed(users, within), relation, false, prover.context);
    const exact = (await ask("equivalents")).filter((iri) => iri !== OWL_THING);
    const iris = exact.includes(OWL_NOTHING) ? [OWL_NOTHING] : exact.length > 0 ? exact : await ask("superclasses");
    return iris.map((iri) => ({
      statement: isData
        ? { kind: "dataDomain", property: entity.iri, class: named(iri) }
        : { kind, property: forwards(entity.iri), class: named(iri) },
      row: [iri],
      within,
    }));
  };
}

/** Tests it against every other property that its domain has. */
export function partners(relation: "inverse" | "disjoint"): Finder<Named> {
  return async (subject) => {
    const { prover, entity, domain } = subject;
    const { manifest } = prover.session;
    const isData = entity.kind === "dataProperty";
    const mentioned = await fetchNames(
      prover,
      isData ? Topic.TOPIC_DATA_PROPERTY_NAMES : Topic.TOPIC_OBJECT_PROPERTY_NAMES,
    );
    const others = new Set(
      mentioned.filter((_, node) => (domain ?? domainName(manifest, node)) === domainName(manifest, node)).flat(),
    );
    const stated = (other: Iri): Statement => {
      const [first, second] = [entity.iri, other].map(forwards);
      if (isData) return { kind: "disjointDataProperties", properties: [entity.iri, other] };
      return relation === "inverse"
        ? { kind: "inverseProperties", first, second }
        : { kind: "disjointProperties", properties: [first, second] };
    };
    // What holds of a link holds everywhere, where nothing is known of another domain's local property.
    const candidates = [...others].filter((iri) => domain || !isCommon(manifest, { kind: entity.kind, iri }));
    return entailed(
      subject,
      candidates.map((other) => ({ statement: stated(other), row: [other], within: domain })),
    );
  };
}

export const pairs: Finder<Named> = async (subject, slice) => {
  const { entity, domain } = subject;
  const pattern = `{ ?s ${turtleTerm(entity.iri)} ?o ${domain ? `. ?s a <${TOP}${domain}>` : ""} }`;
  const limit = slice ? `LIMIT ${slice.most} OFFSET ${slice.from}` : "";
  const rows = await select(subject, `SELECT ?s ?o ${pattern} ${limit}`);
  const facts = rows.map(([from, to]) => ({ statement: assertion(from, entity.iri, to), row: [from, to] }));
  if (!slice) return facts;
  const [[count]] = await select(subject, `SELECT (COUNT(*) AS ?n) ${pattern}`);
  return { facts, total: Number((count as Literal).text) };
};

export function assertion(from: Value, property: Value, to: Value): Statement {
  const subject = from as Iri;
  return typeof to === "string"
    ? { kind: "propertyAssertion", subject, property: forwards(property as Iri), object: to }
    : { kind: "dataAssertion", subject, property: property as Iri, value: to };
}

/** The narrowest of the datatypes that the schema names. */
async function datatypes(subject: Named): Promise<Fact[]> {
  const { prover, suppose, entity, domain: within } = subject;
  const datatype = (iri: Iri): DataRange => ({ kind: "datatype", iri });
  const rows = await select(subject, `SELECT ?type { ${turtleTerm(entity.iri)} <${RDFS}range> ?type }`);
  const iris = (rows.flat() as Iri[]).filter((iri) => iri !== RDFS_LITERAL);
  const exceeds = (one: Iri, other: Iri): Promise<boolean> => {
    const range: DataRange = {
      kind: "dataAnd",
      operands: [datatype(one), { kind: "dataNot", operand: datatype(other) }],
    };
    return isAnySatisfiable(prover, suppose, [hasValue("_: values", range)], {});
  };
  const wide = new Set<Iri>();
  for (const one of iris)
    for (const other of iris)
      if (one !== other && (await exceeds(one, other)) && !(await exceeds(other, one))) wide.add(one);
  return iris
    .filter((iri) => !wide.has(iri))
    .map((iri) => ({
      statement: { kind: "dataRange", property: entity.iri, range: datatype(iri) },
      row: [iri],
      within,
    }));
}

async function entailed({ prover, suppose }: Named, candidates: readonly Fact[]): Promise<Fact[]> {
  await requireConsistent(prover);
  const proved = new Set<Fact>();
  await forEachAtOnce(candidates, async (fact) => {
    if (!(await isAnySatisfiable(prover, suppose, counterExamplesWithin(fact.statement, fact.within), {})))
      proved.add(fact);
  });
  return candidates.filter((fact) => proved.has(fact));
}

function forwards(iri: Iri): ObjectProperty {
  return { iri, inverse: false };
}
