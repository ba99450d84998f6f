import { readBytes } from "../files.ts";
import { detectSyntax } from "../syntax.ts";

const FIRST_BYTES = 512;
/** The headings of an SSSOM table follow a block of comments. */
const MOST_METADATA_BYTES = 1 << 20;
const HEADINGS = [/\bobject\b/i, /\bx[ _]?1\b/i, /\bdepart[ _-]?min\b/i];
/** A comment in an ontology may quote the headings. */
const ONTOLOGY_START = /^[^\w"]*[#<@{[]/;

/** Told from the first line. A spreadsheet may have a title there, so its extension counts, unless it holds mappings. */
export function isGoTheory(file: string): boolean {
  if (/\.sssom\.[ct]sv(\.gz)?$/i.test(file)) return false;
  if (/\.[ct]sv(\.gz)?$/i.test(file)) return detectSyntax(startOf(file, MOST_METADATA_BYTES)) !== "sssom";
  const [line] = startOf(file, FIRST_BYTES).split(/[\r\n]/, 1);
  return !ONTOLOGY_START.test(line) && HEADINGS.every((heading) => heading.test(line));
}

/** Dropping a byte order mark and zero bytes makes UTF-16 headings readable. */
function startOf(file: string, bytes: number): string {
  const start = readBytes(file, bytes).toString("latin1", 0, bytes);
  return start.replace(/^[\x80-\xff]+/, "").replaceAll("\0", "");
}
