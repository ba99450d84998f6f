import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { badInput, type Origin } from "../errors.ts";
import { decodeText } from "../formats/decode.ts";
import type { MappingPolicy } from "../logic/ontology.ts";
import { type Iri, TOP } from "../logic/terms.ts";
import { expandName } from "./curies.ts";
import { domainName, domainOf } from "./domains.ts";
import {
  CONSTRAINT_VOCABULARIES,
  type ComponentEntry,
  type ComponentIndex,
  type ConstraintVocabulary,
  type Manifest,
  ORACLE,
  type Pair,
} from "./model.ts";
import { type Claim, createOwnerLookup } from "./ownership.ts";
import { type LinkSchema, readLinkSchema } from "./read-links.ts";
import { readMotion, spellMotion } from "./read-motion.ts";
import { YamlValue } from "./yaml-value.ts";

/** Safe as a token of a NATS subject, and as the local part of `top:NAME` in every syntax. */
const COMPONENT_NAME = /^[A-Za-z0-9_][A-Za-z0-9_-]*$/;

export async function readManifest(file: string): Promise<Manifest> {
  const root = YamlValue.parse(readText(file), file);
  const fields = root.fields(
    "the manifest",
    ["components"],
    ["prefixes", "links", "transitive", "subProperties", "motion", "constraints", "mappings", "name", "replicas"],
  );
  const prefixes = readPrefixes(fields.prefixes);

  const components: ComponentEntry[] = [];
  const claims: Claim[] = [];
  const claimsOf: Claim[][] = [];
  const ownsLines: number[] = [];
  const domainOrigins: Origin[] = [];
  for (const { key: name, origin, value } of fields.components.entries("components, each under its name")) {
    if (!COMPONENT_NAME.test(name)) {
      throw badInput(`"${name}" cannot name a component. Use ASCII letters, digits, "_" and an inner "-".`, origin);
    }
    if (name === ORACLE && fields.motion) {
      throw badInput(`"${ORACLE}" is the name of the motion oracle's node. Give the component another name.`, origin);
    }
    const { files, owns, domain } = value.fields(`component ${name}`, ["files"], ["owns", "domain"]);
    const paths = files.items().map((item) => besideManifest(file, item.text("the path of an ontology file")));
    if (paths.length === 0) throw badInput(`component ${name} has no files. List at least one.`, files.origin);
    const named = domain ? readDomain(domain) : name;
    const index =
      components.push({ name, files: [...new Set(paths)], ...(named === name ? {} : { domain: named }) }) - 1;
    const lead = domainOf({ components }, index);
    const own = (owns?.items() ?? []).flatMap((item) => readClaims(item, lead, prefixes));
    for (const claim of own) claims.push(claim);
    claimsOf.push(own);
    ownsLines.push((owns?.origin ?? origin).line);
    domainOrigins.push(domain?.origin ?? origin);
  }
  checkDomains(components, domainOrigins);
  if (components.length === 0) throw badInput("there are no components. List at least one.", fields.components.origin);

  const names = components.map(({ name }) => name);
  const domains = components.map((_, index) => domainName({ components }, index));
  const ownerOf = createOwnerLookup(domains, claims);
  const lookups: (typeof ownerOf)[] = [];
  const { linkLines, ...schema } = readLinkSchema(fields, { names: domains, components: names, prefixes });
  const motion = fields.motion && readMotion(fields.motion, prefixes, (path) => besideManifest(file, path));
  const constraints = readConstraints(fields.constraints);
  const extras = [...(motion ? spellMotion(motion) : []), ...constraints.map((name) => `constraints ${name}`)];
  const mappings = fields.mappings && readMappings(fields.mappings);
  if (mappings?.skos) extras.push("mappings skos");
  if (mappings?.leastConfidence) extras.push(`mappings leastConfidence ${mappings.leastConfidence}`);
  const terms = termsOf(components, claims, schema, extras);
  const digest = createHash("sha256").update(terms.join("\n")).digest("hex");
  const hosting = {
    terms,
    name: fields.name && readName(fields.name),
    replicas: readReplicas(fields.replicas, motion ? [...names, ORACLE] : names),
  };
  const lines = { links: linkLines, owns: ownsLines };
  return {
    file,
    standalone: false,
    digest,
    lines,
    prefixes,
    components,
    ...schema,
    motion,
    constraints,
    mappings,
    ownerOf,
    isClaimedBy(component, iri): boolean {
      lookups[component] ??= createOwnerLookup(domains, claimsOf[component]);
      return lookups[component](iri) !== undefined;
    },
    ...hosting,
  };
}

function readDomain(value: YamlValue): string {
  const name = value.text("the name of one domain, as in domain: care");
  if (COMPONENT_NAME.test(name)) return name;
  throw badInput(`"${name}" cannot name a domain. Use ASCII letters, digits, "_" and an inner "-".`, value.origin);
}

/** Whoever names a member as their domain means to join it, and would silently get a domain apart from it. */
function checkDomains(components: readonly ComponentEntry[], origins: readonly Origin[]): void {
  for (const [index, { domain }] of components.entries()) {
    const namesake = components.find(({ name }) => name === domain);
    if (namesake?.domain === undefined) continue;
    throw badInput(
      `"${domain}" is a member of the domain ${namesake.domain}, and no domain itself. ` +
        `To join it write "domain: ${namesake.domain}", or else choose another name.`,
      origins[index],
    );
  }
}

function readName(value: YamlValue): string {
  const name = value.text("the federation's name");
  if (COMPONENT_NAME.test(name)) return name;
  throw badInput(`"${name}" cannot name a federation. Use ASCII letters, digits, "_" and an inner "-".`, value.origin);
}

function readReplicas(section: YamlValue | undefined, nodes: readonly string[]): Map<string, number> {
  const replicas = new Map<string, number>();
  for (const { key, origin, value } of section?.entries("replicas, as in pets: 2") ?? []) {
    if (!nodes.includes(key)) throw badInput(`there is no component "${key}", only ${nodes.join(", ")}.`, origin);
    const count = value.text("a number of replicas");
    if (!/^\d$/.test(count)) throw badInput(`"${count}" is not a number of replicas from 0 to 9.`, value.origin);
    replicas.set(key, Number(count));
  }
  return replicas;
}

function readMappings(section: YamlValue): MappingPolicy {
  const { skos, leastConfidence } = section.fields("mappings", [], ["skos", "leastConfidence"]);
  const least = leastConfidence?.text("a confidence") ?? "0";
  if (!/^(0|1|0?\.\d+|1\.0+)$/.test(least)) {
    throw badInput(`"${least}" is not a confidence. Write a number from 0 to 1.`, leastConfidence?.origin);
  }
  return { skos: skos?.choice("a choice", ["true", "false"]) === "true", leastConfidence: Number(least) };
}

function readConstraints(section: YamlValue | undefined): ConstraintVocabulary[] {
  const chosen = section?.items().map((item) => item.choice("a vocabulary of constraints", CONSTRAINT_VOCABULARIES));
  return CONSTRAINT_VOCABULARIES.filter((name) => chosen?.includes(name));
}

function readPrefixes(section: YamlValue | undefined): Map<string, Iri> {
  const prefixes = new Map<string, Iri>();
  for (const { key, origin, value } of section?.entries('prefixes, as in ex: "http://example.org/ns#"') ?? []) {
    const prefix = key.replace(/:$/, "");
    const namespace = value.text(`the namespace of "${prefix}"`).replace(/^<(.*)>$/, "$1");
    if (/[\s:*/]/.test(prefix)) throw badInput(`"${key}" cannot be a prefix. Use letters and digits.`, origin);
    if (!/^[A-Za-z][A-Za-z0-9+.-]*:[^\s*]*$/.test(namespace)) {
      throw badInput(`"${namespace}" is not a namespace. Write a full IRI, with no space or "*".`, value.origin);
    }
    if (prefix === "top" && namespace !== TOP) {
      throw badInput(`the prefix "top" always means <${TOP}>. Choose another one.`, origin);
    }
    if (prefixes.has(prefix)) throw badInput(`the prefix "${prefix}" is given twice. Keep one.`, origin);
    prefixes.set(prefix, namespace);
  }
  return prefixes;
}

function readClaims(item: YamlValue, owner: ComponentIndex, prefixes: Map<string, Iri>): Claim[] {
  const claim = (name: string, origin: Origin): Claim => ({
    pattern: expandName(name, prefixes, origin).replace(/\*{2,}/g, "*"),
    owner,
    ...origin,
  });
  if (!item.isMapping) return [claim(item.text("a name, a pattern or { file: PATH }"), item.origin)];
  const path = item.fields("an owns entry", ["file"]).file.text("the path of a list of names");
  const file = besideManifest(item.origin.file, path);
  return readText(file, item.origin)
    .split(/\r\n?|\n/)
    .flatMap((line, index) => {
      const name = line.replace(/(^|\s)#.*/, "").trim();
      return name === "" ? [] : [claim(name, { file, line: index + 1 })];
    });
}

function besideManifest(manifestFile: string, path: string): string {
  return isAbsolute(path) ? path : join(dirname(manifestFile), path);
}

function readText(file: string, origin?: Origin): string {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw badInput(`${file} cannot be read: ${code === "ENOENT" ? "no such file" : message}.`, origin);
  }
  return decodeText(bytes, file);
}

/** Paths and prefixes are left out, as sites may differ in them. The order of components counts: it numbers them. */
function termsOf(
  components: readonly ComponentEntry[],
  claims: readonly Claim[],
  schema: LinkSchema,
  extras: readonly string[],
): string[] {
  const names = components.map((_, index) => domainName({ components }, index));
  const spell = (pairs: readonly Pair[]): string =>
    `[${pairs
      .map(({ from, to }) => `${names[from]} -> ${names[to]}`)
      .sort()
      .join(", ")}]`;
  const lines = [
    ...components.flatMap(({ name, domain }) => (domain === undefined ? [] : [`${name} is in domain ${domain}`])),
    ...claims.map(({ owner, pattern }) => `${names[owner]} owns ${pattern}`),
    ...[...schema.links].map(([property, pairs]) => `link ${property} ${spell(pairs)}`),
    ...schema.transitive.map((entry) => `transitive ${entry.property} ${spell(entry.along)}`),
    ...schema.subProperties.map((entry) => `subProperty ${entry.sub} of ${entry.super} ${spell(entry.along)}`),
    ...extras,
  ];
  return [`components ${components.map(({ name }) => name).join(", ")}`, ...[...new Set(lines)].sort()];
}
