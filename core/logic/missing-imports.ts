import { badInput, describeOrigin } from "../errors.ts";
import type { MissingImport } from "./ontology.ts";
import { describeOmitted } from "./unused.ts";

const MOST_LINES = 25;
const MOST_PLACES = 4;

/** Refuses the imports that are still missing. If the reading is lenient, it gives the warning instead. */
export function judgeMissingImports(missing: readonly MissingImport[], isLenient = false): string[] {
  const needed = missing.filter(({ isOptional }) => !isOptional && !isLenient);
  if (needed.length > 0) throw badInput(describeMissing(needed));
  const imports = byIri(missing).map((same) => ({ ...same[0], text: `<${same[0].iri}>${othersOf(same)}` }));
  if (imports.length === 0) return [];
  return [describeOmitted(imports.length === 1 ? "1 import" : `${imports.length} imports`, "not found", imports)];
}

/** One line for each ontology, however many files import it. */
function describeMissing(missing: readonly MissingImport[]): string {
  const groups = byIri(missing);
  const lines = groups
    .slice(0, MOST_LINES)
    .map((same) => `${describeOrigin(same[0])}: the import <${same[0].iri}> was not found${othersOf(same)}.`);
  if (groups.length > MOST_LINES) lines.push(`${groups.length - MOST_LINES} more imports were not found.`);
  const [subject, object] = groups.length === 1 ? ["It", "it"] : ["The first", "each"];
  const places = missing[0].searched.slice(-MOST_PLACES).join("; ");
  return [
    ...lines,
    ...(places === "" ? [] : [`${subject} was looked for in: ${places}.`]),
    `Put ${object} beside the file that imports it, name it in catalog-v001.xml or a --catalog, or download it with ` +
      "`ontofed fetch`. With --lenient it is left out.",
  ].join("\n");
}

function byIri(missing: readonly MissingImport[]): MissingImport[][] {
  const groups = new Map<string, MissingImport[]>();
  for (const entry of missing) groups.get(entry.iri)?.push(entry) ?? groups.set(entry.iri, [entry]);
  return [...groups.values()];
}

function othersOf(same: readonly MissingImport[]): string {
  const others = [...new Set(same.map(describeOrigin))].slice(1);
  if (others.length === 0) return "";
  return ` (also imported at ${others[0]}${others.length > 1 ? ` and ${others.length - 1} more` : ""})`;
}
