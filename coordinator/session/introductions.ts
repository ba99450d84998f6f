import { badInput } from "../../core/errors.ts";
import type { DomainIndex } from "../../core/federation/domains.ts";
import { allDomains, domainOf, isMember, membersOf } from "../../core/federation/domains.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import type { Axiom } from "../../core/logic/axioms.ts";
import { judgeMissingImports } from "../../core/logic/missing-imports.ts";
import type { MissingImport } from "../../core/logic/ontology.ts";
import type { Statistics } from "../../core/logic/questions.ts";
import type { Individual, Iri } from "../../core/logic/terms.ts";
import { PROTOCOL } from "../../core/protocol/rounds.ts";
import type { Introduction } from "../../proto/generated/ontofed/v1/round.ts";
import type { NodeLink } from "../rounds/node-link.ts";

export type Owners = Record<Individual, ComponentIndex>;

/** What the nodes make public when they meet. */
export interface PublicFacts {
  readonly publicAxioms: readonly Axiom[];
  /** For each component, how many of the public axioms are its own, and how many private ones it has. */
  readonly counts: readonly { readonly public: number; readonly private: number }[];
  /** Where the unowned individuals of the public axioms live. */
  readonly owners: Owners;
  /** For each component that has any, what reasoning cannot use. */
  readonly unused: readonly string[];
  readonly warnings: readonly string[];
  readonly motionIris: readonly Iri[];
  /** For each member of a shared domain, the id of its domain's assembly. */
  readonly assemblies: readonly string[];
  /** The component that mentions each unowned individual, by its digest under the salt. */
  readonly mentioners: Map<string, ComponentIndex>;
  readonly salt: string;
}

/** Makes the checks that no node can make alone. */
export async function gatherPublicFacts(
  manifest: Manifest,
  nodes: readonly NodeLink[],
  statistics: Statistics,
): Promise<PublicFacts> {
  const introduce = (node: NodeLink): Promise<Introduction> =>
    node.ask({ $case: "introduce", value: {} }, "introduction", statistics);
  const introductions = await Promise.all(nodes.map(introduce));
  introductions.forEach(({ protocol, manifestDigest, component }, index) => {
    const { name } = nodes[index];
    if (protocol !== PROTOCOL)
      throw badInput(`node "${name}" speaks protocol ${protocol}, not ${PROTOCOL}. Run one version everywhere.`);
    if (manifestDigest !== manifest.digest || component !== index) {
      throw badInput(`node "${name}" was started with a different manifest. Give every process the same one.`);
    }
  });
  const assemble = async (domain: DomainIndex): Promise<void> => {
    const members = membersOf(manifest, domain).map((index) => ({
      index,
      node: nodes[index],
      introduction: introductions[index],
    }));
    const assembly = await (await import("./assembly.ts")).assembleDomain(members, nodes.length, statistics);
    for (const { node } of members) node.assembly = assembly;
    const whole = await Promise.all(members.map(({ node }) => introduce(node)));
    for (const [at, { index }] of members.entries()) introductions[index] = whole[at];
  };
  await Promise.all(
    allDomains(manifest)
      .filter((domain) => isMember(manifest, domain))
      .map(assemble),
  );
  const leftOut = checkImports(introductions);
  const mentioners = await checkUnownedIndividuals(manifest, nodes, introductions, statistics);
  const publicAxioms = introductions.map((each): Axiom[] => JSON.parse(each.publicAxiomsJson));
  return {
    mentioners,
    salt: nodes[0]?.session ?? "",
    publicAxioms: publicAxioms.flat(),
    counts: introductions.map((each, node) => ({ public: publicAxioms[node].length, private: each.privateAxioms })),
    owners: Object.fromEntries(introductions.flatMap(({ adopted }, index) => adopted.map((iri) => [iri, index]))),
    unused: [...leftOut, ...introductions.map((each) => each.unused).filter(Boolean)],
    warnings: introductions.flatMap((each) => each.warnings),
    assemblies: nodes.map(({ assembly }) => assembly),
    motionIris: introductions.flatMap((each) => each.motionIris),
  };
}

/** An import of another component's ontology is a reference, and needs no file. */
function checkImports(introductions: readonly Introduction[]): string[] {
  const known = new Set(introductions.flatMap((each) => each.ontologyIris));
  const missing = introductions
    .flatMap((each): MissingImport[] => JSON.parse(each.missingImportsJson))
    .filter(({ iri }) => !known.has(iri));
  return judgeMissingImports(missing);
}

async function checkUnownedIndividuals(
  manifest: Manifest,
  nodes: readonly NodeLink[],
  introductions: readonly Introduction[],
  statistics: Statistics,
): Promise<Map<string, ComponentIndex>> {
  const mentioner = new Map<string, ComponentIndex>();
  for (const [index, { unownedDigests }] of introductions.entries()) {
    for (const digest of unownedDigests) {
      const earlier = mentioner.get(digest) ?? index;
      if (domainOf(manifest, earlier) !== domainOf(manifest, index))
        throw await sharedIndividual([nodes[earlier], nodes[index]], digest, statistics);
      mentioner.set(digest, earlier);
    }
  }
  return mentioner;
}

async function sharedIndividual(both: readonly NodeLink[], digest: string, statistics: Statistics): Promise<Error> {
  const [first, second] = await Promise.all(
    both.map((node) => node.ask({ $case: "reveal", value: { digest } }, "texts", statistics)),
  );
  const [iri, origin] = first.texts;
  return badInput(
    `${origin}: no component owns the individual <${iri}>, and both "${both[0].name}" and "${both[1].name}" ` +
      `(${second.texts[1]}) mention it. In the manifest, add "${iri}" to the owns list of the one that it lives in.`,
  );
}
