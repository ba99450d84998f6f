import { badInput } from "../../errors.ts";
import { type Individual, type Iri, type Literal, RDF } from "../../logic/terms.ts";
import { LIMITS, TOO_DEEP } from "../limits.ts";
import { Name } from "../name-table.ts";
import { Blank, type Graph, isLiteral, type Term, type Triple } from "./graph.ts";
import type { Keyword } from "./keywords.ts";

/** Abandons a match. It is made once, since a stack trace for each would be slow. */
const MISMATCH = new Error("the triples match no pattern of the OWL 2 mapping");

/** Matches triples against one pattern at a time. They count as used only if the whole pattern matches. */
export class Matcher {
  readonly graph: Graph;
  /** The operands of the present match that fit no pattern. */
  readonly unreadable: Term[] = [];
  private readonly file: string;
  private readonly taken: Triple[] = [];
  /** The blank nodes that are being read, outermost first. */
  private readonly path: Term[] = [];
  private line = 0;
  private allowance: number;

  constructor(graph: Graph, file: string) {
    this.graph = graph;
    this.file = file;
    this.allowance = LIMITS.expansionAllowance + LIMITS.expansionFactor * graph.triples.length;
  }

  attempt(triple: Triple, match: (triple: Triple) => void): void {
    this.line = triple.line;
    if (this.unreadable.length > 0) this.unreadable.length = 0;
    try {
      match(triple);
      triple.used = true;
      for (let taken = this.taken.pop(); taken; taken = this.taken.pop()) taken.used = true;
    } catch (error) {
      if (error !== MISMATCH) throw error;
      this.taken.length = 0;
      this.path.length = 0;
    }
  }

  /** Reads an operand, or else notes it as unreadable and goes on. */
  tolerate<Result>(operand: Term, read: (operand: Term) => Result): Result | undefined {
    const [taken, depth] = [this.taken.length, this.path.length];
    try {
      return read(operand);
    } catch (error) {
      if (error !== MISMATCH) throw error;
      [this.taken.length, this.path.length] = [taken, depth];
      this.unreadable.push(operand);
      return undefined;
    }
  }

  mismatch(): never {
    throw MISMATCH;
  }

  fail(cause: string): never {
    throw badInput(cause, { file: this.file, line: this.line });
  }

  warn(cause: string, { iri }: Name): void {
    this.graph.builder.warn(cause, `<${iri}>`, this.line);
  }

  take(triple: Triple): Term {
    this.taken.push(triple);
    return triple.object;
  }

  /** The object of the node's only triple with this predicate. */
  optional(node: Term, keyword: Keyword): Term | undefined {
    let found: Triple | undefined;
    const triples = this.graph.about(node);
    this.spend(1 + (triples.length >> 3));
    for (const triple of triples) {
      if (triple.keyword !== keyword) continue;
      if (found) this.mismatch();
      found = triple;
    }
    return found && this.take(found);
  }

  required(node: Term, keyword: Keyword): Term {
    return this.optional(node, keyword) ?? this.mismatch();
  }

  /** Starts on a nested expression, and gives its triples. `leave` ends it. */
  enter(node: Term): readonly Triple[] {
    if (!(node instanceof Blank) || this.path.includes(node)) this.mismatch();
    if (this.path.length >= LIMITS.expressionDepth) this.fail(TOO_DEEP);
    this.spend(node.triples.length);
    this.path.push(node);
    return node.triples;
  }

  leave(): void {
    this.path.pop();
  }

  list(head: Term): Term[] {
    const members: Term[] = [];
    // A cycle is found by meeting a marked cell again; the mark moves on at each power of two.
    let marked: Term | undefined;
    for (let cell = head; !this.endsList(cell); cell = this.required(cell, "rest")) {
      if (cell === marked) this.mismatch();
      if ((members.length & (members.length - 1)) === 0) marked = cell;
      members.push(this.required(cell, "first"));
    }
    return members;
  }

  iri(term: Term): Iri {
    return term instanceof Name ? term.iri : this.mismatch();
  }

  literal(term: Term): Literal {
    return isLiteral(term) ? term : this.mismatch();
  }

  individual(term: Term): Individual {
    if (!(term instanceof Blank)) return this.iri(term);
    // The head of a list may be the value of an assertion.
    if (term.structural && !this.graph.find(term, "first")) this.mismatch();
    term.individual ??= this.graph.builder.newAnonymous();
    return term.individual;
  }

  /** The bare RDF namespace is a slip for `rdf:nil` that other tools accept. */
  private endsList(cell: Term): boolean {
    return cell === this.graph.nil || (cell instanceof Name && cell.iri === RDF);
  }

  /** Blank nodes that are shared can spell an expression exponentially larger than the file. */
  private spend(steps: number): void {
    this.allowance -= steps;
    this.graph.builder.guard.spend(30);
    if (this.allowance < 0) this.fail("shared blank nodes expand beyond the limit; give the shared expressions names");
  }
}
