import { type Iri, type Literal, XSD } from "../../logic/terms.ts";
import type { OntologyBuilder } from "../builder.ts";
import { resolveIri } from "../iri.ts";
import { LIMITS } from "../limits.ts";
import { plainLiteral, typedLiteral } from "../literals.ts";
import type { Name } from "../name-table.ts";
import { refusalOf } from "../other-formats.ts";
import type { ParsedFile, Source } from "../source.ts";
import { detach, excerpt } from "../text.ts";
import { STANDARD_PREFIXES } from "../vocabulary.ts";
import { Blank, Graph, type Resource, type Term } from "./graph.ts";
import { mapGraph } from "./map-graph.ts";
import { TurtleLexer } from "./turtle-lexer.ts";

const DIRECTIVE = /@prefix|@base|@version|(?:prefix|base|version)(?=[\s<])/iy;
const GRAPH = /graph(?=[\s<[])/iy;
/** A line of N-Quads ends so. In Turtle a fourth term is a slip, which must not be taken for a graph. */
const GRAPH_NAME = /[ \t]*(?:<[^\s<>]*>|_:[^\s.]+(?:\.+[^\s.]+)*)[ \t]*(?=\.)/y;
const QUOTED = "a quoted triple has no meaning in OWL";
const NUMBER = /[+-]?(?:(?:\d+\.?\d*|\.\d+)[eE][+-]?\d+|\d*\.\d+|\d+)/y;
const BOOLEAN = /(?:true|false)(?![\w:-]|\.[\w:])/y;
const LANGUAGE = /@[A-Za-z][\w-]*/y;
const [INTEGER, DECIMAL, DOUBLE, XSD_BOOLEAN] = ["integer", "decimal", "double", "boolean"].map((name) => XSD + name);

/** An open statement, `[ … ]` or `( … )`, and what comes next in it. In a list, the subject is the current cell. */
interface Frame {
  next: "predicate" | "predicateOrEnd" | "object" | "separator" | "member" | "memberOrEnd";
  subject: Resource;
  predicate: Name;
  readonly end: "." | "]" | ")";
}

/** Reads Turtle and TriG, and so N-Triples and N-Quads. Graphs are merged. */
export function readTurtle(source: Source, builder: OntologyBuilder): ParsedFile {
  const graph = new Graph(builder);
  new TurtleParser(source, graph).parse();
  return mapGraph(graph, source.file);
}

/** It keeps its own stack, because a list that is spelled out with `rdf:rest` nests once per member. */
class TurtleParser extends TurtleLexer {
  private readonly graph: Graph;
  private readonly prefixes = new Map(STANDARD_PREFIXES);
  private readonly abbreviations = new Map<string, Name>();
  private readonly stack: Frame[] = [];
  /** Stands for any quoted triple. What is said of it is left out. */
  private readonly quoted = new Blank();
  private base: Iri;
  private isInGraph = false;
  /** Nothing has been abbreviated, so the file may be N-Quads. */
  private isPlain = true;

  constructor(source: Source, graph: Graph) {
    super(source);
    this.graph = graph;
    this.base = source.base;
  }

  parse(): void {
    for (let code = this.peek(); code >= 0; code = this.peek()) {
      const directive = code === 0x3c ? undefined : this.match(DIRECTIVE);
      if (directive) this.readDirective(directive);
      else if (this.accept(this.isInGraph ? "}" : "{")) this.isInGraph = !this.isInGraph;
      else this.readStatement(code !== 0x3c && !this.isInGraph && this.match(GRAPH) !== undefined);
    }
    if (this.isInGraph) this.expected("the `}` that ends the graph");
  }

  private readDirective(directive: string): void {
    this.isPlain = false;
    if (/version/i.test(directive)) {
      if (this.peek() !== 0x22 && this.peek() !== 0x27) this.expected("a version in quotes");
      this.takeString();
      this.accept(".");
      return;
    }
    const isPrefix = directive.toLowerCase().endsWith("prefix");
    this.peek();
    const prefix = isPrefix ? this.takeWord() : "";
    if (isPrefix && !prefix.endsWith(":")) this.expected("a prefix and its colon");
    if (this.peek() !== 0x3c) this.expected("an IRI in <brackets>");
    const iri = resolveIri(this.decodeIri(this.takeBracketed()), this.base);
    if (isPrefix) {
      if (this.prefixes.get(prefix.slice(0, -1)) !== iri && this.abbreviations.size > 0) this.abbreviations.clear();
      this.prefixes.set(prefix.slice(0, -1), iri);
      this.graph.builder.addPrefix(prefix.slice(0, -1), iri);
    } else this.base = iri;
    if (!this.accept(".") && directive.startsWith("@")) this.expected(`the \`.\` that ends ${directive}`);
  }

  private readStatement(isGraph: boolean): void {
    const { stack, graph } = this;
    const statement: Frame = { next: "predicate", subject: graph.nil, predicate: graph.type, end: "." };
    stack.push(statement);
    statement.subject = this.readResource("a subject");
    if (stack.length === 1 && !this.isInGraph && this.accept("{")) {
      this.isInGraph = true;
      stack.pop();
    } else if (isGraph) this.expected("the `{` that starts the graph");
    if (stack[1]?.end === "]" || statement.subject === this.quoted) statement.next = "predicateOrEnd";
    while (stack.length > 0) this.step(stack[stack.length - 1]);
  }

  private step(frame: Frame): void {
    const { graph } = this;
    switch (frame.next) {
      case "predicateOrEnd":
        if (this.ends(frame)) this.stack.pop();
        else if (!this.accept(";")) frame.next = "predicate";
        return;
      case "predicate":
        frame.predicate = this.readName("a predicate");
        frame.next = "object";
        return;
      case "object":
      case "member": {
        this.peek();
        const line = this.line;
        frame.next = frame.next === "object" ? "separator" : "memberOrEnd";
        const object = this.readObject();
        if (frame.subject !== this.quoted && object !== this.quoted)
          graph.add(frame.subject, frame.predicate, object, line);
        if (this.isPlain && this.stack.length === 1 && this.line === line) this.match(GRAPH_NAME);
        return;
      }
      case "separator": {
        const line = this.line;
        if (this.accept(";")) frame.next = "predicateOrEnd";
        else if (this.accept(",")) frame.next = "object";
        else if (this.ends(frame)) this.stack.pop();
        else if (this.sees("{|")) this.omit("{|", "|}");
        else if (this.accept("~")) this.omitReifier();
        else this.expected(`\`,\`, \`;\` or \`${frame.end}\`${line < this.line ? ` at the end of line ${line}` : ""}`);
        return;
      }
      case "memberOrEnd": {
        const rest = this.accept(")") ? graph.nil : new Blank();
        graph.add(frame.subject, graph.rest, rest, this.line);
        if (rest === graph.nil) this.stack.pop();
        frame.subject = rest;
        frame.next = "member";
        return;
      }
    }
  }

  /** The last statement of a graph needs no full stop. */
  private ends({ end }: Frame): boolean {
    return this.accept(end) || (this.isInGraph && end === "." && this.sees("}"));
  }

  private omit(open: string, close: string): void {
    const { line } = this;
    this.graph.builder.omit(QUOTED, excerpt(this.takeNested(open, close)), line);
  }

  private omitReifier(): void {
    this.graph.builder.omit(QUOTED, "~", this.line);
    if (![";", ",", ".", "{|", "]"].some((mark) => this.sees(mark))) this.readResource("a name for the triple");
  }

  private readObject(): Term {
    const code = this.peek();
    if (code === 0x22 || code === 0x27) return this.readString();
    const number = code <= 0x39 ? this.match(NUMBER) : undefined;
    if (number)
      return { text: number, datatype: /e/i.test(number) ? DOUBLE : number.includes(".") ? DECIMAL : INTEGER };
    const boolean = code === 0x74 || code === 0x66 ? this.match(BOOLEAN) : undefined;
    return boolean ? { text: boolean, datatype: XSD_BOOLEAN } : this.readResource("an object");
  }

  private readString(): Literal {
    const text = this.takeString();
    const code = this.peek();
    if (code === 0x40) return plainLiteral(text, (this.match(LANGUAGE) ?? this.expected("a language tag")).slice(1));
    if (code !== 0x5e || this.text[this.position + 1] !== "^") return plainLiteral(text);
    this.position += 2;
    return typedLiteral(text, this.readName("a datatype").iri);
  }

  /** For `[` and `(` it gives the node at once, and leaves the contents to a new frame. */
  private readResource(what: string): Resource {
    const code = this.peek();
    if (code === 0x5f && this.text[this.position + 1] === ":") return this.graph.blank(this.takeWord());
    if (code === 0x3c && this.text[this.position + 1] === "<") {
      this.omit("<<", ">>");
      return this.quoted;
    }
    if (code === 0x7b || code === 0x3f) this.fail(refusalOf("Notation3 or SPARQL"));
    if (code !== 0x5b && code !== 0x28) return this.readName(what);
    this.position++;
    const end = code === 0x5b ? "]" : ")";
    if (this.accept(end)) return end === "]" ? new Blank() : this.graph.nil;
    if (this.stack.length >= LIMITS.syntaxDepth)
      this.fail(`brackets nest more than the limit of ${LIMITS.syntaxDepth} levels`);
    const subject = new Blank();
    this.stack.push({ next: end === "]" ? "predicate" : "member", subject, predicate: this.graph.first, end });
    return subject;
  }

  private readName(what: string): Name {
    if (this.peek() === 0x3c) {
      const raw = this.takeBracketed();
      const known = raw.includes(":") ? this.graph.builder.names.find(raw) : undefined;
      return known ?? this.graph.name(resolveIri(this.decodeIri(raw), this.base));
    }
    this.isPlain = false;
    const start = this.position;
    const word = this.takeWord();
    const known = word === "a" && what === "a predicate" ? this.graph.type : this.abbreviations.get(word);
    if (known) return known;
    const colon = word.indexOf(":");
    if (colon < 0 || word.startsWith("_:")) {
      this.position = start;
      if (this.sees("=>") || this.sees("{")) this.fail(refusalOf("Notation3"));
      this.expected(what);
    }
    if (colon === 0 && !this.prefixes.has("")) {
      this.prefixes.set("", /[#/]$/.test(this.base) ? this.base : `${this.base}#`);
      const cause = "the prefix `:` is not declared, and is taken from the base as the OWL API does";
      this.graph.builder.warn(cause, `<${this.prefixes.get("")}>`, this.line);
    }
    const namespace =
      this.prefixes.get(word.slice(0, colon)) ?? this.fail(`the prefix of \`${excerpt(word)}\` is not declared`);
    const local = word.slice(colon + 1);
    const name = this.graph.name(namespace + (local.includes("\\") ? local.replace(/\\(.)/g, "$1") : local));
    this.abbreviations.set(detach(word), name);
    return name;
  }
}
