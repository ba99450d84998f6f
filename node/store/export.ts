import { badInput } from "../../core/errors.ts";
import type { MemberFiles } from "../../core/federation/member-files.ts";
import type { Manifest } from "../../core/federation/model.ts";
import type { Theory } from "../../core/formats/motion/theory.ts";
import { writeFunctional } from "../../core/formats/write-functional.ts";
import { writeTurtle } from "../../core/formats/write-turtle.ts";
import { leftOutAnnotations, writableAnnotations } from "../../core/formats/writing.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import { readAlone } from "./member-parts.ts";
import { entitiesIn } from "./read-part.ts";
import { cellsOf } from "./theory-parts.ts";
import type { DomainVocabulary } from "./vocabulary.ts";

const HEADINGS = "object,x1,y1,x2,y2,depart_min,depart_max,arrive_min,arrive_max,speed_min,speed_max";

/** What an export takes from the manifest. */
export type Naming = Pick<Manifest, "standalone" | "prefixes" | "links">;

export interface Export {
  readonly text: string;
  readonly warnings: readonly string[];
}

export function exportOntology(manifest: Naming, ontology: Ontology, format: string): Export {
  if (!["", "ofn", "ttl"].includes(format)) throw badInput(`a component is exported as ofn or ttl, not ${format}`);
  const { iris, axioms, signature, unused } = ontology;
  const own = [...ontology.prefixes].map(([prefix, [namespace]]) => [prefix, namespace] as const);
  const prefixes = new Map([...own, ...manifest.prefixes]);
  const links = [...manifest.links.keys()];
  const annotations = writableAnnotations(ontology, links);
  const write = format === "ttl" ? writeTurtle : writeFunctional;
  return {
    text: write({ iri: iris[0], prefixes, declarations: entitiesIn(signature), axioms, annotations }),
    warnings: [
      ...leftOut(unused.length, "rules or triples that reasoning cannot use"),
      ...leftOutAnnotations(ontology, links),
    ],
  };
}

/** For a member that has not read these files with the others. */
export async function exportMember(
  naming: Naming,
  files: MemberFiles,
  format: string,
  vocabulary?: DomainVocabulary,
): Promise<Export> {
  const ontology = await readAlone(files, vocabulary?.entities);
  const { text, warnings } = exportOntology(naming, ontology, format);
  const doubt =
    "the files were read without the other members of the domain, so a property that only they declare " +
    "may have the wrong kind here. With a coordinator running, `ontofed export` is exact.";
  return { text, warnings: vocabulary ? warnings : [...warnings, doubt] };
}

export function exportTheory({ standalone }: Naming, { objects, legs }: Theory, format: string): Export {
  if (!["", "csv"].includes(format)) throw badInput(`the oracle is exported as csv, not ${format}`);
  const all = legs.flatMap((list, index) => {
    const name = standalone ? objects[index] : `<${objects[index]}>`;
    const object = /[",\n]|^#/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
    return list.map((leg) => ({ ...leg, object }));
  });
  const rows = all.filter(({ speeds }) => speeds).map((leg) => cellsOf(leg).join());
  const warnings = leftOut(all.length - rows.length, "legs between position reports, which a go-theory cannot state");
  return { text: `${[HEADINGS, ...rows].join("\n")}\n`, warnings };
}

function leftOut(count: number, things: string): string[] {
  return count === 0 ? [] : [`the export leaves out ${things}: ${count}`];
}
