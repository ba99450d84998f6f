import { randomUUID } from "node:crypto";
import type { Expression } from "../../core/formats/sparql/algebra.ts";
import { digestOfValue, termKey, valueKey } from "../../core/formats/sparql/evaluation/literals.ts";
import type { Value } from "../../core/logic/questions.ts";
import { type Individual, type Iri, isAnonymous } from "../../core/logic/terms.ts";
import { Kind } from "../../core/protocol/retrieval.ts";
import { MOST_AT_ONCE, type Reader, type Ref } from "./reader.ts";

/** A value, or a reference to one that is still on its node. */
export type Term = Value | Ref;

export type Key = string | number;

/** The terms of one question. A name or a literal leaves its node only through `reveal`. */
export class Terms {
  private readonly reader: Reader;
  private readonly values = new Map<Ref, Value>();
  private readonly refs = new Map<Iri, Ref | undefined>();
  private readonly digests = { exact: new Map<Ref, string>(), byValue: new Map<Ref, string>() };
  private salt: string | undefined;

  constructor(reader: Reader) {
    this.reader = reader;
  }

  isLiteral(term: Term): boolean {
    return typeof term === "number" ? this.reader.kindOf(term) === Kind.Literal : typeof term === "object";
  }

  /** Finds out which of the names are individuals. */
  async identify(terms: Iterable<Term | null>): Promise<void> {
    const { reader, refs } = this;
    const unknown = new Set<Iri>();
    for (const term of terms) if (typeof term === "string" && !refs.has(term) && !isAnonymous(term)) unknown.add(term);
    const all = [...unknown];
    for (let done = 0; done < all.length; done += MOST_AT_ONCE) {
      const names = all.slice(done, done + MOST_AT_ONCE);
      const replies = await reader.askAll("identify", { names });
      names.forEach((name, at) => {
        const node = replies.findIndex((locals) => locals[at] >= 0);
        if (node < 0) refs.set(name, undefined);
        else this.learn(reader.refAt(node, replies[node][at]), name);
      });
    }
  }

  /** For a term that has been identified: its individual, if it is one. */
  individualOf(term: Term): Ref | undefined {
    if (typeof term === "number") return this.reader.isIndividual(term) ? term : undefined;
    return typeof term === "string" ? this.refs.get(term) : undefined;
  }

  async individualsAmong(terms: readonly Term[]): Promise<Ref[]> {
    await this.identify(terms);
    return [...new Set(terms.map((term) => this.individualOf(term)))].filter((ref) => ref !== undefined);
  }

  async reveal(terms: Iterable<Term | null>): Promise<void> {
    const { reader } = this;
    const hidden = new Set<Ref>();
    for (const term of terms)
      if (typeof term === "number" && !this.values.has(term) && reader.kindOf(term) !== Kind.Anonymous)
        hidden.add(term);
    const refs = [...hidden];
    const values = await this.fetch(refs);
    for (const [at, ref] of refs.entries()) this.learn(ref, values[at]);
  }

  /** A term that has not been revealed gets a stand-in, which is of the right kind and equal only to itself. */
  valueOf(term: Term): Value {
    if (typeof term !== "number") return term;
    const known = this.values.get(term);
    if (known !== undefined) return known;
    const kind = this.reader.kindOf(term);
    if (kind === Kind.Literal) return { text: String(term), datatype: "" };
    if (kind === Kind.Named) return ` ${term}`;
    this.learn(term, `_:b${term}`);
    return `_:b${term}`;
  }

  /** The names under which their nodes know individuals, anonymous ones too, for writing them in a test. */
  async namesOf(individuals: readonly Ref[]): Promise<Individual[]> {
    const { reader } = this;
    const anonymous = [...new Set(individuals)].filter((ref) => reader.kindOf(ref) === Kind.Anonymous);
    const [labels] = await Promise.all([this.fetch(anonymous), this.reveal(individuals)]);
    const byRef = new Map(anonymous.map((ref, at) => [ref, labels[at]]));
    return individuals.map((ref) => (byRef.get(ref) ?? this.valueOf(ref)) as Individual);
  }

  /** Gives two of these terms one key if they have one value, or with `exact` one spelling. Nothing is revealed. */
  async keysFor(terms: readonly (Term | null)[], exact: boolean): Promise<(term: Term | null) => Key> {
    const { reader, refs, values } = this;
    const literals = new Set<Ref>();
    let hasIndividuals = false;
    for (const term of terms) {
      if (typeof term !== "number") continue;
      if (reader.isIndividual(term)) hasIndividuals = true;
      else literals.add(term);
    }
    if (hasIndividuals) await this.identify(terms);
    const byLiteral = [...literals].every((ref) => values.has(ref))
      ? (term: Term): string => (exact ? termKey : valueKey)(this.valueOf(term))
      : await this.digestsFor([...literals], exact);
    return (term) => {
      if (typeof term === "number") return reader.isIndividual(term) ? term : byLiteral(term);
      if (typeof term === "string") return (hasIndividuals ? refs.get(term) : undefined) ?? `<${term}`;
      return term === null ? "" : byLiteral(term);
    };
  }

  /** Has the nodes apply filters that have one variable, and gives the references that pass. */
  async passing(refs: readonly Ref[], conditions: readonly Expression[]): Promise<Set<Ref>> {
    const { reader } = this;
    const holds = await reader.scatter(refs, (node, locals) =>
      reader.ask(node, "filter", { refs: locals, conditions }),
    );
    return new Set(refs.filter((_, at) => holds[at]));
  }

  private async digestsFor(literals: readonly Ref[], exact: boolean): Promise<(term: Term) => string> {
    const { reader } = this;
    this.salt ??= randomUUID();
    const { salt } = this;
    const known = exact ? this.digests.exact : this.digests.byValue;
    const lacking = literals.filter((ref) => !known.has(ref));
    const digests = await reader.scatter(lacking, (node, refs) => reader.ask(node, "digest", { refs, salt, exact }));
    for (const [at, ref] of lacking.entries()) known.set(ref, digests[at]);
    return (term) => (typeof term === "number" ? (known.get(term) as string) : digestOfValue(term, salt, exact));
  }

  private fetch(refs: readonly Ref[]): Promise<Value[]> {
    return this.reader.scatter(refs, (node, locals) => this.reader.ask(node, "reveal", { refs: locals }));
  }

  private learn(ref: Ref, value: Value): void {
    this.values.set(ref, value);
    if (typeof value === "string") this.refs.set(value, ref);
  }
}
