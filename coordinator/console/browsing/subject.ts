import { badInput } from "../../../core/errors.ts";
import { domainName } from "../../../core/federation/domains.ts";
import { named } from "../../../core/logic/build.ts";
import type { ClassExpression } from "../../../core/logic/expressions.ts";
import type { Entity, EntityKind } from "../../../core/logic/terms.ts";
import type { Description } from "../../../core/protocol/browsing.ts";
import type { Coordinator } from "../../coordinator.ts";
import { readExpression } from "../../questions/expression.ts";
import { Names } from "../../questions/names.ts";
import type { Suppose } from "../../questions/satisfiability.ts";
import type { Prover } from "../../session/prover.ts";
import { browseAll } from "../nodes.ts";
import type { TermKind } from "../replies.ts";
import { isCommon } from "./entries.ts";

export const TERM_KINDS: Readonly<Partial<Record<EntityKind, TermKind>>> = {
  class: "class",
  objectProperty: "property",
  dataProperty: "property",
  individual: "individual",
};

interface Reasoner {
  readonly coordinator: Coordinator;
  readonly prover: Prover;
  readonly suppose: Suppose;
}

/** What a page is about: a name, or the class expression of a DL query. */
export interface Subject extends Reasoner {
  readonly page: "class" | "objectProperty" | "dataProperty" | "individual" | "query";
  /** Of a query, only if it is one class. */
  readonly entity: Entity | undefined;
  /** For a class or a query. The text is the same, for the questions that take one. */
  readonly expression: ClassExpression;
  readonly text: string;
  /** A query asks for all the classes above and below it, and not only the direct ones. */
  readonly all: boolean;
  readonly puns: readonly TermKind[];
  /** For a name that each domain has its own meaning for: those that mention it, and the one in question. */
  readonly domains: readonly string[];
  readonly domain: string | undefined;
  /** What each node says of it. One outside the domain in question has only its annotations. */
  readonly descriptions: readonly Description[];
}

/** A subject that is a name. */
export type Named = Subject & { readonly entity: Entity };

export function readSubject(reasoner: Reasoner, fields: URLSearchParams): Promise<Subject> {
  return fields.has("text") ? readQuery(reasoner, fields) : readName(reasoner, fields);
}

async function readQuery(reasoner: Reasoner, fields: URLSearchParams): Promise<Subject> {
  const text = fields.get("text") as string;
  const { expression } = await readExpression(reasoner.prover, text);
  const entity: Entity | undefined = expression.kind === "class" ? { kind: "class", iri: expression.iri } : undefined;
  const unscoped = { puns: [], domains: [], domain: undefined, descriptions: [] };
  return { ...reasoner, ...unscoped, page: "query", entity, expression, text, all: fields.has("all") };
}

async function readName(reasoner: Reasoner, fields: URLSearchParams): Promise<Subject> {
  const { prover } = reasoner;
  const { manifest } = prover.session;
  const [iri, wanted] = [fields.get("iri") ?? "", fields.get("kind")];
  const entities = (await new Names(prover).lookUp([`<${iri}>`], false)).filter(({ kind }) => kind in TERM_KINDS);
  // A table of answers links to names without knowing what they are.
  const entity = entities.find(({ kind }) => TERM_KINDS[kind] === wanted) ?? entities[0];
  if (!entity) throw badInput(`no class, property or individual of this federation is called <${iri}>`);
  const all = await browseAll(prover, "describe", entity);
  const mentioning = all.flatMap(({ mentions }, node) => (mentions ? [domainName(manifest, node)] : []));
  const domains = isCommon(manifest, entity) ? [...new Set(mentioning)] : [];
  const domain = domains.find((each) => each === fields.get("in")) ?? domains.at(0);
  return {
    ...reasoner,
    page: entity.kind as Subject["page"],
    entity,
    expression: named(iri),
    text: `<${iri}>`,
    all: false,
    puns: entities.filter((each) => each !== entity).map(({ kind }) => TERM_KINDS[kind] as TermKind),
    domains,
    domain,
    descriptions: all.map((description, node) =>
      speaksFor({ prover, domain }, node) ? description : { ...description, withholds: false, axioms: [] },
    ),
  };
}

export function speaksFor({ prover, domain }: Pick<Subject, "prover" | "domain">, node: number): boolean {
  return domain === undefined || domainName(prover.session.manifest, node) === domain;
}
