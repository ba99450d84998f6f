import type { Origin } from "../../core/errors.ts";
import type { Facet } from "../../core/logic/expressions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { Facets } from "./datatype.ts";
import type { Bound } from "./intervals.ts";
import { describeLiteral, describeName, parseLiteral } from "./literals.ts";
import type { Region, Value } from "./region.ts";
import { asInteger } from "./spaces/numbers.ts";
import { asText } from "./spaces/strings.ts";
import { Unusable } from "./unusable.ts";

interface Rule {
  readonly needs: keyof Facets;
  readonly takes: string;
  apply(facets: Facets, value: Value, origin?: Origin): Region | undefined;
}

function boundRule(bound: Bound): Rule {
  return { needs: "bound", takes: "a value of that datatype", apply: (facets, value) => facets.bound?.(bound, value) };
}

function lengthRule(isLeast: boolean, isMost: boolean): Rule {
  return {
    needs: "length",
    takes: "a non-negative integer",
    apply(facets: Facets, value: Value): Region | undefined {
      const length = asInteger(value);
      if (length === undefined || length < 0n) return undefined;
      return facets.length?.(isLeast ? length : 0n, isMost ? length : undefined);
    },
  };
}

function textRule(needs: "pattern" | "langRange"): Rule {
  return {
    needs,
    takes: "a string with no language tag",
    apply(facets: Facets, value: Value, origin?: Origin): Region | undefined {
      const text = asText(value);
      return text === undefined ? undefined : facets[needs]?.(text, origin);
    },
  };
}

const RULES: ReadonlyMap<string, Rule> = new Map([
  ["xsd:minInclusive", boundRule("minInclusive")],
  ["xsd:minExclusive", boundRule("minExclusive")],
  ["xsd:maxInclusive", boundRule("maxInclusive")],
  ["xsd:maxExclusive", boundRule("maxExclusive")],
  ["xsd:length", lengthRule(true, true)],
  ["xsd:minLength", lengthRule(true, false)],
  ["xsd:maxLength", lengthRule(false, true)],
  ["xsd:pattern", textRule("pattern")],
  ["rdf:langRange", textRule("langRange")],
]);

/** The values that one facet of a built-in datatype lets through. */
export function regionOfFacet(
  datatype: Iri,
  facets: Facets,
  { facet, value: literal }: Facet,
  origin?: Origin,
): Region {
  const name = describeName(facet);
  const rule = RULES.get(name);
  if (!rule || !facets[rule.needs]) {
    const allowed = [...RULES].filter(([, { needs }]) => facets[needs]).map(([allowedName]) => allowedName);
    throw new Unusable(
      "a datatype does not take a facet",
      `${describeName(datatype)} does not take the facet ${name}. It takes ${allowed.join(", ") || "no facet"}.`,
    );
  }
  const value = parseLiteral(literal);
  const region = value && rule.apply(facets, value, origin);
  if (region) return region;
  throw new Unusable(
    "a facet has a value of the wrong kind",
    `the facet ${name} of ${describeName(datatype)} takes ${rule.takes}, not ${describeLiteral(literal)}.`,
  );
}
