// What follows about a class or a class expression. Properties have their hierarchy read in the same way.
import { domainName } from "../../../core/federation/domains.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { named } from "../../../core/logic/build.ts";
import type { ClassExpression } from "../../../core/logic/expressions.ts";
import type { ClassRelation, HierarchyEntry } from "../../../core/logic/questions.ts";
import {
  BOTTOM_DATA_PROPERTY,
  BOTTOM_OBJECT_PROPERTY,
  type Iri,
  OWL_NOTHING,
  OWL_THING,
  TOP,
} from "../../../core/logic/terms.ts";
import type { Prover } from "../../session/prover.ts";
import { ownerName } from "../naming.ts";
import { browse } from "../nodes.ts";
import { classHierarchy, isCommon, propertyHierarchy } from "./entries.ts";
import type { Fact, Finder } from "./facts.ts";
import type { Named, Subject } from "./subject.ts";

const BOTTOMS = { class: OWL_NOTHING, objectProperty: BOTTOM_OBJECT_PROPERTY, dataProperty: BOTTOM_DATA_PROPERTY };

/** The direct relatives that the tree shows. */
export function inHierarchy(relation: ClassRelation): Finder<Named> {
  return async (subject) => {
    const { entity, domain, prover } = subject;
    const { iri } = entity;
    const kind = entity.kind as keyof typeof BOTTOMS;
    const entries = (await hierarchyOf(subject)).filter(({ component }) => component === (domain ?? component));
    // Only other domains mention it, so its owner does not report it.
    if (kind === "class" && !entries.some((entry) => entry.iri === iri)) return related(relation)(subject, undefined);
    const facts = new Map<string, Fact>();
    const add = (entry: HierarchyEntry, above: Iri): void => {
      const scoped = relation === "equivalents" ? [entry.iri, above] : [entry.iri];
      const isScoped = scoped.some(
        (each) => each !== OWL_NOTHING && isCommon(prover.session.manifest, { kind, iri: each }),
      );
      const within = isScoped ? entry.component : undefined;
      const other = relation === "subclasses" ? entry.iri : above;
      const statement = between(kind, relation === "equivalents", entry.iri, above);
      facts.set(`${within} ${other}`, { statement, row: [other], within });
    };
    for (const entry of entries) {
      if (relation === "subclasses") {
        if (entry.parents.includes(iri)) add(entry, iri);
      } else if (entry.iri === iri) {
        const ends = [
          ...(entry.empty ? [BOTTOMS[kind]] : []),
          ...(entry.universal && kind === "class" ? [OWL_THING] : []),
        ];
        for (const above of relation === "equivalents" ? [...ends, ...entry.equivalents] : entry.parents)
          add(entry, above);
      }
    }
    const found = [...facts.values()];
    return kind === "objectProperty" && !domain && relation !== "equivalents"
      ? direct(found, entries, relation)
      : found;
  };
}

/** A domain that mentions only some links has one directly below another where a third lies between. */
function direct(facts: readonly Fact[], entries: readonly HierarchyEntry[], relation: ClassRelation): Fact[] {
  const above = (start: unknown): Set<unknown> => {
    const parentsOf = (iri: unknown): Iri[] => entries.flatMap((entry) => (entry.iri === iri ? entry.parents : []));
    const reached = new Set(parentsOf(start));
    for (const iri of reached) for (const parent of parentsOf(iri)) reached.add(parent);
    return reached;
  };
  const closures = facts.map(({ row }) => above(row[0]));
  return facts.filter(({ row }, at) =>
    relation === "superclasses"
      ? !closures.some((closure) => closure.has(row[0]))
      : !facts.some((other) => closures[at].has(other.row[0])),
  );
}

export function related(relation: ClassRelation): Finder<Subject> {
  return async ({ coordinator, prover, expression, text, all, entity }) => {
    const iris = await coordinator.relatedClasses(text, relation, all, prover.context);
    const stated = (other: ClassExpression): Statement => {
      if (relation === "equivalents") return { kind: "equivalentClasses", classes: [expression, other] };
      const [sub, above] = relation === "subclasses" ? [other, expression] : [expression, other];
      return { kind: "subClassOf", sub, super: above };
    };
    return iris.filter((iri) => iri !== entity?.iri).map((iri) => ({ statement: stated(named(iri)), row: [iri] }));
  };
}

/** The expressions that disclosed axioms put its superclasses under, from the nearest superclass up. */
export async function inherited({ prover, entity, domain }: Named): Promise<Fact[]> {
  const { manifest } = prover.session;
  const home = domain ?? ownerName(manifest, entity.iri);
  const entries = await entriesByName(prover, home);
  const ancestors = new Set([entity.iri]);
  for (const iri of ancestors) {
    const { equivalents = [], parents = [] } = entries.get(iri) ?? {};
    for (const above of [...equivalents, ...parents]) ancestors.add(above);
  }
  const nodes = [...manifest.components.keys()].filter((node) => domainName(manifest, node) === home);
  const replies = await Promise.all(
    nodes.map((node) => browse(prover, node, "definitions", { classes: [...ancestors] })),
  );
  const facts = new Map<string, Fact | undefined>();
  for (const [at, from] of [...ancestors].entries()) {
    for (const above of replies.flatMap((reply) => reply[at])) {
      const key = JSON.stringify(above);
      const statement: Statement = { kind: "subClassOf", sub: named(entity.iri), super: above };
      // Its own are on the page already.
      if (!facts.has(key)) facts.set(key, at === 0 ? undefined : { statement, row: [], from, within: domain });
    }
  }
  return [...facts.values()].filter((fact) => fact !== undefined);
}

function entriesByName(prover: Prover, domain: string): Promise<ReadonlyMap<Iri, HierarchyEntry>> {
  return prover.share(`direct classes of ${domain}`, async () => {
    const own = (await classHierarchy(prover)).filter(({ component }) => component === domain);
    return new Map(own.map((entry) => [entry.iri, entry]));
  });
}

export async function members({ coordinator, prover, expression, text, domain }: Subject): Promise<Fact[]> {
  const individuals = await coordinator.instances(narrowed(text, domain), prover.context);
  return individuals.map((individual) => ({
    statement: { kind: "classAssertion", class: expression, individual },
    row: [individual],
  }));
}

/** The most general ones in its domain. Those of other domains, and empty ones, are disjoint from it as a matter of course. */
export async function disjointClasses({ coordinator, prover, entity, text, domain }: Named): Promise<Fact[]> {
  const home = domain ?? ownerName(prover.session.manifest, entity.iri);
  const outside = narrowed(`not ${text}`, prover.session.manifest.standalone ? undefined : home);
  const empty = new Set((await classHierarchy(prover)).flatMap(({ iri, empty }) => (empty ? [iri] : [])));
  const find = async (relation: ClassRelation): Promise<Iri[]> =>
    (await coordinator.relatedClasses(outside, relation, false, prover.context)).filter(
      (iri) => !empty.has(iri) && iri !== OWL_NOTHING,
    );
  const complements = await find("equivalents");
  return (complements.length > 0 ? complements : await find("subclasses")).map((iri) => ({
    statement: { kind: "disjointClasses", classes: [named(entity.iri), named(iri)] },
    row: [iri],
  }));
}

export function narrowed(expression: string, domain: string | undefined): string {
  return domain ? `<${TOP}${domain}> and (${expression})` : expression;
}

async function hierarchyOf({ prover, suppose, page }: Subject): Promise<readonly HierarchyEntry[]> {
  if (page === "class") return classHierarchy(prover);
  const { objectProperties, dataProperties } = await propertyHierarchy(prover, suppose);
  return page === "objectProperty" ? objectProperties : dataProperties;
}

function between(kind: keyof typeof BOTTOMS, isEquation: boolean, sub: Iri, above: Iri): Statement {
  if (kind === "dataProperty")
    return isEquation
      ? { kind: "equivalentDataProperties", properties: [sub, above] }
      : { kind: "subDataPropertyOf", sub, super: above };
  if (kind === "class")
    return isEquation
      ? { kind: "equivalentClasses", classes: [named(sub), named(above)] }
      : { kind: "subClassOf", sub: named(sub), super: named(above) };
  const properties = [sub, above].map((iri) => ({ iri, inverse: false }));
  return isEquation
    ? { kind: "equivalentProperties", properties }
    : { kind: "subPropertyOf", sub: properties[0], super: properties[1] };
}
