import { Coordinator } from "../coordinator/coordinator.ts";
import { loadComponent } from "../core/federation/component.ts";
import { hasSharedDomain } from "../core/federation/domains.ts";
import { loadManifest } from "../core/federation/manifest.ts";
import { type Manifest, ORACLE } from "../core/federation/model.ts";
import type { ReadingOptions } from "../core/logic/ontology.ts";
import type { QuestionContext } from "../core/logic/questions.ts";
import type { NodeHandler } from "../core/transport/bus.ts";
import { abortReason } from "../core/transport/failures.ts";
import { InProcessBus } from "../core/transport/in-process-bus.ts";
import { ComponentNode } from "../node/component-node.ts";
import { type Connection, outlineOf } from "./connection.ts";
import { Threads } from "./threads.ts";

export interface EmbeddingOptions {
  /** Only queries need them, so a run of another command saves their time and memory. */
  readonly keepsAnnotations?: boolean;
  /** The most that may reason at once. */
  readonly threads?: number;
}

/** Runs the nodes and the coordinator in this process. */
export async function connectEmbedded(
  source: string,
  context: QuestionContext,
  how: ReadingOptions & EmbeddingOptions = {},
): Promise<Connection> {
  return embed(await loadManifest(source, how), context, how);
}

/** The manifest need not have been written yet. */
export async function embed(
  manifest: Manifest,
  context: QuestionContext,
  { keepsAnnotations, threads: count }: EmbeddingOptions = {},
): Promise<Connection> {
  const threads = new Threads(count);
  const settings = { discloses: true, helpers: threads };
  const handlers = hasSharedDomain(manifest)
    ? await (await import("./embedded-members.ts")).startMembers(manifest, keepsAnnotations, settings)
    : new Map<string, NodeHandler>();
  for (const [index, { name }] of manifest.components.entries()) {
    if (handlers.has(name)) continue;
    if (context.signal.aborted) throw abortReason(context.signal);
    context.progress({ stage: "reading", done: index, total: manifest.components.length });
    const node = new ComponentNode(manifest, await loadComponent(manifest, index, { keepsAnnotations }), settings);
    handlers.set(name, (request) => node.handle(request));
  }
  if (manifest.motion) {
    const oracle = await (await import("../node/motion/oracle-node.ts")).loadOracle(manifest);
    handlers.set(ORACLE, (request) => oracle.handle(request));
  }
  const bus = new InProcessBus(handlers);
  const coordinator = new Coordinator(manifest, bus);
  return {
    questions: coordinator,
    outline: outlineOf(manifest),
    async close(): Promise<void> {
      await Promise.all([coordinator.close(), threads.stop()]);
      await bus.close();
    },
  };
}
