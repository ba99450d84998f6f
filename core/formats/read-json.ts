import { badInput } from "../errors.ts";
import type { OntologyBuilder } from "./builder.ts";
import { isObject, type Json, JsonParser } from "./json.ts";
import { refusalOf } from "./other-formats.ts";
import type { ParsedFile, Source } from "./source.ts";

/** Reads JSON-LD or OBO Graphs, as the keys say. */
export async function readJson(source: Source, builder: OntologyBuilder): Promise<ParsedFile> {
  const parser = new JsonParser(source, builder.guard);
  const root = parser.parse();
  if (isObject(root) && Array.isArray(root.graphs)) {
    return (await import("./obo/read-obo-graphs.ts")).readOboGraphs(root, source.file, builder);
  }
  const other = otherFormatOf(root);
  if (other) throw badInput(refusalOf(other), { file: source.file, line: 1 });
  return (await import("./json-ld/read-json-ld.ts")).readJsonLd(root, parser.longIntegers, source, builder);
}

/** JSON-LD gives nearly any JSON a meaning, so these would be misread and not refused. */
function otherFormatOf(root: Json): string | undefined {
  if (!isObject(root)) return undefined;
  if (Array.isArray(root.mappings) && "mapping_set_id" in root) return "SSSOM/JSON";
  if (Object.keys(root).some((key) => key.startsWith("@"))) return undefined;
  if (isObject(root.head) && ("results" in root || "boolean" in root)) return "a SPARQL result";
  const isTerm = (term: Json): boolean => isObject(term) && "value" in term && "type" in term;
  const isDescription = (node: Json): boolean =>
    isObject(node) && Object.values(node).some((terms) => Array.isArray(terms) && terms.some(isTerm));
  return Object.values(root).some(isDescription) ? "RDF/JSON" : undefined;
}
