// Matches the triples that speak of classes and properties, from what follows rather than from what is stated.
import { domainName } from "../../core/federation/domains.ts";
import { RDF_TYPE, SCHEMA_PREDICATES } from "../../core/formats/sparql/descriptions.ts";
import { BUILT_INS } from "../../core/formats/vocabulary.ts";
import type { Characteristic, Statement } from "../../core/logic/axioms.ts";
import { and, named, not, some } from "../../core/logic/build.ts";
import { type ClassExpression, THING } from "../../core/logic/expressions.ts";
import {
  BOTTOM_DATA_PROPERTY,
  BOTTOM_OBJECT_PROPERTY,
  type Iri,
  type ObjectProperty,
  OWL,
  OWL_NOTHING,
  OWL_THING,
  RDF,
  RDFS,
  RDFS_LITERAL,
  TOP,
  TOP_DATA_PROPERTY,
  TOP_OBJECT_PROPERTY,
} from "../../core/logic/terms.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { counterExamples, hasValue } from "../questions/counter-examples.ts";
import { fetchNames, namesOfKind } from "../questions/listings.ts";
import { listProperties } from "../questions/property-hierarchy.ts";
import { classesAbove, classesBelow, classesEquivalentTo } from "../questions/related-classes.ts";
import { isAnySatisfiable } from "../questions/satisfiability.ts";
import { Taxonomy } from "../questions/taxonomy.ts";
import type { Ref } from "../retrieval/reader.ts";
import type { Retrieval } from "../retrieval/retrieval.ts";
import type { Term } from "../retrieval/terms.ts";
import { forEachAtOnce } from "../rounds/waiting.ts";
import type { Prover } from "../session/prover.ts";
import { limitRows } from "./table.ts";

/** One end of a triple: any name, some names, or a class expression. In a match the last stands as "". */
export type End = readonly Iri[] | ClassExpression | undefined;

type Match = readonly [Iri, Iri];

export interface SchemaNames {
  readonly classes: ReadonlySet<Iri>;
  readonly objectProperties: ReadonlySet<Iri>;
  readonly dataProperties: ReadonlySet<Iri>;
}

const CHARACTERISTICS = new Map(
  (
    ["functional", "inverseFunctional", "reflexive", "irreflexive", "symmetric", "asymmetric", "transitive"] as const
  ).map((kind): [Iri, Characteristic] => [`${OWL}${kind[0].toUpperCase()}${kind.slice(1)}Property`, kind]),
);

/** What a name is declared as. */
export const DECLARED_TYPES = [
  `${OWL}Class`,
  `${OWL}ObjectProperty`,
  `${OWL}DatatypeProperty`,
  `${OWL}AnnotationProperty`,
];
export const SCHEMA_TYPES = [
  ...DECLARED_TYPES,
  `${RDFS}Class`,
  `${RDF}Property`,
  `${RDFS}Datatype`,
  `${OWL}Ontology`,
  ...CHARACTERISTICS.keys(),
];

export function schemaNames(prover: Prover): Promise<SchemaNames> {
  return prover.share(
    "schema names",
    async () => {
      const topics = [Topic.TOPIC_ALL_CLASS_NAMES, Topic.TOPIC_OBJECT_PROPERTY_NAMES, Topic.TOPIC_DATA_PROPERTY_NAMES];
      const [classes, objectProperties, dataProperties] = await Promise.all(
        topics.map((topic) => namesOfKind(prover, topic)),
      );
      const { motion, manifest } = prover.session;
      // Position reports can bring classes that no file mentions.
      const reported = (motion?.entities ?? []).flatMap(({ kind, iri }) => (kind === "class" ? [iri] : []));
      return {
        classes: new Set([OWL_THING, OWL_NOTHING, ...classes, ...reported]),
        objectProperties: new Set([...objectProperties, ...manifest.links.keys()]),
        dataProperties,
      };
    },
    "schema",
  );
}

export class Schema {
  private readonly retrieval: Retrieval;
  private readonly prover: Prover;
  readonly names: SchemaNames;

  constructor(retrieval: Retrieval, names: SchemaNames) {
    this.retrieval = retrieval;
    this.prover = retrieval.reader.prover;
    this.names = names;
  }

  /** The IRIs among some terms, with those of the individuals that are also classes or properties. */
  async irisAmong(terms: readonly Term[]): Promise<Iri[]> {
    const { retrieval, names } = this;
    const iris = terms.filter((term) => typeof term === "string");
    if (!terms.some((term) => typeof term === "number" && retrieval.reader.isIndividual(term))) return iris;
    const puns = await this.prover.share("puns", async () => {
      const all = [...names.classes, ...names.objectProperties, ...names.dataProperties];
      await retrieval.terms.identify(all);
      return new Map(all.map((iri): [Ref | undefined, Iri] => [retrieval.terms.individualOf(iri), iri]));
    });
    return [...new Set([...iris, ...terms.flatMap((term) => (typeof term === "number" && puns.get(term)) || [])])];
  }

  async match(predicate: Iri, subject: End, object: End): Promise<Match[]> {
    if (isNames(subject) && subject.length === 0) return [];
    if (isNames(object) && object.length === 0) return [];
    if (predicate === RDF_TYPE) return this.types(subject as Iri[] | undefined, object as Iri[] | undefined);
    const relation = SCHEMA_PREDICATES.get(predicate);
    switch (relation) {
      case "subClassOf":
      case "equivalentClasses":
      case "disjointClasses":
        return this.betweenClasses(relation, subject, object);
      case "domain":
      case "range":
        return this.bounds(relation, subject as Iri[] | undefined, object);
      case "subPropertyOf":
      case "equivalentProperties":
        return this.inHierarchy(relation, subject as Iri[] | undefined, object as Iri[] | undefined);
      default:
        return this.betweenProperties(
          relation === "inverseProperties",
          subject as Iri[] | undefined,
          object as Iri[] | undefined,
        );
    }
  }

  private async betweenClasses(
    kind: "subClassOf" | "equivalentClasses" | "disjointClasses",
    subject: End,
    object: End,
  ): Promise<Match[]> {
    const { prover } = this;
    const { owners } = this.retrieval;
    if (isClass(subject) && isClass(object)) {
      const statement: Statement =
        kind === "subClassOf" ? { kind, sub: subject, super: object } : { kind, classes: [subject, object] };
      return (await this.follows(counterExamples(statement))) ? [["", ""]] : [];
    }
    const sizeOf = (end: End): number => (isNames(end) ? end.length : end ? 0 : Number.POSITIVE_INFINITY);
    const isBackward = sizeOf(object) < sizeOf(subject);
    const [start, end] = (isBackward ? [object, subject] : [subject, object]) as [End, Iri[] | undefined];
    const related = (expression: ClassExpression): Promise<readonly Iri[]> => {
      if (kind === "equivalentClasses") return classesEquivalentTo(prover, expression, owners);
      if (kind === "disjointClasses") return classesBelow(prover, not(expression), owners, end);
      return isBackward ? classesBelow(prover, expression, owners, end) : classesAbove(prover, expression, owners);
    };
    const matches: Match[] = [];
    for (const iri of isClass(start) ? [""] : within(this.names.classes, start)) {
      for (const other of await related(isClass(start) ? start : named(iri)))
        limitRows(matches.push(isBackward ? [other, iri] : [iri, other]));
    }
    return matches;
  }

  private async bounds(kind: "domain" | "range", subjects: readonly Iri[] | undefined, object: End): Promise<Match[]> {
    const { names, prover } = this;
    const matches: Match[] = [];
    const bound = async (iri: Iri, users: ClassExpression): Promise<void> => {
      const scoped = and(await this.scopeOf([iri]), users);
      if (!isClass(object)) for (const above of await classesAbove(prover, scoped, {})) matches.push([iri, above]);
      else if (await this.follows([and(scoped, not(object))])) matches.push([iri, ""]);
    };
    for (const iri of within(names.objectProperties, subjects)) {
      await bound(iri, some({ iri, inverse: kind === "range" }, THING));
    }
    const dataProperties = within(names.dataProperties, subjects);
    if (kind === "domain")
      for (const iri of dataProperties) await bound(iri, hasValue(iri, { kind: "datatype", iri: RDFS_LITERAL }));
    if (kind === "domain" || isClass(object) || dataProperties.length === 0) return matches;
    const datatypes = within(await this.datatypes(object), object);
    const ranges = dataProperties.flatMap((property) => datatypes.map((iri): Match => [property, iri]));
    const stated = ([property, iri]: Match): Statement => ({
      kind: "dataRange",
      property,
      range: { kind: "datatype", iri },
    });
    return [...matches, ...(await this.entailed(ranges, stated, ([property]) => [property]))];
  }

  private async inHierarchy(
    kind: "subPropertyOf" | "equivalentProperties",
    subjects: readonly Iri[] | undefined,
    objects: readonly Iri[] | undefined,
  ): Promise<Match[]> {
    const { prover, names } = this;
    const isProperty = (iri: Iri): boolean =>
      names.objectProperties.has(iri) || names.dataProperties.has(iri) || BUILT_INS.has(iri);
    if (subjects?.some(isProperty) === false || objects?.some(isProperty) === false) return [];
    const taxonomies = await prover.share("property taxonomies", async () => {
      const found = await listProperties(prover, this.retrieval.suppose, { all: true, onlyNew: false });
      return [
        new Taxonomy(found.objectProperties, {
          top: TOP_OBJECT_PROPERTY,
          bottom: BOTTOM_OBJECT_PROPERTY,
          universal: [],
        }),
        new Taxonomy(found.dataProperties, { top: TOP_DATA_PROPERTY, bottom: BOTTOM_DATA_PROPERTY, universal: [] }),
      ];
    });
    // The top and bottom properties match only where they are asked for.
    const isWanted = (iri: Iri, end: readonly Iri[] | undefined): boolean =>
      !BUILT_INS.has(iri) || end?.includes(iri) === true;
    return taxonomies.flatMap((taxonomy) =>
      within(new Set(taxonomy.names), subjects).flatMap((sub) =>
        taxonomy
          .above(sub)
          .filter((other) => isWanted(sub, subjects) && isWanted(other, objects))
          .filter((other) => kind === "subPropertyOf" || taxonomy.above(other).includes(sub))
          .map((other): Match => [sub, other]),
      ),
    );
  }

  private async betweenProperties(
    areInverse: boolean,
    subjects: readonly Iri[] | undefined,
    objects: readonly Iri[] | undefined,
  ): Promise<Match[]> {
    const pairsOf = (all: ReadonlySet<Iri>): Match[] => {
      const [firsts, seconds] = [within(all, subjects), within(all, objects)];
      limitRows(firsts.length * seconds.length);
      return firsts.flatMap((first) => seconds.map((second): Match => [first, second]));
    };
    const { objectProperties, dataProperties } = this.names;
    const stated = (pair: Match): Statement => {
      if (!objectProperties.has(pair[0])) return { kind: "disjointDataProperties", properties: pair };
      const [first, second] = pair.map(forwards);
      return areInverse
        ? { kind: "inverseProperties", first, second }
        : { kind: "disjointProperties", properties: [first, second] };
    };
    return this.entailed(
      [...pairsOf(objectProperties), ...(areInverse ? [] : pairsOf(dataProperties))],
      stated,
      (pair) => pair,
    );
  }

  private async types(subjects: readonly Iri[] | undefined, types: readonly Iri[] = DECLARED_TYPES): Promise<Match[]> {
    const found = await Promise.all(
      types.map(async (type) => within(await this.ofType(type, subjects), subjects).map((iri): Match => [iri, type])),
    );
    return found.flat();
  }

  private async ofType(type: Iri, subjects: readonly Iri[] | undefined): Promise<ReadonlySet<Iri>> {
    const { classes, objectProperties, dataProperties } = this.names;
    if (type === `${OWL}Class` || type === `${RDFS}Class`) return classes;
    if (type === `${OWL}ObjectProperty`) return objectProperties;
    if (type === `${OWL}DatatypeProperty`) return dataProperties;
    if (type === `${RDFS}Datatype`) return namesOfKind(this.prover, Topic.TOPIC_DATATYPE_NAMES);
    if (type === `${OWL}Ontology`) return namesOfKind(this.prover, Topic.TOPIC_ONTOLOGY_NAMES);
    const annotationProperties = await namesOfKind(this.prover, Topic.TOPIC_ANNOTATION_PROPERTY_NAMES);
    if (type === `${OWL}AnnotationProperty`) return annotationProperties;
    if (type === `${RDF}Property`) return new Set([...objectProperties, ...dataProperties, ...annotationProperties]);
    const kind = CHARACTERISTICS.get(type);
    if (!kind) return new Set();
    const properties = within(
      new Set([...objectProperties, ...(kind === "functional" ? dataProperties : [])]),
      subjects,
    );
    const stated = (iri: Iri): Statement =>
      objectProperties.has(iri) ? { kind, property: forwards(iri) } : { kind: "functionalData", property: iri };
    return new Set(await this.entailed(properties, stated, (iri) => [iri]));
  }

  /** Those that the schema or the query names, and rdfs:Literal. */
  private async datatypes(asked: readonly Iri[] = []): Promise<ReadonlySet<Iri>> {
    const builtIn = asked.filter((iri) => BUILT_INS.get(iri) === "datatype");
    return new Set([RDFS_LITERAL, ...builtIn, ...(await namesOfKind(this.prover, Topic.TOPIC_DATATYPE_NAMES))]);
  }

  /** A property that is no link says nothing in the components that do not mention it, so those are left out. */
  private async scopeOf(properties: readonly Iri[]): Promise<ClassExpression> {
    const { prover } = this;
    const { manifest } = prover.session;
    if (manifest.standalone) return THING;
    const mentioned = await prover.share("mentioned properties", async () => {
      const topics = [Topic.TOPIC_OBJECT_PROPERTY_NAMES, Topic.TOPIC_DATA_PROPERTY_NAMES];
      const [object, data] = await Promise.all(topics.map((topic) => fetchNames(prover, topic)));
      return object.map((names, node) => new Set([...names, ...data[node]]));
    });
    const local = properties.filter((iri) => !manifest.links.has(iri));
    if (local.length === 0) return THING;
    const domains = mentioned.flatMap((names, node) =>
      local.some((iri) => names.has(iri)) ? [domainName(manifest, node)] : [],
    );
    return { kind: "or", operands: domains.map((domain) => named(TOP + domain)) };
  }

  private async entailed<Item>(
    items: readonly Item[],
    stated: (item: Item) => Statement,
    propertiesOf: (item: Item) => readonly Iri[],
  ): Promise<Item[]> {
    const proved = new Set<Item>();
    await forEachAtOnce(items, async (item) => {
      const scope = await this.scopeOf(propertiesOf(item));
      if (await this.follows(counterExamples(stated(item)).map((each) => and(scope, each)))) proved.add(item);
    });
    return items.filter((item) => proved.has(item));
  }

  private async follows(counterExamples: readonly ClassExpression[]): Promise<boolean> {
    const { suppose, owners } = this.retrieval;
    return !(await isAnySatisfiable(this.prover, suppose, counterExamples, owners));
  }
}

function isNames(end: End): end is readonly Iri[] {
  return Array.isArray(end);
}

function isClass(end: End): end is ClassExpression {
  return end !== undefined && !Array.isArray(end);
}

function within(all: ReadonlySet<Iri>, wanted: readonly Iri[] | undefined): Iri[] {
  return wanted ? wanted.filter((iri) => all.has(iri)) : [...all];
}

function forwards(iri: Iri): ObjectProperty {
  return { iri, inverse: false };
}
