import { badInput } from "../errors.ts";
import type { OntologyBuilder } from "./builder.ts";
import { otherTextFormat, refusalOf } from "./other-formats.ts";
import type { ParsedFile, Reader, Source } from "./source.ts";
import { countLines, excerpt } from "./text.ts";

/** Turtle's reader also takes N-Triples, TriG and N-Quads. RDF/XML and OWL/XML are told apart by their root element. */
export type Syntax = "functional" | "manchester" | "turtle" | "xml" | "json" | "sssom" | "obo";

const OPENINGS: readonly [RegExp, Syntax][] = [
  [/^(Prefix|Ontology)\s*\(/, "functional"],
  [/^(Prefix|Ontology|Class|(Object|Data|Annotation)Property|Individual|Datatype):(\s|<|$)/, "manchester"],
  [/^<(\?|!|[\w.-]+(:[\w.-]+)?\s+[\w:.-]+\s*=|(rdf:RDF|Ontology)[\s/>]|([\w.-]+)>[\s\S]*<\/\4>)/, "xml"],
  [/^(\{\s*("|$|\}\s*$)|\[\s*(\{|\]\s*$))/, "json"],
  [
    /^(!.*\s*)*(\[(Term|Typedef|Instance)\]|(format-version|data-version|default-namespace|saved-by|auto-generated-by):|(ontology|date|remark|import|idspace|subsetdef|synonymtypedef): )/,
    "obo",
  ],
  [/^(?=.*\bsubject[ _-]?id\b)(?=.*\bpredicate[ _-]?id\b)[\w "-]*[\t,;|]/i, "sssom"],
  [/^(@prefix|@base|@version|(prefix|base|graph|version)\s|[<[({]|[\w.-]*:\S)/i, "turtle"],
];

/** Tells the syntax from the first thing that is no comment. */
export function detectSyntax(text: string): Syntax | undefined {
  const start = contentStart(text);
  const opening = text.slice(start, start + 2000);
  if (otherTextFormat(opening)) return undefined;
  return OPENINGS.find(([pattern]) => pattern.test(opening))?.[1];
}

/** Reads a file's header and declarations, and whatever else does not depend on other files. */
export async function parseSource(source: Source, builder: OntologyBuilder): Promise<ParsedFile> {
  const read = await loadReader(detectSyntax(source.text) ?? refuse(source));
  builder.enter(source.file);
  return read(source, builder);
}

/** Readers are loaded on demand, since start-up time counts. */
async function loadReader(syntax: Syntax): Promise<Reader> {
  switch (syntax) {
    case "functional":
      return (await import("./functional/read-functional.ts")).readFunctional;
    case "manchester":
      return (await import("./manchester/read-manchester.ts")).readManchester;
    case "turtle":
      return (await import("./rdf/read-turtle.ts")).readTurtle;
    case "xml":
      return (await import("./xml/read-xml.ts")).readXml;
    case "json":
      return (await import("./read-json.ts")).readJson;
    case "obo":
      return (await import("./obo/read-obo.ts")).readObo;
    case "sssom":
      return (await import("./mappings/read-sssom.ts")).readSssom;
  }
}

function contentStart(text: string): number {
  const content = /\S/g;
  while (content.test(text)) {
    if (text[content.lastIndex - 1] !== "#") return content.lastIndex - 1;
    const end = text.indexOf("\n", content.lastIndex);
    if (end < 0) break;
    content.lastIndex = end;
  }
  return text.length;
}

function refuse({ file, text }: Source): never {
  const start = contentStart(text);
  if (start === text.length) throw badInput("the file is empty, or has only comments", { file, line: 1 });
  const origin = { file, line: 1 + countLines(text.slice(0, start)) };
  const other = otherTextFormat(text.slice(start, start + 2000));
  if (other) throw badInput(refusalOf(other), origin);
  throw badInput(
    `not an ontology in functional syntax, RDF/XML, OWL/XML, Turtle, TriG, Manchester syntax, JSON-LD or OBO: it starts with \`${excerpt(text.slice(start), 40)}\``,
    origin,
  );
}
