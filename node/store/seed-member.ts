import { openMemberFiles, type ParsedFiles } from "../../core/federation/member-files.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { readSource } from "../../core/formats/files.ts";
import { isBuiltInOntology } from "../../core/formats/vocabulary.ts";
import { emptyPart, type OntologyPart } from "./ontology-part.ts";
import { readPart } from "./read-part.ts";
import { storedNameOf } from "./seed-ontology.ts";
import { digestOf } from "./version.ts";

/** A file that means the same whatever the other members say is stored as axioms, and any other as text. */
export async function seedMember(manifest: Manifest, index: ComponentIndex): Promise<Map<string, OntologyPart>> {
  const { files, sources, options, takeParsed } = await openMemberFiles(manifest, index);
  const { builder, parsed } = takeParsed() as ParsedFiles;
  const allImports = files.flatMap(({ imports }) => imports);
  const parts = new Map<string, OntologyPart>();
  for (const [at, { file: path, isImported, iris, imports, missingImports }] of files.entries()) {
    const file = storedNameOf(manifest, path);
    const { text, base } = sources[at];
    const { deferred, contexts = [] } = parsed[at];
    const content: OntologyPart =
      deferred || builder.extensions.some((extension) => extension.file === path)
        ? { ...emptyPart(file), text, contexts: [...contexts].map(([url, local]) => [url, readSource(local).text]) }
        : await readPart(
            { file, text, base },
            { reading: options.reading, stem: `_:f${at}n`, entities: [], isFound: () => true },
          );
    parts.set(file, {
      ...content,
      base,
      iris,
      source: digestOf(text),
      imports: imports
        .map(({ iri }) => iri)
        .filter((iri) => !isBuiltInOntology(iri) && !missingImports.some((missing) => missing.iri === iri)),
      missingImports: missingImports.map((missing) => ({ ...missing, file })),
      importedAs: isImported ? allImports.filter((entry) => entry.file === path).map(({ iri }) => iri) : undefined,
    });
  }
  return parts;
}
