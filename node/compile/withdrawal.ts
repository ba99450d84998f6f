import { Assertions } from "./program.ts";

/** The lists without one copy of each withdrawn edge and fact. */
export function withdraw(lists: readonly Assertions[], withdrawn: readonly Assertions[]): readonly Assertions[] {
  const bySubject = new Map<number, string[]>();
  const note = (subject: number, key: string): void => {
    if (!bySubject.get(subject)?.push(key)) bySubject.set(subject, [key]);
  };
  for (const { edges, facts } of withdrawn) {
    for (const { subject, role, object } of edges) note(subject, `${role} ${object}`);
    for (let at = 0; at < facts.length; at += 3) note(facts.items[at], `${facts.items[at + 1]}`);
  }
  if (bySubject.size === 0) return lists;
  const takes = (subject: number, ...rest: number[]): boolean => {
    const keys = bySubject.get(subject);
    const place = keys ? keys.indexOf(rest.join(" ")) : -1;
    if (place >= 0) keys?.splice(place, 1);
    return place >= 0;
  };
  return lists.map(({ edges, facts, different, isLate }) => {
    const kept = new Assertions(isLate);
    for (const group of different) kept.different.push(group);
    for (const edge of edges) if (!takes(edge.subject, edge.role, edge.object)) kept.edges.push(edge);
    for (let at = 0; at < facts.length; at += 3)
      if (!takes(facts.items[at], facts.items[at + 1]))
        for (let part = 0; part < 3; part++) kept.facts.push(facts.items[at + part]);
    return kept;
  });
}

export function concatenate(lists: readonly Assertions[]): Assertions {
  const all = new Assertions(true);
  for (const list of lists) all.addAll(list);
  return all;
}
