// The words for the elements of a counter-example, which the command and the console share.
import { SYSTEMS } from "../logic/constraints.ts";
import type { Iri } from "../logic/terms.ts";
import type { CounterExample, ModelElement, ModelValue } from "../logic/why-not.ts";
import { writeManchesterLiteral } from "./write-manchester.ts";

/** One line about an element: a property or a word, what it leads to, and what follows from that. */
export interface Line {
  readonly head: string;
  readonly body: string;
  /** The number of the element that the line leads to, or 0. */
  readonly target: number;
  readonly implied: readonly string[];
}

/** Such as `#2 bob = robert`. */
export function titleOf({ elements, names }: CounterExample, number: number): string {
  const { individuals } = elements[number - 1];
  return [`#${number}`, individuals.map((iri) => names[iri]).join(" = ")].join(" ").trim();
}

export function linesOf(example: CounterExample, element: ModelElement): Line[] {
  const spell = (iris: readonly Iri[]): string[] => iris.map((iri) => example.names[iri]);
  const { classes, inherited, edges, values, features, relations } = element;
  const line = (head: string, body: string, target = 0, implied: readonly string[] = []): Line => ({
    head,
    body,
    target,
    implied,
  });
  /** Those that lead to one place share a line. One that has only implied ones is all in brackets. */
  const grouped = <Item extends { property: Iri; implied: boolean }>(
    items: readonly Item[],
    placeOf: (item: Item) => [body: string, target?: number],
  ): Line[] => {
    const groups = new Map<string, Item[]>();
    for (const item of items) groups.set(placeOf(item)[0], [...(groups.get(placeOf(item)[0]) ?? []), item]);
    return [...groups.values()].map((group) => {
      const [direct, implied] = [false, true].map((wanted) =>
        spell(group.filter((each) => each.implied === wanted).map(({ property }) => property)),
      );
      const [body, target] = placeOf(group[0]);
      return direct.length > 0
        ? line(direct.join(", "), body, target, implied)
        : line(`so ${implied.join(", ")}`, body, target);
    });
  };
  return [
    ...(classes.length > 0 ? [line("Type", spell(classes).join(", "), 0, spell(inherited))] : []),
    ...grouped(edges, ({ target }) => [titleOf(example, target), target]),
    ...grouped(values, (value) => [writeValue(value)]),
    ...(features.length > 0 ? [line("has the features", spell(features).join(", "))] : []),
    ...relations.map(({ feature, relation, target, targetFeature }) =>
      line(
        `${example.names[feature]} ${longNameOf(relation)}`,
        `${example.names[targetFeature]} of ${titleOf(example, target)}`,
        target,
      ),
    ),
  ];
}

/** What an element stands for beyond its lines, and what is left out of them. */
export function notesOf({ count, repeats, hasMore, withheld, domain }: ModelElement): string[] {
  return [
    ...(count > 1 ? [`there are ${count.toLocaleString("en")} like this`] : []),
    ...(repeats > 0 ? [`the pattern repeats: it goes on as #${repeats} does`] : []),
    ...(hasMore ? ["it has more than is shown"] : []),
    ...(withheld ? [`"${domain}" does not disclose what is true of it`] : []),
  ];
}

export function writeValue({ text, datatype, language }: ModelValue): string {
  return datatype ? writeManchesterLiteral({ text, datatype, language }, (iri) => `<${iri}>`) : `some ${text}`;
}

function longNameOf(relation: string): string {
  const { longNames, relations } = SYSTEMS.find((system) => system.relations.includes(relation)) ?? SYSTEMS[0];
  return longNames[relations.indexOf(relation)] ?? relation;
}
