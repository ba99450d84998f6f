import { expect, test } from "vitest";
import { currentOf, serversOf } from "../../coordinator/service/roll-call.ts";
import { writeQuorum } from "../../core/protocol/quorum.ts";
import { Loss } from "../../core/transport/nats/patience.ts";
import { lineOf } from "../../core/transport/nats/subjects.ts";
import { BusGreeting } from "../../proto/generated/ontofed/v1/bus.ts";

const LINE = lineOf("zoo", "pets", "ask");
const DOWN = new Loss(LINE, "is not running");

function at(version: number, replicas: number, more: Partial<BusGreeting> = {}): BusGreeting {
  const held = { history: "h", version, stamp: `${version}`, edition: `${version}`, replicas };
  return { ...BusGreeting.decode(new Uint8Array()), ...held, ...more };
}

test.each([1, 2, 3, 4, 5])("whichever of %i replicas are heard, none that is behind passes for current", (count) => {
  const slots = [...Array(count).keys()];
  const subsets = [...Array(2 ** count).keys()].map((bits) => slots.filter((slot) => bits & (1 << slot)));
  let answered = 0;
  for (const updated of subsets.filter(({ length }) => length >= writeQuorum(count))) {
    for (const heard of subsets) {
      const replies = [
        DOWN,
        ...slots.map((slot) => (heard.includes(slot) ? at(updated.includes(slot) ? 2 : 1, count) : DOWN)),
      ];
      const current = currentOf(LINE, replies);
      if (current instanceof Loss) expect(heard.length).toBeLessThanOrEqual(count / 2);
      else {
        expect(new Set(serversOf(replies, current).map(({ version }) => version))).toEqual(new Set([2]));
        answered++;
      }
    }
  }
  expect(answered).toBeGreaterThan(0);
});

test.each([
  ["it has no copy", [DOWN, at(0, 1)], undefined],
  ["its primary counted on other replicas than the manifest has now", [DOWN, at(3, 2)], undefined],
  ["the replicas come from different stores", [DOWN, at(3, 2), at(2, 2, { history: "other" })], undefined],
  ["a later version has been seen", [DOWN, at(3, 1)], at(4, 0)],
  ["the primary knows that something is amiss", [at(3, 0, { problem: "a replica is ahead" }), at(3, 1)], undefined],
])("no replica is current if %s", (_, replies, floor) => {
  expect(currentOf(LINE, replies, floor)).toBeInstanceOf(Loss);
});

test("a primary that is stopping still says what is current, and leaves the runs to its replica", () => {
  const replies = [at(3, 0, { draining: true }), at(3, 2), at(2, 2)];
  expect(serversOf(replies, currentOf(LINE, replies) as BusGreeting)).toEqual([replies[1]]);
});
