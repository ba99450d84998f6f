import { packSteps, unpackSteps } from "../../core/protocol/packed-steps.ts";
import type { Bus } from "../../core/transport/bus.ts";
import { NodeRequest } from "../../proto/generated/ontofed/v1/round.ts";
import type { Random } from "./random.ts";

/** Shuffles the parcels of each inbox, and the order of requests and replies. Turns, not time, keep it repeatable. */
export function shufflingBus(bus: Bus, random: Random): Bus {
  const dawdle = async () => {
    for (let turns = random.between(0, 8); turns > 0; turns--) await undefined;
    if (random.chance(0.2)) await new Promise((resolve) => process.nextTick(resolve));
  };
  return {
    async request(component, payload, signal) {
      const request = NodeRequest.decode(payload);
      shuffleInboxes(request, random);
      await dawdle();
      const reply = await bus.request(component, NodeRequest.encode(request).finish(), signal);
      await dawdle();
      return reply;
    },
    close: () => bus.close(),
  };
}

function shuffleInboxes({ body }: NodeRequest, random: Random) {
  if (body?.$case === "exchange") body.value.inbox = random.shuffled(body.value.inbox);
  if (body?.$case !== "steps") return;
  const steps = unpackSteps(body.value.packed);
  for (const { action } of steps) if (action.kind === "begin") action.inbox = random.shuffled(action.inbox);
  body.value.packed = packSteps(steps);
}
