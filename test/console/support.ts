import { onTestFinished } from "vitest";
import { Coordinator } from "../../coordinator/coordinator.ts";
import { loadComponent } from "../../core/federation/component.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { ORACLE } from "../../core/federation/model.ts";
import { readTheory } from "../../core/federation/read-theory.ts";
import type { NodeHandler } from "../../core/transport/bus.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { ComponentNode } from "../../node/component-node.ts";
import { OracleNode } from "../../node/motion/oracle-node.ts";
import { HEADINGS } from "../motion/support.ts";
import { folderOf, MANIFEST, ontology } from "../support/sources.ts";

/** A federation in this process. `sent` has all that its oracle has replied. */
export async function embedded(source: string, discloses = true) {
  const manifest = await loadManifest(source);
  const handlers = new Map<string, NodeHandler>();
  const sent: Uint8Array[] = [];
  for (const [index, { name }] of manifest.components.entries()) {
    const node = new ComponentNode(manifest, await loadComponent(manifest, index));
    handlers.set(name, (request) => node.handle(request));
  }
  if (manifest.motion) {
    const oracle = new OracleNode(manifest.digest, readTheory(manifest), undefined, { discloses });
    handlers.set(ORACLE, (request) => sent[sent.push(oracle.handle(request)) - 1]);
  }
  const bus = new InProcessBus(handlers);
  const coordinator = new Coordinator(manifest, bus);
  onTestFinished(() => coordinator.close());
  return { manifest, bus, coordinator, sent };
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
