// An update stores again every part that it changes, and the list of all parts. So that both stay small, a long file is
// cut into pieces, and the axioms of many small updates are bundled.
import type { Axiom } from "../../core/logic/axioms.ts";
import { emptyPart, type OntologyPart } from "./ontology-part.ts";
import { pieceName } from "./version.ts";

const PIECE_LENGTH = 1024;
const BUNDLED_UPDATES = 32;

type Contents = ReadonlyMap<string, OntologyPart>;

/** The parts that need neither come back as they are. */
export function inPieces(parts: Contents): Contents {
  return withBundle(new Map([...parts].flatMap(([name, part]) => cut(name, part))));
}

function cut(name: string, part: OntologyPart): [string, OntologyPart][] {
  const { file, items, text, importedAs } = part;
  if (items.length <= 2 * PIECE_LENGTH || text !== undefined || importedAs) return [[name, part]];
  const pieces: [string, OntologyPart][] = [[name, { ...part, items: [], removed: [] }]];
  for (let at = 0; at < items.length; at += PIECE_LENGTH)
    pieces.push([pieceName(name, at), { ...emptyPart(file), items: items.slice(at, at + PIECE_LENGTH) }]);
  return pieces;
}

/** A member's files stay whole, since the domain may read another member's copy of one. */
export function withBundle(parts: Contents): Contents {
  const isSmallUpdate = ([name, { source, items }]: [string, OntologyPart]): boolean =>
    source === undefined &&
    /^update \d+$/.test(name) &&
    items.length > 0 &&
    items.length <= PIECE_LENGTH / BUNDLED_UPDATES;
  const updates = [...parts].filter(isSmallUpdate);
  if (updates.length < BUNDLED_UPDATES) return parts;
  const items: Axiom[] = updates.flatMap(([, part]) => part.items);
  return new Map([...parts].filter((entry) => !isSmallUpdate(entry))).set(
    pieceName(updates[updates.length - 1][0], 0),
    { ...emptyPart(""), items },
  );
}
