import { expect, test } from "vitest";
import { Oracle } from "../../coordinator/session/oracle.ts";
import { type Manifest, ORACLE } from "../../core/federation/model.ts";
import { bindAtom, parseMotionQuestion } from "../../core/formats/motion/atoms.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { OracleNode } from "../../node/motion/oracle-node.ts";
import { atomOf, context, oracleOf, pairsOf, plans, randomFrom, theoryOf } from "./support.ts";
import { randomLegs } from "./trajectories.ts";

const ROW = ["a 0 0 0 0 0 0 9 9 0 0", "b 1 0 1 0 0 0 9 9 0 0", "c 5 0 5 0 0 0 9 9 0 0"];

test("a batch of questions is one request, and its traffic is counted", async () => {
  const { theory } = await plans(...ROW);
  const asked = context();
  const [near, far, none, region] = await oracleOf(theory, Infinity).oracle.extensions(
    [
      { atom: atomOf("near(1, 1, 2)") },
      { atom: atomOf("far(1, 1, 2)"), subjects: [0, 1], objects: [1, 2] },
      { atom: atomOf("far(1, 1, 2)"), subjects: [] },
      { atom: atomOf("notIn(0, 0, 2, 2, 1, 2)") },
    ],
    asked,
  );
  expect([pairsOf(near), pairsOf(far), [...none], [...region]]).toEqual([["0 1", "1 0"], ["0 2", "1 2"], [], [2]]);
  expect(asked.statistics.nodes[ORACLE].requests).toBe(1);
});

test("cancellation takes effect between slices", async () => {
  const random = randomFrom(5);
  const { node } = oracleOf(theoryOf(Array.from({ length: 100 }, () => randomLegs(random))), 0);
  const controller = new AbortController();
  const handle = (request: Uint8Array) => {
    controller.abort();
    return node.handle(request);
  };
  const oracle = new Oracle({ digest: "digest" } as Manifest, new InProcessBus(new Map([[ORACLE, handle]])));
  const asked = context(controller.signal);
  await expect(oracle.extensions([{ atom: atomOf("far(1, 2, 3)") }], asked)).rejects.toMatchObject({
    code: "no-answer",
  });
  expect(asked.statistics.nodes[ORACLE].requests).toBe(1);
});

test("an oracle with another manifest, or restarted with other files, is refused", async () => {
  let node = new OracleNode("digest", theoryOf([]));
  const bus = new InProcessBus(new Map([[ORACLE, (request: Uint8Array) => node.handle(request)]]));
  await expect(new Oracle({ digest: "other" } as Manifest, bus).describe(context())).rejects.toThrow(
    "manifest that differs",
  );
  const oracle = new Oracle({ digest: "digest" } as Manifest, bus);
  await oracle.describe(context());
  node = new OracleNode("digest", { ...theoryOf([]), digest: "changed" });
  await expect(oracle.extensions([{ atom: atomOf("near(1, 1, 2)") }], context())).rejects.toThrow("other motion files");
});

test("an inconsistent theory has no extensions", async () => {
  const { holds } = await plans(...ROW, "a 3 3 3 3 1 1 2 2 0 0");
  await expect(holds("near(a, b, 1, 1, 2)")).rejects.toMatchObject({ code: "inconsistent" });
});

test.each([
  ["near(a, b, -1, 1, 2)", "is not a distance"],
  ["near(a, b, 1nm, 1, 2)", "m, km, ft, yd, mi or nmi"],
  ["near(a, b, 1, 2, 1)", "ends before it begins"],
  ["near(a, b, 1, noon, 2)", '"noon" is not a time'],
  ["near(a, b, 1, 2024-05-31T00:00:00Z, 2024-05-31T00:00:00Z)", "not timestamps"],
  ["near(a, b, 1, $now, $now)", "--param now=VALUE"],
  ["near(a, b, ?d, 1, 2)", "only objects can be variables"],
  ["near(a, 1, 1, 2)", "takes 5 arguments, and has 4"],
  ["close(a, b, 1, 1, 2)", "is not a motion query"],
  ["in(a, 2, 2, 0, 0, 1, 2)", "lower left corner first"],
])("%s is bad input", async (question, message) => {
  const { holds } = await plans(...ROW);
  await expect(holds(question)).rejects.toMatchObject({ code: "bad-input", message: expect.stringContaining(message) });
});

test("questions keep their terms as written, and parameters are bound by name", () => {
  const { atom, terms } = parseMotionQuestion(" near( <urn:a,b>, ?b, 2 km, $now, 2024-05-31 14:30 )");
  expect(terms).toEqual(["<urn:a,b>", "?b"]);
  expect(bindAtom(atom, { now: "12" })).toEqual({ query: "near", arguments: ["2km", "12", "2024-05-31T14:30"] });
  expect(() => bindAtom(atom, { now: "1,2" })).toThrow("cannot be the value of $now");
  expect(() => bindAtom(atomOf("near(1, $constructor, 2)"), {})).toThrow("has no value");
});
