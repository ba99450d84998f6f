import { expect, onTestFinished, test, vi } from "vitest";
import { Coordinator } from "../../coordinator/coordinator.ts";
import { loadComponent } from "../../core/federation/component.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { ComponentNode } from "../../node/component-node.ts";
import { Attempts } from "../../node/tableau/attempts.ts";
import { federation } from "../federation/folders.ts";
import { quietly } from "../store/support.ts";

const some = (property: string, filler: string) => `ObjectSomeValuesFrom(${property} ${filler})`;
const back = (property: string) => `ObjectInverseOf(${property})`;
const onlyBack = (property: string, filler: string) => `ObjectAllValuesFrom(${back(property)} ${filler})`;
const one = (property: string) => `ObjectMaxCardinality(1 ${property})`;
const below = (sub: string, ...supers: string[]) => supers.map((each) => `SubClassOf(${sub} ${each})`).join(" ");

test("a label is not cached from an element that another node's reuse has made a nominal", async () => {
  // Counting makes the E a nominal. The way down to G3 and back delays the merge of its parent, which then gives it F.
  const a = `SubObjectPropertyOf(a:q a:k) SubObjectPropertyOf(a:r a:k) Declaration(Class(a:C))
    ${below("a:X", some("a:q", "a:U"), some("a:r", "a:T"))} ${below("a:T", some("ex:l", "b:E"))}
    ${below("a:S", some("a:w", "a:P"), one(back("ex:m")), some("ex:l", "b:G1"))} ${below("a:P", one(back("a:w")))}
    ${below("a:G2", some("ex:l", "b:G3"))} ${below("a:K2", onlyBack("ex:m", "b:K1"))}
    ${below("a:K0", onlyBack("ex:m", "b:H"))} ${below("a:Z", onlyBack("a:r", one("a:k")))}
    ${below("ObjectIntersectionOf(a:U a:Z)", "ObjectAllValuesFrom(ex:l b:F)")}`;
  const b = `${below("b:E", one(back("ex:l")), some("ex:m", "a:S"))} ${below("b:F", some(back("ex:l"), "a:C"))}
    ${below("b:G1", some("ex:m", "a:G2"))} ${below("b:G3", onlyBack("ex:l", "a:K2"))}
    ${below("b:K1", onlyBack("ex:l", "a:K0"))} ${below("b:H", onlyBack("ex:l", "a:Z"))}`;
  const manifest = await federation('links: { "ex:l": [a -> b], "ex:m": [b -> a] }', { a, b });
  const handlers = new Map();
  for (const [index, { name }] of manifest.components.entries()) {
    const node = new ComponentNode(manifest, await loadComponent(manifest, index));
    handlers.set(name, (request) => node.handle(request));
  }
  const coordinator = new Coordinator(manifest, new InProcessBus(handlers), ["saturation"]);
  onTestFinished(() => coordinator.close());
  // Otherwise only a long search turns to reuse.
  const reuses = vi.spyOn(Attempts.prototype, "reuses", "get").mockReturnValue(true);
  onTestFinished(() => reuses.mockRestore());
  expect(await coordinator.satisfiable("X and (q some U)", quietly())).toBe(true);
  reuses.mockRestore();
  expect(await coordinator.satisfiable("(l some E) and (l only F) and (l only H) and not C", quietly())).toBe(false);
});
