import type { Signature } from "../logic/ontology.ts";
import { Warnings } from "../logic/warnings.ts";

/** The pairs of kinds that OWL 2 DL keeps apart, and how the OWL API reads a name that has both. */
const ILLEGAL = [
  ["dataProperty", "annotationProperty", "an annotation and a data property, so in RDF its values are annotations"],
  ["objectProperty", "annotationProperty", "an annotation and an object property, so in RDF its values are assertions"],
  ["dataProperty", "objectProperty", "an object and a data property, so each use is read by its value"],
  ["datatype", "class", "a class and a datatype, so each use is read by its place"],
] as const;

export function describePunning(signature: Signature): string[] {
  const warnings = new Warnings();
  for (const [first, second, reading] of ILLEGAL) {
    for (const [iri, origin] of signature[first]) {
      if (signature[second].has(iri)) warnings.add(`a name is both ${reading}`, { ...origin, text: `<${iri}>` });
    }
  }
  return warnings.list();
}
