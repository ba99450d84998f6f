import { badInput } from "../../core/errors.ts";
import { type ConstraintSystem, systemNamed } from "../../core/logic/constraints.ts";
import type { FeaturePath } from "../../core/logic/expressions.ts";
import { type ConceptId, EVERYTHING, isNegative } from "../../core/logic/ids.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { assertable, type Compiler, imply } from "./compiler.ts";
import type { Formula } from "./formulas.ts";
import { Op } from "./program.ts";
import { inverseOf, type PropertyId } from "./properties.ts";
import { NO_ROLE, nameOfAtom, relationConcept } from "./relations.ts";
import { requireSimple } from "./universals.ts";

interface Path {
  readonly steps: readonly PropertyId[];
  /** The concept that says that the feature is defined. */
  readonly feature: ConceptId;
}

/** A feature of the element itself that has a path's value, as long as `setup` holds of the element. */
interface Shortcut {
  readonly feature: ConceptId;
  readonly setup: ConceptId;
}

/**
 * Brings `[u, v] only R`, or its complement `[u, v] some (all but R)`, into path normal form. The atoms that it makes
 * up are named by their meaning, and not by numbers, as the members of a domain send them to each other.
 */
export function expandConstraint(
  compiler: Compiler,
  concept: ConceptId,
  formula: Formula & { kind: "constraint" },
): void {
  const system = systemNamed(formula.system);
  const paths = formula.paths.map((path) => readPath(compiler, system, path));
  let relations = isNegative(concept) ? system.all & ~formula.relations : formula.relations;
  if (paths[0].steps.length > paths[1].steps.length) {
    paths.reverse();
    relations = system.converse(relations);
  }
  const [near, far] = paths;
  const plural = [...near.steps, ...far.steps].find((step) => !isFunctional(compiler, step));
  if (plural !== undefined && (near.steps.length > 0 || far.steps.length > 1)) {
    throw badInput(
      `<${compiler.properties.nameOf(plural).iri}> is not functional. A constraint is decidable only if both paths use ` +
        "functional properties alone, or one is a bare feature and the other has one property.",
    );
  }
  if (!isNegative(concept)) {
    imply(compiler, concept, universal(compiler, system, near, far, relations));
    return;
  }
  // Only one neighbour has to satisfy it, and a sub-property of its own picks that one out.
  const chosen =
    plural === undefined
      ? far
      : { ...far, steps: [compiler.properties.freshBelow(plural, JSON.stringify([formula.paths, formula.relations]))] };
  for (const path of [near, chosen]) imply(compiler, concept, existence(compiler, path));
  imply(compiler, concept, universal(compiler, system, near, chosen, relations));
}

function readPath(compiler: Compiler, system: ConstraintSystem, { properties, feature }: FeaturePath): Path {
  const steps = properties.map((name) => {
    const step = compiler.properties.object(name);
    if (compiler.properties.isLink(step))
      throw badInput(`a constraint's paths must stay in one component, but <${name.iri}> is a link`);
    requireSimple(compiler, step, compiler.self, "a constraint's path");
    return step;
  });
  const known = compiler.program.features.get(feature) ?? system;
  if (known !== system)
    throw badInput(`the feature <${feature}> is used in both ${known.name} and ${system.name}. Give each its own.`);
  compiler.program.features.set(feature, system);
  return { steps, feature: featureConcept(compiler, system, feature) };
}

function featureConcept({ formulas, program, self }: Compiler, system: ConstraintSystem, name: Iri): ConceptId {
  const concept = formulas.atom(self, `_: feature ${name}`);
  const rule = program.edit(concept);
  rule.op = Op.Feature;
  rule.system = system;
  return concept;
}

function isFunctional({ functional, properties, self }: Compiler, step: PropertyId): boolean {
  return [...properties.supersOf(step, self, self)].some((above) => functional.has(above));
}

function existence({ formulas, self }: Compiler, { steps, feature }: Path): ConceptId {
  return steps.reduceRight((filler, step) => formulas.some(self, step, self, filler), feature);
}

function universal(compiler: Compiler, system: ConstraintSystem, near: Path, far: Path, relations: number): ConceptId {
  const { formulas, program, self } = compiler;
  const here = shortcut(compiler, system, near);
  const [step, ...rest] = far.steps;
  const there = shortcut(compiler, system, { ...far, steps: rest });
  const role = step === undefined ? NO_ROLE : program.roles.of(step, self);
  const relation = relationConcept(program, { system, feature: here.feature, role, other: there.feature, relations });
  return formulas.and([
    here.setup,
    step === undefined ? EVERYTHING : formulas.only(self, step, self, there.setup),
    relation,
  ]);
}

/**
 * Copies the value at the end of a functional path back along it. A copy is defined only where the value is,
 * since nothing else ever asks for it, and is tied to the value by equality.
 */
function shortcut(compiler: Compiler, system: ConstraintSystem, { steps, feature }: Path): Shortcut {
  const { formulas, program, self } = compiler;
  return steps.reduceRight(
    (next: Shortcut, step): Shortcut => {
      const copy = featureConcept(
        compiler,
        system,
        `${compiler.properties.spell(step)}/${nameOfAtom(program, next.feature)}`,
      );
      const wanted = formulas.atom(self, `_: wanted ${nameOfAtom(program, copy)}`);
      if (!program.rule(wanted).asserted) {
        program.join(
          assertable(compiler, wanted),
          next.feature,
          assertable(compiler, formulas.only(self, inverseOf(step), self, copy)),
        );
      }
      const role = program.roles.of(step, self);
      const equality = relationConcept(program, {
        system,
        feature: copy,
        role,
        other: next.feature,
        relations: system.equality,
      });
      return {
        feature: copy,
        setup: formulas.and([formulas.only(self, step, self, formulas.and([next.setup, wanted])), equality]),
      };
    },
    { feature, setup: EVERYTHING },
  );
}
