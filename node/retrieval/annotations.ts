import { termKey, valueKey } from "../../core/formats/sparql/evaluation/literals.ts";
import type { Annotation, Ontology } from "../../core/logic/ontology.ts";
import type { Value } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";

type Part = "subject" | "property" | "value";

const kept = new WeakMap<Ontology["annotations"], AnnotationIndex>();

/** A component's annotation assertions, by each of their parts. Sessions share it. */
export class AnnotationIndex {
  private readonly all: readonly Annotation[];
  private readonly indexes: Partial<Record<Part, Map<string, Annotation[]>>> = {};

  private constructor(annotations: readonly Annotation[]) {
    const keyOf = ({ subject, property, value }: Annotation): string => `${subject} ${property} ${termKey(value)}`;
    this.all = [...new Map(annotations.map((annotation) => [keyOf(annotation), annotation])).values()];
  }

  static of({ annotations }: Ontology): AnnotationIndex {
    if (!kept.has(annotations)) kept.set(annotations, new AnnotationIndex(annotations));
    return kept.get(annotations) as AnnotationIndex;
  }

  properties(): Iri[] {
    return [...this.by("property").keys()];
  }

  /** Those that have one of the values there, or all. */
  having(part: Part, values: readonly Value[] | undefined): readonly Annotation[] {
    return values ? [...new Set(values.map(valueKey))].flatMap((key) => this.by(part).get(key) ?? []) : this.all;
  }

  private by(part: Part): Map<string, Annotation[]> {
    if (this.indexes[part]) return this.indexes[part];
    const index = new Map<string, Annotation[]>();
    for (const annotation of this.all) {
      const key = valueKey(annotation[part]);
      if (!index.get(key)?.push(annotation)) index.set(key, [annotation]);
    }
    this.indexes[part] = index;
    return index;
  }
}
