// One component with the files of all members would read each file once, and each imported ontology once. Read twice,
// a file's blank nodes would be two, so the members agree who reads what. They need only outlines for that.
import type { Iri } from "../logic/terms.ts";

export interface FileOutline {
  /** Only an import led to it. */
  readonly isImported: boolean;
  /** Its ontology and version IRIs. */
  readonly iris: readonly Iri[];
  /** With the place of the member's own file for each, or -1. */
  readonly imports: readonly (readonly [Iri, number])[];
  /** A digest of what it holds. */
  readonly content: string;
  /** Digests of its content with each of its paths. Two members' files that share one are the same file. */
  readonly identities: readonly string[];
}

/** One member's part. Files go by their places among its outlines. */
export interface ReadingPlan {
  readonly files: number[];
  /** The imports that it has no file for, and that another member's file meets. */
  readonly met: Iri[];
  /** Its copies of imports that give way to a different copy, each with the place of the member that has that one. */
  readonly overruled: [file: number, member: number][];
  /** Those of its files that are read in the place of another member's copy. */
  readonly lent: number[];
}

interface Held {
  readonly member: number;
  readonly outline: FileOutline;
}

/** Takes the files in the order that `followImports` would: those that are named, and then imports breadth first. */
export function planReading(members: readonly (readonly FileOutline[])[]): ReadingPlan[] {
  const plans = members.map((): ReadingPlan => ({ files: [], met: [], overruled: [], lent: [] }));
  const byIdentity = new Map<string, Held>();
  const byIri = new Map<Iri, Held>();
  const queue: Held[] = [];
  const lend = ({ member, outline }: Held): void => {
    const place = members[member].indexOf(outline);
    if (!plans[member].lent.includes(place)) plans[member].lent.push(place);
  };
  const read = (member: number, place: number): Held => {
    const outline = members[member][place];
    const held = outline.identities.map((each) => byIdentity.get(each)).find(Boolean) ?? { member, outline };
    if (held.outline !== outline) lend(held);
    if (held.outline !== outline || plans[member].files.includes(place)) return held;
    plans[member].files.push(place);
    queue.push(held);
    for (const identity of outline.identities) byIdentity.set(identity, held);
    for (const iri of outline.iris) if (!byIri.has(iri)) byIri.set(iri, held);
    return held;
  };
  for (const [member, outlines] of members.entries())
    for (const [place, { isImported }] of outlines.entries()) if (!isImported) read(member, place);
  // The iterator also visits the files that the loop adds.
  for (const { member, outline } of queue)
    for (const [iri, place] of outline.imports) if (place >= 0 && !byIri.has(iri)) byIri.set(iri, read(member, place));

  for (const { member, outline } of queue) {
    const { files, met, overruled } = plans[member];
    for (const [iri, place] of outline.imports) {
      const held = byIri.get(iri);
      if (!held || held.member === member) continue;
      if (place >= 0 && held.outline.isImported) lend(held);
      if (place < 0) met.push(iri);
      else if (held.outline.isImported && held.outline.content !== members[member][place].content)
        if (!files.includes(place) && !overruled.some(([file]) => file === place)) overruled.push([place, held.member]);
    }
  }
  for (const { files } of plans) files.sort((first, second) => first - second);
  return plans;
}
