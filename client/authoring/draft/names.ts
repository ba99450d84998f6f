import { describeOrigin } from "../../../core/errors.ts";
import { abbreviate, STANDARD_PREFIXES } from "../../../core/federation/curies.ts";
import { ORACLE } from "../../../core/federation/model.ts";
import { localName } from "../../../core/formats/names.ts";
import { excerpt } from "../../../core/formats/text.ts";
import { isReserved } from "../../../core/formats/vocabulary.ts";
import { writeManchesterAxiom } from "../../../core/formats/write-manchester.ts";
import type { Axiom } from "../../../core/logic/axioms.ts";
import type { Ontology } from "../../../core/logic/ontology.ts";
import { FED, type Iri } from "../../../core/logic/terms.ts";

const LONGEST_AXIOM = 240;
const LONGEST_COMPONENT_NAME = 40;

/** Nothing if it would be a bare scheme, which every other name shares. */
export function namespaceOf(iri: Iri): Iri | undefined {
  const namespace = iri.slice(0, iri.length - localName(iri).length);
  return /^[A-Za-z][\w+.-]*:\/*[^\s*/][^\s*]*$/.test(namespace) ? namespace : undefined;
}

/** The namespace, with the letters of a numbered name such as `GO_0008150`: they tell its ontology. */
export function stemOf(iri: Iri): Iri | undefined {
  const namespace = namespaceOf(iri);
  return namespace && namespace + (/^[A-Za-z]+_(?=\d{4,}$)/.exec(iri.slice(namespace.length))?.[0] ?? "");
}

/** A name that a manifest accepts, and that differs from the others on any file system. */
export function componentName(wish: string, taken: readonly string[]): string {
  const plain = wish.normalize("NFD").replace(/\p{M}/gu, "").replace(/\W+/g, "-");
  const stem = plain.slice(0, LONGEST_COMPONENT_NAME).replace(/^-|-$/g, "") || "part";
  const isTaken = (name: string): boolean =>
    [ORACLE, ...taken].some((other) => other.toLowerCase() === name.toLowerCase());
  let name = stem;
  for (let number = 2; isTaken(name); number++) name = `${stem}-${number}`;
  return name;
}

/** The files' own prefixes where they have one. A namespace of classes or properties without one is given a new one. */
export function choosePrefixes({ signature, prefixes: stated }: Ontology): Map<string, Iri> {
  const namespacesOf = (...lists: Map<Iri, unknown>[]): Set<Iri> =>
    new Set(lists.flatMap((list) => [...list.keys()].flatMap((iri) => namespaceOf(iri) ?? [])));
  const vocabularies = namespacesOf(signature.class, signature.objectProperty);
  const used = namespacesOf(...Object.values({ ...signature, annotationProperty: new Map() }));
  const chosen = new Map<string, Iri>();
  const covered = new Set<Iri>();

  function choose(wish: string, namespace: Iri): void {
    if (covered.has(namespace) || isReserved(namespace) || namespace.startsWith(FED)) return;
    let prefix = wish;
    for (let number = 2; chosen.has(prefix) || STANDARD_PREFIXES.has(prefix); number++) prefix = wish + number;
    chosen.set(prefix, namespace);
    covered.add(namespace);
  }

  for (const [prefix, namespaces] of stated) {
    if (!/^[A-Za-z][\w-]*$/.test(prefix)) continue;
    for (const namespace of namespaces)
      if (used.has(namespace) || vocabularies.has(namespace)) choose(prefix, namespace);
  }
  for (const namespace of vocabularies) {
    const words = namespace.replace(/\.\w+[#/]$/, "").match(/[A-Za-z][\w-]*/g);
    choose(words?.at(-1)?.toLowerCase() ?? "ns", namespace);
  }
  return chosen;
}

/** Shows names and axioms to people. */
export class Speller {
  readonly prefixes: ReadonlyMap<string, Iri>;
  private readonly labels: Ontology["labels"];

  constructor(prefixes: ReadonlyMap<string, Iri>, labels: Ontology["labels"]) {
    this.prefixes = prefixes;
    this.labels = labels;
  }

  /** The label of a name that is only a number. */
  labelOf(iri: Iri): string | undefined {
    return /\d{4}/.test(localName(iri)) ? this.labels.get(iri)?.[0].replace(/\s+/g, " ") : undefined;
  }

  name(iri: Iri): string {
    const label = this.labelOf(iri);
    return label === undefined ? abbreviate(iri, this.prefixes) : `'${label.replace(/['\\]/g, "\\$&")}'`;
  }

  /** With its file and line. */
  axiom(axiom: Axiom): string {
    const text = writeManchesterAxiom(axiom, (iri) => this.name(iri));
    return `${describeOrigin(axiom)}: ${excerpt(text, LONGEST_AXIOM)}`;
  }

  /** The first few, and how many are left. */
  list(iris: readonly Iri[], most: number): string {
    const shown = iris.slice(0, most).map((iri) => this.name(iri));
    return shown.join(", ") + (iris.length > most ? ` and ${iris.length - most} more` : "");
  }
}

export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;
}
