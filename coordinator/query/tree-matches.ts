// Matches a tree of blank nodes against the model, unnamed elements included, and tests the matches that are in doubt.
import { isBlank, isVariable } from "../../core/formats/sparql/algebra.ts";
import { and } from "../../core/logic/build.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { Value } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { Kind, Level } from "../../core/protocol/retrieval.ts";
import type { Found, Ref } from "../retrieval/reader.ts";
import type { Matchers } from "./matchers.ts";
import { type Candidates, limitRows, type Table } from "./table.ts";
import { describe, describeLink, type Slot, slotsOf, type Tree, type Vertex } from "./trees.ts";

/** Stands for whatever a gap in a walk may hide. */
const ANY = -1;

/** A term for each slot of a branch. */
interface Match {
  readonly terms: readonly Ref[];
  readonly level: number;
}

export async function matchTree(matchers: Matchers, tree: Tree, given: Candidates): Promise<Table> {
  const { retrieval, tables } = matchers;
  const { terms, model, levels } = retrieval;
  const sizeOf = ({ term }: Vertex): number => {
    if (!isVariable(term)) return 0;
    return isBlank(term) ? Number.POSITIVE_INFINITY : (given.get(term.variable)?.length ?? Number.MAX_VALUE);
  };
  const [root] = tree
    .filter((vertex) => !isBlank(vertex.term) || vertex.values.length > 0)
    .sort((one, other) => Math.sign(sizeOf(one) - sizeOf(other)) || 0);
  const slots = slotsOf(root);
  const known = isVariable(root.term) ? given.get(root.term.variable) : [root.term];
  const individuals = known && (await terms.individualsAmong(known));
  let starts: Found;
  if (isBlank(root.term)) starts = await bearersOf(matchers, root.values[0].property);
  else if (!isVariable(root.term))
    starts = (individuals as Ref[]).flatMap((ref) => [model.elementOf(ref), model.levelOfMerge(ref)]);
  else {
    const elements = individuals?.map((ref) => model.elementOf(ref)) ?? (await levels.candidates(describe(root)));
    starts = [...new Set(elements)].flatMap((element) => [element, Level.Proved]);
  }
  const found = await matchBranch(
    matchers,
    root,
    undefined,
    starts.filter((_, at) => at % 2 === 0),
  );
  const matches = found.flatMap((own, at) => own.map((match) => atMost(match, starts[2 * at + 1])));
  const kept = await retrieval.keep(
    best(await fillGaps(matchers, slots, best(matches))),
    ({ level }) => level,
    async (doubted) => {
      const classes = await describeMatches(matchers, root, slots, doubted);
      if (isBlank(root.term)) return retrieval.areInhabited(classes);
      const subjectOf = (match: Match): Ref => (isVariable(root.term) ? match.terms[0] : (individuals as Ref[])[0]);
      return retrieval.proveMemberships(
        doubted.map((match, at) => ({ individual: subjectOf(match), class: classes[at] })),
      );
    },
  );
  return tables.matching(
    slots.map(({ term }) => term),
    kept.map((match) => match.terms),
  );
}

async function matchBranch(
  matchers: Matchers,
  vertex: Vertex,
  parent: Vertex | undefined,
  all: readonly Ref[],
): Promise<Match[][]> {
  const { levels, model, reader } = matchers.retrieval;
  const links = vertex.links.filter(({ to }) => to !== parent);
  const open = links.filter(({ to }) => slotsOf(to, vertex).length > 0);
  const closed = links.filter((link) => !open.includes(link)).map((link) => describeLink(vertex, link));
  const own = await levels.of(and(...vertex.classes, ...closed), all);
  const elements = all.filter((_, at) => own[at] >= Level.Unknown);
  const parts: Match[][][] = [];
  if (isVariable(vertex.term) && !isBlank(vertex.term))
    parts.push(elements.map((element) => singles(model.individualsAt(reader, element))));
  for (const { property } of vertex.values) parts.push((await literalsOf(matchers, property, elements)).map(singles));
  for (const link of open) parts.push(await matchLink(matchers, vertex, link, elements));
  let next = -1;
  return own.map((level) => {
    if (level < Level.Unknown) return [];
    next++;
    return parts.reduce((matches, part) => product(matches, part[next]), [{ terms: [], level }] as Match[]);
  });
}

async function matchLink(
  matchers: Matchers,
  vertex: Vertex,
  { property, to }: Vertex["links"][number],
  elements: readonly Ref[],
): Promise<Match[][]> {
  if (!property) return matchBranch(matchers, to, vertex, elements);
  const neighbours = await matchers.retrieval.levels.neighbours(property, elements, !isBlank(to.term));
  const ends = [...new Set(neighbours.flatMap((each) => [...each.ends.keys()]))];
  const found = await matchBranch(matchers, to, vertex, ends);
  const byEnd = new Map(ends.map((end, at) => [end, found[at]]));
  const unknown = { terms: slotsOf(to, vertex).map(() => ANY), level: Level.Unknown };
  return neighbours.map((each) => {
    const matches = [...each.ends].flatMap(([end, level]) =>
      (byEnd.get(end) as Match[]).map((match) => atMost(match, level)),
    );
    return best(each.hasGap ? [...matches, unknown] : matches);
  });
}

async function literalsOf({ retrieval }: Matchers, property: Iri, elements: readonly Ref[]): Promise<Found[]> {
  const { reader } = retrieval;
  const shown = elements.filter((element) => reader.kindOf(element) !== Kind.Hidden);
  const found = await retrieval.literalsOf(property, shown);
  const named = shown.length < elements.length ? await reader.askAll("schemaLiterals", {}) : [];
  const possible = named.flatMap((locals, node) =>
    locals.flatMap((local) => [reader.refAt(node, local), Level.Unknown]),
  );
  let next = 0;
  return elements.map((element) => (element === shown[next] ? found[next++] : possible));
}

async function bearersOf({ retrieval: { reader } }: Matchers, property: Iri): Promise<Found> {
  return (await reader.askAll("bearers", { property })).flatMap((pairs, node) => reader.foundAt(node, pairs));
}

/** Puts in place of each ANY all that can stand in its slot. */
async function fillGaps(
  matchers: Matchers,
  slots: readonly Slot[],
  matches: readonly Match[],
): Promise<readonly Match[]> {
  let filled = matches;
  for (const [at, slot] of slots.entries()) {
    if (!filled.some(({ terms }) => terms[at] === ANY)) continue;
    const everyOther = (found: Found): Ref[] => found.filter((_, place) => place % 2 === 0);
    const possible =
      "property" in slot
        ? [
            ...new Set(
              (await literalsOf(matchers, slot.property, everyOther(await bearersOf(matchers, slot.property)))).flatMap(
                everyOther,
              ),
            ),
          ]
        : await matchers.retrieval.members(describe(slot));
    limitRows(filled.length * possible.length);
    filled = filled.flatMap((match) =>
      match.terms[at] === ANY ? possible.map((ref) => ({ ...match, terms: match.terms.with(at, ref) })) : [match],
    );
  }
  return filled;
}

/** The class that the root must be in for each match to hold. The root's own name is not needed for that. */
async function describeMatches(
  { retrieval }: Matchers,
  root: Vertex,
  slots: readonly Slot[],
  matches: readonly Match[],
): Promise<ClassExpression[]> {
  const refs = [...new Set(matches.flatMap(({ terms }) => terms.filter((_, at) => slots[at] !== root)))];
  const individuals = refs.filter((ref) => retrieval.reader.isIndividual(ref));
  const names = await retrieval.namesForTests(individuals);
  await retrieval.terms.reveal(refs);
  const values = new Map<Ref, Value>(individuals.map((ref, at) => [ref, names[at]]));
  const known = (ref: Ref): Value => values.get(ref) ?? retrieval.terms.valueOf(ref);
  return matches.map(({ terms }) =>
    describe(root, undefined, new Map(slots.map((slot, at) => [slot, known(terms[at])]))),
  );
}

function singles(found: Found): Match[] {
  return Array.from({ length: found.length / 2 }, (_, at) => ({ terms: [found[2 * at]], level: found[2 * at + 1] }));
}

function atMost(match: Match, level: number): Match {
  return match.level <= level ? match : { ...match, level };
}

function product(firsts: readonly Match[], seconds: readonly Match[]): Match[] {
  limitRows(firsts.length * seconds.length);
  return firsts.flatMap((first) =>
    seconds.map(({ terms, level }) => ({ terms: [...first.terms, ...terms], level: Math.min(first.level, level) })),
  );
}

/** Each tuple once, at its highest level. */
function best(matches: readonly Match[]): Match[] {
  const kept = new Map<string, Match>();
  for (const match of matches) {
    const key = match.terms.join(" ");
    if ((kept.get(key)?.level ?? Level.False) < match.level) kept.set(key, match);
  }
  return [...kept.values()];
}
