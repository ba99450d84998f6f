import { badInput } from "../../../core/errors.ts";
import { expandName } from "../../../core/federation/curies.ts";
import type { ComponentIndex } from "../../../core/federation/model.ts";
import { localName } from "../../../core/formats/names.ts";
import type { Iri } from "../../../core/logic/terms.ts";
import { lookupOf } from "../draft/claims.ts";
import type { Survey } from "./survey.ts";

/** What the files cannot say. */
export interface Hints {
  /** Each is `NAME=PATTERN`. */
  readonly owns: readonly string[];
  readonly common: readonly string[];
}

export interface Told {
  readonly patterns: ReadonlyMap<string, ComponentIndex>;
  ownerOf(iri: Iri): ComponentIndex | "common" | undefined;
}

/** As in a manifest, the most specific pattern wins. */
export function readHints(hints: Hints, survey: Survey, warn: (message: string) => void): Told {
  const { groups, evidence, speller } = survey;
  const names = groups.map(({ name }) => name);
  const known = [...evidence.keys()];

  function expand(text: string, flag: string): string[] {
    const isLocal = !/[:*]/.test(text);
    const patterns = isLocal
      ? known.filter((iri) => localName(iri) === text)
      : [expandName(text, speller.prefixes, { file: flag, line: 0 }).replace(/\*+/g, "*")];
    if (patterns.length !== 1) {
      const cause =
        patterns.length === 0 ? "is no class or individual of the files" : `may be ${speller.list(patterns, 4)}`;
      throw badInput(`${flag}: ${text} ${cause}. Write a CURIE, an IRI or a pattern.`);
    }
    const matches = lookupOf([""], [patterns]);
    if (known.every((iri) => matches(iri) === undefined))
      warn(`${flag} ${text} matches no class or individual of the files`);
    return patterns;
  }

  const owns = names.map((): string[] => []);
  for (const setting of hints.owns) {
    const [, name, pattern] = /^([^=]+)=(.+)$/s.exec(setting) ?? [];
    if (!names.includes(name)) {
      throw badInput(`--owns ${setting}: write NAME=PATTERN, where NAME is one of ${names.join(", ")}.`);
    }
    owns[names.indexOf(name)].push(...expand(pattern, "--owns"));
  }
  const common = hints.common.flatMap((pattern) => expand(pattern, "--common"));
  const lookUp = lookupOf([...names, "--common"], [...owns, common], "--owns");
  return {
    patterns: new Map(owns.flatMap((patterns, index) => patterns.map((pattern) => [pattern, index]))),
    ownerOf(iri: Iri): ComponentIndex | "common" | undefined {
      const owner = lookUp(iri);
      if (owner !== names.length) return owner;
      return evidence.get(iri)?.isClass ? "common" : undefined;
    },
  };
}
