import { badInput, type Origin } from "../errors.ts";
import type { Axiom, Statement } from "../logic/axioms.ts";
import { type Facet, THING } from "../logic/expressions.ts";
import { isMotionIri } from "../logic/motion.ts";
import { forEachName } from "../logic/names.ts";
import type {
  Annotation,
  MappingPolicy,
  MissingImport,
  Ontology,
  ReadingOptions,
  Signature,
  Unused,
} from "../logic/ontology.ts";
import { rangesIn, restrictionsIn } from "../logic/ranges.ts";
import { type EntityKind, FED, type Individual, type Iri, isAnonymous } from "../logic/terms.ts";
import { LENIENT_HINT } from "../logic/unused.ts";
import { Warnings } from "../logic/warnings.ts";
import { intendedDatatype } from "./facets.ts";
import { MemoryGuard } from "./limits.ts";
import { KIND_BITS, type Name, NameTable } from "./name-table.ts";
import { localName } from "./names.ts";
import { describePunning } from "./punning.ts";
import { detach, excerpt } from "./text.ts";
import { BUILT_INS, isStandardDatatype, RDFS_LABEL } from "./vocabulary.ts";

/** An annotation such as `fed:equivalentTo`, with its expression still as text. */
export interface Extension extends Origin {
  readonly property: Iri;
  readonly subject: Iri;
  readonly text: string;
  /** Those of its own file. */
  readonly prefixes: ReadonlyMap<string, Iri>;
}

export interface BuilderOptions {
  readonly keepsAnnotations?: boolean;
  readonly anonymousStem?: string;
  readonly reading?: ReadingOptions;
  readonly mappings?: MappingPolicy;
}

/** Gathers what the readers find in all the files of one reading. */
export class OntologyBuilder {
  readonly guard = new MemoryGuard();
  readonly names = new NameTable(this.guard);
  readonly missingImports: MissingImport[] = [];
  readonly warnings: string[] = [];
  readonly extensions: Extension[] = [];
  readonly mappings: MappingPolicy;
  readonly reading: ReadingOptions;
  /** By file: which of its axioms an update has removed. They are read as if they were not there. */
  readonly withdrawn = new Map<string, (axiom: Axiom) => boolean>();
  /** A name that is declared stays when its last axiom is removed, so a store must tell declarations from mentions. */
  onDeclare: ((kind: EntityKind, iri: Iri, line: number) => void) | undefined = undefined;
  private readonly repeatable = new Warnings();
  private readonly axioms: Axiom[] = [];
  private readonly annotations: Annotation[] = [];
  private readonly unused: Unused[] = [];
  private readonly declaredClasses = new Set<Iri>();
  private readonly labels = new Map<Iri, string[]>();
  /** The names whose first label is in a language other than English. */
  private readonly foreignLabelled = new Set<Iri>();
  private readonly prefixes = new Map<string, Iri[]>();
  private readonly prefixesByFile = new Map<string, Map<string, Iri>>();
  private readonly signature: Signature = {
    class: new Map(),
    objectProperty: new Map(),
    dataProperty: new Map(),
    annotationProperty: new Map(),
    individual: new Map(),
    datatype: new Map(),
    feature: new Map(),
  };
  private readonly anonymousStem: string;
  readonly keepsAnnotations: boolean;
  private anonymousCount = 0;
  private file = "";
  private line = 0;
  private sawDatatype = false;

  /** Readings that meet later, such as a source and its conclusions, take different stems. */
  constructor({ anonymousStem = "_:b", keepsAnnotations = false, reading = {}, mappings = {} }: BuilderOptions = {}) {
    this.reading = reading;
    this.mappings = mappings;
    this.anonymousStem = anonymousStem;
    this.keepsAnnotations = keepsAnnotations;
  }

  /** Says which file the lines of the next calls are in. */
  enter(file: string): void {
    this.file = file;
    this.guard.origin = { file, line: 0 };
  }

  /**
   * Takes the statement over: copying it would cost more than parsing it did. A reader that knows all its names to be
   * listed, and none to be a datatype, may say so.
   */
  add(statement: Statement, line: number, isFamiliar = false): void {
    if (statement.kind === "datatypeDefinition" && isStandardDatatype(statement.datatype)) {
      this.addUnused(
        "axiom",
        `the definition of <${statement.datatype}>`,
        line,
        "a built-in datatype keeps its meaning",
      );
      return;
    }
    const axiom = this.repaired(statement, line) as Statement & { file: string; line: number };
    axiom.file = this.file;
    axiom.line = line;
    if (this.withdrawn.size > 0 && this.isWithdrawn(axiom)) return;
    this.axioms.push(axiom);
    this.guard.spend(200);
    if (isFamiliar) return;
    this.line = line;
    this.sawDatatype = false;
    forEachName(axiom, this.mention);
    if (this.sawDatatype && !("value" in axiom)) this.retypeFacets(axiom, line);
  }

  declare(kind: EntityKind, iri: Iri, line: number): void {
    this.line = line;
    this.mention(kind, iri);
    this.onDeclare?.(kind, iri, line);
    if (kind === "class") this.declaredClasses.add(this.names.get(iri).iri);
  }

  annotate(subject: Iri, property: Iri, value: Annotation["value"], line: number): void {
    const { file } = this;
    const isName = typeof value === "string";
    const text = isName ? value : value.text;
    if (property.startsWith(FED)) {
      this.extensions.push({ property, subject, text, prefixes: this.ownPrefixes(), file, line });
      return;
    }
    if (property === RDFS_LABEL) this.addLabel(subject, detach(text), isName ? undefined : value.language);
    if (!this.keepsAnnotations || isAnonymous(subject) || (isName && isAnonymous(value))) return;
    this.guard.spend(200 + text.length);
    this.annotations.push({ subject, property, value: isName ? value : { ...value, text: detach(text) }, file, line });
  }

  /** Whether `annotate` would do nothing with this property. */
  ignores(property: Iri): boolean {
    return !this.keepsAnnotations && property !== RDFS_LABEL && !property.startsWith(FED);
  }

  addUnused(kind: Unused["kind"], text: string, line: number, cause?: string): void {
    this.guard.spend(300);
    this.unused.push({ kind, text: detach(text), file: this.file, line, ...(cause && { cause }) });
  }

  /** Refuses something that cannot be used, unless the reading is lenient. */
  omit(cause: string, text: string, line: number): void {
    if (!this.reading.lenient) throw badInput(`${cause}: ${text}. ${LENIENT_HINT}`, { file: this.file, line });
    this.addUnused("omitted", text, line, cause);
  }

  /** For what may happen many times in one file, which then gets one warning. */
  warn(cause: string, example: string, line: number): void {
    this.repeatable.add(cause, { text: example, file: this.file, line });
  }

  addPrefix(prefix: string, namespace: Iri): void {
    this.ownPrefixes().set(prefix, detach(namespace));
    const known = this.prefixes.get(prefix);
    if (!known) this.prefixes.set(prefix, [detach(namespace)]);
    else if (!known.includes(namespace)) known.push(detach(namespace));
  }

  newAnonymous(): Individual {
    return `${this.anonymousStem}${++this.anonymousCount}`;
  }

  /** Gives the individual for each label of one file. */
  anonymousScope(): (label: string) => Individual {
    const individuals = new Map<string, Individual>();
    return (label: string): Individual => {
      const individual = individuals.get(label) ?? this.newAnonymous();
      individuals.set(label, individual);
      return individual;
    };
  }

  build(iris: readonly Iri[]): Ontology {
    const { axioms, signature, declaredClasses, prefixes, labels, annotations, unused, missingImports } = this;
    const warnings = [...this.warnings, ...this.repeatable.list(), ...describePunning(signature)];
    return {
      iris,
      axioms,
      signature,
      declaredClasses,
      prefixes,
      labels,
      annotations,
      unused,
      missingImports,
      warnings,
    };
  }

  /** The OWL API keeps operands in a set, so it writes a class that is disjoint with itself as a lone operand. */
  private repaired(statement: Statement, line: number): Statement {
    if (statement.kind !== "disjointClasses" || statement.classes.length !== 1) return statement;
    const [operand] = statement.classes;
    const cause = "a disjointness has one operand, which is read as disjoint with itself and so empty, as Protégé does";
    this.warn(cause, operand.kind === "class" ? `<${operand.iri}>` : "an expression", line);
    return { kind: "disjointClasses", classes: [operand, THING] };
  }

  private isWithdrawn(axiom: Axiom): boolean {
    const test = this.withdrawn.get(this.file);
    if (test && !("value" in axiom)) this.retypeFacets(axiom, axiom.line);
    return test?.(axiom) ?? false;
  }

  private retypeFacets(statement: Statement, line: number): void {
    for (const { datatype: restricted, facets } of rangesIn(statement).flatMap(restrictionsIn)) {
      for (const [index, { facet, value }] of facets.entries()) {
        const datatype = intendedDatatype(restricted, facets[index]);
        if (datatype === undefined) continue;
        const [written, meant] = [value.datatype, datatype].map(localName);
        const example = `${localName(facet)} "${excerpt(value.text)}"^^${written} as ${meant}`;
        this.warn("a facet's value has the wrong datatype, and is read as it was plainly meant", example, line);
        (facets as Facet[])[index] = { facet, value: { text: value.text, datatype } };
      }
    }
  }

  private addLabel(subject: Iri, text: string, language: string | undefined): void {
    const known = this.labels.get(subject);
    const isPreferred = !language || /^en(-|$)/i.test(language);
    if (!known) this.labels.set(subject, [text]);
    else if (isPreferred && this.foreignLabelled.delete(subject)) known.unshift(text);
    else known.push(text);
    if (!known && !isPreferred) this.foreignLabelled.add(subject);
  }

  private ownPrefixes(): Map<string, Iri> {
    const prefixes = this.prefixesByFile.get(this.file) ?? new Map<string, Iri>();
    this.prefixesByFile.set(this.file, prefixes);
    return prefixes;
  }

  private readonly mention = (kind: EntityKind, iri: Iri): void => {
    if (kind === "datatype") this.sawDatatype = true;
    else if (kind === "individual" && isAnonymous(iri)) return;
    this.list(kind, this.names.get(iri));
  };

  private list(kind: EntityKind, name: Name): void {
    const bit = KIND_BITS[kind];
    if (name.listed & bit) return;
    name.listed |= bit;
    const { iri } = name;
    if ((name.kinds & bit && BUILT_INS.get(iri) === kind) || isMotionIri(iri)) return;
    name.kinds |= bit;
    this.signature[kind].set(iri, { file: this.file, line: this.line });
  }
}
