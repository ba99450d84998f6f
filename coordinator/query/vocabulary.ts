import { badInput } from "../../core/errors.ts";
import { namesIn, parseClassExpression } from "../../core/formats/manchester/question.ts";
import { basicPatternsOf, isLiteral, type Query } from "../../core/formats/sparql/algebra.ts";
import { RDF_TYPE, type Vocabulary } from "../../core/formats/sparql/descriptions.ts";
import { BUILT_INS, isReserved } from "../../core/formats/vocabulary.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { Entity, EntityKind, Iri } from "../../core/logic/terms.ts";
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
  private readonly known = new Set<string>();

  private constructor(prover: Prover, query: Query) {
    this.names = new Names(prover);
    this.prefixes = query.prefixes;
  }

  static async of(prover: Prover, query: Query): Promise<QueryVocabulary> {
    const vocabulary = new QueryVocabulary(prover, query);
    const tokens = basicPatternsOf(query.pattern)
      .flatMap(({ triples }) => triples)
      .flatMap(({ subject, predicate, object }) => [
        ...[subject, predicate, object].flatMap((term) =>
          typeof term === "string" && !isReserved(term) ? [`<${term}>`] : [],
        ),
        ...(predicate === RDF_TYPE && isLiteral(object)
          ? namesIn(object.text).map((name) => vocabulary.expand(name))
          : []),
      ]);
    for (const { kind, iri } of await vocabulary.names.lookUp([...new Set(tokens)], true))
      vocabulary.known.add(`${kind} ${iri}`);
    return vocabulary;
  }

  get owners(): Owners {
    return this.names.owners;
  }

  is(kind: EntityKind, iri: Iri): boolean {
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
