import type * as Tree from "@traqula/rules-sparql-1-1";
import { badInput } from "../../errors.ts";
import type { Iri, Literal } from "../../logic/terms.ts";
import { resolveIri } from "../iri.ts";
import { plainLiteral, typedLiteral } from "../literals.ts";
import {
  type BasicPattern,
  isVariable,
  isWritten,
  type Path,
  type PathTriple,
  type QueryTerm,
  type Triple,
} from "./algebra.ts";

/** Reads the parser's terms, triples and paths under one query's prefixes and base. */
export class TermReader {
  readonly prefixes: Map<string, Iri>;
  base: Iri | undefined;
  private madeUp = 0;

  constructor(predefined: ReadonlyMap<string, Iri>, definitions: readonly Tree.ContextDefinition[]) {
    this.prefixes = new Map(predefined);
    for (const definition of definitions) {
      if (definition.subType === "base") this.base = this.iri(definition.value);
      else this.prefixes.set(definition.key, this.iri(definition.value));
    }
  }

  constant(term: Tree.TermIri | Tree.TermLiteral): Iri | Literal {
    if (term.subType === "namedNode") return this.iri(term);
    const { value, langOrIri } = term;
    return typeof langOrIri === "object" ? typedLiteral(value, this.iri(langOrIri)) : plainLiteral(value, langOrIri);
  }

  /** A name for a variable that the query does not write. */
  newVariable(): string {
    return ` ${++this.madeUp}`;
  }

  basicPattern(items: Tree.BasicGraphPattern): BasicPattern {
    const triples: Triple[] = [];
    const paths: PathTriple[] = [];
    const variables = new Set<string>();
    const add = (subject: QueryTerm, path: Path, object: QueryTerm): void => {
      if (typeof path === "string") triples.push({ subject, predicate: path, object });
      else if (path.kind === "inverse") add(object, path.path, subject);
      else if (path.kind !== "sequence") paths.push({ subject, path, object });
      else {
        const stops = [subject, ...path.parts.slice(1).map(() => ({ variable: this.newVariable() })), object];
        for (const [at, part] of path.parts.entries()) add(stops[at], part, stops[at + 1]);
      }
    };
    const note = (term: QueryTerm): QueryTerm => {
      if (isVariable(term) && isWritten(term.variable)) variables.add(term.variable);
      return term;
    };
    // All the triples of one predicate-object list share their subject's tree.
    const seen = new Set<Tree.GraphNode>();
    const readNode = (node: Tree.GraphNode): QueryTerm => {
      if (node.type === "term") return note(this.term(node));
      if (!seen.has(node)) node.triples.forEach(readTriple);
      seen.add(node);
      return this.term(node.identifier);
    };
    const readTriple = ({ subject, predicate, object }: Tree.TripleNesting): void => {
      const [from, to] = [readNode(subject), this.term(object.type === "term" ? object : object.identifier)];
      if (predicate.subType !== "variable") add(from, this.path(predicate), to);
      else {
        variables.add(predicate.value);
        triples.push({ subject: from, predicate: { variable: predicate.value }, object: to });
      }
      readNode(object);
    };
    for (const item of items) item.type === "triple" ? readTriple(item) : readNode(item);
    return { kind: "basic", triples, paths, variables: [...variables] };
  }

  private path(tree: Tree.Path): Path {
    if (tree.type === "term") return this.iri(tree);
    switch (tree.subType) {
      case "/":
      case "|":
        return {
          kind: tree.subType === "/" ? "sequence" : "alternative",
          parts: tree.items.map((item) => this.path(item)),
        };
      case "!":
        return this.negatedSet(tree.items[0]);
      default:
        return { kind: tree.subType === "^" ? "inverse" : tree.subType, path: this.path(tree.items[0]) };
    }
  }

  private negatedSet(set: Tree.PathNegated["items"][0] | undefined): Path {
    const items = set === undefined ? [] : set.subType === "|" ? set.items : [set];
    const forward = items.flatMap((item) => (item.type === "term" ? [this.iri(item)] : []));
    const backward = items.flatMap((item) => (item.type === "term" ? [] : [this.iri(item.items[0])]));
    const parts: Path[] = forward.length > 0 || backward.length === 0 ? [{ kind: "except", properties: forward }] : [];
    if (backward.length > 0) parts.push({ kind: "inverse", path: { kind: "except", properties: backward } });
    return parts.length === 1 ? parts[0] : { kind: "alternative", parts };
  }

  term(term: Tree.Term): QueryTerm {
    if (term.subType === "variable") return { variable: term.value };
    return term.subType === "blankNode" ? { variable: `_:${term.label}` } : this.constant(term);
  }

  iri(term: Tree.TermIri): Iri {
    if (!("prefix" in term) || term.prefix === undefined)
      return this.base === undefined ? term.value : resolveIri(term.value, this.base);
    const namespace = this.prefixes.get(term.prefix);
    if (namespace === undefined) throw badInput(`unknown prefix "${term.prefix}:". Declare it with PREFIX.`);
    return namespace + term.value.replace(/\\(.)/g, "$1");
  }
}
