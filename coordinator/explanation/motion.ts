import { ORACLE } from "../../core/federation/model.ts";
import { bindAtom, spellAtom } from "../../core/formats/motion/atoms.ts";
import { writeLeg } from "../../core/formats/motion/write-leg.ts";
import { writeManchesterAxiom } from "../../core/formats/write-manchester.ts";
import type { Statement } from "../../core/logic/axioms.ts";
import type { Premise } from "../../core/logic/explanations.ts";
import { isMotionIri, isRegion, motionAtomOf, readDegreeClass } from "../../core/logic/motion.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { unpackLegs } from "../../core/protocol/packed-legs.ts";
import type { Namer } from "../questions/labels.ts";
import type { LegRequest, Oracle } from "../session/oracle.ts";
import type { Prover } from "../session/prover.ts";

const MOST_LEGS = 20;

/** One of the statements that stand for the oracle's answers on the nodes. */
export function describeMotionFact(fact: Statement, nameOf: Namer): string {
  if (fact.kind === "differentIndividuals") return "all moving objects are different";
  if (fact.kind === "subClassOf") return "the legs of the motion theory conflict";
  const [name, members] = fact.kind === "equivalentClasses" ? fact.classes : [];
  const counted = name?.kind === "class" ? readDegreeClass(name.iri) : undefined;
  if (!counted || members.kind !== "oneOf") return writeManchesterAxiom(fact, nameOf);
  const relation = spellAtom(motionAtomOf(counted.relation));
  return `just {${members.individuals.map(nameOf).join(", ")}} are ${relation} to exactly ${counted.degree}`;
}

/** What the motion facts of an explanation are read against: that the relations are closed, and the legs. */
export async function motionBackground(
  prover: Prover,
  iris: readonly Iri[],
  facts: readonly Statement[],
  nameOf: Namer,
): Promise<Premise[]> {
  const { oracle } = prover.session;
  const relations = iris.map(motionAtomOf).filter((atom) => !isRegion(atom));
  return [
    ...relations.map((atom) => remark(prover, `${spellAtom(atom)} holds only where the legs imply it`)),
    ...(oracle && facts.length > 0 ? await legsBehind(prover, oracle, facts, nameOf) : []),
  ];
}

async function legsBehind(
  prover: Prover,
  oracle: Oracle,
  facts: readonly Statement[],
  nameOf: Namer,
): Promise<Premise[]> {
  const { context } = prover;
  const { objects } = await oracle.describe(context);
  const requests: Omit<LegRequest, "most">[] = facts.some(({ kind }) => kind === "subClassOf")
    ? [{ span: "conflict" }]
    : [...objectsByAtom(facts)].map(([iri, members]) => ({
        span: bindAtom(motionAtomOf(iri), context.parameters ?? {}),
        objects: objects.flatMap((object, index) => (members.has(object) ? [index] : [])),
      }));
  // Two atoms can rest on the same leg.
  const legs = new Map<string, Premise>();
  let isCut = false;
  for (const request of requests) {
    const listing = await oracle.legs({ ...request, most: MOST_LEGS }, context);
    if (listing.withheld) return [remark(prover, `the legs behind this, which "${ORACLE}" does not disclose`)];
    isCut ||= listing.total > MOST_LEGS;
    for (const leg of unpackLegs(listing)) {
      const text = `${nameOf(objects[leg.object])} ${writeLeg(leg, listing)}`;
      legs.set(JSON.stringify(leg), { kind: "leg", text, component: ORACLE, file: leg.file, line: leg.line });
    }
  }
  const more = isCut || legs.size > MOST_LEGS ? [remark(prover, `more legs bear on this than these ${MOST_LEGS}`)] : [];
  return [...[...legs.values()].slice(0, MOST_LEGS), ...more];
}

/** For each relation or region that the facts speak of, the objects that they name. */
function objectsByAtom(facts: readonly Statement[]): Map<Iri, Set<Iri>> {
  const found = new Map<Iri, Set<Iri>>();
  const add = (iri: Iri, objects: readonly Iri[]): void => {
    if (isMotionIri(iri) && objects.length > 0) found.set(iri, new Set([...(found.get(iri) ?? []), ...objects]));
  };
  for (const fact of facts) {
    if (fact.kind === "propertyAssertion") add(fact.property.iri, [fact.subject, fact.object]);
    const [name, members] = fact.kind === "equivalentClasses" ? fact.classes : [];
    if (name?.kind === "class" && members.kind === "oneOf")
      add(readDegreeClass(name.iri)?.relation ?? name.iri, members.individuals);
  }
  return found;
}

function remark({ session }: Prover, text: string): Premise {
  return { kind: "motion", text, component: ORACLE, file: session.manifest.file, line: 0 };
}
