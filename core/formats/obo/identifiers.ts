import type { Iri } from "../../logic/terms.ts";
import type { Name, NameTable } from "../name-table.ts";
import { detach } from "../text.ts";
import { STANDARD_PREFIXES } from "../vocabulary.ts";

export const OBO = "http://purl.obolibrary.org/obo/";
export const OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#";

export function isUrl(id: string): boolean {
  return /^(https?|ftp|file|urn):/.test(id);
}

/** Gives OBO's identifiers their IRIs, by the OBO 1.4 mapping. */
export class Identifiers {
  /** From `idspace` lines. */
  readonly spaces = new Map(STANDARD_PREFIXES);
  /** A relation such as `part_of` stands for the identifier in its `xref`. */
  readonly shorthands = new Map<string, string>();
  /** The namespace of identifiers with no prefix. The OWL API has this one where a file names no ontology. */
  own: Iri = `${OBO}TEMP#`;
  /** The prefixes of the usual kind that have been met. */
  readonly prefixes = new Set<string>();
  private readonly names: NameTable;
  private readonly known = new Map<string, Name>();

  constructor(names: NameTable) {
    this.names = names;
  }

  name(id: string): Name {
    let name = this.known.get(id);
    if (!name) {
      name = this.names.get(this.iri(this.shorthands.get(id) ?? id));
      this.known.set(detach(id), name);
    }
    return name;
  }

  private iri(id: string): Iri {
    const colon = id.indexOf(":");
    if (colon < 0) return this.own + encode(id);
    if (isUrl(id)) return id;
    const [prefix, local] = [id.slice(0, colon), id.slice(colon + 1)];
    const space = this.spaces.get(prefix);
    if (space !== undefined) return space + local;
    if (local.includes("_")) return `${OBO}${prefix}#_${encode(local)}`;
    this.prefixes.add(prefix);
    return `${OBO}${prefix}_${encode(local)}`;
  }
}

/** As Java encodes a form, since the published IRIs were made that way. */
function encode(local: string): string {
  if (/^[\w.*-]*$/.test(local)) return local;
  const percent = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return local.replaceAll(" ", "_").replace(/[^\w.*-]+/g, (run) => [...Buffer.from(run)].map(percent).join(""));
}
