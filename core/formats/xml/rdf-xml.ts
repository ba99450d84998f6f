import { OWL, RDF } from "../../logic/terms.ts";
import type { OntologyBuilder } from "../builder.ts";
import { resolveIri } from "../iri.ts";
import { plainLiteral, xmlLiteral } from "../literals.ts";
import { isAlignmentTerm } from "../mappings/alignment.ts";
import type { Name } from "../name-table.ts";
import { Blank, Graph, type Resource, type Term } from "../rdf/graph.ts";
import { mapGraph } from "../rdf/map-graph.ts";
import type { ParsedFile } from "../source.ts";
import { excerpt } from "../text.ts";
import type { Namespaces, XmlElement, XmlHandler, XmlParser } from "./parser.ts";
import { XmlLiteralWriter } from "./xml-literal.ts";

const SYNTAX_TERMS = [
  "RDF",
  "Description",
  "li",
  "about",
  "ID",
  "nodeID",
  "resource",
  "datatype",
  "parseType",
  "bagID",
] as const;
type SyntaxTerm = (typeof SYNTAX_TERMS)[number];

/** What an element's or attribute's name means. */
interface Meaning {
  readonly name: Name;
  readonly syntax: SyntaxTerm | undefined;
}

type Attributes = Partial<Record<SyntaxTerm, string>> & { properties?: [Name, string][] };

/** An open element, by what it may hold. In a collection, subject and predicate say where the next cell hangs. */
interface Frame {
  holds: "nodes" | "properties" | "value" | "members" | "xml" | "nothing";
  subject: Resource;
  predicate: Name;
  readonly line: number;
  text: string;
  datatype: string | undefined;
  /** The name that `rdf:ID` gives to the statement. */
  statement: Name | undefined;
  items: number;
}

export class RdfXmlReader implements XmlHandler {
  private readonly parser: XmlParser;
  private readonly graph: Graph;
  private readonly stack: Frame[] = [];
  private readonly meanings = new WeakMap<Namespaces, Map<string, Meaning>>();
  private xml: XmlLiteralWriter | undefined;

  constructor(parser: XmlParser, builder: OntologyBuilder) {
    this.parser = parser;
    this.graph = new Graph(builder);
  }

  finish(file: string): ParsedFile {
    return mapGraph(this.graph, file);
  }

  open(element: XmlElement): void {
    if (this.xml) {
      this.xml.open(element);
      return;
    }
    const parent = this.stack.at(-1);
    const meaning = this.meaning(element.name, element);
    if (!parent && meaning.syntax === "RDF") this.push("nodes", this.graph.nil, this.graph.nil, element);
    else if (parent?.holds === "properties") this.openProperty(element, meaning, parent);
    else this.openNode(element, meaning, parent);
  }

  text(text: string): void {
    const frame = this.stack[this.stack.length - 1];
    if (this.xml) this.xml.text(text);
    else if (frame.holds === "value") frame.text += text;
    else if (/\S/.test(text))
      this.parser.fail(`the text "${excerpt(text.trim(), 40)}" stands where RDF/XML allows none`);
  }

  close(element: XmlElement): void {
    if (this.xml && this.xml.depth > 0) {
      this.xml.close(element);
      return;
    }
    const frame = this.stack.pop() as Frame;
    if (frame.holds === "value") this.emit(frame, xmlLiteral(frame.text, frame.datatype, element.language));
    else if (frame.holds === "members") this.emit(frame, this.graph.nil);
    else if (this.xml) this.emit(frame, { text: this.xml.content, datatype: `${RDF}XMLLiteral` });
    this.xml = undefined;
  }

  private openNode(element: XmlElement, { name, syntax }: Meaning, parent: Frame | undefined): void {
    const { graph } = this;
    const { about, ID, nodeID, resource, properties } = this.attributes(element);
    if (syntax && syntax !== "Description")
      this.parser.fail(`<${element.name}> cannot describe a resource`, element.line);
    const node = this.resource(about ?? (ID === undefined ? resource : `#${ID}`), nodeID, element);
    if (parent?.holds === "members") {
      const cell = new Blank();
      this.emit(parent, cell);
      graph.add(cell, graph.first, node, element.line);
      parent.subject = cell;
      parent.predicate = graph.rest;
    } else if (parent?.holds === "value" && !/\S/.test(parent.text)) {
      this.emit(parent, node);
      parent.holds = "nothing";
    } else if (parent && isAlignmentTerm(parent.predicate, "map")) {
      // Some matchers put all their cells in one map.
      this.emit(parent, node);
    } else if (parent && parent.holds !== "nodes") {
      const advice = 'a list needs rdf:parseType="Collection", and markup needs rdf:parseType="Literal"';
      this.parser.fail(`<${element.name}> is a second value of its property; ${advice}`, element.line);
    }
    if (!syntax) graph.add(node, graph.type, name, element.line);
    if (properties) this.addProperties(node, properties, element);
    this.push("properties", node, graph.nil, element);
  }

  private openProperty(element: XmlElement, { name, syntax }: Meaning, parent: Frame): void {
    const { about, ID, nodeID, resource = about, datatype, parseType, properties } = this.attributes(element);
    if (syntax && syntax !== "li")
      this.parser.fail(`<${element.name}> stands where a property is expected`, element.line);
    const predicate = syntax ? this.graph.name(`${RDF}_${++parent.items}`) : name;
    const frame = this.push("value", parent.subject, predicate, element);
    if (ID !== undefined) frame.statement = this.name(`#${ID}`, element);
    if (parseType === "Collection") frame.holds = "members";
    else if (parseType !== undefined && parseType !== "Resource") {
      frame.holds = "xml";
      this.xml = new XmlLiteralWriter();
    } else if (parseType !== undefined || resource !== undefined || nodeID !== undefined || (properties && !datatype)) {
      const object = this.resource(resource, nodeID, element);
      this.emit(frame, object);
      if (properties) this.addProperties(object, properties, element);
      frame.holds = parseType === undefined ? "nothing" : "properties";
      frame.subject = object;
    } else if (datatype !== undefined) frame.datatype = this.name(datatype, element).iri;
  }

  private push(holds: Frame["holds"], subject: Resource, predicate: Name, { line }: XmlElement): Frame {
    const frame: Frame = {
      holds,
      subject,
      predicate,
      line,
      text: "",
      datatype: undefined,
      statement: undefined,
      items: 0,
    };
    this.stack.push(frame);
    return frame;
  }

  private emit(frame: Frame, object: Term): void {
    const { graph } = this;
    const { subject, predicate, statement, line } = frame;
    graph.add(subject, predicate, object, line);
    if (!statement) return;
    // Naming a statement is RDF's way to annotate it.
    graph.add(statement, graph.type, graph.name(`${OWL}Axiom`), line);
    frame.statement = undefined;
  }

  private addProperties(subject: Resource, properties: readonly [Name, string][], element: XmlElement): void {
    for (const [predicate, value] of properties) {
      const object = predicate === this.graph.type ? this.name(value, element) : plainLiteral(value, element.language);
      this.graph.add(subject, predicate, object, element.line);
    }
  }

  private resource(reference: string | undefined, label: string | undefined, element: XmlElement): Resource {
    if (reference !== undefined) return this.name(reference, element);
    return label === undefined ? new Blank() : this.graph.blank(label);
  }

  private name(reference: string, { base }: XmlElement): Name {
    return this.graph.name(resolveIri(reference.trim(), base));
  }

  private attributes(element: XmlElement): Attributes {
    const result: Attributes = {};
    for (const key of element.keys) {
      const value = element.attributes[key] ?? "";
      // The first RDF/XML allowed these without a prefix.
      const legacy = !key.includes(":") && (key === "type" || SYNTAX_TERMS.some((term) => term === key));
      const { name, syntax } = legacy ? this.interpret(RDF + key) : this.meaning(key, element);
      if (syntax) result[syntax] = value;
      else if (!name.iri.startsWith("http://www.w3.org/2001/XMLSchema-instance")) {
        result.properties ??= [];
        result.properties.push([name, value]);
      }
    }
    return result;
  }

  private meaning(qualified: string, { namespaces, line, base }: XmlElement): Meaning {
    let known = this.meanings.get(namespaces);
    if (!known) {
      known = new Map();
      this.meanings.set(namespaces, known);
    }
    let meaning = known.get(qualified);
    if (!meaning) {
      const colon = qualified.indexOf(":");
      const namespace = namespaces.lookup(qualified.slice(0, Math.max(colon, 0)));
      if (!namespace) this.parser.fail(`the namespace of \`${excerpt(qualified)}\` is not declared`, line);
      meaning = this.interpret(resolveIri(namespace + qualified.slice(colon + 1), base));
      known.set(qualified, meaning);
    }
    return meaning;
  }

  private interpret(iri: string): Meaning {
    return { name: this.graph.name(iri), syntax: SYNTAX_TERMS.find((term) => iri === RDF + term) };
  }
}
