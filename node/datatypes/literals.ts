import { type Iri, type Literal, OWL, RDF, RDFS, XSD } from "../../core/logic/terms.ts";
import { builtIn } from "./datatype-map.ts";
import type { Value } from "./region.ts";
import { taggedValue } from "./spaces/strings.ts";
import { Unusable } from "./unusable.ts";

const LONGEST_QUOTATION = 80;

/** The value of a literal, or nothing if its datatype is not built in. */
export function parseLiteral(literal: Literal): Value | undefined {
  const { text, language } = literal;
  const datatype = builtIn(literal.datatype);
  if (!datatype) return undefined;
  const value = language ? taggedValue(text, language) : datatype.parse(text);
  if (value && datatype.region.has(value)) return value;
  throw new Unusable(
    "a literal is ill-typed",
    `the literal ${describeLiteral(literal)} is malformed: its text spells no value of ` +
      `${describeName(literal.datatype)}. Correct the text or the datatype.`,
  );
}

export function describeLiteral({ text, datatype, language }: Literal): string {
  const quoted = JSON.stringify(text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text);
  return language ? `${quoted}@${language}` : `${quoted}^^${describeName(datatype)}`;
}

export function describeName(iri: Iri): string {
  const found = Object.entries({ xsd: XSD, owl: OWL, rdf: RDF, rdfs: RDFS }).find(([, base]) => iri.startsWith(base));
  return found ? `${found[0]}:${iri.slice(found[1].length)}` : `<${iri}>`;
}
