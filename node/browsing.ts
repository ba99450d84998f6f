import { RDFS_LABEL } from "../core/formats/vocabulary.ts";
import type { Axiom } from "../core/logic/axioms.ts";
import type { ClassExpression } from "../core/logic/expressions.ts";
import { forEachName } from "../core/logic/names.ts";
import type { Entity } from "../core/logic/terms.ts";
import { aspectOf, type Browsing, type BrowsingRequest, type Description } from "../core/protocol/browsing.ts";
import { statedKeysOf } from "../core/protocol/stated.ts";
import type { Catalogue } from "./catalogue.ts";
import { AnnotationIndex } from "./retrieval/annotations.ts";

/** Any more count as usage, which comes a page at a time. */
const MOST_DESCRIBING = 500;

/** What one component says of a name, as far as its owner lets that out. */
export class Browser implements Omit<Browsing, "concepts"> {
  private readonly catalogue: Catalogue;
  private readonly isOpen: boolean;
  /** A page asks several times about one name. An index of all names would cost as much memory as the axioms. */
  private latest: { readonly entity: Entity; readonly axioms: readonly Axiom[] } | undefined;

  constructor(catalogue: Catalogue, discloses: boolean) {
    this.catalogue = catalogue;
    this.isOpen = discloses;
  }

  discloses(): boolean {
    return this.isOpen;
  }

  describe(entity: Entity): Description {
    const { ontology } = this.catalogue.component;
    const annotations = AnnotationIndex.of(ontology).having("subject", [entity.iri]);
    const mentions = ontology.signature[entity.kind].has(entity.iri);
    return {
      mentions,
      withholds: mentions && !this.isOpen,
      axioms: this.divide(entity).describing,
      annotations: annotations
        .filter(({ property }) => this.isOpen || property === RDFS_LABEL)
        .map(({ property, value }) => ({ property, value })),
    };
  }

  usage({ from, most, ...entity }: BrowsingRequest<"usage">): { axioms: Axiom[]; total: number } {
    const { using } = this.divide(entity);
    return { axioms: using.slice(from, from + most), total: using.length };
  }

  stated({ among, ...entity }: BrowsingRequest<"stated">): string[] {
    const wanted = among && new Set(among);
    const axioms = this.mentioning(entity).filter((axiom) => !wanted || names(axiom, (_, iri) => wanted.has(iri)));
    return axioms.flatMap(statedKeysOf);
  }

  definitions({ classes }: BrowsingRequest<"definitions">): ClassExpression[][] {
    const found = new Map(classes.map((iri): [string, ClassExpression[]] => [iri, []]));
    const note = (sub: ClassExpression, supers: readonly ClassExpression[]): void => {
      if (sub.kind === "class") found.get(sub.iri)?.push(...supers.flatMap(compoundConjuncts));
    };
    for (const axiom of this.isOpen ? this.catalogue.component.ontology.axioms : []) {
      if (axiom.kind === "subClassOf") note(axiom.sub, [axiom.super]);
      if (axiom.kind === "equivalentClasses") for (const member of axiom.classes) note(member, axiom.classes);
    }
    return classes.map((iri) => found.get(iri) ?? []);
  }

  private divide(entity: Entity): { describing: Axiom[]; using: Axiom[] } {
    const [describing, using]: Axiom[][] = [[], []];
    const shown = this.isOpen ? this.mentioning(entity) : about(entity, this.catalogue.component.publicAxioms);
    for (const axiom of shown)
      (describing.length < MOST_DESCRIBING && aspectOf(axiom, entity) ? describing : using).push(axiom);
    return { describing, using };
  }

  private mentioning(entity: Entity): readonly Axiom[] {
    const { signature, axioms } = this.catalogue.component.ontology;
    if (!signature[entity.kind].has(entity.iri)) return [];
    if (this.latest?.entity.iri !== entity.iri || this.latest.entity.kind !== entity.kind)
      this.latest = { entity, axioms: about(entity, axioms) };
    return this.latest.axioms;
  }
}

function compoundConjuncts(expression: ClassExpression): ClassExpression[] {
  if (expression.kind === "and") return expression.operands.flatMap(compoundConjuncts);
  return expression.kind === "class" ? [] : [expression];
}

function about(entity: Entity, axioms: readonly Axiom[]): Axiom[] {
  return axioms.filter((axiom) => names(axiom, (kind, iri) => iri === entity.iri && kind === entity.kind));
}

function names(axiom: Axiom, isWanted: (kind: Entity["kind"], iri: string) => boolean): boolean {
  let found = false;
  forEachName(axiom, (kind, iri) => {
    found ||= isWanted(kind, iri);
  });
  return found;
}
