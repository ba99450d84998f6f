import { domainName } from "../../core/federation/domains.ts";
import { describeEntry, describePairs } from "../../core/federation/entries.ts";
import { type ComponentIndex, type Manifest, ORACLE } from "../../core/federation/model.ts";
import { writeManchesterAxiom } from "../../core/formats/write-manchester.ts";
import type { Axiom, Statement } from "../../core/logic/axioms.ts";
import { type Explanation, OWN_PREMISE, type Premise } from "../../core/logic/explanations.ts";
import { isMotionIri } from "../../core/logic/motion.ts";
import { forEachName } from "../../core/logic/names.ts";
import { type EntityKind, type Iri, TOP } from "../../core/logic/terms.ts";
import type { PremiseId } from "../../core/protocol/premises.ts";
import type { Conclusion } from "../questions/entailment.ts";
import { createNamer, fetchLabels, type Namer } from "../questions/labels.ts";
import type { Prover } from "../session/prover.ts";
import { argue } from "./argument.ts";
import { describeMotionFact, motionBackground } from "./motion.ts";
import { type Premises, type Source, statementOf } from "./premises.ts";
import type { Reasons, Search } from "./search.ts";

/** Puts explanations in words, one after another. An axiom leaves its node only if its owner allows that. */
export class Wording {
  private readonly prover: Prover;
  private readonly premises: Premises;
  private readonly search: Search;
  private readonly reader: ComponentIndex | undefined;
  private readonly sources = new Map<PremiseId, Source>();
  private readonly labels = new Map<Iri, string>();
  /** A name keeps its spelling once it has been shown, and a later one that is like it is spelt more fully. */
  private readonly spellings = new Map<Iri, string>();
  private spell: Namer;
  private readonly nameOf: Namer = (iri) => this.spellings.get(iri) ?? this.spell(iri);

  /** The `reader` is a node that will word its own premises. */
  constructor(prover: Prover, premises: Premises, search: Search, reader?: ComponentIndex) {
    this.prover = prover;
    this.premises = premises;
    this.search = search;
    this.reader = reader;
    this.spell = createNamer([], this.labels, prover.session.manifest.prefixes);
  }

  /** Fetches the premises that are new, and the labels of the names in them and in the statements. */
  async learn(used: readonly PremiseId[], statements: readonly Statement[] = []): Promise<void> {
    const { prover, sources, labels, spellings } = this;
    const fetched = await disclose(prover, this.premises, new Set(used.filter((premise) => !sources.has(premise))));
    for (const [premise, source] of fetched) sources.set(premise, source);
    const iris = [...namesIn(statements, [...fetched.values()]).keys()].filter((iri) => !spellings.has(iri));
    if (iris.length === 0) return;
    for (const [iri, label] of await fetchLabels(prover, iris)) labels.set(iri, label);
    this.spell = createNamer([...spellings.keys(), ...iris], labels, prover.session.manifest.prefixes);
    for (const iri of iris) spellings.set(iri, this.spell(iri));
  }

  writeConclusion(statements: readonly Statement[]): string {
    return statements.map((statement) => writeManchesterAxiom(statement, this.nameOf)).join("; ");
  }

  async writeExplanation(conclusion: Conclusion, reasons: Reasons): Promise<Explanation> {
    await this.learn(reasons);
    const { prover, search, reader, nameOf } = this;
    const { manifest } = prover.session;
    const used = reasons.map((premise) => this.sources.get(premise) as Source);
    const shown = used.flatMap((source, at) =>
      premiseOf(manifest, source, nameOf, reader).map((premise) => ({
        id: reasons[at],
        premise,
        statement: statementOf(source),
      })),
    );
    const isWhole = used.every((source) => source.kind !== "private");
    const names = namesIn(conclusion.statements, used);
    const facts = used.flatMap((source) => (source.kind === "motion" ? [source.statement] : []));
    return {
      premises: shown.map(({ premise }) => premise),
      withheld: countWithheld(manifest, used, reader),
      background: [
        ...manifestBackground(manifest, names, used, nameOf),
        ...(await motionBackground(prover, [...names.keys()].filter(isMotionIri), facts, nameOf)),
      ],
      argument: await argue(shown, { manifest, conclusion, isWhole, search, nameOf }),
    };
  }
}

/** A private axiom that its node quotes becomes a public one. */
async function disclose(
  { session, context }: Prover,
  premises: Premises,
  used: ReadonlySet<PremiseId>,
): Promise<Map<PremiseId, Source>> {
  const sources = new Map([...used].map((premise) => [premise, premises.sourceOf(premise)]));
  const askNode = async (node: ComponentIndex): Promise<void> => {
    const wanted = [...sources].flatMap(([premise, source]) =>
      source.kind === "private" && source.node === node ? [{ premise, place: source.place }] : [],
    );
    if (wanted.length === 0) return;
    const value = { axioms: wanted.map(({ place }) => place), moduleOf: [], known: [] };
    const { texts } = await session.nodes[node].ask({ $case: "quote", value }, "texts", context.statistics);
    for (const [at, text] of texts.entries())
      sources.set(wanted[at].premise, { kind: "public", node, axiom: JSON.parse(text) as Axiom });
  };
  await Promise.all(session.nodes.map((_, node) => askNode(node)));
  return sources;
}

function namesIn(statements: readonly Statement[], sources: readonly Source[]): Map<Iri, EntityKind> {
  const names = new Map<Iri, EntityKind>();
  const visit = (statement: Statement): void => forEachName(statement, (kind, iri) => names.set(iri, kind));
  statements.forEach(visit);
  for (const source of sources) {
    if (source.kind === "public") visit(source.axiom);
    // The objects all differ, which needs no names.
    if (source.kind === "motion" && source.statement.kind !== "differentIndividuals") visit(source.statement);
    if (source.kind !== "entry") continue;
    const { entry } = source;
    for (const iri of "property" in entry ? [entry.property] : [entry.sub, entry.super])
      names.set(iri, "objectProperty");
  }
  return names;
}

function premiseOf(manifest: Manifest, source: Source, nameOf: Namer, reader?: ComponentIndex): Premise[] {
  switch (source.kind) {
    case "private": {
      const component = manifest.components[source.node].name;
      return source.node === reader
        ? [{ kind: OWN_PREMISE, text: `${source.place}`, component, file: "", line: 0 }]
        : [];
    }
    case "public": {
      const { file, line } = source.axiom;
      const text = writeManchesterAxiom(source.axiom, nameOf);
      return [{ kind: "axiom", text, component: manifest.components[source.node].name, file, line }];
    }
    case "entry": {
      const { file, line } = source.entry;
      return [{ kind: "manifest", text: describeEntry(manifest, source.entry, nameOf), component: "", file, line }];
    }
    case "motion": {
      const text = describeMotionFact(source.statement, nameOf);
      return [{ kind: "motion", text, component: ORACLE, file: manifest.file, line: 0 }];
    }
  }
}

function countWithheld(
  { components }: Manifest,
  sources: readonly Source[],
  reader?: ComponentIndex,
): Record<string, number> {
  const counts = new Map<string, number>();
  for (const source of sources) {
    if (source.kind !== "private" || source.node === reader) continue;
    const { name } = components[source.node];
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return Object.fromEntries(counts);
}

/** The pairs of the links in use, and who owns what if the names have several owners or no axiom is needed. */
function manifestBackground(
  manifest: Manifest,
  names: ReadonlyMap<Iri, EntityKind>,
  used: readonly Source[],
  nameOf: Namer,
): Premise[] {
  if (manifest.standalone) return [];
  const { file, lines } = manifest;
  const given = (text: string, line = 0): Premise => ({ kind: "manifest", text, component: "", file, line });
  const links: Premise[] = [];
  const owned = new Map<ComponentIndex, Iri[]>();
  for (const [iri, kind] of names) {
    const pairs = kind === "objectProperty" ? manifest.links.get(iri) : undefined;
    if (pairs)
      links.push(given(`${nameOf(iri)} links only [${describePairs(manifest, pairs)}]`, lines?.links.get(iri)));
    const owner =
      (kind === "class" || kind === "individual") && !iri.startsWith(TOP) ? manifest.ownerOf(iri) : undefined;
    if (owner !== undefined) owned.set(owner, [...(owned.get(owner) ?? []), iri]);
  }
  if (owned.size < 2 && used.length > 0) return links;
  const owners = [...owned].sort(([one], [other]) => one - other);
  return [
    ...links,
    ...owners.map(([owner, iris]) =>
      given(`${domainName(manifest, owner)} owns ${iris.map(nameOf).sort().join(", ")}`, lines?.owns[owner]),
    ),
  ];
}
