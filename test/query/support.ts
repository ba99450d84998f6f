import { onTestFinished } from "vitest";
import { open } from "../../client/open.ts";
import { Coordinator } from "../../coordinator/coordinator.ts";
import { RowStream } from "../../coordinator/query/row-stream.ts";
import { loadComponent } from "../../core/federation/component.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import type { Solutions } from "../../core/logic/questions.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { ComponentNode } from "../../node/component-node.ts";
import { quietly } from "../store/support.ts";

export const PREFIXES = "PREFIX a: <urn:a#> PREFIX b: <urn:b#> PREFIX l: <urn:l#> ";

/** A reasoner that lasts as long as the current test. */
export async function reasonerOn(source: string) {
  const reasoner = await open(source);
  onTestFinished(() => reasoner.close());
  return reasoner;
}

/** Each row as its local names and literal texts, with `-` where it is unbound. */
export function brief({ rows }: Solutions) {
  return rows.map((row) =>
    row
      .map((value) => (value === null ? "-" : typeof value === "string" ? value.replace(/.*#/, "") : value.text))
      .join(" "),
  );
}

export async function askerOn(source: string) {
  const reasoner = await reasonerOn(source);
  return async (query: string) => {
    const answer = await reasoner.query(PREFIXES + query);
    return answer.holds ?? brief(answer);
  };
}

/** `intercept` sees each request to a node, and may throw. */
export async function coordinatorOn(source: string, intercept = (_: Uint8Array) => {}) {
  const manifest = await loadManifest(source);
  const handlers = new Map();
  for (const [index, { name }] of manifest.components.entries()) {
    const node = new ComponentNode(manifest, await loadComponent(manifest, index));
    handlers.set(name, (request: Uint8Array) => {
      intercept(request);
      return node.handle(request);
    });
  }
  return new Coordinator(manifest, new InProcessBus(handlers));
}

/** An answer as found, with the size of each page that came before its end. */
export async function streamed(coordinator: Coordinator, query: string, onPage = () => {}) {
  const pages: Solutions[] = [];
  const stream = new RowStream(async (page) => {
    pages.push(page);
    onPage();
  });
  const rest = await coordinator.query(query, undefined, quietly(), stream);
  return { ...rest, rows: [...pages, rest].flatMap(({ rows }) => rows), sizes: pages.map(({ rows }) => rows.length) };
}
