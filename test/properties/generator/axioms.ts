import type { Statement } from "../../../core/logic/axioms.ts";
import { and, named, not, some } from "../../../core/logic/build.ts";
import { THING } from "../../../core/logic/expressions.ts";
import { BOTTOM_OBJECT_PROPERTY, invert, TOP, TOP_OBJECT_PROPERTY } from "../../../core/logic/terms.ts";
import { type Expressions, or } from "./expressions.ts";
import { puzzle } from "./puzzles.ts";

/** One random axiom of a kind, or a few that only matter together, for a file of `home`. */
export function generateAxioms(make: Expressions, kind: string, home: string): Statement[] {
  const axioms =
    classAxiom(make, kind, home) ??
    pattern(make, kind, home) ??
    puzzle(make, kind, home) ??
    propertyAxiom(make, kind, home) ??
    assertion(make, kind, home) ??
    dataAxiom(make, kind, home);
  if (!axioms) throw new Error(`no generator for ${kind}`);
  return [axioms].flat();
}

function below(sub, above) {
  return { kind: "subClassOf", sub, super: above };
}

function classAxiom(make: Expressions, kind: string, home: string) {
  const { random, vocabulary } = make;
  const any = (depth = 2) => make.class(home, depth);
  const atoms = () => random.shuffled(vocabulary.classes.get(home)).map(named);
  switch (kind) {
    case "told":
      return below(make.atom(home), any());
    case "subClassOf":
      return below(random.chance(0.15) ? THING : any(), any(1));
    case "horn":
      return below(make.premise(home, 2), make.consequence(home, 2));
    case "equivalentClasses":
      return { kind, classes: [make.atom(home), any()] };
    case "disjointClasses":
      return { kind, classes: random.chance(0.7) ? atoms().slice(0, 2) : [make.atom(home), any(1), any(1)] };
    case "disjointUnion":
      return { kind, union: make.atom(home).iri, classes: [make.atom(home), any(1)] };
    case "domain":
      return { kind, property: make.step(home).property, class: any(1) };
    case "range": {
      const { property, target } = make.step(home);
      const filler = make.class(target, 1);
      return { kind, property, class: random.chance(0.6) ? or(filler, not(named(TOP + target))) : filler };
    }
    case "hasKey": {
      const usesData = "dataSome" in make.profile.constructors && random.chance(0.8);
      return {
        kind,
        class: random.chance(0.4) ? THING : any(1),
        objectProperties: random.several(usesData ? 0 : 1, 1, () => make.simpleStep(home).property),
        dataProperties: usesData ? random.shuffled(vocabulary.dataProperties).slice(random.between(0, 1)) : [],
      };
    }
    default:
      return undefined;
  }
}

/** Shapes that chance alone seldom builds. */
function pattern(make: Expressions, kind: string, home: string) {
  const { random, vocabulary } = make;
  switch (kind) {
    case "cycle": {
      const { property, target } = make.step(home);
      return below(make.atom(home), some(property, make.atom(target)));
    }
    case "reach": {
      const { property, target } = make.step(home, random.chance(0.7) ? vocabulary.properties.slice(-1) : undefined);
      const reaching = some(property, make.atom(target));
      return random.chance(0.5)
        ? below(reaching, make.atom(home))
        : { kind: "equivalentClasses", classes: [make.atom(home), reaching] };
    }
    case "lookBack": {
      const { property, target } = make.simpleStep(home);
      const back = { property: invert(property), filler: random.chance(0.3) ? THING : make.class(home, 1) };
      const restriction = random.pick([{ kind: "only" }, { kind: "some" }, { kind: "max", count: 1 }]);
      return below(make.atom(home), some(property, and(make.atom(target), { ...restriction, ...back })));
    }
    case "squeeze": {
      const { property, target } = make.simpleStep(home);
      const [counted, ...fillers] = random.several(3, 4, () => make.atom(target));
      const limit = { kind: "max", count: fillers.length - 1, property, filler: counted };
      const demands = fillers.map((filler) => some(property, and(filler, counted)));
      const merged = some(property, and(...fillers.slice(0, 2)));
      return [below(make.atom(home), and(limit, ...demands)), below(merged, make.atom(home))];
    }
    case "crowd": {
      const { property, target } = make.simpleStep(home);
      const individual = make.individual(target);
      const filler = random.chance(0.6) ? THING : make.class(home, 1);
      const limit = { kind: "max", count: random.between(1, 3), property: invert(property), filler };
      const member = random.chance(0.2) ? THING : make.atom(home);
      return below(member, some(property, and({ kind: "oneOf", individuals: [individual] }, limit)));
    }
    case "definition": {
      const classes = vocabulary.classes.get(home);
      const index = random.between(1, classes.length - 1);
      make.classLimit = index;
      const definition = make.class(home, 2);
      make.classLimit = Number.POSITIVE_INFINITY;
      return { kind: "equivalentClasses", classes: [named(classes[index]), definition] };
    }
    default:
      return undefined;
  }
}

function propertyAxiom(make: Expressions, kind: string, home: string) {
  const { random, vocabulary } = make;
  const { simple, composite, properties } = vocabulary;
  const directed = (iri) => ({ iri, inverse: random.chance(make.profile.inverse / 2) });
  const twoOf = (among) => random.shuffled(among).slice(0, 2);
  const twoAlike = () => twoOf(composite.length > 1 && random.chance(0.3) ? composite : simple).map(directed);
  switch (kind) {
    case "subPropertyOf": {
      const [sub, above] = twoOf(properties).sort((one, other) => properties.indexOf(one) - properties.indexOf(other));
      return above ? { kind, sub: directed(sub), super: directed(above) } : [];
    }
    case "inverseProperties": {
      const [first, second] = twoAlike();
      return second ? { kind, first, second } : [];
    }
    case "equivalentProperties":
    case "disjointProperties": {
      const two = kind === "disjointProperties" ? twoOf(simple).map(directed) : twoAlike();
      return two.length === 2 ? { kind, properties: two } : [];
    }
    case "propertyChain": {
      const above = { iri: random.pick(composite) ?? properties.at(-1), inverse: false };
      const lower = properties.slice(0, properties.indexOf(above.iri));
      if (lower.length === 0) return [];
      const steps = (least) => random.several(least, least + 1, () => directed(random.pick(lower)));
      return { kind, chain: random.pick([steps(2), [above, ...steps(1)], [...steps(1), above]]), super: above };
    }
    case "builtInProperty": {
      const property = directed(random.pick(composite) ?? properties.at(-1));
      const [top, bottom] = [TOP_OBJECT_PROPERTY, BOTTOM_OBJECT_PROPERTY].map((iri) => ({ iri, inverse: false }));
      if (random.chance(0.3))
        return { kind: "propertyChain", chain: [directed(random.pick(properties)), property], super: bottom };
      const [sub, above] = random.pick([
        [property, top],
        [top, property],
        [property, bottom],
      ]);
      return { kind: "subPropertyOf", sub, super: above };
    }
    case "transitive":
      return composite.length > 0 ? { kind, property: directed(random.pick(composite)) } : [];
    case "symmetric":
    case "reflexive":
      return { kind, property: make.step(home).property };
    case "functional":
    case "inverseFunctional":
    case "irreflexive":
    case "asymmetric":
      return { kind, property: make.step(home, simple).property };
    default:
      return undefined;
  }
}

function assertion(make: Expressions, kind: string, home: string) {
  const { random, vocabulary } = make;
  const individual = make.individual(home);
  switch (kind) {
    case "classAssertion":
      return { kind, individual, class: make.class(home, random.between(0, 2)) };
    case "propertyAssertion":
    case "negativePropertyAssertion": {
      const { property, target } = make.step(home);
      const object = make.individual(target);
      if (random.chance(0.8)) return { kind, property, subject: individual, object };
      return { kind, property: invert(property), subject: object, object: individual };
    }
    case "sameIndividual":
    case "differentIndividuals": {
      const owner = kind === "differentIndividuals" && random.chance(0.2) ? random.pick(vocabulary.components) : home;
      const individuals = random.shuffled(vocabulary.individuals.get(owner)).slice(0, random.between(2, 3));
      return individuals.length > 1 ? { kind, individuals } : [];
    }
    case "anonymous": {
      const { property, target } = make.step(home);
      const subject = `_:${home}${random.between(0, 1)}`;
      const edge = { kind: "propertyAssertion", property, subject, object: make.individual(target) };
      return [
        { kind: "classAssertion", individual: subject, class: make.class(home, 1) },
        ...(random.chance(0.7) ? [edge] : []),
      ];
    }
    default:
      return undefined;
  }
}

function dataAxiom(make: Expressions, kind: string, home: string) {
  const properties = make.random.shuffled(make.vocabulary.dataProperties);
  const [property, other] = properties;
  switch (kind) {
    case "dataAssertion":
    case "negativeDataAssertion":
      return { kind, property, subject: make.individual(home), value: make.literal() };
    case "subDataPropertyOf":
      return { kind, sub: property, super: other };
    case "equivalentDataProperties":
    case "disjointDataProperties":
      return { kind, properties };
    case "dataDomain":
      return { kind, property, class: make.class(home, 1) };
    case "dataRange":
      return { kind, property, range: make.dataRange(1) };
    case "functionalData":
      return { kind, property };
    default:
      return undefined;
  }
}
