// Takes a compiled program from one revision of a component to another. Sessions of both go on sharing the program, so
// nothing that one of them asserts may be left in its rules.
import { allDomains, hasSharedDomain } from "../core/federation/domains.ts";
import { missingPairsOfComponent } from "../core/federation/link-checks.ts";
import type { Axiom } from "../core/logic/axioms.ts";
import type { ConceptId } from "../core/logic/ids.ts";
import type { Individual } from "../core/logic/terms.ts";
import type { Difference } from "../core/protocol/succession.ts";
import { type Catalogue, digestOf } from "./catalogue.ts";
import type { Amendment } from "./compile/amendments.ts";
import type { AssertionDifference, Compilation } from "./compile/compilation.ts";
import type { Assertions } from "./compile/program.ts";
import { ontologyOf } from "./revision.ts";

export interface Plan extends AssertionDifference {
  /** Those of the removed that were compiled into the rules of their nominals. */
  readonly inRules: readonly Axiom[];
  readonly difference: Difference;
}

/** For each program, the assertions that are in lists, and in no rule. */
const listed = new WeakMap<Compilation, WeakSet<Axiom>>();

/** Nothing if the program must be compiled afresh. */
export function planSuccession(
  before: Catalogue,
  after: Catalogue,
  compilation: Compilation,
  publicAxioms: readonly Axiom[],
  salt: string,
): Plan | undefined {
  const { manifest, revision: to } = after;
  const from = before.revision;
  if (from.base !== to.base) return undefined;
  const { added, removed, ...mentioned } = to.since(from);
  const { index } = to.component;
  const { formulas, registry, self, firstLate } = compilation.compiler;
  const isForeign = (name: Individual): boolean => (manifest.ownerOf(name) ?? self) !== self;
  // Whether it is still an individual would depend on what the other components say of it now.
  const isShared = (name: Individual): boolean =>
    isForeign(name) || registry.askersOf(formulas.nominal(self, name)).length > 0;
  // The members, and other domains, were told at joining where it lives.
  const isInSchema = (name: Individual): boolean => (formulas.nominalsAt(self).get(name) ?? firstLate) < firstLate;
  const hosted = before.shared ? after.shared?.hostedSince(before.shared) : mentioned;
  if (!hosted || removed.some(({ kind }) => kind === "differentIndividuals")) return undefined;
  const { gained, lost } = hosted;
  if (after.shared ? [...gained, ...lost].some(isInSchema) : lost.some(isShared)) return undefined;
  // With a shared domain in the federation, nothing is registered after the seal.
  if (hasSharedDomain(manifest) && gained.some(isForeign)) return undefined;
  const alone = { index, ontology: ontologyOf(added, []), publicAxioms: [], privateAxioms: added };
  if (added.length > 0 && missingPairsOfComponent(manifest, alone, publicAxioms).length > 0) return undefined;
  // A member's assertions were compiled after the seal.
  const inRules = after.shared ? [] : removed.filter((axiom) => !listed.get(compilation)?.has(axiom));
  const isAlone = allDomains(manifest).length === 1;
  const unowned = isAlone ? [] : mentioned.gained.filter((name) => manifest.ownerOf(name) === undefined);
  const difference = {
    size: added.length + removed.length + gained.length + lost.length,
    withdraws: removed.length + lost.length > 0,
    fitsModel: added.every(({ kind }) => kind !== "differentIndividuals"),
    withdrawsRule: inRules.some(({ kind }) => kind !== "propertyAssertion"),
    schemaNamesIndividuals: to.base.schemaNamesIndividuals,
    losesIndividuals: lost.length > 0,
    unownedDigests: unowned.map((name) => digestOf(salt, name)),
    strangers: gained.filter(isForeign),
    privateAxioms: to.privateAxiomCount,
  };
  return { added, removed, gained, lost, inRules, difference };
}

export function compileSuccession(
  compilation: Compilation,
  { added, removed, gained, lost, inRules, difference }: Plan,
  welcomed: readonly Individual[],
): Amendment {
  const { formulas, projection, registry, self } = compilation.compiler;
  const inLists = listed.get(compilation) ?? new WeakSet<Axiom>();
  listed.set(compilation, inLists);
  const withdrawn = compilation.compileAssertions(removed);
  moveOutOfRules(compilation, compilation.compileAssertions(inRules.filter((axiom) => !inLists.has(axiom))));
  // An axiom that comes back was moved out of its rule when it went.
  for (const axiom of [...added, ...removed]) inLists.add(axiom);
  const nominalOf = (name: Individual): ConceptId => compilation.adopt(formulas.nominal(projection.homeOf(name), name));
  for (const nominal of difference.strangers.map(nominalOf)) registry.outgoing(formulas.of(nominal).at, nominal);
  return {
    added: compilation.compileAssertions(added),
    withdrawn,
    gained: [...gained.filter((name) => projection.homeOf(name) === self), ...welcomed].map(nominalOf),
    lost: lost.map(nominalOf),
  };
}

function moveOutOfRules(compilation: Compilation, assertions: Assertions): void {
  const { facts } = assertions;
  compilation.takeOutOfRules(assertions);
  for (let at = 0; at < facts.length; at++) compilation.program.assertions.facts.push(facts.items[at]);
}
