// One section of a page: a slice of it to read, or all of it to keep.
import { badInput } from "../../../core/errors.ts";
import { XSD_STRING } from "../../../core/formats/vocabulary.ts";
import { writeManchesterAxiom } from "../../../core/formats/write-manchester.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { forEachName } from "../../../core/logic/names.ts";
import type { Solutions } from "../../../core/logic/questions.ts";
import { type Entity, type Iri, isAnonymous } from "../../../core/logic/terms.ts";
import { aspectOf } from "../../../core/protocol/browsing.ts";
import { statedKeysOf } from "../../../core/protocol/stated.ts";
import { fetchLabels } from "../../questions/labels.ts";
import { writeFile } from "../files.ts";
import { displayName, NO_LABELS } from "../naming.ts";
import { browse, browseAll } from "../nodes.ts";
import { type FileFormat, type Line, type Listing, PAGE_LINES } from "../replies.ts";
import type { Fact, Finder, Slice } from "./facts.ts";
import { lineOf, type Quoted } from "./pages.ts";
import { entriesOf, Phrasebook } from "./phrases.ts";
import { type Plan, planOf, USAGE } from "./sections.ts";
import { type Named, type Subject, speaksFor } from "./subject.ts";

/** A longer listing is in the order of its IRIs, which needs no label beyond those on the page. */
const MOST_SORTED_BY_LABEL = 2_000;
const EVERYTHING: Slice = { from: 0, most: Number.MAX_SAFE_INTEGER };

const collator = new Intl.Collator("en", { numeric: true });

export async function listSection(subject: Subject, id: string | null, from: number): Promise<Listing> {
  const plan = planOf(subject, id);
  const slice = { from, most: PAGE_LINES };
  if (plan.id === USAGE) {
    const { quoted, total } = await findUsage(subject as Named, slice);
    const book = await Phrasebook.of(
      subject.prover,
      quoted.map(({ axiom }) => axiom),
    );
    return { lines: quoted.map((each) => lineOf(subject, book, each)), from, total };
  }
  const found = await (plan.find as Finder<Subject>)(subject, slice);
  if ("total" in found) return { lines: await linesOf(subject, plan, found.facts), from, total: found.total };
  const facts = await sort(subject, withoutQuoted(subject, plan, found));
  return { lines: await linesOf(subject, plan, facts.slice(from, from + PAGE_LINES)), from, total: facts.length };
}

export async function saveSection(subject: Subject, id: string | null, format: FileFormat): Promise<string> {
  const plan = planOf(subject, id);
  const { manifest } = subject.prover.session;
  const variables = plan.columns;
  if (!variables) throw badInput(`the listing "${id}" cannot be saved`);
  if (plan.id === USAGE) {
    const { quoted } = await findUsage(subject as Named, EVERYTHING);
    const rows = quoted.map(({ axiom, node }) =>
      [writeManchesterAxiom(axiom, bracketed), manifest.components[node].name, axiom.file, `${axiom.line}`].map(
        (text) => ({ text, datatype: XSD_STRING }),
      ),
    );
    const table: Solutions = { variables, rows };
    return writeFile(format, table, manifest.prefixes, () => quoted.map(({ axiom }) => axiom));
  }
  const facts = await sort(subject, (await (plan.find as Finder<Subject>)(subject, undefined)) as readonly Fact[]);
  const table: Solutions = { variables, rows: facts.map(({ row }) => row) };
  return writeFile(format, table, manifest.prefixes, () => facts.map(({ statement }) => statement));
}

/** The nodes' lists, one after the other. */
async function findUsage(subject: Named, { from, most }: Slice): Promise<{ quoted: Quoted[]; total: number }> {
  const { prover, entity } = subject;
  let quoted: Quoted[] = [];
  let total = 0;
  for (const [node, { mentions }] of subject.descriptions.entries()) {
    if (!mentions || !speaksFor(subject, node)) continue;
    const rest = { from: Math.max(0, from - total), most: most - quoted.length };
    const reply = await browse(prover, node, "usage", { ...entity, ...rest });
    quoted = quoted.concat(reply.axioms.map((axiom) => ({ axiom, node })));
    total += reply.total;
  }
  return { quoted, total };
}

/** The page already has the axioms that were disclosed. */
function withoutQuoted({ entity, descriptions }: Subject, { id }: Plan, facts: readonly Fact[]): readonly Fact[] {
  const axioms = descriptions.flatMap((each) => each.axioms).filter((each) => aspectOf(each, entity as Entity) === id);
  if (axioms.length === 0) return facts;
  const wordsOf = (statement: Statement): string[] => entriesOf(statement, entity as Entity, bracketed);
  const said = new Set(axioms.flatMap(wordsOf));
  return facts.filter(({ statement }) => !said.has(wordsOf(statement)[0] ?? ""));
}

async function sort({ prover }: Subject, facts: readonly Fact[]): Promise<readonly Fact[]> {
  const isShort = facts.length <= MOST_SORTED_BY_LABEL;
  const labels = isShort ? await fetchLabels(prover, namesIn(facts)) : NO_LABELS;
  const keyed = facts.map((fact) => {
    const words = fact.row.map((value) =>
      typeof value !== "string" ? value.text : isShort ? displayName(value, labels) : value,
    );
    return { fact, key: words.join("\t") };
  });
  keyed.sort(
    isShort ? (a, b) => collator.compare(a.key, b.key) : (a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0),
  );
  return keyed.map(({ fact }) => fact);
}

async function linesOf(subject: Subject, { id, isWorded }: Plan, facts: readonly Fact[]): Promise<Line[]> {
  if (facts.length === 0) return [];
  const { prover, entity, descriptions } = subject;
  const book = await Phrasebook.of(
    prover,
    facts.map(({ statement }) => statement),
    facts.flatMap(({ from }): Entity[] => (from ? [{ kind: "class", iri: from }] : [])),
  );
  const spell = await book.speller();
  const stated = await findStated(subject, facts);
  // An axiom that is not in sight may say the same.
  const isAllInSight = subject.page !== "query" && !descriptions.some(({ withholds }) => withholds);
  return facts.map(({ statement, row, from, within }) => {
    const keys = entity ? statedKeysOf(statement) : [];
    const isAskable = !hasAnonymous(statement);
    const isKnown = isAskable && (keys.length > 0 || isAllInSight);
    const isStated = keys.length > 0 && keys.every((key) => stated.has(key));
    const values = row.flatMap((value) => [id === "pairs" ? " → " : " ", book.value(value)]).slice(1);
    const axiom = withLineBreaks(writeManchesterAxiom(statement, spell));
    return {
      phrase: isWorded ? book.axiom(statement, entity) : values,
      status: !isKnown ? "entailed" : isStated ? "stated" : "inferred",
      from: from && book.mention(from),
      why: !isAskable ? undefined : within ? `within ${within}: ${axiom}` : axiom,
    };
  });
}

function hasAnonymous(statement: Statement): boolean {
  let found = false;
  forEachName(statement, (_, name) => {
    found ||= isAnonymous(name);
  });
  return found;
}

async function findStated(subject: Subject, facts: readonly Fact[]): Promise<ReadonlySet<string>> {
  const { prover, entity } = subject;
  if (!entity) return new Set();
  const replies = await browseAll(prover, "stated", { ...entity, among: namesIn(facts) });
  return new Set(replies.filter((_, node) => speaksFor(subject, node)).flat());
}

function namesIn(facts: readonly Fact[]): Iri[] {
  return [...new Set(facts.flatMap(({ row }) => row.filter((value) => typeof value === "string")))];
}

function bracketed(iri: Iri): string {
  return `<${iri}>`;
}

/** The writer keeps to one line, but the reader takes `\n` in a literal for those two characters. */
function withLineBreaks(text: string): string {
  return text.replace(/\\[\\nr]/g, (pair) => ({ n: "\n", r: "\r" })[pair[1]] ?? pair);
}
