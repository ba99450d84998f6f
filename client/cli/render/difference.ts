import {
  CLASS_LISTS,
  type ComponentChanges,
  type Difference,
  INCLUSION_LISTS,
} from "../../../core/logic/differences.ts";
import { type Iri, OWL_NOTHING, OWL_THING } from "../../../core/logic/terms.ts";

export interface Row {
  readonly isGained: boolean;
  readonly kind: "unsatisfiable" | "subsumption" | "type";
  readonly subject: Iri;
  readonly class: Iri;
}

export function rowsOf(changes: ComponentChanges): Row[] {
  const classes = CLASS_LISTS.flatMap((list) =>
    changes[list].map(
      (subject): Row => ({ isGained: list === "unsatisfiable", kind: "unsatisfiable", subject, class: OWL_NOTHING }),
    ),
  );
  const inclusions = INCLUSION_LISTS.flatMap((list) =>
    changes[list].map(
      (each): Row => ({
        isGained: list.startsWith("gained"),
        kind: list.endsWith("Types") ? "type" : "subsumption",
        ...each,
      }),
    ),
  );
  return [...classes, ...inclusions];
}

export function* differenceAsTsv({ wasConsistent, consistent, components }: Difference): Iterable<string> {
  if (wasConsistent !== consistent)
    yield `\t${consistent ? "lost" : "gained"}\tinconsistent\t${OWL_THING}\t${OWL_NOTHING}\n`;
  for (const changes of components) {
    for (const row of rowsOf(changes))
      yield `${[changes.component, row.isGained ? "gained" : "lost", row.kind, row.subject, row.class].join("\t")}\n`;
  }
}

export function wordRow({ isGained, kind, subject, class: above }: Row, name: (iri: Iri) => string): string {
  if (kind === "unsatisfiable") return `! ${name(subject)} is ${isGained ? "now" : "no longer"} unsatisfiable`;
  const first = subject === OWL_THING ? "owl:Thing" : name(subject);
  return `${isGained ? "+" : "-"} ${first} ${kind === "type" ? "Type" : "SubClassOf"} ${name(above)}`;
}

/** What stands in place of the lists, if anything does. */
export function summaryOf({ wasConsistent, consistent, components }: Difference): string | undefined {
  if (!consistent) return `inconsistent ${wasConsistent ? "after the change" : "before the change and after it"}`;
  if (!wasConsistent) return "inconsistent before the change, and consistent after it";
  return components.length === 0 ? "no subsumption or type changes" : undefined;
}
