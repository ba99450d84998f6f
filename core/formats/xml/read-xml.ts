import { OWL, RDF } from "../../logic/terms.ts";
import type { OntologyBuilder } from "../builder.ts";
import type { ParsedFile, Source } from "../source.ts";
import { excerpt } from "../text.ts";
import { OwlXmlReader } from "./owl-xml.ts";
import { type XmlElement, XmlParser } from "./parser.ts";
import { RdfXmlReader } from "./rdf-xml.ts";

/** Reads RDF/XML or OWL/XML, as the root element says. */
export function readXml(source: Source, builder: OntologyBuilder): ParsedFile {
  const parser = new XmlParser(source);
  let reader: OwlXmlReader | RdfXmlReader | undefined;

  function choose({ name, local, keys, namespaces, line }: XmlElement): OwlXmlReader | RdfXmlReader {
    const namespaceOf = (qualified: string): string | undefined =>
      namespaces.lookup(qualified.slice(0, Math.max(qualified.indexOf(":"), 0)));
    const hasRdfAttribute = keys.some((key) => key.includes(":") && namespaceOf(key) === RDF);
    if (local === "Ontology" && !hasRdfAttribute && (namespaceOf(name) ?? OWL) === OWL) {
      return new OwlXmlReader(parser, builder, source.file);
    }
    // A lone description may be the root, and declare the RDF namespace only where it is needed.
    if (!source.text.includes(RDF) && ![...namespaces.declared.values()].includes(RDF)) {
      parser.fail(
        `this XML is no ontology: its root is <${excerpt(name)}>, and it uses neither the RDF nor the OWL namespace`,
        line,
      );
    }
    for (const [prefix, namespace] of namespaces.declared) builder.addPrefix(prefix, namespace);
    return new RdfXmlReader(parser, builder);
  }

  parser.parse({
    open: (element: XmlElement): void => {
      reader ??= choose(element);
      reader.open(element);
    },
    text: (text: string): void => reader?.text(text),
    close: (element: XmlElement): void => reader?.close(element),
  });
  return reader?.finish(source.file) ?? parser.fail("the XML has no root element");
}
