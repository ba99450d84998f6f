// Cuts long answers into gRPC messages.
import type { HierarchyEntry, Membership, PropertyValue, Solutions, Value } from "../../core/logic/questions.ts";
import { type Iri, isAnonymous } from "../../core/logic/terms.ts";
import type {
  HierarchyItem,
  MembershipItem,
  PropertyValueItem,
  SolutionBatch,
  SolutionValue,
} from "../../proto/generated/ontofed/v1/coordinator.ts";

/** Far below the 4 MiB that gRPC clients accept by default, even at three bytes a character. */
const BATCH_CHARACTERS = 1 << 18;

function* inBatches<Item>(items: readonly Item[], textsOf: (item: Item) => readonly string[]): Iterable<Item[]> {
  let batch: Item[] = [];
  let size = 0;
  for (const item of items) {
    batch.push(item);
    for (const text of textsOf(item)) size += text.length + 4;
    if (size < BATCH_CHARACTERS) continue;
    yield batch;
    batch = [];
    size = 0;
  }
  if (batch.length > 0) yield batch;
}

export function hierarchyBatches(
  entries: readonly HierarchyEntry[],
  isCommon: (iri: Iri) => boolean,
): HierarchyItem[][] {
  const items = entries.map((entry) => ({ members: [], ...entry, common: isCommon(entry.iri) }) as HierarchyItem);
  return [
    ...inBatches(items, ({ iri, component, equivalents, parents }) => [iri, component, ...equivalents, ...parents]),
  ];
}

export function membershipBatches(memberships: readonly Membership[]): MembershipItem[][] {
  const items = memberships.map((each) => ({ ...each, members: each.members ?? [] }) as MembershipItem);
  return [...inBatches(items, ({ individual, component, classes }) => [individual, component, ...classes])];
}

export function valueBatches(values: readonly PropertyValue[]): PropertyValueItem[][] {
  const batches = inBatches(values, ({ subject, property, value }) =>
    typeof value === "string" ? [subject, property, value] : [subject, property, value.text, value.datatype],
  );
  return [...batches].map((batch) => batch.map(toValueItem));
}

function toValueItem({ subject, property, value }: PropertyValue): PropertyValueItem {
  if (typeof value === "string") return { subject, property, value: { $case: "individual", value } };
  return { subject, property, value: { $case: "literal", value: { ...value, language: value.language ?? "" } } };
}

export function nameBatches(names: readonly Iri[]): Iri[][] {
  return [...inBatches(names, (name) => [name])];
}

export function* solutionBatches(
  { variables, rows, holds, graph }: Solutions,
  isFirst = true,
): Iterable<{ solutions: SolutionBatch }> {
  if (isFirst) yield { solutions: { variables: [...variables], rows: [], holds, graph } };
  const textsOf = (value: Value | null): string[] =>
    value && typeof value === "object" ? [value.text, value.datatype] : [value ?? ""];
  for (const batch of inBatches(rows, (row) => ["", ...row.flatMap(textsOf)]))
    yield { solutions: { variables: [], rows: batch.map((row) => ({ values: row.map(toSolutionValue) })) } };
}

function toSolutionValue(value: Value | null): SolutionValue {
  if (value === null) return { value: undefined };
  if (typeof value === "string")
    return { value: isAnonymous(value) ? { $case: "blank", value: value.slice(2) } : { $case: "iri", value } };
  return { value: { $case: "literal", value: { ...value, language: value.language ?? "" } } };
}
