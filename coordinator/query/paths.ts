// Property paths, over the triples that follow from the source.
import { isVariable, type Path, type PathTriple, type QueryTerm } from "../../core/formats/sparql/algebra.ts";
import { propertiesIn } from "../../core/formats/sparql/structure.ts";
import { isReserved } from "../../core/formats/vocabulary.ts";
import { THING } from "../../core/logic/expressions.ts";
import type { Key, Term } from "../retrieval/terms.ts";
import type { Matchers } from "./matchers.ts";
import { type Candidates, distinctTerms, identityOf, limitRows, type Table } from "./table.ts";

type Link = readonly [Term, Term];

export async function matchPath(
  matchers: Matchers,
  { subject, path, object }: PathTriple,
  given: Candidates,
): Promise<Table> {
  const termsAt = (end: QueryTerm): readonly Term[] | undefined => (isVariable(end) ? given.get(end.variable) : [end]);
  const sizeOf = (end: QueryTerm): number => (isVariable(end) ? (termsAt(end)?.length ?? Number.POSITIVE_INFINITY) : 0);
  const isBackward = sizeOf(object) < sizeOf(subject);
  const [first, last] = isBackward ? [object, subject] : [subject, object];
  let starts = termsAt(first);
  // A path of no steps links a constant to itself, but a variable only to what is in the graph.
  if (isVariable(first) && mayBeEmpty(path)) starts = await nodesOfGraph(matchers, path, starts);
  return matchers.tables.matching([first, last], await linksOf(matchers, path, isBackward, starts));
}

function mayBeEmpty(path: Path): boolean {
  if (typeof path === "string" || path.kind === "except") return false;
  if ("parts" in path) return path.kind === "sequence" ? path.parts.every(mayBeEmpty) : path.parts.some(mayBeEmpty);
  return path.kind === "?" || path.kind === "*" || mayBeEmpty(path.path);
}

async function nodesOfGraph(matchers: Matchers, path: Path, among: readonly Term[] | undefined): Promise<Term[]> {
  const { retrieval, triples } = matchers;
  const { classes, objectProperties, dataProperties } = triples.schema.names;
  if (!among) {
    const values = await Promise.all([...dataProperties].map((property) => retrieval.values(property)));
    const ends = await triples.match(propertiesIn(path), {});
    const all = [
      ...(await retrieval.members(THING)),
      ...values.flat().map(([, literal]) => literal),
      ...[...classes].filter((iri) => !isReserved(iri)),
      ...ends.flatMap(([subject, , object]) => [subject, object]),
    ];
    return oneOfEach(matchers, all);
  }
  await retrieval.terms.identify(among);
  const isKnown = (term: Term): boolean =>
    typeof term === "number" ||
    (typeof term === "string" &&
      (retrieval.terms.individualOf(term) !== undefined ||
        [classes, objectProperties, dataProperties].some((names) => names.has(term))));
  const others = among.filter((term) => !isKnown(term));
  if (others.length === 0) return [...among];
  const [from, to] = await Promise.all([
    triples.match(undefined, { subjects: others }),
    triples.match(undefined, { objects: others }),
  ]);
  const met = [...from.map(([subject]) => subject), ...to.map(([, , object]) => object)];
  const keyOf = await retrieval.terms.keysFor([...others, ...met], false);
  const keys = new Set(met.map(keyOf));
  return among.filter((term) => isKnown(term) || keys.has(keyOf(term)));
}

/** Each link leads from a start. A path that may be empty is always given its starts. */
async function linksOf(
  matchers: Matchers,
  path: Path,
  isBackward: boolean,
  starts: readonly Term[] | undefined,
): Promise<readonly Link[]> {
  if (starts?.length === 0) return [];
  if (typeof path === "string" || path.kind === "except") {
    const ends = isBackward ? { objects: starts } : { subjects: starts };
    const facts = await (typeof path === "string"
      ? matchers.triples.match([path], ends)
      : matchers.triples.match(undefined, ends, path.properties));
    const links = facts.map(([subject, , object]): Link => (isBackward ? [object, subject] : [subject, object]));
    if (!starts) return links;
    const keyOf = await matchers.retrieval.terms.keysFor([...starts, ...links.map(([start]) => start)], false);
    const wanted = new Set(starts.map(keyOf));
    return links.filter(([start]) => wanted.has(keyOf(start)));
  }
  switch (path.kind) {
    case "inverse":
      return linksOf(matchers, path.path, !isBackward, starts);
    case "alternative":
      return (await Promise.all(path.parts.map((part) => linksOf(matchers, part, isBackward, starts)))).flat();
    case "sequence":
      return sequence(matchers, isBackward ? path.parts.toReversed() : path.parts, isBackward, starts);
    default:
      return closure(matchers, path, isBackward, starts);
  }
}

async function sequence(
  matchers: Matchers,
  [first, ...rest]: readonly Path[],
  isBackward: boolean,
  starts: readonly Term[] | undefined,
): Promise<readonly Link[]> {
  const from = starts ?? (mayBeEmpty(first) ? await nodesOfGraph(matchers, first, undefined) : undefined);
  let links = await linksOf(matchers, first, isBackward, from);
  for (const part of rest) {
    const onward = await linksOf(
      matchers,
      part,
      isBackward,
      await oneOfEach(
        matchers,
        links.map(([, end]) => end),
      ),
    );
    const { rows } = await matchers.tables.join(
      { columns: ["from", "via"], rows: links },
      { columns: ["via", "to"], rows: onward },
    );
    links = rows.map(([start, , end]) => [start, end] as Link);
  }
  return links;
}

async function oneOfEach({ tables }: Matchers, terms: readonly Term[]): Promise<Term[]> {
  const { rows } = await tables.distinct({ columns: [""], rows: distinctTerms(terms).map((term) => [term]) }, false);
  return rows.flat() as Term[];
}

async function closure(
  matchers: Matchers,
  { kind, path }: Extract<Path, { path: Path }>,
  isBackward: boolean,
  starts: readonly Term[] | undefined,
): Promise<Link[]> {
  const steps: Link[] = [];
  const seen = new Set(starts?.map(identityOf));
  for (let frontier = starts; frontier?.length !== 0; ) {
    const found = await linksOf(matchers, path, isBackward, frontier);
    for (const link of found) limitRows(steps.push(link));
    if (kind === "?" || !frontier) break;
    frontier = found.map(([, end]) => end).filter((end) => seen.size < seen.add(identityOf(end)).size);
  }
  const keyOf = await matchers.retrieval.terms.keysFor([...(starts ?? []), ...steps.flat()], false);
  const onward = new Map<Key, Term[]>();
  for (const [start, end] of steps) if (!onward.get(keyOf(start))?.push(end)) onward.set(keyOf(start), [end]);
  const origins = new Map((starts ?? steps.map(([start]) => start)).map((start) => [keyOf(start), start]));
  const links: Link[] = [];
  await matchers.tables.map([...origins], ([key, start]) => {
    const reached = new Map<Key, Term>(kind === "+" ? [] : [[key, start]]);
    const visit = (from: Key): void => {
      for (const end of onward.get(from) ?? []) if (!reached.has(keyOf(end))) reached.set(keyOf(end), end);
    };
    visit(key);
    if (kind !== "?") for (const from of reached.keys()) visit(from);
    for (const end of reached.values()) limitRows(links.push([start, end]));
  });
  return links;
}
