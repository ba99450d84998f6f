import type { Ontology } from "../logic/ontology.ts";
import { type Entity, type EntityKind, type Iri, isAnonymous } from "../logic/terms.ts";
import { Speller } from "./speller.ts";
import { unescapeQuotes } from "./text.ts";

/** What follows the last `#`, `/` or `:`. */
export function localName(iri: Iri): string {
  const hash = iri.lastIndexOf("#");
  const slash = hash >= 0 ? hash : iri.lastIndexOf("/");
  return iri.slice((slash >= 0 ? slash : iri.lastIndexOf(":")) + 1);
}

/** The fewest insertions, deletions, substitutions and swaps of neighbours that turn one text into the other. */
export function editDistance(a: string, b: string): number {
  let older = new Int32Array(b.length + 1);
  let previous = older.map((_, index) => index);
  let current = new Int32Array(b.length + 1);
  for (let i = 1; i <= a.length; i++) {
    current[0] = i;
    for (let j = 1; j <= b.length; j++) {
      const substitution = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      current[j] = Math.min(previous[j] + 1, current[j - 1] + 1, substitution);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        current[j] = Math.min(current[j], older[j - 2] + 1);
      }
    }
    [older, previous, current] = [previous, current, older];
  }
  return previous[b.length];
}

/** A quoted token is first of all a label. A bare one is a label only if it names nothing else. */
export function readingAsLabel(token: string): number {
  return token.startsWith("'") ? 0 : 1;
}

function mayBeLabel(token: string): boolean {
  return token.startsWith("'") || !/[<:]/.test(token);
}

type Form = "iri" | "label" | "prefixed" | "local";

function formOf(token: string): Form {
  if (token.startsWith("<")) return "iri";
  if (token.startsWith("'")) return "label";
  return token.includes(":") ? "prefixed" : "local";
}

/** Finds an ontology's entities by the names that people type. */
export class NameIndex {
  readonly ontology: Ontology;
  private localNames: Map<string, Set<Iri>> | undefined;
  private labels: Map<string, Set<Iri>> | undefined;
  private readonly spellers = new Map<Form, Speller>();
  private strangers: readonly Iri[] | undefined;

  constructor(ontology: Ontology) {
    this.ontology = ontology;
  }

  /** Every entity that an `<iri>`, a CURIE, a local name or a `'quoted label'` names. */
  lookup(token: string): Entity[] {
    return this.likeliest(token).entities;
  }

  /** With the number of likelier readings that name nothing here, though they may in other files. */
  likeliest(token: string): { entities: Entity[]; reading: number } {
    let reading = 0;
    for (const iris of this.readings(token)) {
      const entities = [...iris].flatMap((iri) => this.entitiesOf(iri));
      if (entities.length > 0) return { entities, reading };
      reading++;
    }
    return { entities: [], reading };
  }

  /** What has the token as a label here and is otherwise unknown. Another member of a shared domain may know it. */
  strangersLabelled(token: string): Iri[] {
    if (!mayBeLabel(token)) return [];
    this.strangers ??= [...this.ontology.labels.keys()].filter(
      (iri) => !isAnonymous(iri) && this.entitiesOf(iri).length === 0,
    );
    return this.strangers.filter((iri) => this.isLabelled(iri, token));
  }

  protected isLabelled(iri: Iri, token: string): boolean {
    const label = token.startsWith("'") ? unescapeQuotes(token.slice(1, -1)) : token;
    return mayBeLabel(token) && (this.ontology.labels.get(iri)?.includes(label) ?? false);
  }

  /** The known name that is closest to the token, written in the same way, if one is close. */
  nearest(token: string): string | undefined {
    const significant = token.startsWith("'") ? token.length - 2 : localName(token.replace(/>$/, "")).length;
    const form = formOf(token);
    const speller = this.spellers.get(form) ?? new Speller(this.spellings(form));
    this.spellers.set(form, speller);
    const best = speller.nearest(token, Math.max(0, Math.min(4, Math.floor(significant / 3))));
    if (best !== undefined) return best;
    // The local name may be right and only the namespace wrong.
    const [elsewhere] = this.byLocalName().get(localName(token.replace(/>$/, ""))) ?? [];
    return elsewhere === undefined ? undefined : `<${elsewhere}>`;
  }

  /** What the token may mean, the likeliest reading first. */
  *readings(token: string): Iterable<Iterable<Iri>> {
    const colon = token.indexOf(":");
    if (token.startsWith("<")) yield [token.slice(1, -1)];
    else if (token.startsWith("'")) {
      const label = unescapeQuotes(token.slice(1, -1));
      yield this.byLabel().get(label) ?? [];
      yield this.byLocalName().get(label) ?? [];
    } else if (colon >= 0) {
      yield (this.ontology.prefixes.get(token.slice(0, colon)) ?? []).map(
        (namespace) => namespace + token.slice(colon + 1),
      );
      yield [token];
    } else {
      yield this.byLocalName().get(token) ?? [];
      // Protégé shows a label of one word without quotes.
      yield this.byLabel().get(token) ?? [];
    }
  }

  private *spellings(form: Form): Iterable<string> {
    if (form === "iri") for (const iri of this.iris()) yield `<${iri}>`;
    else if (form === "label") {
      for (const label of this.byLabel().keys()) yield `'${label.replace(/['\\]/g, "\\$&")}'`;
    } else if (form === "prefixed") {
      for (const [prefix, namespaces] of this.ontology.prefixes) {
        for (const namespace of namespaces) {
          for (const iri of this.iris())
            if (iri.startsWith(namespace)) yield `${prefix}:${iri.slice(namespace.length)}`;
        }
      }
    } else yield* this.byLocalName().keys();
  }

  entitiesOf(iri: Iri): Entity[] {
    const { signature } = this.ontology;
    return (Object.keys(signature) as EntityKind[])
      .filter((kind) => signature[kind].has(iri))
      .map((kind) => ({ kind, iri }));
  }

  private *iris(): Iterable<Iri> {
    for (const mentioned of Object.values(this.ontology.signature)) yield* mentioned.keys();
  }

  private byLocalName(): Map<string, Set<Iri>> {
    this.localNames ??= this.index((iri) => [localName(iri)]);
    return this.localNames;
  }

  private byLabel(): Map<string, Set<Iri>> {
    this.labels ??= this.index((iri) => this.ontology.labels.get(iri) ?? []);
    return this.labels;
  }

  private index(keysOf: (iri: Iri) => readonly string[]): Map<string, Set<Iri>> {
    const index = new Map<string, Set<Iri>>();
    for (const iri of this.iris()) {
      for (const key of keysOf(iri)) index.set(key, (index.get(key) ?? new Set<Iri>()).add(iri));
    }
    return index;
  }
}
