import type { ComponentIndex } from "../../../core/federation/model.ts";
import { identify } from "../../../core/formats/files.ts";
import type { Iri } from "../../../core/logic/terms.ts";
import { append } from "../draft/bounds.ts";
import { stemOf } from "../draft/names.ts";
import { soleOf } from "./evidence.ts";
import { isUnder } from "./sources.ts";
import type { Survey } from "./survey.ts";

/** The namespaces that a component calls its own: by its ontology's IRI, its default prefix, or a prefix of its name. */
export function findHomes({ groups, ontologies, evidence }: Survey): Map<Iri, ComponentIndex> {
  const placers = new Map<Iri | undefined, Set<ComponentIndex>>();
  for (const [iri, known] of evidence) {
    const stem = stemOf(iri);
    placers.set(stem, new Set([...(placers.get(stem) ?? []), ...known.placers.keys()]));
  }
  const signs: ((stem: Iri, index: ComponentIndex) => boolean)[] = [
    (stem, index) => ontologies[index].iris.some((iri) => isUnder(stem, iri)),
    (stem, index) => ontologies[index].prefixes.get(groups[index].name)?.[0] === stem,
    (stem, index) => ontologies[index].prefixes.get("")?.[0] === stem,
  ];
  const homes = new Map<Iri, ComponentIndex>();
  for (const stem of placers.keys()) {
    if (stem === undefined) continue;
    const claimants = signs.map((sign) => [...groups.keys()].filter((index) => sign(stem, index)));
    const home = soleOf(claimants.find((indexes) => indexes.length > 0) ?? []);
    if (home !== undefined) homes.set(stem, home);
  }
  // Modules of one ontology define their names in its namespace, having none of their own.
  const settled = new Set(homes.values());
  for (const [iri, { placers, mentioners }] of evidence) {
    const stem = stemOf(iri) ?? "";
    const isNew = !mentioners.includes(homes.get(stem) ?? -1);
    if (isNew && [...placers.keys()].some((index) => !settled.has(index))) homes.delete(stem);
  }
  return homes;
}

/** The namespaces of the classes that come from a file which several components import. */
export function findSharedStems({ ontologies }: Survey): Set<Iri | undefined> {
  const readers = new Map<string, ComponentIndex[]>();
  const stems = new Map<string, (Iri | undefined)[]>();
  for (const [index, { signature }] of ontologies.entries()) {
    const byFile = new Map<string, Iri[]>();
    for (const [iri, { file }] of signature.class) append(byFile, file, iri);
    for (const [file, classes] of byFile) {
      append(readers, identify(file), index);
      for (const stem of new Set(classes.map(stemOf))) append(stems, identify(file), stem);
    }
  }
  return new Set([...readers].flatMap(([file, indexes]) => (indexes.length > 1 ? (stems.get(file) ?? []) : [])));
}
