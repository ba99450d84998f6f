import { badInput } from "../../core/errors.ts";
import { namesIn, parseClassExpression } from "../../core/formats/manchester/question.ts";
import { isLiteral, type Query } from "../../core/formats/sparql/algebra.ts";
import { RDF_TYPE, SCHEMA_PREDICATES, type Vocabulary } from "../../core/formats/sparql/descriptions.ts";
import { basicPatternsOf, propertiesIn } from "../../core/formats/sparql/structure.ts";
import { BUILT_INS, isReserved } from "../../core/formats/vocabulary.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { Entity, EntityKind, Iri } from "../../core/logic/terms.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { namesOfKind } from "../questions/listings.ts";
import { Names } from "../questions/names.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";

const KIND_WORDS: Record<EntityKind, string> = {
  class: "class",
  objectProperty: "object property",
  dataProperty: "data property",
  annotationProperty: "annotation property",
  individual: "individual",
  datatype: "datatype",
  feature: "feature",
};

/** What the names in one query stand for. */
export class QueryVocabulary implements Vocabulary {
  private readonly names: Names;
  private readonly prefixes: Query["prefixes"];
  /** Files need not declare them. */
  private readonly annotationProperties: ReadonlySet<Iri>;
  private readonly known = new Set<string>();

  private constructor(prover: Prover, query: Query, annotationProperties: ReadonlySet<Iri>) {
    this.annotationProperties = annotationProperties;
    this.names = new Names(prover);
    this.prefixes = query.prefixes;
  }

  static async of(prover: Prover, query: Query): Promise<QueryVocabulary> {
    const annotationProperties = await namesOfKind(prover, Topic.TOPIC_ANNOTATION_PROPERTY_NAMES);
    const vocabulary = new QueryVocabulary(prover, query, annotationProperties);
    const basics = basicPatternsOf(query);
    const triples = basics.flatMap((basic) => basic.triples);
    const terms = [
      ...triples.flatMap(({ subject, predicate, object }) => [subject, predicate, object]),
      ...basics.flatMap(({ paths }) => paths).flatMap(({ path }) => propertiesIn(path)),
    ];
    const classTexts = triples
      .filter(({ predicate }) => predicate === RDF_TYPE || SCHEMA_PREDICATES.has(predicate as Iri))
      .flatMap(({ subject, predicate, object }) =>
        (predicate === RDF_TYPE ? [object] : [subject, object]).filter(isLiteral),
      );
    const tokens = [
      ...terms.flatMap((term) => (typeof term === "string" && !isReserved(term) ? [`<${term}>`] : [])),
      ...classTexts.flatMap(({ text }) => namesIn(text).map((name) => vocabulary.expand(name))),
    ];
    for (const { kind, iri } of await vocabulary.names.lookUp([...new Set(tokens)], true))
      vocabulary.known.add(`${kind} ${iri}`);
    return vocabulary;
  }

  get owners(): Owners {
    return this.names.owners;
  }

  /** An annotation can be about a name that is no entity. */
  get hasAnnotations(): boolean {
    return this.annotationProperties.size > 0;
  }

  has(iri: Iri): boolean {
    return (Object.keys(KIND_WORDS) as EntityKind[]).some((kind) => this.is(kind, iri));
  }

  is(kind: EntityKind, iri: Iri): boolean {
    if (kind === "annotationProperty" && this.annotationProperties.has(iri)) return true;
    return BUILT_INS.get(iri) === kind || this.known.has(`${kind} ${iri}`);
  }

  require(kind: EntityKind, iri: Iri): Iri {
    if (!this.is(kind, iri)) throw badInput(this.complaint(kind, iri));
    return iri;
  }

  /** Says why a name is not one of this kind. */
  complaint(kind: EntityKind, iri: Iri): string {
    try {
      this.names.resolve(`<${iri}>`);
      return `<${iri}> is no ${KIND_WORDS[kind]}.`;
    } catch (error) {
      return (error as Error).message;
    }
  }

  /** Reads Manchester syntax, in which the query's prefixes hold too. */
  classOf(text: string): ClassExpression {
    return parseClassExpression(text, (token): readonly Entity[] => this.names.resolve(this.expand(token)));
  }

  private expand(token: string): string {
    const [, prefix, local] = /^([^<':]*):(.*)$/s.exec(token) ?? [];
    const namespace = prefix === undefined ? undefined : this.prefixes.get(prefix);
    return namespace === undefined ? token : `<${namespace}${local}>`;
  }
}
