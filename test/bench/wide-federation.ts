// A federation of many components, each of which links to its parent, and questions whose proofs reach the root.
import type { Reasoner } from "../../client/index.ts";
import type { QuestionContext, Questions } from "../../core/logic/questions.ts";

export const NODES = 100;
const PAIRS = 20;

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

export interface WideQuestion {
  readonly name: string;
  readonly right: boolean | number;
  /** The same question, of a coordinator in this process and of a running one. */
  local(questions: Questions, context: QuestionContext): Promise<boolean | number>;
  remote(reasoner: Reasoner): Promise<boolean | number>;
}

/**
 * The root states `A ⊑ B` for each pair of classes, and every other component infers its own from its parent's.
 */
export function wideFederation(branching: number, nodes = NODES): { files: Record<string, string>; depth: number } {
  const parentOf = (own: number): number => Math.floor((own - 1) / branching);
  const depthOf = (own: number): number => (own === 0 ? 0 : 1 + depthOf(parentOf(own)));
  const files = range(nodes).map((own) => {
    const some = (name: string): string => `ObjectSomeValuesFrom(<urn:link#up> parent:${name})`;
    const axioms = range(PAIRS).flatMap((at) => [
      `ClassAssertion(:A${at} :i${at})`,
      ...(own === 0
        ? [`SubClassOf(:A${at} :B${at})`]
        : [`A${at}`, `B${at}`].map((name) => `EquivalentClasses(:${name} ${some(name)})`)),
    ]);
    const prefixes = `Prefix(:=<urn:c${own}#>) Prefix(parent:=<urn:c${Math.max(0, parentOf(own))}#>)`;
    return [`c${own}.ofn`, `${prefixes} Ontology(\n${axioms.join("\n")}\n)\n`];
  });
  const components = range(nodes).map((own) => `  c${own}: { files: [c${own}.ofn], owns: ["urn:c${own}#*"] }\n`);
  const pairs = range(nodes).flatMap((own) => (own === 0 ? [] : `c${own} -> c${parentOf(own)}`));
  const manifest = `components:\n${components.join("")}links:\n  "urn:link#up": [${pairs.join(", ")}]\n`;
  return { files: { ...Object.fromEntries(files), "federation.yaml": manifest }, depth: depthOf(nodes - 1) };
}

const leaf = (name: string): string => `<urn:c${NODES - 1}#${name}>`;

function entails(name: string, axiom: string, right: boolean): WideQuestion {
  return {
    name,
    right,
    local: (questions, context) => questions.entails(axiom, context),
    remote: async (reasoner) => (await reasoner.entails({ axiom })).entailed,
  };
}

const LISTING = { all: true, onlyNew: false };
const CLASH = `${leaf("A1")} and not (${leaf("B1")} or ${leaf("B2")})`;

/** In the order in which they are asked: each finds what the earlier ones left in the session. */
export const QUESTIONS: readonly WideQuestion[] = [
  {
    name: "`consistent`",
    right: true,
    local: (questions, context) => questions.consistent(context),
    remote: async (reasoner) => (await reasoner.consistent()).consistent,
  },
  entails("`entails`", `${leaf("A0")} SubClassOf ${leaf("B0")}`, true),
  entails("the same again", `${leaf("A0")} SubClassOf ${leaf("B0")}`, true),
  {
    name: "`satisfiable`",
    right: false,
    local: (questions, context) => questions.satisfiable(CLASH, context),
    remote: async (reasoner) => (await reasoner.satisfiable(CLASH)).satisfiable,
  },
  {
    name: "`classify`",
    right: NODES * 2 * PAIRS,
    local: async (questions, context) => (await questions.classify(LISTING, context)).length,
    remote: async (reasoner) => (await reasoner.classify(LISTING)).classes.length,
  },
  {
    name: "`realize`",
    right: NODES * PAIRS,
    local: async (questions, context) => (await questions.realize(LISTING, context)).length,
    remote: async (reasoner) => (await reasoner.realize(LISTING)).individuals.length,
  },
  {
    name: "`instances`",
    right: 2,
    local: async (questions, context) => (await questions.instances(`${leaf("B3")} or ${leaf("B4")}`, context)).length,
    remote: async (reasoner) => (await reasoner.instances(`${leaf("B3")} or ${leaf("B4")}`)).instances.length,
  },
];
