import { badInput } from "../../../core/errors.ts";
import { writeFunctional } from "../../../core/formats/write-functional.ts";
import { writeTurtle } from "../../../core/formats/write-turtle.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { type ClassExpression, NOTHING, THING } from "../../../core/logic/expressions.ts";
import type { HierarchyEntry } from "../../../core/logic/questions.ts";
import {
  BOTTOM_DATA_PROPERTY,
  BOTTOM_OBJECT_PROPERTY,
  type Entity,
  type EntityKind,
  type Iri,
  type ObjectProperty,
  OWL,
  TOP,
  TOP_OBJECT_PROPERTY,
} from "../../../core/logic/terms.ts";
import type { Outline } from "../../connection.ts";
import type { Format } from "../request.ts";
import type { Hierarchy, Realization, Result } from "./result.ts";

export function writeOntology(format: Format, ontology: Parameters<typeof writeFunctional>[0]): string {
  return format === "ttl" ? writeTurtle(ontology) : writeFunctional(ontology);
}

/** The inferences as an ontology that declares all of its names. */
export function renderOwl(format: Format, result: Result, outline: Outline): string {
  const inferences = new Inferences();
  if (result.kind === "hierarchy") addHierarchy(inferences, result, outline);
  else if (result.kind === "realization") addRealization(inferences, result);
  else throw badInput(`only classify and realize write ${format}`);
  const { axioms, declarations } = inferences;
  return writeOntology(format, { prefixes: outline.prefixes, declarations: [...declarations.values()], axioms });
}

class Inferences {
  readonly axioms: Statement[] = [];
  readonly declarations = new Map<string, Entity>();

  declare(kind: EntityKind, iri: Iri): Iri {
    if (!iri.startsWith(OWL)) this.declarations.set(`${kind} ${iri}`, { kind, iri });
    return iri;
  }

  class(iri: Iri): ClassExpression {
    return { kind: "class", iri: this.declare("class", iri) };
  }

  property(iri: Iri): ObjectProperty {
    return { iri: this.declare("objectProperty", iri), inverse: false };
  }
}

function addHierarchy(to: Inferences, hierarchy: Hierarchy, outline: Outline): void {
  for (const entry of hierarchy.classes) addClass(to, entry, outline);
  for (const [iri, supers] of agreedSupers(hierarchy.objectProperties ?? [], BOTTOM_OBJECT_PROPERTY)) {
    const sub = to.property(iri);
    for (const above of supers) to.axioms.push({ kind: "subPropertyOf", sub, super: to.property(above) });
  }
  for (const { iri, universal } of outline.standalone ? (hierarchy.objectProperties ?? []) : []) {
    if (!universal) continue;
    to.axioms.push({ kind: "subPropertyOf", sub: to.property(TOP_OBJECT_PROPERTY), super: to.property(iri) });
  }
  for (const [iri, supers] of agreedSupers(hierarchy.dataProperties ?? [], BOTTOM_DATA_PROPERTY)) {
    const sub = to.declare("dataProperty", iri);
    for (const above of supers) {
      to.axioms.push({ kind: "subDataPropertyOf", sub, super: to.declare("dataProperty", above) });
    }
  }
}

function addClass(to: Inferences, entry: HierarchyEntry, { standalone, isCommon }: Outline): void {
  const domain = (): ClassExpression => (standalone ? THING : to.class(TOP + entry.component));
  const named = to.class(entry.iri);
  // What a component says of a common class holds only for its own members.
  const sub: ClassExpression = isCommon(entry.iri) ? { kind: "and", operands: [domain(), named] } : named;
  if (entry.empty) to.axioms.push({ kind: "subClassOf", sub, super: NOTHING });
  if (entry.universal) to.axioms.push({ kind: "subClassOf", sub: domain(), super: named });
  for (const iri of entry.equivalents) {
    if (isCommon(entry.iri) || isCommon(iri)) to.axioms.push({ kind: "subClassOf", sub, super: to.class(iri) });
    else if (entry.iri < iri) to.axioms.push({ kind: "equivalentClasses", classes: [named, to.class(iri)] });
  }
  for (const iri of entry.parents) to.axioms.push({ kind: "subClassOf", sub, super: to.class(iri) });
}

/** OWL cannot confine a property axiom to one domain, so keep what every component that lists the property finds. */
function agreedSupers(entries: readonly HierarchyEntry[], bottom: Iri): Map<Iri, Iri[]> {
  const agreed = new Map<Iri, Iri[]>();
  for (const { iri, empty, equivalents, parents } of entries) {
    const found = empty ? [bottom] : [...equivalents, ...parents];
    const before = agreed.get(iri);
    if (!before || before[0] === bottom) agreed.set(iri, found);
    else if (!empty)
      agreed.set(
        iri,
        before.filter((above) => found.includes(above)),
      );
  }
  return agreed;
}

function addRealization(to: Inferences, { individuals, values = [] }: Realization): void {
  for (const { individual, classes } of individuals) {
    to.declare("individual", individual);
    for (const iri of classes) to.axioms.push({ kind: "classAssertion", class: to.class(iri), individual });
  }
  for (const { subject, property, value } of values) {
    to.declare("individual", subject);
    to.axioms.push(
      typeof value === "string"
        ? {
            kind: "propertyAssertion",
            property: to.property(property),
            subject,
            object: to.declare("individual", value),
          }
        : { kind: "dataAssertion", property: to.declare("dataProperty", property), subject, value },
    );
  }
}
