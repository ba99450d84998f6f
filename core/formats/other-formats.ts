// Formats that are known and not read. Naming one tells its user what to do, where a syntax error would not.

const TEXTS: readonly (readonly [RegExp, string])[] = [
  [/^version https:\/\/git-lfs/, "a Git LFS pointer"],
  [/^(<\?xml[^>]*>\s*)?<(!doctype\s+)?html[\s>]/i, "HTML"],
  [/^(<\?xml[^>]*>\s*)?<trix[\s>]/i, "TriX"],
  [/^(<\?xml[^>]*>\s*)?<obo[\s>]/, "OBO-XML"],
  [/^(;.*\s*)*\((define-(primitive-)?(concept|role)|defprimconcept|defconcept|implies|in-knowledge-base)\s/i, "KRSS"],
  [/^(;.*\s*)*\((cl[-:](text|module|comment|imports)|forall|subclass|instance|documentation)\s/, "KIF or CLIF"],
  [/^\\(documentclass|begin|section|subsection)\b/, "LaTeX"],
  [/^(---\s*)?graphs:\s/, "OBO Graphs in YAML"],
  [/^@(forAll|forSome|keywords)\b/, "Notation3"],
  [/^Namespace\s*\(/, "OWL 1 abstract syntax or a draft of functional syntax"],
  [/^[^\n"<]*\s[⊑≡]\s/, "DL syntax"],
];

const MAGIC_NUMBERS: readonly (readonly [string, string])[] = [
  ["PK\x03\x04", "a ZIP archive"],
  ["BZh9", "a bzip2 archive"],
  ["\xfd7zXZ", "an XZ archive"],
  ["\x28\xb5\x2f\xfd", "a Zstandard archive"],
  ["$HDT", "HDT"],
  ["BRDF", "binary RDF"],
  ["BO2O", "binary OWL"],
  ["SQLite format", "an SQLite database"],
  ["%PDF-", "PDF"],
];

export function otherTextFormat(opening: string): string | undefined {
  return TEXTS.find(([pattern]) => pattern.test(opening))?.[1];
}

export function binaryFormat(bytes: Buffer): string | undefined {
  const opening = bytes.toString("latin1", 0, 16);
  return MAGIC_NUMBERS.find(([magic]) => opening.startsWith(magic))?.[1];
}

export function refusalOf(format: string): string {
  let remedy = "Convert it to Turtle or functional syntax";
  if (format.endsWith("archive")) remedy = "Unpack it first";
  else if (format.startsWith("SSSOM")) remedy = "Convert it to SSSOM/TSV";
  else if (format.includes("LFS")) remedy = "Get the file itself with `git lfs pull`";
  else if (format === "HTML") remedy = "If it is a page about an ontology, download the raw file";
  return `this is ${format}, which is not read. ${remedy}.`;
}
