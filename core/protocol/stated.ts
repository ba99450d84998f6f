import type { Statement } from "../logic/axioms.ts";
import type { Iri } from "../logic/terms.ts";
import { statedKey } from "./rounds.ts";

/** The lines of listings that an axiom states in so many words. Most axioms state none. */
export function statedKeysOf(axiom: Statement): string[] {
  const bothWays = (relation: "below" | "property", names: readonly Iri[]): string[] =>
    names.flatMap((first) => names.map((second) => statedKey(relation, first, second)));
  switch (axiom.kind) {
    case "subClassOf":
      return axiom.sub.kind === "class" && axiom.super.kind === "class"
        ? [statedKey("below", axiom.sub.iri, axiom.super.iri)]
        : [];
    case "equivalentClasses":
      return bothWays(
        "below",
        axiom.classes.flatMap((member) => (member.kind === "class" ? [member.iri] : [])),
      );
    case "subPropertyOf":
      return axiom.sub.inverse || axiom.super.inverse ? [] : [statedKey("property", axiom.sub.iri, axiom.super.iri)];
    case "equivalentProperties":
      return bothWays(
        "property",
        axiom.properties.flatMap(({ iri, inverse }) => (inverse ? [] : [iri])),
      );
    case "subDataPropertyOf":
      return [statedKey("property", axiom.sub, axiom.super)];
    case "equivalentDataProperties":
      return bothWays("property", axiom.properties);
    case "classAssertion":
      return axiom.class.kind === "class" ? [statedKey("type", axiom.individual, axiom.class.iri)] : [];
    case "propertyAssertion": {
      const [from, to] = axiom.property.inverse ? [axiom.object, axiom.subject] : [axiom.subject, axiom.object];
      return [statedKey("value", from, axiom.property.iri, to)];
    }
    case "dataAssertion": {
      const { text, datatype, language = "" } = axiom.value;
      return [statedKey("value", axiom.subject, axiom.property, datatype, language, text)];
    }
    default:
      return [];
  }
}
