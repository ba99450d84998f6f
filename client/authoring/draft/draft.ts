import { basename, dirname, join, relative, sep } from "node:path";
import { abbreviate } from "../../../core/federation/curies.ts";
import { domainName } from "../../../core/federation/domains.ts";
import type { ComponentEntry, Manifest } from "../../../core/federation/model.ts";
import { describePair } from "../../../core/federation/pairs.ts";
import type { Iri } from "../../../core/logic/terms.ts";
import { lookupOf } from "./claims.ts";

/** A file that is still to be written. */
export interface NewFile {
  readonly path: string;
  readonly text: string;
}

export interface DraftComponent extends ComponentEntry {
  readonly owns: readonly string[];
}

/** A manifest that is still in memory, with all that it takes to write it. */
export interface Draft extends Manifest {
  readonly components: readonly DraftComponent[];
}

/** Comments for a manifest. Each string is a paragraph. */
export interface Remarks {
  readonly heading: readonly string[];
  readonly components: readonly (readonly string[])[];
  readonly common: readonly string[];
  readonly links: ReadonlyMap<Iri, string>;
}

/** It has no links yet. */
export function startDraft(file: string, prefixes: Manifest["prefixes"], components: readonly DraftComponent[]): Draft {
  const ownerOf = lookupOf(
    components.map((_, index) => domainName({ components }, index)),
    components.map(({ owns }) => owns),
    file,
  );
  const empty = { links: new Map(), transitive: [], subProperties: [], motion: undefined, constraints: [] };
  return { file, standalone: false, digest: "draft", prefixes, components, ownerOf, ...empty };
}

/** A longer `owns` list goes into a file of its own. */
const MOST_CLAIMS_INLINE = 12;
const WIDTH = 110;

const ABOUT_DOMAINS =
  "Each component has a domain of its own, and no two domains share an element. What a component owns lies in " +
  "its domain, and so does an unlisted individual that it alone mentions. A * matches any text.";
const ABOUT_MEMBERS =
  "The members of a domain mean what the union of their files means. Each has its own node and holds its own " +
  "assertions. Its other axioms go to the other members.";
const ABOUT_LINKS =
  "A link has edges on its listed pairs of components and on no others, and axioms about it hold everywhere. " +
  "Every other property stays within each component.";

/** The lists of terms, and then the manifest. */
export function writeDraft(draft: Draft, remarks: Remarks): NewFile[] {
  const folder = dirname(draft.file);
  const spell = (iri: Iri): string => abbreviate(iri, draft.prefixes);
  const path = (file: string): string => scalar(relative(folder, file).split(sep).join("/"));
  const files: NewFile[] = [];
  const lines = comment(remarks.heading);

  if (draft.prefixes.size > 0) {
    lines.push("", "# Short forms of names, for this file and for questions.", "prefixes:");
    for (const [prefix, namespace] of draft.prefixes) lines.push(`  ${prefix}: ${JSON.stringify(namespace)}`);
  }

  const isShared = draft.components.every(({ domain }) => domain !== undefined);
  const aboutComponents = isShared ? ABOUT_MEMBERS : ABOUT_DOMAINS;
  lines.push("", ...comment([aboutComponents, ...remarks.common]), "components:");
  for (const [index, { name, domain, files: sources, owns }] of draft.components.entries()) {
    lines.push(...comment(remarks.components[index], "  "), `  ${name}:`);
    if (domain !== undefined) lines.push(`    domain: ${domain}`);
    lines.push(...sequence("files", sources.map(path)));
    const wildcards = owns.filter((pattern) => pattern.includes("*"));
    const inline = new Set([owns, wildcards].find((patterns) => patterns.length <= MOST_CLAIMS_INLINE));
    const entries = [...inline].map((pattern) => JSON.stringify(spell(pattern)));
    if (inline.size < owns.length) {
      // Two manifests in one folder must not share a list.
      const stem = basename(draft.file).replace(/(^federation)?\.ya?ml$/i, "");
      const list = join(folder, `${stem && `${stem}-`}${name}.terms`);
      const terms = owns.filter((pattern) => !inline.has(pattern)).map(spell);
      files.push({ path: list, text: `# What ${name} owns, a name or pattern a line.\n${terms.join("\n")}\n` });
      entries.push(`{ file: ${path(list)} }`);
    }
    if (entries.length > 0) lines.push(...sequence("owns", entries));
  }

  if (!isShared) lines.push("", ...comment([ABOUT_LINKS]), draft.links.size > 0 ? "links:" : "links: {}");
  for (const [iri, pairs] of [...draft.links].sort(([a], [b]) => (spell(a) < spell(b) ? -1 : 1))) {
    const listed = pairs.toSorted((a, b) => a.from - b.from || a.to - b.to).map((pair) => describePair(draft, pair));
    const remark = remarks.links.get(iri);
    if (remark !== undefined) lines.push(...comment([remark], "  "));
    lines.push(`  ${JSON.stringify(spell(iri))}: [${listed.join(", ")}]`);
  }
  if (draft.motion)
    lines.push(
      "",
      "# The plans of moving objects.",
      "motion:",
      ...sequence("files", draft.motion.files.map(path), "  "),
    );
  return [...files, { path: draft.file, text: `${lines.join("\n")}\n` }];
}

function scalar(text: string): string {
  return /^[\w.][\w./-]*$/.test(text) ? text : JSON.stringify(text);
}

function sequence(key: string, items: readonly string[], indent = "    "): string[] {
  const line = `${indent}${key}: [${items.join(", ")}]`;
  return line.length <= WIDTH ? [line] : [`${indent}${key}:`, ...items.map((item) => `${indent}  - ${item}`)];
}

/** Lines of `#` comment, as YAML and functional syntax both have them. */
export function comment(paragraphs: readonly string[], indent = ""): string[] {
  const lines: string[] = [];
  for (const paragraph of paragraphs) {
    let line = "";
    for (const word of paragraph.split(/[\s\p{Cc}]+/u)) {
      if (line !== "" && line.length + word.length >= WIDTH - indent.length) {
        lines.push(line);
        line = "";
      }
      line += ` ${word}`;
    }
    lines.push(line);
  }
  return lines.map((line) => `${indent}#${line}`);
}
