// The source as a graph: every triple that follows from it, found by whichever parts are known.
import { RDF_TYPE, SCHEMA_PREDICATES } from "../../core/formats/sparql/descriptions.ts";
import { BUILT_INS } from "../../core/formats/vocabulary.ts";
import { named, nominal, not } from "../../core/logic/build.ts";
import { type ClassExpression, THING } from "../../core/logic/expressions.ts";
import type { Value } from "../../core/logic/questions.ts";
import {
  type Iri,
  type Literal,
  OWL,
  OWL_NOTHING,
  OWL_THING,
  RDFS,
  RDFS_LITERAL,
  TOP,
} from "../../core/logic/terms.ts";
import { Kind } from "../../core/protocol/retrieval.ts";
import type { Ref } from "../retrieval/reader.ts";
import type { Pair, Retrieval } from "../retrieval/retrieval.ts";
import type { Term } from "../retrieval/terms.ts";
import { SCHEMA_TYPES, type Schema } from "./schema.ts";
import { limitRows } from "./table.ts";

export const SAME_AS = `${OWL}sameAs`;
export const DIFFERENT_FROM = `${OWL}differentFrom`;

/** What each end may be. More triples than these may be found. */
export interface Ends {
  readonly subjects?: readonly Term[];
  readonly objects?: readonly Term[];
  /** One end is written in the query. Only then are declarations listed, and under any property what holds of everything. */
  readonly isAnchored?: boolean;
}

export type Fact = readonly [Term, Iri, Term];

/** An unbound property leaves out the relations that hold of nearly all pairs, or that take a test for each pair. */
const LISTED_RELATIONS = [
  `${RDFS}subClassOf`,
  `${OWL}equivalentClass`,
  `${RDFS}subPropertyOf`,
  `${OWL}equivalentProperty`,
  `${RDFS}domain`,
  `${RDFS}range`,
];
/** About how many neighbours a constant is taken to have, when choosing the end to start from. */
const FAN_OUT = 32;
const MOST_LOOKUPS = 16;

export class Triples {
  readonly schema: Schema;
  private readonly retrieval: Retrieval;
  private readonly annotationProperties: ReadonlySet<Iri>;

  constructor(retrieval: Retrieval, schema: Schema, annotationProperties: ReadonlySet<Iri>) {
    this.retrieval = retrieval;
    this.schema = schema;
    this.annotationProperties = annotationProperties;
  }

  isAnnotation(property: Iri): boolean {
    return this.annotationProperties.has(property);
  }

  /** With no `properties`, those of every property but the `excluded`. */
  async match(properties: readonly Iri[] | undefined, ends: Ends, excluded: readonly Iri[] = []): Promise<Fact[]> {
    const { objectProperties, dataProperties } = this.schema.names;
    const logical = properties ?? [
      ...new Set([RDF_TYPE, ...objectProperties, ...dataProperties, SAME_AS, ...LISTED_RELATIONS]),
    ];
    await this.retrieval.terms.identify([...(ends.subjects ?? []), ...(ends.objects ?? [])]);
    const found = await Promise.all([
      ...logical
        .filter((property) => !excluded.includes(property))
        .map(async (property) => {
          const pairs = await this.pairs(property, ends);
          const facts = pairs.map(([subject, object]): Fact => [subject, property, object]);
          return properties
            ? facts
            : facts.filter((fact) => !isTautology(fact) || (ends.isAnchored && property !== SAME_AS));
        }),
      ...(properties?.filter((iri) => this.annotationProperties.has(iri)) ?? [undefined]).map(async (property) =>
        (await this.annotations(property, ends)).filter(([, iri]) => !excluded.includes(iri)),
      ),
    ]);
    limitRows(found.reduce((sum, { length }) => sum + length, 0));
    return found.length === 1 ? found[0] : ([] as Fact[]).concat(...found);
  }

  private async pairs(property: Iri, ends: Ends): Promise<readonly (readonly [Term, Term])[]> {
    const { retrieval, schema } = this;
    const iris = (terms: readonly Term[] | undefined): Promise<Iri[]> | undefined => terms && schema.irisAmong(terms);
    if (SCHEMA_PREDICATES.has(property))
      return schema.match(property, await iris(ends.subjects), await iris(ends.objects));
    const subjects = ends.subjects && (await retrieval.terms.individualsAmong(ends.subjects));
    if (property === RDF_TYPE) {
      const types = await iris(ends.objects);
      const declared = ends.isAnchored
        ? await schema.match(
            property,
            await iris(ends.subjects),
            types?.filter((iri) => SCHEMA_TYPES.includes(iri)),
          )
        : [];
      return [...(await this.types(subjects, types)), ...declared];
    }
    if (subjects?.length === 0) return [];
    const objects = ends.objects && (await retrieval.terms.individualsAmong(ends.objects));
    if (property === DIFFERENT_FROM) return this.differences(subjects, objects);
    const isObject =
      property === SAME_AS ||
      schema.names.objectProperties.has(property) ||
      BUILT_INS.get(property) === "objectProperty";
    const edges = isObject ? await this.edges(property, subjects, objects) : [];
    if (!schema.names.dataProperties.has(property)) return edges;
    return [...edges, ...(await this.values(property, subjects, ends.objects))];
  }

  private async edges(
    iri: Iri,
    subjects: readonly Ref[] | undefined,
    objects: readonly Ref[] | undefined,
  ): Promise<Pair[]> {
    const weight = (refs: readonly Ref[] | undefined): number =>
      refs?.length === 1 ? FAN_OUT : (refs?.length ?? Number.POSITIVE_INFINITY);
    const inverse = weight(objects) < weight(subjects);
    const [sources, targets] = inverse ? [objects, subjects] : [subjects, objects];
    const pairs = await this.retrieval.edges(
      iri === SAME_AS ? undefined : { iri, inverse },
      sources,
      targets && new Set(targets),
    );
    return inverse ? pairs.map(([object, subject]) => [subject, object]) : pairs;
  }

  private async values(
    property: Iri,
    subjects: readonly Ref[] | undefined,
    objects: readonly Term[] | undefined,
  ): Promise<Pair[]> {
    const { retrieval } = this;
    const literals = objects?.filter((term) => retrieval.terms.isLiteral(term));
    if (literals?.length === 0) return [];
    if (subjects || !literals || literals.length > MOST_LOOKUPS || literals.some((term) => typeof term === "number"))
      return retrieval.values(property, subjects);
    const bearers = await Promise.all(
      (literals as Literal[]).map((literal) => retrieval.levels.list({ kind: "value", property, literal })),
    );
    return retrieval.values(property, retrieval.individualsAt(bearers.flat()));
  }

  private async types(
    subjects: readonly Ref[] | undefined,
    types: readonly Iri[] | undefined,
  ): Promise<(readonly [Ref, Iri])[]> {
    const { retrieval } = this;
    if (subjects?.length === 0) return [];
    if (!types || (subjects && types.length > MOST_LOOKUPS)) return retrieval.types(subjects);
    const membersOf = async (iri: Iri): Promise<Ref[]> => {
      if (iri === `${OWL}NamedIndividual`)
        return (await retrieval.members(THING, subjects)).filter((ref) => retrieval.reader.kindOf(ref) === Kind.Named);
      return this.schema.names.classes.has(iri) || iri.startsWith(TOP) ? retrieval.members(named(iri), subjects) : [];
    };
    const found = await Promise.all(types.map(async (iri) => (await membersOf(iri)).map((ref) => [ref, iri] as const)));
    return found.flat();
  }

  /** The test for a difference names one of the two, so it takes the end that has fewer. */
  private async differences(
    subjects: readonly Ref[] | undefined,
    objects: readonly Ref[] | undefined,
  ): Promise<Pair[]> {
    const { retrieval } = this;
    const everyone = subjects && objects ? [] : await retrieval.members(THING);
    const [from, to] = [subjects ?? everyone, objects ?? everyone];
    limitRows(from.length * to.length);
    const [few, many] = from.length <= to.length ? [from, to] : [to, from];
    const names = await retrieval.namesForTests(few);
    const pairs: Pair[] = [];
    for (const [at, one] of few.entries()) {
      const others = many.filter((other) => retrieval.model.elementOf(other) !== retrieval.model.elementOf(one));
      const apart: ClassExpression = not(nominal(names[at]));
      const holds = await retrieval.proveMemberships(others.map((individual) => ({ individual, class: apart })));
      for (const [place, other] of others.entries())
        if (holds[place]) pairs.push(few === from ? [one, other] : [other, one]);
    }
    return pairs;
  }

  private async annotations(property: Iri | undefined, { subjects, objects }: Ends): Promise<Fact[]> {
    const { reader } = this.retrieval;
    const { session, context } = reader.prover;
    if (this.annotationProperties.size === 0) return [];
    const refs = subjects?.filter((term): term is Ref => typeof term === "number" && reader.isIndividual(term)) ?? [];
    const puns = refs.length === 0 ? [] : await this.schema.irisAmong(refs);
    const clear = objects?.every((term) => typeof term !== "number") ? (objects as Value[]) : undefined;
    const found = await Promise.all(
      reader.nodes.map(async (node) => {
        const own = refs.filter((ref) => reader.nodeOf(ref) === node).map((ref) => reader.localOf(ref));
        const { triples, withholds } = await reader.ask(node, "annotations", {
          property,
          subjects: subjects && [...own, ...puns, ...subjects.filter((term) => typeof term === "string")],
          strangers: own.length < refs.length,
          objects: clear,
        });
        if (withholds)
          context.warn(`"${session.nodes[node].name}" does not disclose its annotations, other than labels`);
        const termOf = (part: number | Iri): Term => (typeof part === "string" ? part : reader.refAt(node, part));
        return triples.map(([subject, iri, object]): Fact => [termOf(subject), iri, termOf(object)]);
      }),
    );
    return found.flat();
  }
}

/** It would hold whatever the source said. */
export function isTautology([subject, property, object]: Fact): boolean {
  if (property !== RDF_TYPE && property !== SAME_AS && !SCHEMA_PREDICATES.has(property)) return false;
  const isEquation = SCHEMA_PREDICATES.get(property)?.startsWith("equivalent");
  return (
    subject === object || (!isEquation && (subject === OWL_NOTHING || object === OWL_THING || object === RDFS_LITERAL))
  );
}
