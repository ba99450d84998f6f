// The listings that are read off the model of the individuals: instances, and property values.
import { not } from "../../core/logic/build.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { ListingOptions, PropertyValue } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { Kind } from "../../core/protocol/retrieval.ts";
import { statedKey } from "../../core/protocol/rounds.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { fetchStated, namesOfKind } from "../questions/listings.ts";
import { type Suppose, withSpecialNames } from "../questions/satisfiability.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import { Retrieval } from "./retrieval.ts";

/** The forms that compiling can refuse. */
const CHECKED = /"kind":"(min|max|exactly|self|data[A-Z]\w*|constraint\w*)"/;

/** The model may settle a class with no test, but one that is not OWL 2 DL must be refused all the same. */
export async function checkClasses(
  prover: Prover,
  expressions: readonly ClassExpression[],
  owners: Owners,
): Promise<void> {
  const isPlain = (expression: ClassExpression): boolean =>
    expression.kind === "dataValue" || !CHECKED.test(JSON.stringify(expression));
  const checked = expressions.filter((expression) => !isPlain(expression));
  if (checked.length > 0) await prover.session.prepare(checked.map(not), owners, prover.context);
}

export function listInstances(
  prover: Prover,
  suppose: Suppose,
  expression: ClassExpression,
  owners: Owners,
): Promise<Iri[]> {
  return withSpecialNames(prover, suppose, [expression], async (own) => {
    await checkClasses(own, [expression], owners);
    const retrieval = await Retrieval.open(own, suppose, owners);
    const candidates = retrieval.individualsAt(await retrieval.levels.candidates(expression));
    const named = candidates.filter((individual) => retrieval.reader.kindOf(individual) === Kind.Named);
    return retrieval.terms.namesOf(await retrieval.members(expression, named));
  });
}

export async function listPropertyValues(
  prover: Prover,
  suppose: Suppose,
  options: ListingOptions,
): Promise<PropertyValue[]> {
  const retrieval = await Retrieval.open(prover, suppose, {});
  const { reader, terms } = retrieval;
  const stated = await fetchStated(prover, options, Topic.TOPIC_STATED_VALUES);
  const values: PropertyValue[] = [];
  for (const topic of [Topic.TOPIC_OBJECT_PROPERTY_NAMES, Topic.TOPIC_DATA_PROPERTY_NAMES]) {
    for (const property of await namesOfKind(prover, topic)) {
      const found = await (topic === Topic.TOPIC_DATA_PROPERTY_NAMES
        ? retrieval.values(property)
        : retrieval.edges({ iri: property, inverse: false }));
      const pairs = found.filter((pair) => pair.every((ref) => reader.kindOf(ref) !== Kind.Anonymous));
      await terms.reveal(pairs.flat());
      for (const [subject, value] of pairs)
        values.push({ subject: terms.valueOf(subject) as Iri, property, value: terms.valueOf(value) });
    }
  }
  return stated.size === 0 ? values : values.filter((value) => !stated.has(keyOf(value)));
}

function keyOf({ subject, property, value }: PropertyValue): string {
  const object = typeof value === "string" ? [value] : [value.datatype, value.language ?? "", value.text];
  return statedKey("value", subject, property, ...object);
}
