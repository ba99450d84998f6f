// SSSOM/TSV: a table of mappings, under a block of YAML in comments that gives its prefixes.
import { parse } from "yaml";
import { badInput, type Origin } from "../../errors.ts";
import { type Iri, OWL, RDF, RDFS } from "../../logic/terms.ts";
import type { OntologyBuilder } from "../builder.ts";
import type { Name } from "../name-table.ts";
import type { ParsedFile, Source } from "../source.ts";
import { findColumn, type Row, readTable } from "../table.ts";
import { countLines, excerpt } from "../text.ts";
import { STANDARD_PREFIXES } from "../vocabulary.ts";
import { addMappings, type MappedKind, type Mapping, type Meaning, parseConfidence } from "./mappings.ts";

const SKOS = "http://www.w3.org/2004/02/skos/core#";
const SSSOM = "https://w3id.org/sssom/";
const SEMAPV = "https://w3id.org/semapv/vocab/";
const BUILT_IN_PREFIXES = new Map([...STANDARD_PREFIXES, ["skos", SKOS], ["sssom", SSSOM], ["semapv", SEMAPV]]);
const REQUIRED = ["subject_id", "predicate_id", "object_id"];

const PROPERTIES = ["objectProperty", "dataProperty"] as const;
const PREDICATES = new Map<Iri, Meaning>([
  [`${OWL}equivalentClass`, { relation: "equal", kinds: ["class"] }],
  [`${OWL}equivalentProperty`, { relation: "equal", kinds: PROPERTIES }],
  [`${OWL}sameAs`, { relation: "equal", kinds: ["individual"] }],
  [`${RDFS}subClassOf`, { relation: "below", kinds: ["class"] }],
  [`${SSSOM}superClassOf`, { relation: "below", kinds: ["class"], reversed: true }],
  [`${RDFS}subPropertyOf`, { relation: "below", kinds: PROPERTIES }],
  [`${OWL}disjointWith`, { relation: "disjoint", kinds: ["class"] }],
  [`${OWL}propertyDisjointWith`, { relation: "disjoint", kinds: PROPERTIES }],
  [`${OWL}differentFrom`, { relation: "disjoint", kinds: ["individual"] }],
  [`${OWL}inverseOf`, { relation: "inverse" }],
  [`${RDF}type`, { relation: "member" }],
  [`${SKOS}exactMatch`, { relation: "equal", isSkos: true }],
  [`${SKOS}broadMatch`, { relation: "below", isSkos: true }],
  [`${SKOS}narrowMatch`, { relation: "below", isSkos: true, reversed: true }],
]);

const TYPES = new Map<string, MappedKind>([
  ["owl class", "class"],
  ["rdfs class", "class"],
  ["owl object property", "objectProperty"],
  ["owl data property", "dataProperty"],
  ["owl named individual", "individual"],
]);

export function readSssom({ file, text }: Source, builder: OntologyBuilder): ParsedFile {
  const comments = /^(?:[ \t]*(?:"?#.*)?\n)*/.exec(text)?.[0] ?? "";
  const metadata = readMetadata(comments, file);
  const prefixes = new Map(BUILT_IN_PREFIXES);
  for (const [prefix, namespace] of Object.entries(metadata.curie_map ?? {})) {
    if (typeof namespace !== "string") throw badInput(`curie_map gives "${prefix}" no IRI`, { file, line: 1 });
    prefixes.set(prefix, namespace);
    builder.addPrefix(prefix, namespace);
  }
  const recognised = (headings: readonly string[]): number =>
    REQUIRED.filter((name) => findColumn(headings, name) !== undefined).length;
  const { header, rows } = readTable(text.slice(comments.length), file, recognised, countLines(comments));
  const columns = new Map<string, number | undefined>();
  const cell = ({ cells }: Row, name: string): string => {
    if (!columns.has(name)) columns.set(name, findColumn(header.cells, name, header));
    const shared = metadata[name];
    return cells[columns.get(name) ?? -1] || (typeof shared === "string" ? shared : "");
  };
  const entity = (row: Row, side: "subject" | "object"): Name => {
    const name = builder.names.get(expand(cell(row, `${side}_id`), prefixes, row));
    const kind = TYPES.get(cell(row, `${side}_type`));
    if (kind) builder.declare(kind, name.iri, row.line);
    return name;
  };

  const mappings: Mapping[] = [];
  for (const row of rows) {
    const written = REQUIRED.map((name) => cell(row, name));
    const text = excerpt(written.join(" "), 300);
    const literal = ["subject_type", "object_type"].some((name) => cell(row, name) === "rdfs literal");
    const skip = (cause: string): void => builder.addUnused("mapping", text, row.line, cause);
    if (literal || written.includes("sssom:NoTermFound")) skip("it does not relate two names");
    else if (written.includes("")) throw badInput(`the row has no ${REQUIRED[written.indexOf("")]}`, row);
    else if (cell(row, "predicate_modifier") !== "") skip("it is negated, which only withholds the mapping");
    else {
      const predicate = expand(written[1], prefixes, row);
      const isMatch = predicate.startsWith(SKOS) || predicate.startsWith(SEMAPV);
      const meaning = PREDICATES.get(predicate) ?? (isMatch ? undefined : { relation: "related" });
      if (!meaning) skip(`${written[1]} has no logical meaning`);
      else {
        const confidence = confidenceOf(cell(row, "confidence"), row);
        const [subject, object] = [entity(row, "subject"), entity(row, "object")];
        mappings.push({ subject, object, predicate, meaning, confidence, text, line: row.line });
      }
    }
  }
  const iris = typeof metadata.mapping_set_id === "string" ? [metadata.mapping_set_id] : [];
  const deferred = { addAxioms: (): void => undefined, addMappings: (): void => addMappings(mappings, builder) };
  return { iris, imports: [], deferred };
}

function readMetadata(comments: string, file: string): Record<string, unknown> {
  // A spreadsheet pads the comments with empty cells, and may quote them.
  const lines = comments
    .split("\n")
    .map((line) => line.trim().replace(/^"(.*)"$/, (_, inner: string) => inner.replaceAll('""', '"')))
    .map((line) => line.slice(1));
  try {
    const metadata: unknown = parse(lines.join("\n"), { schema: "failsafe", uniqueKeys: false, logLevel: "error" });
    return typeof metadata === "object" && metadata !== null ? (metadata as Record<string, unknown>) : {};
  } catch (error) {
    const { message, linePos } = error as Error & { linePos?: { line: number }[] };
    const cause = excerpt(message.split(" at line ")[0]);
    throw badInput(`the comments above the table are not valid YAML: ${cause}`, { file, line: linePos?.[0].line ?? 1 });
  }
}

function expand(written: string, prefixes: ReadonlyMap<string, Iri>, origin: Origin): Iri {
  const colon = written.indexOf(":");
  const namespace = prefixes.get(written.slice(0, Math.max(colon, 0)));
  if (namespace !== undefined) return namespace + written.slice(colon + 1);
  if (/^<?([a-z][\w+.-]*:\/\/|urn:)/i.test(written)) return written.replace(/^<(.*)>$/, "$1");
  throw badInput(`the prefix of \`${excerpt(written)}\` is not in the #curie_map above the table. Add it.`, origin);
}

function confidenceOf(written: string, origin: Origin): number | undefined {
  const confidence = parseConfidence(written);
  if (confidence !== undefined || /^(|nan|n\/?a)$/i.test(written)) return confidence;
  throw badInput(`the confidence "${excerpt(written, 40)}" is not a number`, origin);
}
