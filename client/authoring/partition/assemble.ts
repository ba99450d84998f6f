import { basename, dirname, join } from "node:path";
import { withPairs } from "../../../core/federation/link-checks.ts";
import type { Component } from "../../../core/federation/model.ts";
import { localName } from "../../../core/formats/names.ts";
import { readConclusions } from "../../../core/formats/read.ts";
import { writeFunctional } from "../../../core/formats/write-functional.ts";
import { forEachName } from "../../../core/logic/names.ts";
import type { Ontology } from "../../../core/logic/ontology.ts";
import { type Iri, isAnonymous } from "../../../core/logic/terms.ts";
import { chooseClaims } from "../draft/claims.ts";
import { comment, type Draft, type NewFile, startDraft } from "../draft/draft.ts";
import { componentsOf, missingPairsOfFederation } from "../draft/missing.ts";
import { componentName, type Speller } from "../draft/names.ts";
import type { Cut } from "./cut.ts";
import { distribute, linksOf, type Share } from "./distribute.ts";

/** A federation that is still in memory. */
export interface Assembly {
  readonly draft: Draft;
  /** One for each component. */
  readonly files: readonly NewFile[];
  /** Read back from those files, so that a check of these is a check of what will be written. */
  readonly components: readonly Component[];
}

export interface Destination {
  readonly source: string;
  readonly manifest: string;
  readonly speller: Speller;
}

export async function assemble(cut: Cut, { source, manifest, speller }: Destination): Promise<Assembly> {
  const { prefixes } = speller;
  const names = nameParts(cut, source, speller);
  const shares = distribute(cut);
  const files = shares.map((share, index): NewFile => {
    const heading = comment([
      `The component ${names[index]}, split from ${basename(source)}. ` +
        "Rules, and annotations of axioms, are only in the original.",
    ]);
    const text = `${heading.join("\n")}\n${writeFunctional({ prefixes, ...share })}`;
    return { path: join(dirname(manifest), `${names[index]}.ofn`), text };
  });
  const owns = chooseClaims(names, { ...ownersOf(cut, shares), common: cut.common, preferred: new Map() });
  const entries = names.map((name, index) => ({ name, files: [files[index].path], owns: owns[index] }));

  const ontologies: Ontology[] = [];
  for (const { path, text } of files) {
    ontologies.push(await readConclusions({ name: path, bytes: Buffer.from(text) }, async () => []));
  }
  let draft: Draft = { ...startDraft(manifest, prefixes, entries), links: linksOf(cut) };
  // Loading also asks for pairs where a restriction is beside the point, such as one of a class that has no members.
  for (;;) {
    const components = componentsOf(draft, ontologies);
    const missing = missingPairsOfFederation(draft, components);
    const completed = withPairs(draft, missing);
    if (pairCount(completed) === pairCount(draft)) return { draft, files, components };
    draft = completed;
  }
}

function pairCount({ links }: Draft): number {
  return [...links.values()].flat().length;
}

/** After its most general class, or the file if there is only one part. */
function nameParts({ parts, theory }: Cut, source: string, speller: Speller): string[] {
  if (parts.length < 2) return [componentName(basename(source).split(".")[0], [])];
  const names: string[] = [];
  for (const { leader, guests, names: members } of parts) {
    const isMixed = 2 * guests > members.length && theory.used.has(members.at(-1) ?? "");
    const word = isMixed || isAnonymous(leader) ? "other" : (speller.labelOf(leader) ?? localName(leader));
    names.push(
      componentName(
        word
          .replace(/(\p{Ll})(\p{Lu})/gu, "$1-$2")
          .replaceAll("_", "-")
          .toLowerCase(),
        names,
      ),
    );
  }
  return names;
}

function ownersOf({ parts, theory }: Cut, shares: readonly Share[]): { owners: Map<Iri, number>; implicit: Set<Iri> } {
  const owners = new Map<Iri, number>();
  for (const [index, { names }] of parts.entries())
    for (const iri of names) if (!isAnonymous(iri)) owners.set(iri, index);
  const implicit = new Set([...owners.keys()].filter((iri) => !theory.ontology.signature.class.has(iri)));
  for (const [index, { axioms }] of shares.entries()) {
    for (const axiom of axioms) forEachName(axiom, (_, iri) => owners.get(iri) !== index && implicit.delete(iri));
  }
  return { owners, implicit };
}
