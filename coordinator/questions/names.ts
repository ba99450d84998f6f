import { badInput } from "../../core/errors.ts";
import { type DomainIndex, domainNames, domainOf } from "../../core/federation/domains.ts";
import type { Manifest } from "../../core/federation/model.ts";
import { editDistance, localName } from "../../core/formats/names.ts";
import { type Entity, type EntityKind, TOP } from "../../core/logic/terms.ts";
import type { Found } from "../../proto/generated/ontofed/v1/round.ts";
import type { Owners } from "../session/introductions.ts";
import type { MotionFacts } from "../session/motion-facts.ts";
import type { Prover } from "../session/prover.ts";

type Match = Found["matches"][number] & { readonly domain: DomainIndex };

/** What the names in one question stand for. Only those names are sent to the nodes. */
export class Names {
  /** Where the individuals that no pattern claims live. */
  readonly owners: Owners = {};
  private readonly prover: Prover;
  private readonly found = new Map<string, Entity[]>();
  private readonly suggestions = new Map<string, string>();

  constructor(prover: Prover) {
    this.prover = prover;
  }

  async lookUp(tokens: readonly string[], suggest: boolean): Promise<Entity[]> {
    const { session } = this.prover;
    const { manifest } = session;
    const asked = [...new Set(tokens)].flatMap((token) =>
      spellings(manifest, token).map((spelling) => ({ token, spelling })),
    );
    for (const { token, spelling } of asked) {
      for (const entity of [...inManifest(manifest, spelling), ...inTheory(session.motion, spelling)])
        this.add(token, entity);
    }
    Object.assign(this.owners, session.motion?.owners);
    const matches = await this.withStrangersFound(await this.askNodes(asked.map(({ spelling }) => spelling)));
    // The members of a domain read a name as their union would: a local name at one wins over a label at another.
    const likeliest = new Map<string, number>();
    const keyOf = ({ domain, name }: Match): string => `${domain} ${name}`;
    for (const match of matches)
      likeliest.set(keyOf(match), Math.min(match.reading, likeliest.get(keyOf(match)) ?? match.reading));
    for (const match of matches) {
      const { name, kind, iri, reading, domain } = match;
      if (reading !== likeliest.get(keyOf(match))) continue;
      this.add(asked[name].token, { kind: kind as EntityKind, iri });
      if (kind === "individual" && manifest.ownerOf(iri) === undefined) this.owners[iri] = domain;
    }
    if (suggest) await this.findSuggestions(tokens.filter((token) => !this.found.has(token)));
    return tokens.flatMap((token) => this.found.get(token) ?? []);
  }

  resolve(token: string): readonly Entity[] {
    const entities = this.found.get(token) ?? [];
    const iris = [...new Set(entities.map(({ iri }) => `<${iri}>`))];
    if (iris.length === 1) return entities;
    if (iris.length > 1) throw badInput(`${token} could be ${iris.sort().join(" or ")}. Write the one that you mean.`);
    const suggestion = this.suggestions.get(token);
    throw badInput(`unknown name ${token}.${suggestion ? ` Did you mean ${suggestion}?` : ""}`);
  }

  /** Whether a token that has been looked up stands for this IRI and no other. */
  isOnly(token: string, iri: string): boolean {
    return this.found.get(token)?.every((entity) => entity.iri === iri) ?? false;
  }

  private async askNodes(names: string[]): Promise<Match[]> {
    const { session, context } = this.prover;
    const value = { names, suggest: false };
    const replies = await Promise.all(
      session.nodes.map((node) => node.ask({ $case: "lookup", value }, "found", context.statistics)),
    );
    return replies.flatMap(({ matches }, node) =>
      matches.map((match) => ({ ...match, domain: domainOf(session.manifest, node) })),
    );
  }

  /** Where a member has only a label for an IRI, the others of its domain say what it is. */
  private async withStrangersFound(matches: Match[]): Promise<Match[]> {
    const strangers = matches.filter(({ kind }) => kind === "");
    if (strangers.length === 0) return matches;
    const found = (await this.askNodes(strangers.map(({ iri }) => `<${iri}>`)))
      .filter(({ name, domain }) => domain === strangers[name].domain)
      .map(({ name, kind }) => ({ ...strangers[name], kind }));
    return [...matches.filter(({ kind }) => kind !== ""), ...found];
  }

  private add(token: string, entity: Entity): void {
    const known = this.found.get(token) ?? [];
    if (!known.some(({ kind, iri }) => kind === entity.kind && iri === entity.iri))
      this.found.set(token, [...known, entity]);
  }

  private async findSuggestions(names: string[]): Promise<void> {
    if (names.length === 0) return;
    const { session, context } = this.prover;
    const value = { names, suggest: true };
    const replies = await Promise.all(
      session.nodes.map((node) => node.ask({ $case: "lookup", value }, "found", context.statistics)),
    );
    names.forEach((token, index) => {
      const tops = token.startsWith("top:") ? domainNames(session.manifest).map((name) => `top:${name}`) : [];
      const nearby = [...tops, ...replies.map(({ suggestions }) => suggestions[index])].filter(Boolean);
      nearby.sort((first, second) => editDistance(token, first) - editDistance(token, second));
      if (nearby.length > 0) this.suggestions.set(token, nearby[0]);
    });
  }
}

/** The manifest's prefix wins over a file's, since the manifest is what the asker can see. */
function spellings({ prefixes }: Manifest, token: string): string[] {
  const [, prefix, local] = /^([^<':]*):(.*)$/s.exec(token) ?? [];
  const namespace = prefix === undefined ? undefined : prefixes.get(prefix);
  if (namespace !== undefined) return [`<${namespace}${local}>`];
  return prefix === "top" ? [`<${TOP}${local}>`, token] : [token];
}

/** The names that the manifest alone can introduce. */
function inManifest(manifest: Manifest, spelling: string): Entity[] {
  const { links } = manifest;
  const tops = domainNames(manifest)
    .map((name) => TOP + name)
    .filter((iri) => spelling === `<${iri}>`);
  const properties = [...links.keys()].filter((iri) => spelling === `<${iri}>` || spelling === localName(iri));
  return [
    ...tops.map((iri): Entity => ({ kind: "class", iri })),
    ...properties.map((iri): Entity => ({ kind: "objectProperty", iri })),
  ];
}

function inTheory(motion: MotionFacts | undefined, spelling: string): Entity[] {
  return motion?.entities.filter(({ iri }) => spelling === `<${iri}>` || spelling === localName(iri)) ?? [];
}
