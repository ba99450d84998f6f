import type { Statement } from "../../core/logic/axioms.ts";
import { type ConceptId, EVERYTHING, NAMED, negate } from "../../core/logic/ids.ts";
import type { Individual } from "../../core/logic/terms.ts";
import { isAnonymous } from "../../core/logic/terms.ts";
import type { GlobalId } from "../../core/protocol/messages.ts";
import { absorbCondition } from "./absorption.ts";
import type { Compiler } from "./compiler.ts";
import type { CountedPart, KeyProperty } from "./program.ts";
import { DATA, inverseOf } from "./properties.ts";
import { stubMarkerOf } from "./triggers.ts";
import { isSimple, requireSimple } from "./universals.ts";

/** A key binds only named individuals, and among its object values only named ones. */
export function compileKey(compiler: Compiler, key: Statement & { kind: "hasKey" }): void {
  const { formulas, program, projection, properties, self } = compiler;
  const namedAt = (target: number): ConceptId => {
    const named = formulas.atom(target, NAMED);
    return target === self ? named : stubMarkerOf(compiler, named);
  };
  const marker = formulas.marker(self);
  absorbCondition(compiler, formulas.and([namedAt(self), projection.concept(key.class, self)]), marker);
  const objectProperties = key.objectProperties.map((name): KeyProperty => {
    const property = properties.object(name);
    if (properties.linkCount === 0 && !isSimple(compiler, property, self))
      return { property, markerPrefix: `_: key ${name.inverse} ${name.iri} ` };
    const parts = properties.targetsOf(property, self).map((target): CountedPart => {
      requireSimple(compiler, property, target, "a key in a federation with links");
      return { role: program.roles.of(property, target), marker: namedAt(target), choose: false };
    });
    return { parts };
  });
  const dataProperties = key.dataProperties.map((iri): KeyProperty => {
    const role = program.roles.of(projection.dataProperty(iri), DATA);
    return { parts: [{ role, marker: EVERYTHING, choose: false }] };
  });
  program.keys.push({ marker, properties: [...objectProperties, ...dataProperties] });
}

/**
 * What an individual must have so that keys on non-simple properties can see whose value it is. A marker is named
 * after the individual's id, and so is the same on every member of a shared domain.
 */
export function keyFactsOf({ formulas, program, self }: Compiler, name: Individual, id: GlobalId): ConceptId[] {
  // A blank node is a value only by being equal to a named individual. A question may call its own ones named.
  if (isAnonymous(name) && !name.startsWith("_: ")) return [];
  return program.keys
    .flatMap((key) => key.properties)
    .flatMap((each) => {
      if ("parts" in each) return [];
      const marked = formulas.only(self, inverseOf(each.property), self, formulas.atom(self, each.markerPrefix + id));
      return [formulas.or([negate(formulas.atom(self, NAMED)), marked])];
    });
}
