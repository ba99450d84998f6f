import { onTestFinished } from "vitest";
import { TASKS } from "../../coordinator/console/tasks.ts";
import { Coordinator } from "../../coordinator/coordinator.ts";
import { loadComponent } from "../../core/federation/component.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { ORACLE } from "../../core/federation/model.ts";
import { readTheory } from "../../core/federation/read-theory.ts";
import type { NodeHandler } from "../../core/transport/bus.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { ComponentNode } from "../../node/component-node.ts";
import { OracleNode } from "../../node/motion/oracle-node.ts";
import { context, HEADINGS } from "../motion/support.ts";
import { federationOf, folderOf, MANIFEST, ontology } from "../support/sources.ts";

/** A federation in this process. `sent` has all that its oracle has replied, and `told` the same of its components. */
export async function embedded(source: string, discloses = true, withholding: readonly string[] = []) {
  const manifest = await loadManifest(source);
  const handlers = new Map<string, NodeHandler>();
  const sent: Uint8Array[] = [];
  const told: Uint8Array[] = [];
  for (const [index, { name }] of manifest.components.entries()) {
    const node = new ComponentNode(manifest, await loadComponent(manifest, index, { keepsAnnotations: true }), {
      discloses: !withholding.includes(name),
    });
    handlers.set(name, (request) => told[told.push(node.handle(request)) - 1]);
  }
  if (manifest.motion) {
    const oracle = new OracleNode(manifest.digest, readTheory(manifest), undefined, { discloses });
    handlers.set(ORACLE, (request) => sent[sent.push(oracle.handle(request)) - 1]);
  }
  const bus = new InProcessBus(handlers);
  const coordinator = new Coordinator(manifest, bus);
  onTestFinished(() => coordinator.close());
  const task = <Name extends keyof typeof TASKS>(name: Name, fields: Record<string, string> = {}) =>
    TASKS[name]({ manifest, bus, coordinator, context: context(), fields: new URLSearchParams(fields) });
  return { manifest, bus, coordinator, sent, told, task };
}

/** A federation with something of every kind to browse. */
export function zoo() {
  return federationOf(
    `EquivalentClasses(a:Keeper ObjectIntersectionOf(a:Person ObjectSomeValuesFrom(l:to b:Wolf)))
     SubClassOf(a:Person DataSomeValuesFrom(a:age xsd:integer)) SubClassOf(ObjectSomeValuesFrom(l:to b:Wild) a:Brave)
     DisjointClasses(a:Person a:Cage) SubClassOf(a:Head a:Keeper) SubClassOf(a:Ghost ObjectIntersectionOf(a:Person a:Cage))
     SubObjectPropertyOf(a:trains a:knows) InverseObjectProperties(a:trains a:learnsFrom) SymmetricObjectProperty(a:knows)
     InverseFunctionalObjectProperty(a:learnsFrom) ObjectPropertyDomain(a:knows a:Person) TransitiveObjectProperty(a:within)
     SubDataPropertyOf(a:motto a:text) DataPropertyRange(a:text xsd:string) FunctionalDataProperty(a:text)
     ClassAssertion(a:Person a:kim) ObjectPropertyAssertion(l:to a:kim b:grey) ObjectPropertyAssertion(a:trains a:kim a:lee)
     ObjectPropertyAssertion(a:trains a:kim a:Type) DataPropertyAssertion(a:motto a:kim "=1+1
or \\"two\\"")
     ClassAssertion(a:Cage a:pen) SubClassOf(c:Old ObjectIntersectionOf(c:Tired a:Person))
     AnnotationAssertion(rdfs:label a:Keeper "wolf keeper"@en) AnnotationAssertion(rdfs:comment a:Keeper "secret remark")
     AnnotationAssertion(rdfs:label a:lee "twin")`,
    `SubClassOf(b:Wolf b:Wild) ClassAssertion(b:Wolf b:grey) SubClassOf(c:Old b:Wild) AnnotationAssertion(rdfs:label b:grey "twin")`,
  );
}

/** `alpha` and `beta` with a go-theory, whose rows have spaces for commas and start on line 2. */
export function movingFederation(alpha: string, rows: readonly string[]) {
  return folderOf({
    "federation.yaml": `${MANIFEST}motion: { files: [plans.csv] }\n`,
    "alpha.ofn": ontology(alpha),
    "beta.ofn": ontology(""),
    "plans.csv": [HEADINGS, ...rows.map((row) => row.replaceAll(" ", ","))].join("\n"),
  });
}

export function range(length: number) {
  return Array.from({ length }, (_, index) => index);
}
