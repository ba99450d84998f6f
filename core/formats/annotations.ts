import { badInput, describeOrigin, OntofedError } from "../errors.ts";
import type { Statement } from "../logic/axioms.ts";
import { type Entity, type EntityKind, FED, type Iri, isAnonymous, TOP } from "../logic/terms.ts";
import type { Extension, OntologyBuilder } from "./builder.ts";
import { featuresIn, namesIn, parseClassExpression } from "./manchester/question.ts";
import { localName, NameIndex } from "./names.ts";
import { STANDARD_PREFIXES } from "./vocabulary.ts";

/** What an expression in an annotation may rely on beyond the files that are read. */
export interface Surroundings {
  readonly prefixes?: ReadonlyMap<string, Iri>;
  /** Names that need no mention in a file. */
  readonly entities?: readonly Entity[];
  /** The entities that a token names in the other members of a shared domain. */
  readonly elsewhere?: Pick<ReadonlyMap<string, readonly Entity[]>, "get">;
  /** The entities that a token names in the source. Only conclusions have one. */
  lookUp?(token: string): Promise<readonly Entity[]>;
}

const [EQUIVALENT_TO, SUB_CLASS_OF] = [`${FED}equivalentTo`, `${FED}subClassOf`];
const BUILT_IN_PREFIXES = new Map([...STANDARD_PREFIXES, ["fed", FED], ["top", TOP]]);

/** Adds the axioms that `fed:` annotations stand for. Every other axiom must have been read. */
export async function addAnnotatedAxioms(builder: OntologyBuilder, surroundings: Surroundings): Promise<void> {
  const scope = new Scope(builder, surroundings);
  for (const extension of builder.extensions) await within(builder, extension, () => scope.introduce(extension));
  for (const extension of builder.extensions) {
    await within(builder, extension, async () => builder.add(await scope.read(extension), extension.line));
  }
  const { signature } = builder.build([]);
  for (const [iri, origin] of signature.feature) {
    if (!signature.objectProperty.has(iri) && !signature.dataProperty.has(iri)) continue;
    builder.warnings.push(
      `${describeOrigin(origin)}: <${iri}> ends a path, so it is a feature there, unrelated to the property of that name`,
    );
  }
}

/** Declares what the annotations introduce, and gives the tokens that `elsewhere` must then have. */
export async function prepareAnnotations(builder: OntologyBuilder, surroundings: Surroundings): Promise<string[]> {
  const scope = new Scope(builder, surroundings);
  const tokens = new Set<string>();
  for (const extension of builder.extensions) {
    await within(builder, extension, () => {
      scope.introduce(extension);
      for (const token of namesIn(extension.text))
        for (const each of scope.spellings(token, extension)) tokens.add(each);
    });
  }
  return [...tokens];
}

async function within(builder: OntologyBuilder, extension: Extension, work: () => Promise<void> | void): Promise<void> {
  builder.enter(extension.file);
  try {
    await work();
  } catch (error) {
    if (!(error instanceof OntofedError) || error.code !== "bad-input") throw error;
    throw badInput(error.message, extension);
  }
}

/** Gives names their meaning: by the prefixes of the annotation's file first, and then as in a question. */
class Scope {
  private readonly builder: OntologyBuilder;
  private readonly surroundings: Surroundings;
  private readonly index: NameIndex;
  /** Those that were first written as a bare name, which the index does not have. */
  private readonly coined = new Map<string, Iri>();

  constructor(builder: OntologyBuilder, surroundings: Surroundings) {
    this.builder = builder;
    this.surroundings = surroundings;
    this.index = new NameIndex(builder.build([]));
  }

  /** Declares the class, and the features that are spelt out, so that the order of annotations does not matter. */
  introduce(extension: Extension): void {
    const { property, subject, text, line } = extension;
    const name = `fed:${property.slice(FED.length)}`;
    if (property !== EQUIVALENT_TO && property !== SUB_CLASS_OF) {
      throw badInput(`${name} is not known. The annotations are fed:equivalentTo and fed:subClassOf.`);
    }
    if (isAnonymous(subject)) throw badInput(`${name} needs a named class as its subject`);
    const known = this.builder.names.get(subject);
    if (known.kinds !== 0 && !known.is("class")) throw badInput(`${name} is said of classes, and <${subject}> is none`);
    this.builder.declare("class", subject, line);
    for (const token of featuresIn(text)) {
      const iri = this.spelledOut(token, extension);
      if (iri !== undefined) this.builder.declare("feature", iri, line);
    }
  }

  async read(extension: Extension): Promise<Statement> {
    const { property, subject, text } = extension;
    const meanings = new Map<string, readonly Entity[]>();
    for (const token of namesIn(text)) meanings.set(token, await this.meaningsOf(token, extension));
    const expression = parseClassExpression(
      text,
      (token) => meanings.get(token) ?? [],
      (token, kind) => this.newName(token, kind, extension),
    );
    const named = this.builder.names.get(subject).asClass();
    return property === SUB_CLASS_OF
      ? { kind: "subClassOf", sub: named, super: expression }
      : { kind: "equivalentClasses", classes: [named, expression] };
  }

  /** The first of these that names anything is what the token means. */
  spellings(token: string, extension: Extension): string[] {
    const iri = this.spelledOut(token, extension);
    if (iri !== undefined) return [`<${iri}>`];
    const namespace = extension.prefixes.get("");
    return namespace === undefined ? [token] : [`<${namespace}${token}>`, token];
  }

  private async meaningsOf(token: string, extension: Extension): Promise<readonly Entity[]> {
    for (const spelling of this.spellings(token, extension)) {
      const entities = await this.find(spelling);
      if (entities.length > 0) return entities;
    }
    return [];
  }

  private async find(token: string): Promise<readonly Entity[]> {
    const { entities = [], elsewhere, lookUp } = this.surroundings;
    return [
      ...this.index.lookup(token),
      ...entities.filter(({ iri }) => token === `<${iri}>` || token === localName(iri)),
      ...(elsewhere?.get(token) ?? []),
      ...((await lookUp?.(token)) ?? []),
    ];
  }

  private spelledOut(token: string, { prefixes }: Extension): Iri | undefined {
    if (token.startsWith("<")) return token.slice(1, -1);
    const colon = token.startsWith("'") ? -1 : token.indexOf(":");
    if (colon < 0) return undefined;
    const prefix = token.slice(0, colon);
    const namespace = prefixes.get(prefix) ?? this.surroundings.prefixes?.get(prefix) ?? BUILT_IN_PREFIXES.get(prefix);
    return namespace === undefined ? undefined : namespace + token.slice(colon + 1);
  }

  /** As anywhere in a file, a name that is spelt out needs no declaration. A feature cannot have one. */
  private newName(token: string, kind: EntityKind, extension: Extension): Iri | undefined {
    const iri = this.spelledOut(token, extension);
    if (iri !== undefined || kind !== "feature" || /[:']/.test(token) || this.surroundings.lookUp) return iri;
    const { prefixes, subject } = extension;
    const namespace = prefixes.get("") ?? subject.slice(0, subject.length - localName(subject).length);
    if (!this.coined.has(token)) this.coined.set(token, namespace + token);
    return this.coined.get(token);
  }
}
