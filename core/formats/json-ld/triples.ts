// From expanded JSON-LD to triples. The package's own conversion loses the lines and the order, and is quadratic in
// the values of one property.
import { badInput } from "../../errors.ts";
import { type Literal, RDF, XSD } from "../../logic/terms.ts";
import { isAbsolute } from "../iri.ts";
import { asArray, isObject, type Json, type JsonObject, type LongIntegers, lineOf } from "../json.ts";
import { plainLiteral, typedLiteral } from "../literals.ts";
import type { Name } from "../name-table.ts";
import { Blank, type Graph, isLiteral, type Resource, type Term } from "../rdf/graph.ts";
import { excerpt } from "../text.ts";

/** Named graphs are merged. */
export class TripleWriter {
  private readonly graph: Graph;
  private readonly longIntegers: LongIntegers;
  private readonly file: string;
  /** Nodes and lists whose triples are still to be written, since they may nest deeper than the stack allows. */
  private readonly pending: (() => void)[] = [];

  constructor(graph: Graph, longIntegers: LongIntegers, file: string) {
    this.graph = graph;
    this.longIntegers = longIntegers;
    this.file = file;
  }

  write(expanded: Json): void {
    for (const node of asArray(expanded)) {
      this.term(node, 1);
      for (const task of this.pending) task();
      this.pending.length = 0;
    }
  }

  private term(item: Json, outerLine: number): Term | undefined {
    if (!isObject(item)) return undefined;
    const line = lineOf(item) || outerLine;
    if ("@value" in item) return this.literal(item, line);
    if ("@list" in item) return this.list(asArray(item["@list"]), line);
    const subject = "@id" in item ? this.resource(item["@id"], line) : new Blank();
    this.pending.push(() => this.describe(subject, item, line));
    return subject;
  }

  private describe(subject: Resource | undefined, node: JsonObject, line: number): void {
    for (const [key, values] of Object.entries(node)) {
      if (key === "@type") {
        for (const type of asArray(values)) this.add(subject, this.graph.type, this.resource(type, line), line);
      } else if (key === "@graph" || key === "@included") {
        for (const inner of asArray(values)) this.term(inner, line);
      } else if (key === "@reverse" && isObject(values)) {
        for (const [property, others] of Object.entries(values)) this.relate(subject, property, others, line, true);
      } else if (!key.startsWith("@")) this.relate(subject, key, values, line, false);
    }
  }

  private relate(subject: Resource | undefined, property: string, values: Json, line: number, reversed: boolean): void {
    const predicate = this.resource(property, line);
    if (predicate instanceof Blank) this.graph.builder.addUnused("triple", property, line, "its predicate is blank");
    for (const value of asArray(values)) {
      const own = (isObject(value) && lineOf(value)) || line;
      const object = this.term(value, line);
      if (!predicate || predicate instanceof Blank) continue;
      if (reversed) this.add(object, predicate, subject, own);
      else this.add(subject, predicate, object, own);
    }
  }

  private list(items: readonly Json[], line: number): Resource {
    const { graph } = this;
    const cells = items.map(() => new Blank());
    this.pending.push(() => {
      for (const [index, cell] of cells.entries()) {
        this.add(cell, graph.first, this.term(items[index], line), line);
        graph.add(cell, graph.rest, cells[index + 1] ?? graph.nil, line);
      }
    });
    return cells[0] ?? graph.nil;
  }

  private add(subject: Term | undefined, predicate: Name, object: Term | undefined, line: number): void {
    if (subject && object && !isLiteral(subject)) this.graph.add(subject, predicate, object, line);
  }

  private resource(id: Json, line: number): Resource | undefined {
    if (typeof id === "string" && id.startsWith("_:")) return this.graph.blank(id);
    if (typeof id === "string" && isAbsolute(id) && !/\s/.test(id)) return this.graph.name(id);
    this.graph.builder.addUnused("triple", `"${excerpt(String(id))}"`, line, "a name is not an absolute IRI");
    return undefined;
  }

  private literal({ "@value": value, "@type": type, "@language": language }: JsonObject, line: number): Literal {
    if (type === "@json") return { text: canonical(value), datatype: `${RDF}JSON` };
    const datatype = typeof type === "string" ? this.graph.name(type).iri : undefined;
    if (typeof value === "boolean") return { text: String(value), datatype: datatype ?? `${XSD}boolean` };
    if (typeof value !== "number") {
      const text = String(value);
      return datatype ? typedLiteral(text, datatype) : plainLiteral(text, language as string | undefined);
    }
    if (!Number.isInteger(value) || Math.abs(value) >= 1e21 || datatype === `${XSD}double`) {
      const text = value
        .toExponential()
        .replace(/^(-?\d)e/, "$1.0e")
        .replace(/e\+?/, "E");
      return { text, datatype: datatype ?? `${XSD}double` };
    }
    const [digits = value.toFixed(0), other] = this.longIntegers.get(value) ?? [];
    if (other === undefined) return { text: digits, datatype: datatype ?? `${XSD}integer` };
    throw badInput(`JSON cannot tell ${digits} from ${other}. Write such long numbers as strings with a @type.`, {
      file: this.file,
      line,
    });
  }
}

/** RFC 8785. */
function canonical(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`).join()}}`;
}
