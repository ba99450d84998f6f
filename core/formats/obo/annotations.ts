// The tags of OBO that say nothing logical, as the annotations that the OBO 1.4 mapping makes of them.
import { type Iri, type Literal, OWL, RDFS, XSD } from "../../logic/terms.ts";
import { plainLiteral, typedLiteral } from "../literals.ts";
import { type Clause, partsOf, textOf } from "./clauses.ts";
import { type Identifiers, OBO, OBO_IN_OWL } from "./identifiers.ts";

export const DEFINITION = `${OBO}IAO_0000115`;
export const TRUE: Literal = { text: "true", datatype: `${XSD}boolean` };

const PROPERTIES = new Map<string, Iri>([
  ["name", `${RDFS}label`],
  ["comment", `${RDFS}comment`],
  ["def", DEFINITION],
  ["is_obsolete", `${OWL}deprecated`],
  ["replaced_by", `${OBO}IAO_0100001`],
  ["is_anti_symmetric", `${OBO}IAO_0000427`],
  ["expand_expression_to", `${OBO}IAO_0000424`],
  ["expand_assertion_to", `${OBO}IAO_0000425`],
  ["namespace", `${OBO_IN_OWL}hasOBONamespace`],
  ["alt_id", `${OBO_IN_OWL}hasAlternativeId`],
  ["xref", `${OBO_IN_OWL}hasDbXref`],
  ["subset", `${OBO_IN_OWL}inSubset`],
]);

const SCOPES = new Map(["Exact", "Broad", "Narrow", "Related"].map((scope) => [scope.toUpperCase(), scope]));

export function annotationOf(clause: Clause, identifiers: Identifiers): [property: Iri, value: Literal | Iri] {
  const { tag } = clause;
  const property = PROPERTIES.get(tag) ?? OBO_IN_OWL + tag;
  if (tag === "name" || tag === "comment") return [property, plainLiteral(textOf(clause))];
  const [first = "", second, third] = partsOf(clause)?.words ?? [];
  const bare = (word: string): string => word.replace(/^"/, "");
  if (tag === "property_value" && second !== undefined) {
    const { iri } = identifiers.name(first);
    if (third !== undefined) return [iri, typedLiteral(bare(second), identifiers.name(third).iri)];
    return [iri, second.startsWith('"') ? plainLiteral(bare(second)) : identifiers.name(second).iri];
  }
  if (tag.endsWith("synonym")) {
    // OBO 1.0 has the scope in the tag, as in `exact_synonym`.
    const scope = SCOPES.get(second) ?? SCOPES.get(tag.split("_")[0].toUpperCase()) ?? "Related";
    return [`${OBO_IN_OWL}has${scope}Synonym`, plainLiteral(bare(first))];
  }
  if (tag === "subset") return [property, identifiers.name(first).iri];
  if (tag.startsWith("is_") && /^(true|false)$/.test(first)) return [property, { ...TRUE, text: first }];
  return [property, plainLiteral(tag === "xref" || first.startsWith('"') ? bare(first) : textOf(clause))];
}
