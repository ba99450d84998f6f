import { badInput } from "../../core/errors.ts";
import { domainNames } from "../../core/federation/domains.ts";
import type { Statement } from "../../core/logic/axioms.ts";
import { and, named } from "../../core/logic/build.ts";
import { type ClassExpression, NOTHING } from "../../core/logic/expressions.ts";
import { forEachName } from "../../core/logic/names.ts";
import type { Document } from "../../core/logic/questions.ts";
import { isAnonymous, TOP } from "../../core/logic/terms.ts";
import { describeUnused } from "../../core/logic/unused.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import { counterExamples } from "./counter-examples.ts";
import { Names } from "./names.ts";
import { rollUp } from "./roll-up.ts";
import { isAnySatisfiable, placementsOf, type Suppose, warnOfMissingPairs } from "./satisfiability.ts";

/** A conclusion, as the tests that decide it. */
export interface Claim {
  /** None of these may be satisfiable. */
  readonly empty: readonly ClassExpression[];
  /** Every model must have a member of each of these. */
  readonly inhabited: readonly ClassExpression[];
  readonly owners: Owners;
}

/** What is said of a local property or a common class holds in one domain, so a question can keep to one. */
const WITHIN = /^\s*within\s+([^\s:]+):\s+(.*)$/s;

/** With no domain, those of the whole federation. */
export function counterExamplesWithin(statement: Statement, domain: string | undefined): ClassExpression[] {
  const anywhere = counterExamples(statement);
  return domain === undefined ? anywhere : anywhere.map((each) => and(named(TOP + domain), each));
}

/** A claim, with the axioms that were asked about. */
export interface Conclusion extends Claim {
  readonly statements: readonly Statement[];
  /** The one domain that they were asked within. */
  readonly domain?: string;
}

export async function readClaim(prover: Prover, conclusion: string | Document): Promise<Conclusion> {
  const names = new Names(prover);
  const [, domain, axiom = conclusion] = (typeof conclusion === "string" && WITHIN.exec(conclusion)) || [];
  const domains = domainNames(prover.session.manifest);
  if (domain !== undefined && !domains.includes(domain))
    throw badInput(`"within ${domain}:" names no domain. Choose from ${domains.join(", ")}.`);
  const read = typeof axiom === "string" ? await readAxiom(names, axiom) : await readDocument(prover, names, axiom);
  const { statements, inhabited } = rollUp(read);
  const empty = statements.flatMap((statement) => counterExamplesWithin(statement, domain));
  warnOfMissingPairs(prover, [...empty, ...inhabited], names.owners);
  return { statements: read, domain, empty, inhabited, owners: names.owners };
}

export async function follows(prover: Prover, suppose: Suppose, { empty, inhabited, owners }: Claim): Promise<boolean> {
  if (await isAnySatisfiable(prover, suppose, empty, owners)) return false;
  for (const expression of inhabited) {
    for (const placement of placementsOf(prover.session.manifest, expression, owners)) {
      const axioms: Statement[] = [{ kind: "subClassOf", sub: expression, super: NOTHING }];
      if (await suppose({ axioms, owners: placement, probes: [] }, (own) => own.isConsistent())) return false;
    }
  }
  return true;
}

async function readAxiom(names: Names, text: string): Promise<readonly Statement[]> {
  const { namesIn, parseAxiom } = await import("../../core/formats/manchester/question.ts");
  await names.lookUp(namesIn(text), true);
  return parseAxiom(text, (token) => names.resolve(token));
}

async function readDocument({ context }: Prover, names: Names, document: Document): Promise<readonly Statement[]> {
  const { readConclusions } = await import("../../core/formats/read.ts");
  const bracketed = (iris: Iterable<string>): string[] => [...iris].map((iri) => `<${iri}>`);
  const ontology = await readConclusions(
    document,
    (iris) => names.lookUp(bracketed(iris), false),
    (token) => names.lookUp([token], false),
  );
  const unused = describeUnused(ontology.unused);
  if (unused && context.strict) throw badInput(unused);
  for (const warning of [unused, ...ontology.warnings]) if (warning) context.warn(warning);
  for (const { iri } of ontology.missingImports)
    context.warn(`${document.name}: the axioms of its import <${iri}> are not among the conclusions`);
  const individuals = new Set<string>();
  for (const axiom of ontology.axioms) {
    forEachName(axiom, (kind, iri) => {
      if (kind === "individual" && !isAnonymous(iri)) individuals.add(iri);
    });
  }
  await names.lookUp(bracketed(individuals), false);
  return ontology.axioms;
}
