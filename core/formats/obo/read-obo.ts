import type { OntologyBuilder } from "../builder.ts";
import { readFunctional } from "../functional/read-functional.ts";
import type { ParsedFile, Source } from "../source.ts";
import { excerpt } from "../text.ts";
import { partsOf, type Stanza, stanzasOf, textOf, unescapeText } from "./clauses.ts";
import { Identifiers, isUrl, OBO } from "./identifiers.ts";
import { NEEDED_TAGS, StanzaReader } from "./stanzas.ts";

const HEADER_TAGS = /^(ontology|data-version|import|idspace|owl-axioms|treat-xrefs-as-.*)$/;

/** Reads OBO 1.0 to 1.4, as the OWL API maps it to OWL. */
export function readObo(source: Source, builder: OntologyBuilder): ParsedFile {
  const identifiers = new Identifiers(builder.names);
  const reader = new StanzaReader(source.file, builder, identifiers);
  const [header] = stanzasOf(source, (tag) => HEADER_TAGS.test(tag));
  const parsed = readHeader(header, identifiers, source, builder);
  for (const typedef of stanzasOf(source, () => true, "Typedef")) reader.survey(typedef);
  for (const stanza of stanzasOf(source, (tag) => builder.keepsAnnotations || NEEDED_TAGS.has(tag))) {
    if (stanza.type !== "") reader.read(stanza);
  }
  reader.finish();
  for (const prefix of identifiers.prefixes) builder.addPrefix(prefix, `${OBO}${prefix}_`);
  return parsed;
}

function readHeader(
  { clauses }: Stanza,
  identifiers: Identifiers,
  source: Source,
  builder: OntologyBuilder,
): ParsedFile {
  const parsed: ParsedFile = { iris: [], imports: [] };
  const [id, version] = ["ontology", "data-version"].map((wanted) => {
    const clause = clauses.find(({ tag }) => tag === wanted);
    return clause && textOf(clause);
  });
  if (id) {
    parsed.iris.push(isUrl(id) ? id : `${OBO}${id}.owl`);
    if (version && !isUrl(id)) parsed.iris.push(isUrl(version) ? version : `${OBO}${id}/${version}/${id}.owl`);
    identifiers.own = `${isUrl(id) ? "" : OBO}${id}#`;
  }
  for (const clause of clauses) {
    const { tag, line } = clause;
    if (tag === "import") {
      const target = textOf(clause);
      parsed.imports.push({ iri: isUrl(target) || target.includes(".") ? target : `${OBO}${target}.owl`, line });
    } else if (tag === "idspace") {
      const [prefix, namespace] = partsOf(clause)?.words ?? [];
      // Old files give a prefix a URN of life sciences, which is not the start of its terms' IRIs.
      if (!namespace || namespace.startsWith("urn:lsid:")) continue;
      identifiers.spaces.set(prefix, namespace);
      builder.addPrefix(prefix, namespace);
    } else if (tag === "owl-axioms") {
      readFunctional({ ...source, text: unescapeText(clause.rest) }, builder, line);
    } else if (tag.startsWith("treat-xrefs")) {
      builder.addUnused("axiom", `${tag}: ${excerpt(clause.rest)}`, line, "macros on xrefs are not expanded");
    }
  }
  return parsed;
}
