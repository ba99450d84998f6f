import { FED } from "../../logic/terms.ts";
import { plainLiteral } from "../literals.ts";
import { takeAlignment } from "../mappings/alignment.ts";
import { addMappings } from "../mappings/mappings.ts";
import { Name } from "../name-table.ts";
import type { Evidence, ParsedFile } from "../source.ts";
import { BUILT_INS } from "../vocabulary.ts";
import { AxiomMatcher } from "./axioms.ts";
import { Blank, type Graph, isLiteral, type Resource, type Triple } from "./graph.ts";
import { readHeader } from "./header.ts";
import { isConstructor, STRUCTURAL } from "./keywords.ts";
import { isDataRange, KindInference } from "./kinds.ts";
import { describeTriple, reportLeftovers, takeParts } from "./leftovers.ts";
import { takeRules } from "./rules.ts";
import { weaken } from "./weaken.ts";

/** Turns the triples of one file into declarations now, and into axioms once all declarations are known. */
export function mapGraph(graph: Graph, file: string): ParsedFile {
  const { iris, imports, annotated } = readHeader(graph);
  for (const { text, line } of takeRules(graph, annotated)) graph.builder.addUnused("rule", text, line);
  const mappings = takeAlignment(graph, file);
  const inference = new KindInference(graph, annotated);
  return {
    iris,
    imports,
    deferred: {
      inferKinds: (evidence: Evidence): boolean => inference.infer(evidence),
      hasUndeclared: (): boolean => inference.hasUndeclared(),
      addAxioms: (): void => addAxioms(graph, annotated, file),
      addMappings: (): void => addMappings(mappings, graph.builder),
    },
  };
}

function addAxioms(graph: Graph, annotated: ReadonlySet<Resource>, file: string): void {
  const { builder, triples } = graph;
  const matcher = new AxiomMatcher(graph, file);
  function addAxiom(triple: Triple): void {
    const statement = matcher.statement(triple);
    if (!statement) return;
    if (matcher.unreadable.length === 0) builder.add(statement, triple.line);
    else {
      for (const weaker of weaken(statement)) builder.add(weaker, triple.line);
      for (const operand of matcher.unreadable) takeParts(operand);
      const cause = "an operand fits no OWL construct, so only what holds without it is used";
      builder.addUnused("axiom", describeTriple(triple), triple.line, cause);
    }
  }
  for (const triple of triples) {
    if (triple.used || isPartOfAnother(triple, graph)) continue;
    if (triple.keyword === "" && isAnnotation(triple, annotated)) annotate(triple, graph);
    else matcher.attempt(triple, addAxiom);
  }
  for (const triple of triples) if (!triple.used) matcher.attempt(triple, (left) => matchLeftover(left, matcher));
  reportLeftovers(graph);
}

function isPartOfAnother(triple: Triple, graph: Graph): boolean {
  const { subject, keyword } = triple;
  if (keyword === "") return false;
  if (subject instanceof Name) return STRUCTURAL.has(keyword) && !isConstructor(keyword);
  return STRUCTURAL.has(keyword) || (keyword === "inverseOf" && graph.find(subject, keyword) === triple);
}

function isAnnotation({ subject, predicate, object }: Triple, annotated: ReadonlySet<Resource>): boolean {
  if (predicate.is("annotationProperty")) {
    if (!predicate.is(isLiteral(object) ? "dataProperty" : "objectProperty")) return true;
    // Declared as both. Read as assertions, the values would make individuals of classes and break their ranges.
    if (isLiteral(object) && !BUILT_INS.has(predicate.iri)) return true;
  }
  if (subject instanceof Name && subject.is("individual")) return false;
  return annotated.has(subject);
}

function annotate(triple: Triple, graph: Graph): void {
  const { subject, predicate, object, line } = triple;
  triple.used = true;
  if (subject instanceof Blank || object instanceof Blank) {
    // An extension is an axiom, so one that is misplaced must be refused and not passed over.
    if (predicate.iri.startsWith(FED))
      graph.builder.annotate(graph.builder.newAnonymous(), predicate.iri, plainLiteral(""), line);
    return;
  }
  graph.builder.annotate(subject.iri, predicate.iri, isLiteral(object) ? object : object.iri, line);
}

/** An expression that no axiom uses says nothing, and is no fault. Two kinds of axiom are known without their type. */
function matchLeftover({ subject, keyword, line }: Triple, matcher: AxiomMatcher): void {
  const { graph } = matcher;
  if (keyword === "sourceIndividual") graph.builder.add(matcher.negativeAssertion(subject), line);
  else if (keyword === "distinctMembers") {
    const individuals = matcher.list(matcher.required(subject, keyword)).map(matcher.individual, matcher);
    graph.builder.add({ kind: "differentIndividuals", individuals }, line);
  } else if (subject instanceof Name) matcher.mismatch();
  else if (keyword === "inverseOf") matcher.property(subject);
  else if (!isConstructor(keyword)) matcher.mismatch();
  else if (isDataRange(graph, subject)) matcher.range(subject);
  else {
    matcher.class(subject);
    if (matcher.unreadable.length > 0) matcher.mismatch();
  }
}
