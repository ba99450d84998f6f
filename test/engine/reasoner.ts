import { onTestFinished } from "vitest";
import { Coordinator } from "../../coordinator/coordinator.ts";
import { loadComponent } from "../../core/federation/component.ts";
import { emptyStatistics } from "../../core/logic/questions.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { ComponentNode } from "../../node/component-node.ts";
import { CountingBus } from "../bench/distance.ts";
import { EX, federation } from "../federation/folders.ts";

const ALL = { all: true, onlyNew: false };
const short = (iri: string) => iri.replace(EX, "").replace("#", ":");

/** Components a, b and c behind one coordinator. Names come back as CURIEs. */
export async function reasoner(
  sections: string,
  axioms: { a?: string; b?: string; c?: string },
  isDistant = false,
  disabled = [],
) {
  const manifest = await federation(sections, axioms);
  const components = await Promise.all(manifest.components.map((_, index) => loadComponent(manifest, index)));
  const startNodes = () => components.map((component) => new ComponentNode(manifest, component));
  let nodes = startNodes();
  const handlers = manifest.components.map(({ name }, index) => [name, (request) => nodes[index].handle(request)]);
  const distant = new CountingBus(new Map(manifest.components.map(({ name }, index) => [name, nodes[index]])));
  const coordinator = new Coordinator(manifest, isDistant ? distant : new InProcessBus(new Map(handlers)), disabled);
  onTestFinished(() => coordinator.close());
  const warnings: string[] = [];
  const statistics = emptyStatistics();
  const signal = new AbortController().signal;
  const context = { signal, strict: false, statistics, warn: (message) => warnings.push(message), progress() {} };
  const pairsOf = (entries) =>
    entries
      .flatMap(({ iri, empty, equivalents, parents }) => [
        ...(empty ? [`${short(iri)} empty`] : []),
        ...equivalents.map((other) => `${short(iri)} = ${short(other)}`),
        ...parents.map((other) => `${short(iri)} < ${short(other)}`),
      ])
      .sort();
  return {
    warnings,
    statistics,
    trips: () => distant.trips,
    restartNodes() {
      nodes = startNodes();
    },
    consistent: () => coordinator.consistent(context),
    satisfiable: (expression: string) => coordinator.satisfiable(expression, context),
    entails: (axiom: string) => coordinator.entails(axiom, context),
    explain: (axiom?: string, most = 1) => coordinator.explain(axiom, most, context),
    relate: async (first: string, second: string) => (await coordinator.relate(first, second, context)).relations,
    entailsFile(conclusions: string) {
      const prefixes = ["a", "b", "ex"].map((prefix) => `Prefix(${prefix}:=<${EX}${prefix}#>)`).join(" ");
      const bytes = new TextEncoder().encode(`${prefixes} Ontology(${conclusions})`);
      return coordinator.entails({ name: "conclusions.ofn", bytes }, context);
    },
    classify: async (options = ALL) => pairsOf(await coordinator.classify(options, context)),
    async classifyProperties() {
      const { objectProperties, dataProperties } = await coordinator.classifyProperties(ALL, context);
      return pairsOf([...objectProperties, ...dataProperties]);
    },
    async realize(options = ALL) {
      const memberships = await coordinator.realize(options, context);
      return memberships
        .flatMap(({ individual, classes }) => classes.map((iri) => `${short(individual)} ${short(iri)}`))
        .sort();
    },
    async values(options = ALL) {
      const values = await coordinator.propertyValues(options, context);
      const text = (value) => (typeof value === "string" ? short(value) : value.text);
      return values.map(({ subject, property, value }) => `${short(subject)} ${short(property)} ${text(value)}`).sort();
    },
    superclasses: async (expression: string) =>
      (await coordinator.relatedClasses(expression, "superclasses", true, context)).map(short).sort(),
    instances: async (expression: string) => (await coordinator.instances(expression, context)).map(short).sort(),
  };
}
