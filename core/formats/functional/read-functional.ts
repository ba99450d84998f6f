import type { OntologyBuilder } from "../builder.ts";
import type { ParsedFile, Source } from "../source.ts";
import { readAxiom } from "./axioms.ts";
import { FunctionalLexer } from "./lexer.ts";

/** `onlyLine` is for text that stands on one line of a file in another syntax. */
export function readFunctional(source: Source, builder: OntologyBuilder, onlyLine?: number): ParsedFile {
  const tokens = new FunctionalLexer(source, builder, onlyLine);
  const parsed: ParsedFile = { iris: [], imports: [] };
  tokens.advance();
  while (tokens.atKeyword("Prefix")) {
    builder.addPrefix(...tokens.readPrefixBinding());
    tokens.close("Prefix");
  }
  if (!tokens.atKeyword("Ontology")) tokens.expected("Prefix(…) or Ontology(…)");
  tokens.advance();
  while (tokens.at("name") && parsed.iris.length < 2) {
    const { iri } = tokens.name;
    // Like the OWL API, let an undeclared empty prefix stand for the ontology's own namespace.
    if (!tokens.prefixes.has("")) tokens.prefixes.set("", /[#/]$/.test(iri) ? iri : `${iri}#`);
    parsed.iris.push(iri);
    tokens.advance();
  }
  while (!tokens.at("close")) {
    if (tokens.atKeyword("Import")) {
      const line = tokens.line;
      tokens.advance();
      parsed.imports.push({ iri: tokens.takeName("the IRI of an ontology").iri, line });
      tokens.close("Import");
    } else if (!tokens.skipIgnoredAnnotation()) readAxiom(tokens, builder);
  }
  const closedAt = tokens.line;
  tokens.advance();
  if (!tokens.at("end")) tokens.fail(`the ontology was closed on line ${closedAt}, but ${tokens.describe()} follows`);
  return parsed;
}
