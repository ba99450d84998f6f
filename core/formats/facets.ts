// Tools write a facet's value with all sorts of datatypes. Where the number or text can mean only one thing, it does.
import type { Facet } from "../logic/expressions.ts";
import { type Iri, OWL, RDF, RDFS_LITERAL, XSD } from "../logic/terms.ts";
import { BUILT_INS, XSD_STRING } from "./vocabulary.ts";

const EXACT = /#(real|rational|decimal|\w*[iI]nteger|(unsigned)?([lL]ong|[iI]nt|[sS]hort|[bB]yte))$/;
const FLOATING = [`${XSD}float`, `${XSD}double`];
const UNTYPED = [XSD_STRING, RDFS_LITERAL, `${RDF}langString`];
const NUMERAL = /^\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?\s*$/;

/** The datatype that the facet's value must have been meant to have, if it has another. */
export function intendedDatatype(restricted: Iri, { facet, value }: Facet): Iri | undefined {
  if (BUILT_INS.get(restricted) !== "datatype") return undefined;
  const { text, datatype } = value;
  const isUntyped = UNTYPED.includes(datatype);
  const isFloating = FLOATING.includes(datatype);
  if (/#(length|minLength|maxLength)$/.test(facet)) {
    return (isUntyped || isFloating) && NUMERAL.test(text) ? `${XSD}decimal` : undefined;
  }
  if (/#(pattern|langRange)$/.test(facet)) {
    return datatype !== XSD_STRING && (isUntyped || datatype === `${XSD}anyURI`) ? XSD_STRING : undefined;
  }
  if (!/#m(in|ax)(In|Ex)clusive$/.test(facet) || datatype === restricted) return undefined;
  if (isExact(restricted)) return (isUntyped || isFloating) && NUMERAL.test(text) ? `${XSD}decimal` : undefined;
  const isNumber = isFloating || (isExact(datatype) && NUMERAL.test(text));
  return isUntyped || (isNumber && FLOATING.includes(restricted)) ? restricted : undefined;
}

function isExact(datatype: Iri): boolean {
  return (datatype.startsWith(XSD) || datatype.startsWith(OWL)) && EXACT.test(datatype);
}
