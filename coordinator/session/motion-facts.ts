import { badInput } from "../../core/errors.ts";
import { allDomains, domainName, domainOf } from "../../core/federation/domains.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { bindAtom } from "../../core/formats/motion/atoms.ts";
import type { Statement } from "../../core/logic/axioms.ts";
import { named } from "../../core/logic/build.ts";
import { NOTHING, THING } from "../../core/logic/expressions.ts";
import { degreeClass, isRegion, type MotionAtom, motionAtomOf, type Parameters } from "../../core/logic/motion.ts";
import type { QuestionContext } from "../../core/logic/questions.ts";
import type { Entity, Iri } from "../../core/logic/terms.ts";
import type { NodeLink } from "../rounds/node-link.ts";
import type { Owners } from "./introductions.ts";
import type { Oracle } from "./oracle.ts";

/** The oracle's answers, as one node needs them. */
export interface NodeMotion {
  readonly statements: Statement[];
  /** For each relation, the numbers of neighbours that this node's objects have. */
  readonly degrees: Record<Iri, number[]>;
}

export interface MotionFacts {
  readonly nodes: readonly NodeMotion[];
  readonly owners: Owners;
  /** The names that the theory brings, for questions to use. */
  readonly entities: readonly Entity[];
  readonly warnings: readonly string[];
}

export interface MotionRequest {
  readonly manifest: Manifest;
  readonly nodes: readonly NodeLink[];
  readonly oracle: Oracle;
  /** The motion properties and classes in use. */
  readonly iris: readonly Iri[];
  readonly parameters: Parameters;
}

/** Asks the oracle, in one batch, for the whole of every motion relation and region in use. */
export async function gatherMotionFacts(request: MotionRequest, context: QuestionContext): Promise<MotionFacts> {
  const { manifest, oracle, iris, parameters } = request;
  const atoms = iris.map((iri) => bindAtom(motionAtomOf(iri), parameters));
  const { objects, conflict, assertions, warnings } = await oracle.describe(context);
  const owners = await findDomains(request, objects, context);
  const homes = objects.map((object) => manifest.ownerOf(object) ?? owners[object]);
  const extensions = conflict
    ? []
    : await oracle.extensions(
        atoms.map((atom) => ({ atom })),
        context,
      );

  const shared: Statement[] = [{ kind: "differentIndividuals", individuals: objects }];
  if (conflict) shared.push({ kind: "subClassOf", sub: THING, super: NOTHING });
  const nodes = manifest.components.map((): NodeMotion => ({ statements: [...shared], degrees: {} }));
  for (const { individual, class: iri } of assertions) {
    const home = manifest.ownerOf(individual) ?? owners[individual];
    if ((manifest.ownerOf(iri) ?? home) !== home) {
      throw badInput(
        `the tracks put <${individual}> in <${iri}>, but another component owns that class. Use one of "${domainName(manifest, home)}".`,
      );
    }
    nodes[home].statements.push({ kind: "classAssertion", class: named(iri), individual });
  }
  iris.forEach((iri, index) => {
    describeExtension(nodes, { objects, homes }, iri, atoms[index], extensions[index] ?? new Int32Array());
  });
  const classes = [...new Set(assertions.map((assertion) => assertion.class))];
  return {
    nodes,
    owners,
    entities: [
      ...objects.map((iri): Entity => ({ kind: "individual", iri })),
      ...classes.map((iri): Entity => ({ kind: "class", iri })),
    ],
    warnings: conflict ? [...warnings, conflict] : warnings,
  };
}

/** An object that no pattern claims lives where it is mentioned. */
async function findDomains(
  { manifest, nodes }: MotionRequest,
  objects: readonly Iri[],
  { statistics }: QuestionContext,
): Promise<Owners> {
  const unowned = objects.filter((object) => manifest.ownerOf(object) === undefined);
  if (allDomains(manifest).length === 1 || unowned.length === 0)
    return Object.fromEntries(unowned.map((object) => [object, 0]));
  const value = { names: unowned.map((object) => `<${object}>`), suggest: false };
  const replies = await Promise.all(nodes.map((node) => node.ask({ $case: "lookup", value }, "found", statistics)));
  const owners: Owners = {};
  replies.forEach(({ matches }, node) => {
    for (const { kind, iri } of matches) if (kind === "individual") owners[iri] = domainOf(manifest, node);
  });
  const homeless = unowned.find((object) => !Object.hasOwn(owners, object));
  if (homeless === undefined) return owners;
  throw badInput(
    `no component owns or mentions the moving object <${homeless}>. In the manifest, add it to the owns list of the one that it lives in.`,
  );
}

interface Fleet {
  readonly objects: readonly Iri[];
  readonly homes: readonly ComponentIndex[];
}

function describeExtension(
  nodes: readonly NodeMotion[],
  fleet: Fleet,
  iri: Iri,
  atom: MotionAtom,
  extension: Int32Array,
): void {
  const { objects, homes } = fleet;
  const define = (node: ComponentIndex, name: Iri, members: readonly number[]): void => {
    const individuals = members.filter((member) => homes[member] === node).map((member) => objects[member]);
    nodes[node].statements.push({ kind: "equivalentClasses", classes: [named(name), { kind: "oneOf", individuals }] });
  };
  if (isRegion(atom)) {
    for (const node of nodes.keys()) define(node, iri, [...extension]);
    return;
  }
  const property = { iri, inverse: false };
  const degrees = objects.map(() => 0);
  for (let at = 0; at < extension.length; at += 2) {
    const subject = extension[at];
    degrees[subject]++;
    nodes[homes[subject]].statements.push({
      kind: "propertyAssertion",
      property,
      subject: objects[subject],
      object: objects[extension[at + 1]],
    });
  }
  nodes.forEach((node, index) => {
    node.degrees[iri] = [...new Set(degrees.filter((degree, object) => degree > 0 && homes[object] === index))];
    for (const degree of node.degrees[iri])
      define(
        index,
        degreeClass(iri, degree),
        [...degrees.keys()].filter((object) => degrees[object] === degree),
      );
  });
}
