import type { ComponentIndex } from "../../../core/federation/model.ts";
import { scopeOf } from "../../../core/federation/placement.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { type ClassExpression, THING } from "../../../core/logic/expressions.ts";
import {
  invert,
  type ObjectProperty,
  OWL_THING,
  RDFS_LITERAL,
  TOP_OBJECT_PROPERTY,
} from "../../../core/logic/terms.ts";
import { allOf, not, some, topOf } from "./building.ts";
import { type Context, rewriteClass } from "./rewrite-class.ts";

const ANY_VALUE = { kind: "datatype", iri: RDFS_LITERAL } as const;

/** Writes what an axiom of component `index` says. The axioms between properties are left to `writeRelations`. */
export function writeAxiom(context: Context, statement: Statement, index: ComponentIndex): void {
  const { manifest, names, placement, roles, output } = context;
  const top = topOf(manifest, index);
  const rewrite = (expression: ClassExpression): ClassExpression => rewriteClass(context, expression, [index]);
  const confine = (expression: ClassExpression): ClassExpression => {
    if (expression.kind === "class" && expression.iri === OWL_THING) return top;
    const isConfined = placement.domainsOf(expression).every((domain) => domain === index);
    return isConfined ? rewrite(expression) : allOf([top, rewrite(expression)]);
  };
  const isLink = ({ iri }: ObjectProperty): boolean => manifest.links.has(iri);
  const speaksOf = (property: ObjectProperty): readonly ComponentIndex[] =>
    isLink(property) ? placement.everywhere : [index];

  switch (statement.kind) {
    case "subClassOf":
      output.subClassOf(confine(statement.sub), rewrite(statement.super));
      return;
    case "equivalentClasses":
    case "disjointClasses":
      output.add({ kind: statement.kind, classes: statement.classes.map(confine) });
      return;
    case "disjointUnion": {
      const { union, classes } = statement;
      const whole: ClassExpression = classes.length === 1 ? classes[0] : { kind: "or", operands: classes };
      writeAxiom(context, { kind: "equivalentClasses", classes: [{ kind: "class", iri: union }, whole] }, index);
      if (classes.length > 1) writeAxiom(context, { kind: "disjointClasses", classes }, index);
      return;
    }
    case "hasKey":
      output.add({ ...statement, class: confine(statement.class) });
      return;
    case "domain":
    case "range": {
      const parent = rewriteClass(context, statement.class, scopeOf(manifest, statement, index));
      const property = statement.kind === "domain" ? statement.property : invert(statement.property);
      // A split property is the parent of its helpers, so a constraint on its edges reaches them.
      if (isLink(property)) output.add({ ...statement, class: parent });
      else output.subClassOf(confine(some(property, THING)), parent);
      return;
    }
    case "functional":
    case "inverseFunctional":
    case "irreflexive": {
      const property = statement.kind === "inverseFunctional" ? invert(statement.property) : statement.property;
      const rule: ClassExpression =
        statement.kind === "irreflexive"
          ? not({ kind: "self", property })
          : { kind: "max", count: 1, property, filler: THING };
      if (isLink(property) && !roles.isSplit(property.iri)) output.add(statement);
      else if (!isLink(property) && roles.isSplit(property.iri) && property.iri !== TOP_OBJECT_PROPERTY) {
        // The helper has no edges elsewhere, so it can keep the characteristic, which a constraint's path may need.
        const pair = { from: index, to: index };
        output.add({ ...statement, property: roles.all({ property: statement.property, pair }) });
      } else {
        for (const at of speaksOf(property)) output.subClassOf(topOf(manifest, at), rewriteClass(context, rule, [at]));
      }
      return;
    }
    case "reflexive":
      if (statement.property.iri === TOP_OBJECT_PROPERTY) return;
      // Self would need a simple property, and a reflexive one need not be.
      for (const at of speaksOf(statement.property)) {
        output.include(
          [roles.identity(at)],
          roles.stated({ property: statement.property, pair: { from: at, to: at } }),
        );
      }
      return;
    case "dataDomain": {
      const subjects = confine({ kind: "dataSome", property: statement.property, range: ANY_VALUE });
      output.subClassOf(subjects, rewrite(statement.class));
      return;
    }
    case "dataRange":
      output.subClassOf(top, rewrite({ kind: "dataOnly", property: statement.property, range: statement.range }));
      return;
    case "functionalData":
      output.subClassOf(top, rewrite({ kind: "dataMax", count: 1, property: statement.property, range: ANY_VALUE }));
      return;
    case "datatypeDefinition":
      output.add({ ...statement, datatype: names.datatype(statement.datatype), range: names.range(statement.range) });
      return;
    case "classAssertion":
      output.add({ ...statement, class: rewrite(statement.class), individual: names.individual(statement.individual) });
      return;
    case "sameIndividual":
    case "differentIndividuals":
      output.add({ ...statement, individuals: statement.individuals.map((name) => names.individual(name)) });
      return;
    case "propertyAssertion":
    case "negativePropertyAssertion": {
      const [from, to] = [statement.subject, statement.object].map((name) => manifest.ownerOf(name) ?? index);
      const slice = { property: statement.property, pair: { from, to } };
      output.add({
        kind: statement.kind,
        property: statement.kind === "propertyAssertion" ? roles.stated(slice) : statement.property,
        subject: names.individual(statement.subject),
        object: names.individual(statement.object),
      });
      return;
    }
    case "dataAssertion":
    case "negativeDataAssertion": {
      const property = roles.data(statement.property, index);
      output.add({ ...statement, property, subject: names.individual(statement.subject) });
      return;
    }
    case "subPropertyOf":
    case "propertyChain":
    case "equivalentProperties":
    case "disjointProperties":
    case "inverseProperties":
    case "symmetric":
    case "asymmetric":
    case "transitive":
    case "subDataPropertyOf":
    case "equivalentDataProperties":
    case "disjointDataProperties":
      return;
    default:
      statement satisfies never;
  }
}
