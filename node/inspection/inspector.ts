import { type Axiom, isAssertion, type Statement } from "../../core/logic/axioms.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import {
  type Described,
  type Feature,
  type Inspections,
  isInclusion,
  type Opened,
  type Opening,
} from "../../core/protocol/inspection.ts";
import type { GlobalId } from "../../core/protocol/messages.ts";
import type { Compiler } from "../compile/compiler.ts";
import type { Tableau } from "../tableau/tableau.ts";
import { FinishedGraph } from "./finished-graph.ts";
import { chooseRelations } from "./scenario.ts";

/** Answers a coordinator that is drawing a counter-example. */
export class Inspector implements Inspections {
  private readonly axioms: readonly Axiom[];
  private readonly discloses: boolean;
  private readonly compiler: Compiler;
  private readonly tableaux: ReadonlyMap<number, Tableau>;
  /** None if this node had no part in the graph. */
  private graph: FinishedGraph | undefined;

  constructor(
    axioms: readonly Axiom[],
    discloses: boolean,
    compiler: Compiler,
    tableaux: ReadonlyMap<number, Tableau>,
  ) {
    this.axioms = axioms;
    this.discloses = discloses;
    this.compiler = compiler;
    this.tableaux = tableaux;
  }

  answer(text: string): string {
    const [name, request] = JSON.parse(text) as [keyof Inspections, never];
    if (!this.discloses && name !== "policy") throw new Error("it was asked for what it does not disclose");
    return JSON.stringify(this[name](request));
  }

  policy(): ReturnType<Inspections["policy"]> {
    const { axioms, discloses } = this;
    return { discloses, hasSchema: !axioms.every(isAssertion), hasData: axioms.some(isAssertion) };
  }

  definitions({ classes }: { classes: readonly Iri[] }): Statement[] {
    const isWanted = (side: ClassExpression): boolean => side.kind === "class" && classes.includes(side.iri);
    return this.axioms.filter((axiom) => {
      if (axiom.kind === "subClassOf")
        return isWanted(axiom.sub) || (isWanted(axiom.super) && axiom.sub.kind !== "class");
      if (axiom.kind === "disjointUnion") return classes.includes(axiom.union);
      return axiom.kind === "equivalentClasses" && axiom.classes.some(isWanted);
    });
  }

  inclusions(): Statement[] {
    return this.axioms.filter(isInclusion);
  }

  open(opening: Opening): Opened {
    const tableau = this.tableaux.get(opening.graph);
    const definitions = this.axioms.flatMap((axiom) => (axiom.kind === "datatypeDefinition" ? [axiom.range] : []));
    this.graph = tableau && new FinishedGraph(tableau.pin(opening.undoFrom), this.compiler, definitions, opening);
    return (
      this.graph?.survey(opening.hasRoot ? tableau?.root : undefined) ?? { individuals: [], elements: [], isCut: false }
    );
  }

  describe({ ids }: { ids: readonly GlobalId[] }): Described[] {
    return ids.map(
      (id) => this.graph?.describe(id) ?? { individuals: [], neighbours: [], replaceable: [], isCut: false },
    );
  }

  relate({ features }: { features: readonly Feature[] }): ReturnType<Inspections["relate"]> {
    return this.graph ? chooseRelations(this.graph, features) : null;
  }
}
