import { expect, test } from "vitest";
import { HeapLimit } from "../../core/transport/heap.ts";
import { federationOf } from "../support/sources.ts";
import { quietly, successive } from "./support.ts";

/** How many objects can be reached, through fields and collections. Unlike the size of the heap, it is exact. */
function objectsIn(...roots: object[]) {
  const seen = new Set<object>(roots);
  for (const each of seen) {
    if (ArrayBuffer.isView(each)) continue;
    const isCollection = each instanceof Map || each instanceof Set;
    const parts = isCollection
      ? [...each.keys(), ...each.values()]
      : Object.values(Object.getOwnPropertyDescriptors(each)).map(({ value }) => value);
    for (const part of parts) if (typeof part === "object" && part !== null) seen.add(part);
  }
  return seen.size;
}

async function running() {
  const federation = await successive(
    federationOf(
      `EquivalentClasses(a:Owner ObjectSomeValuesFrom(l:to b:Pet)) ObjectPropertyAssertion(l:to a:ann b:rex)
       DataPropertyAssertion(a:age a:ann "7"^^xsd:integer)`,
      "ClassAssertion(b:Pet b:rex)",
    ),
  );
  const { alpha, beta } = federation.nodes;
  const retained = () => [alpha.versions, beta.versions, federation.latest()].map((root) => objectsIn(root));
  return { ...federation, alpha, retained };
}

test("updates that undo each other leave nothing behind on the nodes or the coordinator, but a new name's concept", async () => {
  const { alpha, next, retained } = await running();
  let visitors = 0;
  const visit = async (count: number) => {
    for (const last = visitors + count; visitors < last; visitors++) {
      const axioms = [`a:visitor${visitors} l:to b:rex`];
      for (const [change, owners] of [
        [{ addAxioms: axioms }, 2],
        [{ removeAxioms: axioms }, 1],
      ] as const) {
        await alpha.update(change);
        expect(await (await next()).instances("Owner", quietly())).toHaveLength(owners);
      }
    }
    return retained();
  };
  const [before, after] = [await visit(31), await visit(124)];
  const [updated, other, coordinator] = after.map((count, at) => (count - before[at]) / 124);
  expect(updated).toBeLessThan(4);
  expect(other).toBeLessThan(4);
  expect(coordinator).toBeLessThan(0.1);
});

test("what one-off questions leave in the programs goes when their session is replaced", async () => {
  const { next, retained } = await running();
  const coordinator = await next();
  const sizes: number[] = [];
  for (let question = 0; question < 14; question++) {
    const values = Array.from({ length: 200 }, (_, at) => `(age value "${question} ${at} ${"x".repeat(10_000)}")`);
    expect(await coordinator.satisfiable(values.join(" or "), quietly())).toBe(true);
    sizes.push(retained()[0]);
  }
  expect(sizes[10]).toBeGreaterThan(sizes[0] + 5000);
  expect(sizes[13]).toBeLessThan(sizes[2]);
});

test("the session that built a model goes, with its answers, when later ones have taken the model over", async () => {
  const { alpha, next } = await running();
  const first = await (await next()).inspect(quietly(), async (prover) => {
    await prover.isConsistent();
    return new WeakRef(prover.session);
  });
  await alpha.update({ addAxioms: ["a:bob l:to b:rex"] });
  expect(await (await next()).instances("Owner", quietly())).toHaveLength(2);
  const isKept = () => {
    new HeapLimit(0).fitsOnceCollected();
    return first.deref() !== undefined;
  };
  await expect.poll(isKept, { timeout: 20_000, interval: 300 }).toBe(false);
});
