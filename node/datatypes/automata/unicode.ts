import { NAME_REST, NAME_START, spansOfBlock } from "../../../core/formats/unicode-blocks.ts";
import { allBut, type Characters, END_OF_UNICODE, span, unite } from "./characters.ts";

const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

const scanned = new Map<string, Characters>();

/** The characters of `\p{name}`. */
export function charactersNamed(name: string): Characters | undefined {
  if (CATEGORY.test(name)) return scan(`\\p{${name}}`);
  const spans = spansOfBlock(name);
  return spans ? parseSpans(spans) : undefined;
}

/** The characters of an escape such as `\d`, or of its opposite `\D`. */
export function charactersOfEscape(letter: string): Characters | undefined {
  if (/[SICDW]/.test(letter)) return allBut(charactersOfEscape(letter.toLowerCase()) ?? []);
  if (letter === "s") return parseSpans("9-A D 20");
  if (letter === "i") return parseSpans(NAME_START);
  if (letter === "c") return parseSpans(`${NAME_START} ${NAME_REST}`);
  if (letter === "d") return scan("\\p{Nd}");
  return letter === "w" ? scan("[^\\p{P}\\p{Z}\\p{C}]") : undefined;
}

function parseSpans(spans: string): Characters {
  return unite(
    spans.split(/[ ,]/).map((text) => {
      const [first, last] = text.split("-").map((hex) => Number.parseInt(hex, 16));
      return span(first, last);
    }),
  );
}

function scan(characterClass: string): Characters {
  const known = scanned.get(characterClass);
  if (known) return known;
  const matcher = new RegExp(characterClass, "u");
  const boundaries: number[] = [];
  for (let code = 0; code < END_OF_UNICODE; code++) {
    if (matcher.test(String.fromCodePoint(code)) === (boundaries.length % 2 === 0)) boundaries.push(code);
  }
  if (boundaries.length % 2 === 1) boundaries.push(END_OF_UNICODE);
  scanned.set(characterClass, boundaries);
  return boundaries;
}
