import type { Ontology } from "../../core/logic/ontology.ts";
import { type Iri, TOP } from "../../core/logic/terms.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";

/** The names that only queries ask for. */
export function namesInOntology(ontology: Ontology, topic: Topic): Iterable<Iri> {
  const { signature, annotations, iris } = ontology;
  switch (topic) {
    case Topic.TOPIC_ANNOTATION_PROPERTY_NAMES:
      return new Set([...signature.annotationProperty.keys(), ...annotations.map(({ property }) => property)]);
    case Topic.TOPIC_DATATYPE_NAMES: {
      const ranges = ontology.axioms.flatMap((axiom) => (axiom.kind === "dataRange" ? [axiom.range] : []));
      const named = ranges.flatMap((range) =>
        "iri" in range ? [range.iri] : "datatype" in range ? [range.datatype] : [],
      );
      return new Set([...signature.datatype.keys(), ...named]);
    }
    case Topic.TOPIC_ALL_CLASS_NAMES:
      return [...signature.class.keys()].filter((iri) => !iri.startsWith(TOP));
    case Topic.TOPIC_ONTOLOGY_NAMES:
      return iris;
    default:
      throw new Error(`unknown topic ${topic}`);
  }
}
