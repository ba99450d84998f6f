// What follows from one federation and not from another, sorted by whom it concerns.
import type { HierarchyEntry, Membership } from "./questions.ts";
import { type Iri, OWL_THING } from "./terms.ts";

/** All that follows of the named classes and individuals of a consistent source. */
export interface Conclusions {
  readonly classes: readonly HierarchyEntry[];
  readonly individuals: readonly Membership[];
}

/** The subject, a class or an individual, is in the class. */
export interface Inclusion {
  readonly subject: Iri;
  readonly class: Iri;
}

export interface ComponentChanges {
  /** In a shared domain, a member. An individual concerns every member that mentions it. */
  readonly component: string;
  /** Classes that now are, and that no longer are. Their subsumptions are not listed. */
  readonly unsatisfiable: readonly Iri[];
  readonly satisfiable: readonly Iri[];
  readonly gainedSubsumptions: readonly Inclusion[];
  readonly lostSubsumptions: readonly Inclusion[];
  readonly gainedTypes: readonly Inclusion[];
  readonly lostTypes: readonly Inclusion[];
}

export interface Difference {
  /** Everything follows from an inconsistent source, so unless both are true nothing is listed. */
  readonly wasConsistent: boolean;
  readonly consistent: boolean;
  /** Only those that something changes for. */
  readonly components: readonly ComponentChanges[];
}

export const CLASS_LISTS = ["unsatisfiable", "satisfiable"] as const;
export const INCLUSION_LISTS = ["gainedSubsumptions", "lostSubsumptions", "gainedTypes", "lostTypes"] as const;

type List = Exclude<keyof ComponentChanges, "component">;
type Draft = { -readonly [Name in List]: ComponentChanges[Name][number][] };
type Listed = Pick<HierarchyEntry, "component" | "members">;

/** `undefined` stands for an inconsistent source. */
export function compare(before: Conclusions | undefined, after: Conclusions | undefined): Difference {
  const drafts = new Map<string, Draft>();
  const draftsFor = (old: Listed | undefined, now: Listed | undefined): Draft[] =>
    ownersOf(old, now).map((owner) => drafts.get(owner) ?? (drafts.set(owner, emptyDraft()).get(owner) as Draft));
  const note = (owners: () => Draft[], list: "Subsumptions" | "Types", subject: Iri, ...sides: Iri[][]): void => {
    const [old, now] = sides.map((side) => new Set(side));
    for (const [change, these, those] of [["gained", now, old] as const, ["lost", old, now] as const]) {
      const only = [...these].filter((iri) => !those.has(iri));
      for (const draft of only.length > 0 ? owners() : [])
        for (const iri of only) draft[`${change}${list}`].push({ subject, class: iri });
    }
  };
  if (before && after) {
    for (const [iri, old, now] of pairClasses(before.classes, after.classes)) {
      const owners = (): Draft[] => draftsFor(old, now);
      if (Boolean(old?.empty) !== Boolean(now?.empty)) {
        for (const draft of owners()) draft[now?.empty ? "unsatisfiable" : "satisfiable"].push(iri);
      } else note(owners, "Subsumptions", iri, above(old), above(now));
      note(owners, "Subsumptions", OWL_THING, old?.universal ? [iri] : [], now?.universal ? [iri] : []);
    }
    const [olds, nows] = [before, after].map(
      ({ individuals }) => new Map(individuals.map((each) => [each.individual, each])),
    );
    for (const individual of new Set([...olds.keys(), ...nows.keys()])) {
      const [old, now] = [olds.get(individual), nows.get(individual)];
      note(() => draftsFor(old, now), "Types", individual, [...(old?.classes ?? [])], [...(now?.classes ?? [])]);
    }
  }
  const components = [...drafts].map(([component, draft]) => ({ component, ...draft }));
  return sortDifference({ wasConsistent: before !== undefined, consistent: after !== undefined, components });
}

/** A class that is new counts, since nothing kept it from having members before. */
export function newlyUnsatisfiable(
  before: readonly HierarchyEntry[],
  after: readonly HierarchyEntry[],
): HierarchyEntry[] {
  return [...pairClasses(before, after)].flatMap(([, old, now]) => (now?.empty && !old?.empty ? [now] : []));
}

export function sortDifference({ wasConsistent, consistent, components }: Difference): Difference {
  const order = (one: string, other: string): number => (one < other ? -1 : one > other ? 1 : 0);
  const sorted = components.map((changes) => {
    const draft = emptyDraft();
    for (const list of CLASS_LISTS) draft[list] = [...new Set(changes[list])].sort();
    for (const list of INCLUSION_LISTS) {
      draft[list] = changes[list]
        .toSorted((a, b) => order(a.subject, b.subject) || order(a.class, b.class))
        .filter((each, at, all) => each.subject !== all[at - 1]?.subject || each.class !== all[at - 1].class);
    }
    return { component: changes.component, ...draft };
  });
  return { wasConsistent, consistent, components: sorted.sort((a, b) => order(a.component, b.component)) };
}

function emptyDraft(): Draft {
  return Object.fromEntries([...CLASS_LISTS, ...INCLUSION_LISTS].map((list) => [list, []])) as unknown as Draft;
}

function above(entry: HierarchyEntry | undefined): Iri[] {
  return entry ? [...entry.equivalents, ...entry.parents] : [];
}

/** The two sources may be divided differently, and then the later one's division counts. */
function ownersOf(old: Listed | undefined, now: Listed | undefined): readonly string[] {
  const { component, members = [] } = (now ?? old) as Listed;
  return members.length === 0 ? [component] : [...new Set([...members, ...(old?.members ?? [])])];
}

type ClassPair = readonly [Iri, old: HierarchyEntry | undefined, now: HierarchyEntry | undefined];

/** A class that nobody owns has an entry in each domain that mentions it, and those are matched by their domains. */
function* pairClasses(before: readonly HierarchyEntry[], after: readonly HierarchyEntry[]): Iterable<ClassPair> {
  const entries = new Map<Iri, HierarchyEntry[][]>();
  for (const [side, list] of [before, after].entries()) {
    for (const entry of list) {
      if (!entries.has(entry.iri)) entries.set(entry.iri, [[], []]);
      entries.get(entry.iri)?.[side].push(entry);
    }
  }
  for (const [iri, [olds, nows]] of entries) {
    const domains = new Set([...olds, ...nows].map(({ component }) => component));
    const isRedivided = domains.size === olds.length + nows.length && Math.min(olds.length, nows.length) === 1;
    if (isRedivided) {
      for (const old of olds) for (const now of nows) yield [iri, old, now];
      continue;
    }
    for (const domain of domains) {
      const [old, now] = [olds, nows].map((list) => list.find(({ component }) => component === domain));
      yield [iri, old, now];
    }
  }
}
