// Axioms that need search: counts that compete, clauses near the edge of satisfiability, and assignments.
import { and, not, some } from "../../../core/logic/build.ts";
import { THING } from "../../../core/logic/expressions.ts";
import { invert } from "../../../core/logic/terms.ts";
import { type Expressions, or } from "./expressions.ts";

const below = (sub, above) => ({ kind: "subClassOf", sub, super: above });

export function puzzle(make: Expressions, kind: string, home: string) {
  if (kind === "tally") return tally(make, home);
  if (kind === "clauses") return clauses(make, home);
  return kind === "seating" ? seating(make, home) : undefined;
}

/** Lower and upper bounds on one property, with sums that are close. */
function tally(make: Expressions, home: string) {
  const { random, profile } = make;
  const { property, target } = make.simpleStep(home);
  const filler = () => (random.chance(0.25) ? THING : make.class(target, random.chance(0.75) ? 0 : 1));
  const bound = (kind: string) => ({ kind, property, filler: filler(), count: random.between(...profile.counts) });
  const bounds = [...random.several(1, 3, () => bound("min")), ...random.several(1, 2, () => bound("max"))];
  return below(make.atom(home), and(...bounds));
}

function clauses(make: Expressions, home: string) {
  const { random } = make;
  const { property, target } = make.step(home);
  const name = (at: string) => (random.chance(0.5) ? make.atom(at) : not(make.atom(at)));
  const literal = () => {
    if (random.chance(0.85)) return name(home);
    return random.chance(0.5)
      ? some(property, and(name(target), name(target)))
      : { kind: "only", property, filler: or(name(target), name(target)) };
  };
  const subject = random.chance(0.5) ? make.atom(home) : { kind: "oneOf", individuals: [make.individual(home)] };
  return random.several(10, 25, () => below(subject, or(literal(), literal(), literal())));
}

/** Individuals that differ, and must each be one of some others or have an edge to one. */
function seating(make: Expressions, home: string) {
  const { random, vocabulary } = make;
  const { property, target } = make.simpleStep(home);
  const few = (at: string, least: number) =>
    random.shuffled(vocabulary.individuals.get(at)).slice(0, random.between(least, 4));
  const guests = few(home, 2);
  const byEdge = random.chance(0.6);
  const seats = () => ({ kind: "oneOf", individuals: few(byEdge ? target : home, 2) });
  const common = random.chance(0.5) ? seats() : undefined;
  const limit = {
    kind: "max",
    count: random.pick([1, 1, 2]),
    property: invert(property),
    filler: random.chance(0.7) ? THING : make.atom(home),
  };
  return [
    { kind: "differentIndividuals", individuals: guests },
    ...guests.map((individual) => ({
      kind: "classAssertion",
      individual,
      class: byEdge ? some(property, common ?? seats()) : (common ?? seats()),
    })),
    ...(byEdge ? [below(random.chance(0.7) ? THING : make.atom(home), { kind: "only", property, filler: limit })] : []),
    ...(byEdge && target === home && random.chance(0.5) ? [{ kind: "inverseFunctional", property }] : []),
  ];
}
