import { badInput, OntofedError } from "../../core/errors.ts";
import { entitiesOf } from "../../core/federation/component.ts";
import { STANDARD_PREFIXES } from "../../core/federation/curies.ts";
import type { Manifest } from "../../core/federation/model.ts";
import { parseAxiom } from "../../core/formats/manchester/question.ts";
import { localName, NameIndex } from "../../core/formats/names.ts";
import { describeAxiom } from "../../core/formats/write-functional.ts";
import { type Axiom, hintOfAxiom } from "../../core/logic/axioms.ts";
import { forEachName } from "../../core/logic/names.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import { type Entity, type Iri, isAnonymous } from "../../core/logic/terms.ts";
import { keyOfAxiom } from "./axiom-key.ts";
import { inlineConstraintHelpers } from "./constraint-helpers.ts";
import type { Editor, Reading, SetFile } from "./edit.ts";
import { hasText, withoutItems } from "./member-parts.ts";
import { assembleOntology, emptyPart, type OntologyPart } from "./ontology-part.ts";
import { inPieces, withBundle } from "./pieces.ts";
import { entitiesIn, entitiesInAll, readPart } from "./read-part.ts";
import type { DomainVocabulary, KnownNames } from "./vocabulary.ts";

export function ontologyEditor(
  manifest: Manifest,
  isMember: boolean,
  vocabulary?: DomainVocabulary,
  served?: KnownNames,
): Editor<Axiom, OntologyPart> {
  const known = [...entitiesOf(manifest), ...(vocabulary?.entities ?? [])];
  const readText = async (
    text: string,
    { name, stem, others, replaced }: Reading<OntologyPart>,
  ): Promise<OntologyPart> => {
    const { base, imports, importedAs } = replaced ?? emptyPart(name);
    const signature = served
      ? { ...served.schema.signature, individual: new Map() }
      : assembleOntology(others).signature;
    const entities = [...entitiesIn(signature), ...known];
    const isFound = ({ iri }: { iri: Iri }): boolean => imports.includes(iri);
    const { prefixes, reading, mappings } = manifest;
    const context = {
      stem,
      entities,
      prefixes,
      reading,
      mappings,
      isFound,
      keepsText: isMember,
      lookUp: served?.names.lookup.bind(served.names),
    };
    return { ...(await readPart({ file: name, text, base }, context)), importedAs };
  };
  return {
    readText,
    async readSet(files, before): Promise<OntologyPart[]> {
      // An import that a catalogue led to is still met if every file is still there.
      const keepsAll = before.every((part) => !part.source || files.some(({ reading }) => reading.replaced === part));
      const others = files.length > 1 ? [await declarationsIn(files, known)] : [];
      const parts: OntologyPart[] = [];
      for (const { text, reading } of files) {
        const replaced = reading.replaced && {
          ...reading.replaced,
          importedAs: undefined,
          ...(!keepsAll && { imports: [] }),
        };
        parts.push(await readText(text, { ...reading, others, replaced }));
      }
      return [...inlineConstraintHelpers(parts.length === 1 ? [withEarlierIris(parts[0], before)] : parts)];
    },
    isFixed: () => false,
    async readLines(lines, { name, others }): Promise<OntologyPart> {
      let whole: KnownNames | undefined;
      const ofParts = (): KnownNames => {
        whole ??= namesOf(assembleOntology([...others, partOf(vocabulary)]));
        return whole;
      };
      // A member's file is not read if another has it too, and its names are then not among those that are served.
      const isUnread = (token: string): boolean =>
        isMember &&
        served?.names.lookup(token).length === 0 &&
        spelledOut(token, manifest, served.schema) === undefined &&
        ofParts().names.lookup(token).length > 0;
      const resolve = (token: string): readonly Entity[] =>
        resolver(manifest, served && !isUnread(token) ? served : ofParts())(token);
      return { ...emptyPart(name), items: lines.flatMap((text, at) => readLine(text, resolve, name, at + 1)) };
    },
    keyOf: keyOfAxiom,
    hintOf: hintOfAxiom,
    without: (part, items, gone) => ({
      ...part,
      items,
      removed: hasText(part) || part.isErratum ? [...(part.removed ?? []), ...gone] : [],
    }),
    stored: withoutItems,
    arrange: isMember ? withBundle : inPieces,
    describe: (axiom) => describeAxiom(axiom, manifest.prefixes),
  };
}

function namesOf(ontology: Ontology): KnownNames {
  return { names: new NameIndex(ontology), schema: ontology };
}

function partOf({ entities, prefixes }: DomainVocabulary = { entities: [], prefixes: new Map() }): OntologyPart {
  return { ...emptyPart(""), declared: entities.map(({ kind, iri }) => [kind, iri, 0]), prefixes: [...prefixes] };
}

/** The kinds that the files give their names between them, whatever their order. */
async function declarationsIn(
  files: readonly SetFile<OntologyPart>[],
  known: readonly Entity[],
): Promise<OntologyPart> {
  const sources = files.map(({ text, reading: { name, replaced } }) => ({
    file: name,
    text,
    base: (replaced ?? emptyPart(name)).base,
  }));
  return partOf({ entities: await entitiesInAll(sources, known), prefixes: new Map() });
}

/** An export merges all files under the first one's IRI, and other components may import it by any of the others. */
function withEarlierIris(part: OntologyPart, before: readonly OntologyPart[]): OntologyPart {
  const earlier = before.flatMap(({ iris }) => iris);
  const isMerged = part.iris[0] === earlier[0] && part.imports.length + part.missingImports.length === 0;
  return isMerged ? { ...part, iris: [...new Set([...part.iris, ...earlier])] } : part;
}

function readLine(text: string, resolve: (token: string) => readonly Entity[], file: string, line: number): Axiom[] {
  try {
    const axioms = parseAxiom(text, resolve).map((statement) => ({ ...statement, file, line }));
    for (const axiom of axioms) {
      forEachName(axiom, (_, iri) => {
        if (isAnonymous(iri)) throw badInput("an anonymous individual can only come in a file");
      });
    }
    return axioms;
  } catch (error) {
    throw error instanceof OntofedError ? badInput(error.message, { file, line }) : error;
  }
}

/** As in a question, but a name that is spelt out may be new, or another component's. Its place then tells its kind. */
function resolver(
  manifest: Manifest,
  { names: index, schema: ontology }: KnownNames,
): (token: string) => readonly Entity[] {
  const shared = entitiesOf(manifest);
  return (token) => {
    const iri = spelledOut(token, manifest, ontology);
    const known = [
      ...index.lookup(iri === undefined ? token : `<${iri}>`),
      ...shared.filter((entity) => (iri === undefined ? localName(entity.iri) === token : entity.iri === iri)),
    ];
    if (known.length > 0) return known;
    if (iri !== undefined) return (["class", "individual"] as const).map((kind) => ({ kind, iri }));
    const nearest = index.nearest(token);
    throw badInput(
      `unknown name ${token}.${nearest ? ` Did you mean ${nearest}?` : ""} ` +
        "Write a new name, or another component's, with a prefix or as an <IRI>.",
    );
  };
}

function spelledOut(token: string, manifest: Manifest, ontology: KnownNames["schema"]): Iri | undefined {
  if (token.startsWith("<")) return token.slice(1, -1);
  const [, prefix, local] = /^([^':]*):(.*)$/s.exec(token) ?? [];
  if (prefix === undefined) return undefined;
  const inFiles = ontology.prefixes.get(prefix);
  const namespace =
    manifest.prefixes.get(prefix) ?? (inFiles?.length === 1 ? inFiles[0] : undefined) ?? STANDARD_PREFIXES.get(prefix);
  return namespace === undefined ? undefined : namespace + local;
}
