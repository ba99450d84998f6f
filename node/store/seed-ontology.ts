import { dirname, relative } from "node:path";
import type { Origin } from "../../core/errors.ts";
import { readComponentFiles } from "../../core/federation/component.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { readSource } from "../../core/formats/files.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import type { OntologyPart } from "./ontology-part.ts";
import { entitiesIn, readPart } from "./read-part.ts";
import { digestOf } from "./version.ts";

/** A file is stored under its path from the manifest. */
export function storedNameOf(manifest: Manifest, file: string): string {
  return relative(dirname(manifest.file), file);
}

/**
 * The axioms are those of the usual reading, of all files together. That does not say which file gave a
 * prefix or a declaration, so each is then read alone for those: they must go when it is replaced.
 */
export async function seedOntology(manifest: Manifest, index: ComponentIndex): Promise<Map<string, OntologyPart>> {
  const whole = await readComponentFiles(manifest, index, { keepsAnnotations: true });
  const mentions = Object.values(whole.signature).flatMap((names) => [...names.values()]);
  const origins = [...whole.axioms, ...whole.annotations, ...mentions, ...whole.unused, ...whole.missingImports];
  const files = new Set([...manifest.components[index].files, ...origins.map(({ file }) => file)]);
  const context = {
    stem: "_:unused",
    reading: manifest.reading,
    mappings: manifest.mappings,
    entities: entitiesIn(whole.signature),
    isFound: ({ iri }: { iri: string }) => !whole.missingImports.some((missing) => missing.iri === iri),
  };
  const parts = new Map<string, OntologyPart>();
  for (const path of files) {
    const file = storedNameOf(manifest, path);
    const own = <Item extends Origin>(items: readonly Item[]): Item[] =>
      items.filter((item) => item.file === path).map((item) => ({ ...item, file }));
    const source = readSource(path, manifest.reading?.catalog);
    const alone = await readPart(source, context);
    const earlier = parts.get(file);
    parts.set(file, {
      ...alone,
      file,
      source: digestOf(source.text),
      // Two spellings of one path are one file.
      items: [...(earlier?.items ?? []), ...own(whole.axioms)],
      annotations: [...(earlier?.annotations ?? []), ...own(whole.annotations)],
      unused: [...(earlier?.unused ?? []), ...own(whole.unused)],
      missingImports: own(whole.missingImports),
      warnings: whole.warnings.filter((warning) => warning.startsWith(`${path}:`)),
    });
  }
  // A go-theory by itself has a component with no files.
  return parts.size === 0 ? parts : withLeftovers(parts, whole);
}

/** The first part takes the warnings that belong to none. */
function withLeftovers(parts: Map<string, OntologyPart>, whole: Ontology): Map<string, OntologyPart> {
  const warned = new Set([...parts.values()].flatMap((part) => part.warnings));
  const [[name, first]] = parts;
  return parts.set(name, {
    ...first,
    warnings: [...first.warnings, ...whole.warnings.filter((warning) => !warned.has(warning))],
  });
}
