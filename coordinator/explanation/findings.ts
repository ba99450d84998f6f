import { domainName } from "../../core/federation/domains.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import { and, named } from "../../core/logic/build.ts";
import { type Explanation, type Finding, type OnFound, requireCount } from "../../core/logic/explanations.ts";
import { type ClassExpression, NOTHING, THING } from "../../core/logic/expressions.ts";
import type { Document, HierarchyEntry } from "../../core/logic/questions.ts";
import { type Iri, TOP } from "../../core/logic/terms.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { classifyNodes } from "../questions/classification.ts";
import { type Conclusion, follows, readClaim } from "../questions/entailment.ts";
import { fetchNames } from "../questions/listings.ts";
import type { Suppose } from "../questions/satisfiability.ts";
import { throwIfAborted } from "../rounds/waiting.ts";
import type { Prover } from "../session/prover.ts";
import { gatherModule } from "./module.ts";
import { Premises } from "./premises.ts";
import { type Reasons, Search } from "./search.ts";
import { Wording } from "./wording.ts";

/** Something to explain. */
type Subject = Conclusion & Pick<Finding, "kind" | "class" | "component">;

export async function explain(
  prover: Prover,
  suppose: Suppose,
  conclusion: string | Document | undefined,
  most: number,
  onFound?: OnFound,
): Promise<Finding[]> {
  requireCount(most);
  const subjects = conclusion === undefined ? await findFaults(prover) : await readSubject(prover, suppose, conclusion);
  return explainAll(prover, suppose, subjects, { most, onFound });
}

/** Says why it is inconsistent, or else why these classes are unsatisfiable, for the node of one component. */
export async function explainFaults(
  prover: Prover,
  suppose: Suppose,
  classes: readonly HierarchyEntry[],
  reader: ComponentIndex,
): Promise<Finding[]> {
  const subjects = (await findFaults(prover)).filter(
    (fault) =>
      !fault.class || classes.some(({ iri, component }) => iri === fault.class && component === fault.component),
  );
  return explainAll(prover, suppose, subjects, { most: 1, reader });
}

async function explainAll(
  prover: Prover,
  suppose: Suppose,
  subjects: readonly Subject[],
  { most, reader, onFound }: { most: number; reader?: ComponentIndex; onFound?: OnFound },
): Promise<Finding[]> {
  if (subjects.length === 0) return [];
  const premises = await Premises.of(prover);
  const module = await gatherModule(prover, premises, subjects);
  const search = new Search(premises, module, suppose, await prover.isConsistent());
  const traces = await search.trace(subjects);
  const firsts: Reasons[] = [];
  for (const [index, subject] of subjects.entries()) {
    prover.context.progress({ stage: "explaining", done: index, total: subjects.length });
    firsts.push(await search.minimise(subject, traces[index]));
  }
  const ranked: { subject: Subject; first: Reasons; followsFrom: Iri[] }[] = [];
  for (const [index, subject] of subjects.entries()) {
    const causes = await findCauses(search, subjects, firsts, index);
    ranked.push({ subject, first: firsts[index], followsFrom: [...new Set(causes.map((each) => each.class))].sort() });
  }
  ranked.sort(
    (one, other) =>
      one.followsFrom.length - other.followsFrom.length || (one.subject.class < other.subject.class ? -1 : 1),
  );
  const wording = new Wording(prover, premises, search, reader);
  await wording.learn(
    firsts.flat(),
    subjects.flatMap(({ statements }) => statements),
  );
  const findings: Finding[] = [];
  for (const { subject, first, followsFrom } of ranked) {
    const { kind, class: iri, component, statements } = subject;
    const heading = { kind, conclusion: wording.writeConclusion(statements), class: iri, component, followsFrom };
    const explanations: Explanation[] = [];
    for await (const reasons of search.findAll(subject, first, most, prover.context)) {
      const explanation = await wording.writeExplanation(subject, reasons);
      explanations.push(explanation);
      throwIfAborted(prover.context.signal);
      onFound?.({ ...heading, explanations: [explanation] });
    }
    findings.push({ ...heading, explanations });
  }
  return findings;
}

async function readSubject(prover: Prover, suppose: Suppose, conclusion: string | Document): Promise<Subject[]> {
  const claim = await readClaim(prover, conclusion);
  return (await follows(prover, suppose, claim)) ? [{ ...claim, kind: "entailed", class: "", component: "" }] : [];
}

async function findFaults(prover: Prover): Promise<Subject[]> {
  const { manifest } = prover.session;
  const emptiness = (sub: ClassExpression): Conclusion => ({
    statements: [{ kind: "subClassOf", sub, super: NOTHING }],
    empty: [sub],
    inhabited: [],
    owners: {},
  });
  if (!(await prover.isConsistent())) return [{ ...emptiness(THING), kind: "inconsistent", class: "", component: "" }];
  const closures = await classifyNodes(prover);
  const subjectOf = (iri: Iri, node: ComponentIndex): Subject => {
    const component = domainName(manifest, node);
    const isCommon = manifest.ownerOf(iri) === undefined;
    const members = isCommon ? and(named(iri), named(TOP + component)) : named(iri);
    return { ...emptiness(members), kind: "unsatisfiable", class: iri, component };
  };
  return (await fetchNames(prover, Topic.TOPIC_CLASS_NAMES)).flatMap((iris, node) =>
    iris.flatMap((iri, index) => (closures[node][index] ? [] : [subjectOf(iri, node)])),
  );
}

/** The other classes that are unsatisfiable by a proper part of one class's premises. */
async function findCauses(
  search: Search,
  subjects: readonly Subject[],
  firsts: readonly Reasons[],
  index: number,
): Promise<Subject[]> {
  const reasons = firsts[index];
  const own = new Set(reasons);
  const isPart = (other: Reasons): boolean => other.length < own.size && other.every((premise) => own.has(premise));
  // An empty class with no premises is part of everything, and the cause of nothing in particular.
  const others = subjects.filter((_, at) => at !== index && firsts[at].length > 0);
  const evident = subjects.filter((_, at) => firsts[at].length > 0 && isPart(firsts[at]));
  if (evident.length > 0 || others.length === 0) return evident;
  // The other class may have a second explanation, and that one may be the part.
  const suspects = await search.following(others, reasons);
  const causes = new Set<Subject>();
  for (let at = 0; at < reasons.length && causes.size < suspects.length; at++) {
    for (const cause of await search.following(suspects, reasons.toSpliced(at, 1))) causes.add(cause);
  }
  return [...causes];
}
