import { expect, test } from "vitest";
import { checkImports, findCircles } from "../../scripts/import-rules.ts";

test.each([
  ["node/tableau/rule.ts", 'import type { Run } from "../../coordinator/rounds/run.ts";'],
  ["coordinator/rounds/run.ts", 'export { Graph } from "../../node/graph.ts";'],
  ["core/logic/terms.ts", 'await import("../../client/open.ts");'],
  ["coordinator/service/serve.ts", 'import { loadComponent } from "../../core/federation/component.ts";'],
  ["node/component-node.ts", 'import { flatten } from "../client/authoring/flatten/flatten.ts";'],
  ["node/tableau/rule.ts", 'import { readFile } from "node:fs/promises";'],
  ["coordinator/rounds/run.ts", 'import { NatsBus } from "../../core/transport/nats/bus.ts";'],
  ["coordinator/session/session.ts", 'import type { Closure } from "../questions/classification.ts";'],
  ["coordinator/loose.ts", 'import "./rounds/exchange.ts";'],
  ["node/saturation/closure.ts", 'import { Run } from "../tableau/run.ts";'],
  ["node/engine.ts", 'import "./service/host.ts";'],
  ["core/protocol/steps.ts", 'import "../transport/bus.ts";'],
  ["deploy/local/cluster.ts", 'import "../../client/cli/terminal.ts";'],
  ["client/open.ts", 'import "../test/support/command.ts";'],
])("%s may not have: %s", (file, text) => {
  expect(checkImports(file, text)).toHaveLength(1);
});

test.each([
  ["node/service/serve.ts", 'import { Worker } from "node:worker_threads";'],
  ["client/embedded.ts", 'import "../node/component-node.ts"; import "../coordinator/coordinator.ts";'],
  ["coordinator/rounds/run.ts", 'import type { Bus } from "../../core/transport/bus.ts";'],
])("%s may have: %s", (file, text) => {
  expect(checkImports(file, text)).toEqual([]);
});

test("a circle is found even if one of its imports is only of a type", () => {
  const texts = new Map([
    ["core/a.ts", 'import "./b.ts"; import "./c.ts";'],
    ["core/b.ts", 'import "./c.ts";'],
  ]);
  expect(findCircles(texts)).toEqual([]);
  texts.set("core/c.ts", 'import type { B } from "./b.ts";');
  expect(findCircles(texts)).toEqual(["a circle: core/b.ts -> core/c.ts -> core/b.ts"]);
});
