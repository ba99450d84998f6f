// A formula as it travels between nodes, whose concepts and properties have other numbers.
import type { ComponentIndex } from "../../core/federation/model.ts";
import { type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import type { ObjectProperty } from "../../core/logic/terms.ts";
import type { Formula, Formulas, Part } from "./formulas.ts";
import { DATA, type Properties, type PropertyId } from "./properties.ts";

/** Its concepts are codes of earlier definitions, and its property is in `name`. */
export interface Definition {
  readonly formula: Formula;
  readonly name?: ObjectProperty;
}

export function define(formula: Formula, properties: Properties, codeOf: (concept: ConceptId) => number): Definition {
  const coded = mapConcepts(formula, codeOf);
  if (!("property" in coded)) return { formula: coded };
  return { formula: { ...coded, property: 0 }, name: properties.nameOf(coded.property) };
}

export function rebuild(
  { formula: coded, name }: Definition,
  formulas: Formulas,
  properties: Properties,
  conceptOf: (code: number) => ConceptId,
): ConceptId {
  const formula = mapConcepts(coded, conceptOf);
  const { at } = formula;
  const propertyTo = (target: ComponentIndex): PropertyId => {
    if (!name) throw new Error("a restriction was registered without its property");
    return target === DATA ? properties.data(name.iri) : properties.object(name);
  };
  switch (formula.kind) {
    case "top":
      return EVERYTHING;
    case "atom":
      return formula.name === undefined ? formulas.marker(at) : formulas.atom(at, formula.name);
    case "nominal":
      return formulas.nominal(at, formula.name);
    case "and":
      return formulas.and(formula.operands);
    case "some":
      return formulas.some(at, propertyTo(formula.target), formula.target, formula.filler);
    case "count":
      return formulas.atLeast(at, propertyTo(formula.parts[0].target), formula.count, formula.parts);
    case "self":
      return formulas.self(at, propertyTo(at));
    case "step":
      return formulas.step(at, propertyTo(formula.target), formula.target, formula.filler);
    case "path":
      return formulas.path(at, formula.automaton, formula.state, formula);
    case "values":
      return formulas.values(formula.range);
    case "constraint":
      return formulas.constraint(at, formula);
    case "announce":
      return formulas.announce(at, formula.holder, formula.mark);
    case "reference":
      return at === properties.self ? formula.concept : formulas.reference(at, formula.concept, formula.testable);
  }
}

function mapConcepts(formula: Formula, map: (concept: ConceptId) => ConceptId): Formula {
  if (formula.kind === "and") return { ...formula, operands: formula.operands.map(map) };
  if (formula.kind === "count") {
    return { ...formula, parts: formula.parts.map(({ target, filler }): Part => ({ target, filler: map(filler) })) };
  }
  return "filler" in formula ? { ...formula, filler: map(formula.filler) } : formula;
}
