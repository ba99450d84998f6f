// Edits the parts of a component. Those that are stored as text get their axioms first, and lose them again after.
import { completeComponent, readOptionsOf } from "../../core/federation/component.ts";
import { isMember } from "../../core/federation/domains.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { decodeText } from "../../core/formats/decode.ts";
import { type Axiom, hintOfAxiom, isAssertion } from "../../core/logic/axioms.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import { namesIn, ontologyOf, type Revision } from "../revision.ts";
import { changeBetween } from "./assertion-change.ts";
import { keyOfAxiom } from "./axiom-key.ts";
import { type Change, type Edited, type Editor, edit } from "./edit.ts";
import { hasText, readParts, withItems, withoutItems, withSomeItems } from "./member-parts.ts";
import { ontologyEditor } from "./ontology-editor.ts";
import { assembleOntology, type OntologyPart } from "./ontology-part.ts";
import { contentsOf, type Parts } from "./version.ts";
import type { DomainVocabulary, KnownNames } from "./vocabulary.ts";

/** What a member has learnt by meeting the others. */
export interface Surroundings {
  readonly vocabulary?: DomainVocabulary;
  /** The latest version, as it was read with them. */
  readonly reading?: Revision;
  /** Those of the latest version. */
  readonly known?: KnownNames;
}

type OntologyParts = Parts<OntologyPart>;

export async function editOntology(
  manifest: Manifest,
  index: ComponentIndex,
  { latest, start }: { latest: OntologyParts; start: OntologyParts },
  change: Change,
  version: number,
  { vocabulary, reading, known }: Surroundings,
): Promise<Edited<OntologyPart>> {
  const open = async (parts: OntologyParts, read?: Revision): Promise<OntologyParts> => {
    if (!contentsOf(parts).some(hasText)) return parts;
    const whole =
      read?.stated ?? (await readParts(contentsOf(parts), readOptionsOf(manifest, index), vocabulary?.entities));
    return mapContents(parts, (content) => (hasText(content) ? withItems(content, whole) : content));
  };
  // Whatever else an update brings can change what the names of its next piece mean.
  const isSimple =
    start === latest &&
    change.set.length + change.replace.length === 0 &&
    change.add.length + Math.sign(change.addAxioms.length) <= 1;
  const served = isSimple ? known : undefined;
  const editor = ontologyEditor(manifest, isMember(manifest, index), vocabulary, served);
  const going = served && reading && (await assertionsRemovedBy(change, editor, reading));
  const before = going ? withSomeItems(latest, going) : await open(latest, reading);
  const edited = await edit(before, change, version, editor, start === latest ? before : await open(start));
  const parts = mapContents(edited.parts, withoutItems);
  if (!isMember(manifest, index)) return { ...edited, parts };
  const found = served && changeBetween(before, edited.parts, served.schema);
  const isOfAssertions = found && [...found.added, ...found.removed].every(isAssertion);
  const mayRevise = isOfAssertions && !found.added.flatMap(namesIn).some(({ kind }) => kind === "feature");
  // Loading a member checks nothing, since it reads nothing. Assertions cannot break a rule but by themselves.
  const whole = async (): Promise<Ontology> =>
    assembleOntology(contentsOf(going ? new Map([...edited.parts, ...(await open(latest, reading))]) : edited.parts));
  completeComponent(manifest, index, mayRevise ? ontologyOf(found.added, found.declared) : await whole());
  return { ...edited, parts, change: mayRevise ? found : undefined };
}

/** Nothing if it removes more than assertions, or needs more than the served names to be read. */
async function assertionsRemovedBy(
  { remove, removeAxioms }: Change,
  editor: Editor<Axiom, OntologyPart>,
  held: Revision,
): Promise<Axiom[] | undefined> {
  const reading = { name: "", stem: "_:", others: [] };
  const parts = await Promise.all([
    editor.readLines(removeAxioms, reading),
    ...remove.map(async ({ content, name }) => editor.readText(decodeText(content, name), { ...reading, name })),
  ]).catch(() => undefined);
  const unwanted = parts?.flatMap(({ items }) => items);
  if (!unwanted?.every(isAssertion)) return undefined;
  const keys = new Set(unwanted.map(keyOfAxiom));
  return held.withHints(new Set(unwanted.map(hintOfAxiom))).filter((axiom) => keys.has(keyOfAxiom(axiom)));
}

function mapContents(parts: OntologyParts, change: (content: OntologyPart) => OntologyPart): OntologyParts {
  return new Map([...parts].map(([name, part]) => [name, { ...part, content: change(part.content) }]));
}
