import { readHead } from "../files.ts";

const FIRST_BYTES = 512;
/** A table may also be SSSOM, whose headings follow its prefixes. */
const MOST_BYTES_ABOVE_MAPPINGS = 1 << 20;
const HEADINGS = [/\bobject\b/i, /\bx[ _]?1\b/i, /\bdepart[ _-]?min\b/i];
/** A comment in an ontology may quote the headings. */
const ONTOLOGY_START = /^[^\w"]*[#<@{[]/;

/** Told from the first line. A spreadsheet may have a title there, so its extension counts too. */
export function isGoTheory(file: string): boolean {
  if (/\.sssom\.[ct]sv(\.gz)?$/i.test(file)) return false;
  if (/\.[ct]sv(\.gz)?$/i.test(file)) return !/\bpredicate[ _-]?id\b/i.test(readHead(file, MOST_BYTES_ABOVE_MAPPINGS));
  const [line] = readHead(file, FIRST_BYTES).split("\n", 1);
  return !ONTOLOGY_START.test(line) && HEADINGS.every((heading) => heading.test(line));
}
