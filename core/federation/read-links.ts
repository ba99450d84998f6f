import { badInput, type Origin } from "../errors.ts";
import { type Iri, OWL } from "../logic/terms.ts";
import { abbreviate, expandName } from "./curies.ts";
import type { Manifest, Pair, SubPropertyEntry, TransitiveEntry } from "./model.ts";
import { hasPair } from "./pairs.ts";
import type { YamlValue } from "./yaml-value.ts";

export type LinkSchema = Pick<Manifest, "links" | "transitive" | "subProperties">;

interface Vocabulary {
  /** For each component, the name of its domain, and its own. */
  readonly names: readonly string[];
  readonly components: readonly string[];
  readonly prefixes: ReadonlyMap<string, Iri>;
}

/** Reads the three sections of a manifest that speak of links. */
export function readLinkSchema(
  sections: Partial<Record<keyof LinkSchema, YamlValue>>,
  vocabulary: Vocabulary,
): LinkSchema & { readonly linkLines: ReadonlyMap<Iri, number> } {
  const { names, prefixes } = vocabulary;
  const links = new Map<Iri, readonly Pair[]>();
  const linkLines = new Map<Iri, number>();
  for (const { key, origin, value } of sections.links?.entries('links, as in "ex:loves": [people -> pets]') ?? []) {
    const property = readProperty(key, origin, vocabulary);
    if (links.has(property)) throw badInput(`the link ${key} is listed twice. Merge the two lines.`, origin);
    links.set(property, readPairs(value, vocabulary));
    linkLines.set(property, origin.line);
  }

  const readLink = (value: YamlValue): Iri => {
    const name = value.text("the name of a link");
    const property = readProperty(name, value.origin, vocabulary);
    if (!links.has(property)) throw badInput(`${name} is not a link. List it under links first.`, value.origin);
    return property;
  };
  const readAlong = (value: YamlValue, property: Iri): Pair[] => {
    const along = readPairs(value, vocabulary);
    const unlisted = along.filter(({ from, to }) => !hasPair(links.get(property) ?? [], from, to));
    if (unlisted.length === 0) return along;
    const spelled = unlisted.map(({ from, to }) => `${names[from]} -> ${names[to]}`).join(", ");
    throw badInput(
      `links does not list ${spelled} for ${abbreviate(property, prefixes)}. Add it there, or remove it from along.`,
      value.origin,
    );
  };

  const transitive = (sections.transitive?.items() ?? []).map((item): TransitiveEntry => {
    const fields = item.fields("a transitive entry", ["property", "along"]);
    const property = readLink(fields.property);
    return { property, along: readAlong(fields.along, property), ...item.origin };
  });
  const subProperties = (sections.subProperties?.items() ?? []).map((item): SubPropertyEntry => {
    const fields = item.fields("a subProperties entry", ["sub", "super", "along"]);
    const sub = readLink(fields.sub);
    return { sub, super: readLink(fields.super), along: readAlong(fields.along, sub), ...item.origin };
  });
  return { links, transitive, subProperties, linkLines };
}

function readProperty(name: string, origin: Origin, { prefixes }: Vocabulary): Iri {
  const property = expandName(name, prefixes, origin);
  if (name.includes("*")) throw badInput(`"${name}" is a pattern. Name each link in full.`, origin);
  if (property.startsWith(OWL)) throw badInput(`${name} is built in, and cannot be a link. Remove it.`, origin);
  return property;
}

function readPairs(list: YamlValue, { names, components }: Vocabulary): Pair[] {
  const pairs: Pair[] = [];
  for (const item of list.items()) {
    const text = item.text("a pair, as in people -> pets");
    const ends = text.split(/->|→/).map((end) => end.trim());
    if (ends.length !== 2 || ends.includes("")) {
      throw badInput(`"${text}" is not a pair. Write a list of pairs, as in [a -> b, b -> a].`, item.origin);
    }
    const [from, to] = ends.map((end) => {
      if (names.includes(end)) return names.indexOf(end);
      const domain = names[components.indexOf(end)];
      if (domain)
        throw badInput(
          `"${end}" is a member, and a pair names domains. In "${text}", write ${domain} in its place.`,
          item.origin,
        );
      const kind = names.join() === components.join() ? "component" : "domain";
      throw badInput(
        `unknown ${kind} "${end}" in "${text}". The ${kind}s are ${[...new Set(names)].join(", ")}.`,
        item.origin,
      );
    });
    if (!hasPair(pairs, from, to)) pairs.push({ from, to });
  }
  if (pairs.length === 0) throw badInput("there are no pairs. List at least one, as in [a -> b].", list.origin);
  return pairs;
}
