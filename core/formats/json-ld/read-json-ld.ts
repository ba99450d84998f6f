import { badInput } from "../../errors.ts";
import type { Iri } from "../../logic/terms.ts";
import type { OntologyBuilder } from "../builder.ts";
import { readSource } from "../files.ts";
import { Catalogs } from "../imports/catalogs.ts";
import { asArray, isObject, type Json, JsonParser, type LongIntegers } from "../json.ts";
import { Graph } from "../rdf/graph.ts";
import { mapGraph } from "../rdf/map-graph.ts";
import type { ParsedFile, Source } from "../source.ts";
import { expand } from "./expand.ts";
import { TripleWriter } from "./triples.ts";

/** Reads JSON-LD 1.1. A context may be in a local file, and is never downloaded. */
export async function readJsonLd(
  root: Json,
  longIntegers: LongIntegers,
  source: Source,
  builder: OntologyBuilder,
): Promise<ParsedFile> {
  const { file } = source;
  const contexts = new Map<Iri, string>();
  async function findContext(url: Iri): Promise<Source> {
    const text = source.contexts?.get(url);
    if (text !== undefined) return { file: url, text, base: url };
    const path = source.disk && (await new Catalogs([file], source.disk.catalog).resolve(url, file)).found;
    if (path === undefined) {
      const remedy = source.disk ? "Save it, and name that file in catalog-v001.xml" : "Put it into the document";
      throw badInput(`the context <${url}> is not a local file, and is never downloaded. ${remedy}.`);
    }
    contexts.set(url, path);
    return readSource(path);
  }
  async function loadContext(url: Iri): Promise<Json> {
    const document = new JsonParser(await findContext(url), builder.guard).parse();
    addPrefixes(document, builder);
    return document;
  }
  const expanded = await expand(root, source, builder, loadContext);
  addPrefixes(root, builder);
  const graph = new Graph(builder);
  new TripleWriter(graph, longIntegers, file).write(expanded);
  if (graph.triples.length === 0 && isObject(root) && !("@graph" in root)) {
    throw badInput("this JSON is no ontology: read as JSON-LD, it has no triples", { file, line: 1 });
  }
  return { ...mapGraph(graph, file), contexts };
}

function addPrefixes(document: Json, builder: OntologyBuilder): void {
  const contexts = asArray(document).flatMap((node) => (isObject(node) ? asArray(node["@context"]) : []));
  for (const [term, iri] of contexts.filter(isObject).flatMap(Object.entries)) {
    if (typeof iri !== "string" || !/^\w+:.*[#/:_]$/.test(iri)) continue;
    if (term === "@vocab" || !term.startsWith("@")) builder.addPrefix(term === "@vocab" ? "" : term, iri);
  }
}
