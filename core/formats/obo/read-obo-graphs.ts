// OBO Graphs JSON: nodes and edges, with a list for each of the few other kinds of axiom that it can hold.
import { badInput } from "../../errors.ts";
import type { Statement } from "../../logic/axioms.ts";
import { some } from "../../logic/build.ts";
import type { ClassExpression } from "../../logic/expressions.ts";
import { type EntityKind, type Iri, OWL, RDFS } from "../../logic/terms.ts";
import type { OntologyBuilder } from "../builder.ts";
import { junction } from "../constructors.ts";
import { isObject, type Json, type JsonObject, lineOf } from "../json.ts";
import { plainLiteral } from "../literals.ts";
import type { Name } from "../name-table.ts";
import type { ParsedFile } from "../source.ts";
import { DEFINITION, TRUE } from "./annotations.ts";
import { Identifiers, OBO_IN_OWL } from "./identifiers.ts";

const KINDS = new Map<Json | undefined, EntityKind>([
  ["CLASS", "class"],
  ["INDIVIDUAL", "individual"],
  ["OBJECT", "objectProperty"],
  ["DATA", "dataProperty"],
  ["ANNOTATION", "annotationProperty"],
]);

export function readOboGraphs(root: JsonObject, file: string, builder: OntologyBuilder): ParsedFile {
  const reader = new GraphReader(file, builder);
  const graphs = reader.objects(root, "graphs");
  for (const graph of graphs) for (const node of reader.objects(graph, "nodes")) reader.readNode(node);
  const iris = graphs.flatMap(({ id, meta }) => [id, isObject(meta) ? meta.version : undefined]);
  const addAxioms = (): void => {
    for (const graph of graphs) reader.readAxioms(graph);
  };
  return { iris: iris.filter((iri) => typeof iri === "string"), imports: [], deferred: { addAxioms } };
}

class GraphReader {
  private readonly file: string;
  private readonly builder: OntologyBuilder;
  private readonly identifiers: Identifiers;

  constructor(file: string, builder: OntologyBuilder) {
    this.file = file;
    this.builder = builder;
    this.identifiers = new Identifiers(builder.names);
  }

  readNode(node: JsonObject): void {
    const { iri } = this.name(node, "id");
    const line = lineOf(node);
    // Older files do not say of what kind a property is, and its uses then do.
    const kind = KINDS.get(node.type === "PROPERTY" ? node.propertyType : node.type);
    if (kind) this.builder.declare(kind, iri, line);
    const annotate = (property: Iri, text: Json | undefined): void => {
      if (typeof text === "string") this.builder.annotate(iri, property, plainLiteral(text), line);
    };
    annotate(`${RDFS}label`, node.lbl);
    const { meta } = node;
    if (!isObject(meta)) return;
    for (const value of this.objects(meta, "basicPropertyValues")) annotate(this.name(value, "pred").iri, value.val);
    if (!this.builder.keepsAnnotations) return;
    if (isObject(meta.definition)) annotate(DEFINITION, meta.definition.val);
    if (meta.deprecated === true) this.builder.annotate(iri, `${OWL}deprecated`, TRUE, line);
    for (const comment of this.list(meta, "comments")) annotate(`${RDFS}comment`, comment);
    for (const { val } of this.objects(meta, "xrefs")) annotate(`${OBO_IN_OWL}hasDbXref`, val);
    for (const { pred, val } of this.objects(meta, "synonyms")) annotate(OBO_IN_OWL + String(pred), val);
    for (const subset of this.names(meta, "subsets"))
      this.builder.annotate(iri, `${OBO_IN_OWL}inSubset`, subset.iri, line);
  }

  readAxioms(graph: JsonObject): void {
    const each = (key: string, read: (entry: JsonObject) => Statement[]): void => {
      for (const entry of this.objects(graph, key))
        for (const statement of read(entry)) this.builder.add(statement, lineOf(entry));
    };
    each("propertyChainAxioms", (entry) => this.chain(entry));
    each("logicalDefinitionAxioms", (entry) => this.definition(entry));
    each("domainRangeAxioms", (entry) => this.domainsAndRanges(entry));
    each("edges", (edge) => (edge.pred === "subPropertyOf" ? [] : this.edge(edge)));
    each("edges", (edge) => (edge.pred === "subPropertyOf" ? this.subProperty(edge) : []));
    each("equivalentNodesSets", (entry) => [this.equivalence(this.names(entry, "nodeIds"))]);
  }

  private edge(edge: JsonObject): Statement[] {
    const [subject, object] = [this.name(edge, "sub"), this.name(edge, "obj")];
    if (edge.pred === "is_a") {
      if (subject.is("objectProperty") || subject.is("dataProperty")) return this.subProperty(edge);
      return [{ kind: "subClassOf", sub: subject.asClass(), super: object.asClass() }];
    }
    if (edge.pred === "type") return [{ kind: "classAssertion", class: object.asClass(), individual: subject.iri }];
    if (edge.pred === "inverseOf") {
      return [{ kind: "inverseProperties", first: subject.asProperty(), second: object.asProperty() }];
    }
    const predicate = this.name(edge, "pred");
    if (isAnnotation(predicate)) {
      this.builder.annotate(subject.iri, predicate.iri, object.iri, lineOf(edge));
      return [];
    }
    const property = predicate.asProperty();
    if (subject.is("individual") && !subject.is("class")) {
      return [{ kind: "propertyAssertion", property, subject: subject.iri, object: object.iri }];
    }
    return [{ kind: "subClassOf", sub: subject.asClass(), super: some(property, object.asClass()) }];
  }

  private subProperty(edge: JsonObject): Statement[] {
    const [sub, parent] = [this.name(edge, "sub"), this.name(edge, "obj")];
    if (isAnnotation(sub) || isAnnotation(parent)) return [];
    return sub.is("dataProperty") || parent.is("dataProperty")
      ? [{ kind: "subDataPropertyOf", sub: sub.iri, super: parent.iri }]
      : [{ kind: "subPropertyOf", sub: sub.asProperty(), super: parent.asProperty() }];
  }

  private equivalence(names: readonly Name[]): Statement {
    const are = (kind: EntityKind): boolean => names.some((name) => name.is(kind) && !name.is("class"));
    const iris = names.map(({ iri }) => iri);
    if (are("individual")) return { kind: "sameIndividual", individuals: iris };
    if (are("dataProperty")) return { kind: "equivalentDataProperties", properties: iris };
    if (are("objectProperty"))
      return { kind: "equivalentProperties", properties: names.map((name) => name.asProperty()) };
    return { kind: "equivalentClasses", classes: names.map((name) => name.asClass()) };
  }

  private definition(entry: JsonObject): Statement[] {
    const defined = this.name(entry, "definedClassId");
    const operands = this.names(entry, "genusIds").map((genus) => genus.asClass());
    const restrictions = this.list(entry, "restrictions");
    const whole = restrictions.filter(isObject).filter(({ propertyId, fillerId }) => propertyId && fillerId);
    for (const each of whole) {
      operands.push(some(this.name(each, "propertyId").asProperty(), this.name(each, "fillerId").asClass()));
    }
    const body: ClassExpression = junction("and", operands);
    if (whole.length === restrictions.length && operands.length > 0) {
      return [{ kind: "equivalentClasses", classes: [defined.asClass(), body] }];
    }
    const cause = "the file lacks part of the definition, so the rest is only a necessary condition";
    this.builder.addUnused("axiom", `the definition of <${defined.iri}>`, lineOf(entry), cause);
    return [{ kind: "subClassOf", sub: defined.asClass(), super: body }];
  }

  private domainsAndRanges(entry: JsonObject): Statement[] {
    const predicate = this.name(entry, "predicateId");
    const [domains, ranges] = [this.names(entry, "domainClassIds"), this.names(entry, "rangeClassIds")];
    if (isAnnotation(predicate)) return [];
    if (predicate.is("dataProperty")) {
      const property = predicate.iri;
      return [
        ...domains.map((name): Statement => ({ kind: "dataDomain", property, class: name.asClass() })),
        ...ranges.map(({ iri }): Statement => ({ kind: "dataRange", property, range: { kind: "datatype", iri } })),
      ];
    }
    const property = predicate.asProperty();
    return [
      ...domains.map((name): Statement => ({ kind: "domain", property, class: name.asClass() })),
      ...ranges.map((name): Statement => ({ kind: "range", property, class: name.asClass() })),
      ...this.objects(entry, "allValuesFromEdges").map((edge): Statement => {
        const filler = this.name(edge, "obj").asClass();
        return { kind: "subClassOf", sub: this.name(edge, "sub").asClass(), super: { kind: "only", property, filler } };
      }),
    ];
  }

  private chain(entry: JsonObject): Statement[] {
    const chain = this.names(entry, "chainPredicateIds").map((name) => name.asProperty());
    if (chain.length > 1)
      return [{ kind: "propertyChain", chain, super: this.name(entry, "predicateId").asProperty() }];
    this.builder.addUnused("axiom", "a property chain", lineOf(entry), "the chain has fewer than two properties");
    return [];
  }

  objects(owner: JsonObject, key: string): JsonObject[] {
    return this.list(owner, key).map((item) => (isObject(item) ? item : this.fail(owner, key, "a list of objects")));
  }

  private names(owner: JsonObject, key: string): Name[] {
    return this.list(owner, key).map((id) =>
      typeof id === "string" ? this.identifiers.name(id) : this.fail(owner, key, "a list of identifiers"),
    );
  }

  private name(owner: JsonObject, key: string): Name {
    const id = owner[key];
    return typeof id === "string" && id !== "" ? this.identifiers.name(id) : this.fail(owner, key, "an identifier");
  }

  private list(owner: JsonObject, key: string): readonly Json[] {
    const items = owner[key] ?? [];
    return Array.isArray(items) ? items : this.fail(owner, key, "a list");
  }

  private fail(owner: JsonObject, key: string, wanted: string): never {
    throw badInput(`in OBO Graphs, "${key}" must be ${wanted}`, { file: this.file, line: lineOf(owner, key) });
  }
}

function isAnnotation(name: Name): boolean {
  return name.is("annotationProperty") && !name.is("objectProperty") && !name.is("dataProperty");
}
