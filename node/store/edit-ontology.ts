// Edits the parts of a component. Those that are stored as text get their axioms first, and lose them again after.
import { completeComponent, readOptionsOf } from "../../core/federation/component.ts";
import { isMember } from "../../core/federation/domains.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import { type Change, type Edited, edit } from "./edit.ts";
import { hasText, readParts, withItems, withoutItems } from "./member-parts.ts";
import { ontologyEditor } from "./ontology-editor.ts";
import { assembleOntology, type OntologyPart } from "./ontology-part.ts";
import { contentsOf, type Parts } from "./version.ts";
import type { DomainVocabulary, KnownNames } from "./vocabulary.ts";

/** What a member has learnt by meeting the others. */
export interface Surroundings {
  readonly vocabulary?: DomainVocabulary;
  /** The latest version, as it was read with them. */
  readonly reading?: Ontology;
  /** Those of the latest version, where it is no member's. */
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
  const open = async (parts: OntologyParts, known?: Ontology): Promise<OntologyParts> => {
    if (!contentsOf(parts).some(hasText)) return parts;
    const whole = known ?? (await readParts(contentsOf(parts), readOptionsOf(manifest, index), vocabulary?.entities));
    return mapContents(parts, (content) => (hasText(content) ? withItems(content, whole) : content));
  };
  const before = await open(latest, reading);
  // Whatever else an update brings can change what the names of its next piece mean.
  const isSimple =
    start === latest &&
    change.set.length + change.replace.length === 0 &&
    change.add.length + Math.sign(change.addAxioms.length) <= 1;
  const editor = ontologyEditor(manifest, isMember(manifest, index), vocabulary, isSimple ? known : undefined);
  const edited = await edit(before, change, version, editor, start === latest ? before : await open(start));
  // Loading a member checks nothing, since it reads nothing.
  if (isMember(manifest, index)) completeComponent(manifest, index, assembleOntology(contentsOf(edited.parts)));
  return { ...edited, parts: mapContents(edited.parts, withoutItems) };
}

function mapContents(parts: OntologyParts, change: (content: OntologyPart) => OntologyPart): OntologyParts {
  return new Map([...parts].map(([name, part]) => [name, { ...part, content: change(part.content) }]));
}
