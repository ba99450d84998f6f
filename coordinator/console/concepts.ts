// Concepts cross links as numbers. The nodes say afterwards what the recorded ones stand for.
import { domainName, domainOf, membersOf } from "../../core/federation/domains.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import { writeManchesterClass } from "../../core/formats/write-manchester.ts";
import { named } from "../../core/logic/build.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { forEachNameIn } from "../../core/logic/names.ts";
import { type Iri, isAnonymous } from "../../core/logic/terms.ts";
import { AUXILIARY, type ConceptCode, ELIDED, UNSPELT } from "../../core/protocol/browsing.ts";
import { Message } from "../../core/protocol/messages.ts";
import { createNamer, fetchLabels } from "../questions/labels.ts";
import type { Prover } from "../session/prover.ts";
import { browse, browseAll } from "./nodes.ts";
import type { RawCrossing, RawFact } from "./recorder.ts";

const WITH_CONCEPT: readonly Message[] = [Message.Concept, Message.Chain, Message.Mark, Message.Watch];
/** How often a concept may lead from one domain's part to another's. */
const MOST_HOPS = 3;

interface Query extends ConceptCode {
  readonly node: ComponentIndex;
}

/** A domain's own concepts are its axioms in pieces, so they are spelt out only if all its members disclose. */
export async function wordConcepts(prover: Prover, crossings: readonly RawCrossing[]): Promise<Map<RawFact, string>> {
  const { manifest } = prover.session;
  const discloses = await browseAll(prover, "discloses", {});
  const isOpen = (node: ComponentIndex): boolean => membersOf(manifest, node).every((member) => discloses[member]);
  const queryOf = ({ from, to }: RawCrossing, [message, , , code]: RawFact): Query | undefined => {
    if (typeof code === "string") return isOpen(from) ? { node: to, peer: from, code } : undefined;
    if (domainOf(manifest, from) === domainOf(manifest, to)) return { node: from, code };
    return message === Message.Mark ? { node: to, code } : { node: from, peer: domainOf(manifest, to), code };
  };
  const spell = async (queries: readonly (Query | undefined)[]): Promise<(ClassExpression | undefined)[]> => {
    const spelt = new Map<Query | undefined, ClassExpression>();
    for (const node of new Set(queries.flatMap((query) => query?.node ?? []))) {
      const codes = queries.filter((query): query is Query => query?.node === node);
      const expressions = await browse(prover, node, "concepts", { codes, whole: isOpen(node) });
      for (const [at, query] of codes.entries()) spelt.set(query, expressions[at]);
    }
    return queries.map((query) => spelt.get(query));
  };
  const facts = crossings.flatMap((crossing) =>
    crossing.bundles
      .flatMap((bundle) => bundle.facts.filter(([message]) => WITH_CONCEPT.includes(message)))
      .map((fact) => ({ fact, crossing })),
  );
  let expressions = (await spell(facts.map(({ crossing, fact }) => queryOf(crossing, fact)))).map(
    (expression, at) => expression ?? named(UNSPELT + facts[at].crossing.from),
  );
  for (let hop = 0; hop < MOST_HOPS; hop++) {
    const unspelt = namesIn(expressions).filter((name) => name.startsWith(UNSPELT) && isOpen(placeOf(name).node));
    const parts = await spell(unspelt.map(placeOf));
    expressions = substitute(expressions, new Map(unspelt.map((name, at) => [name, parts[at]])));
  }
  const names = namesIn(expressions);
  const iris = names.filter((name) => !isAnonymous(name));
  const nameOf = createNamer(iris, await fetchLabels(prover, iris), manifest.prefixes);
  const wordOf = (name: string): string => {
    if (name === AUXILIARY) return "‹the reasoner's own›";
    if (name === ELIDED || isOpen(placeOf(name).node)) return "…";
    return `‹undisclosed by ${domainName(manifest, placeOf(name).node)}›`;
  };
  // The writer leaves names that begin like an anonymous individual's as they are.
  const standIns = names.filter((name) => name.startsWith(UNSPELT) || name === AUXILIARY || name === ELIDED);
  const worded = JSON.parse(JSON.stringify(expressions), (key, value) =>
    key === "iri" && standIns.includes(value) ? wordOf(value) : value,
  ) as ClassExpression[];
  const write = (name: Iri): string => (/^[‹…]/.test(name) ? name : nameOf(name));
  return new Map(facts.map(({ fact }, at) => [fact, writeManchesterClass(worded[at], write)]));
}

function placeOf(unspelt: string): Query {
  const [node, code] = unspelt.slice(UNSPELT.length).split(" ").map(Number);
  return { node, code };
}

function namesIn(expressions: readonly ClassExpression[]): string[] {
  const names = new Set<string>();
  for (const expression of expressions) forEachNameIn(expression, (_, name) => names.add(name));
  return [...names];
}

function substitute(
  expressions: readonly ClassExpression[],
  parts: ReadonlyMap<Iri, ClassExpression | undefined>,
): ClassExpression[] {
  return JSON.parse(
    JSON.stringify(expressions),
    (_, value) => (value?.kind === "class" && parts.get(value.iri)) || value,
  );
}
