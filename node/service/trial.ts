// The node's side of checking an update against the whole federation.
import { setTimeout as delay } from "node:timers/promises";
import { badInput, type ErrorCode, noAnswer, OntofedError } from "../../core/errors.ts";
import { untilAborted } from "../../core/transport/failures.ts";
import { requestOnce } from "../../core/transport/nats/channel.ts";
import { Loss } from "../../core/transport/nats/patience.ts";
import { BusTrial, BusVerdict } from "../../proto/generated/ontofed/v1/bus.ts";
import type { BusEndpoint } from "./bus-endpoint.ts";

const PAUSE_MS = 100;
/** Long enough for a coordinator to be restarted. */
const COORDINATOR_MS = 15_000;
const RIVAL_MS = 120_000;

/**
 * Has a coordinator try the federation with a proposed version, and gives its warnings.
 *
 * Two components' updates can each be sound alone and not together. So a node says that it is `updating` before it
 * asks, and a trial that finds another doing so is put off: of two that overlap, at least one sees the other.
 * The later component in the manifest gives way.
 */
export async function passTrial(
  endpoint: BusEndpoint,
  trial: BusTrial,
  isReal: boolean,
  signal: AbortSignal,
): Promise<string[]> {
  const { nodes } = endpoint.state;
  const began = performance.now();
  for (;;) {
    endpoint.updating = isReal;
    const verdict = await ask(endpoint, trial, signal);
    const waited = performance.now() - began;
    if (verdict instanceof Loss) {
      if (waited > COORDINATOR_MS) throw noAnswer(`${verdict.message}; only --check local needs none`);
      endpoint.updating = false;
    } else if (verdict.rival && waited < RIVAL_MS) {
      if (nodes.indexOf(verdict.rival) < nodes.indexOf(endpoint.component)) endpoint.updating = false;
    } else if (verdict.code) throw new OntofedError(verdict.code as ErrorCode, verdict.message);
    else return verdict.warnings;
    await untilAborted(delay(PAUSE_MS * Math.random()), signal);
  }
}

async function ask(endpoint: BusEndpoint, trial: BusTrial, signal: AbortSignal): Promise<BusVerdict | Loss> {
  const { greeter } = endpoint;
  const line = endpoint.line("try");
  const greeting = await untilAborted(greeter.greet(line, 0), signal);
  if (greeting instanceof Loss) return greeting;
  if (greeting.draining) return new Loss(line, "is stopping");
  // Another coordinator may be of this node's release.
  if (greeting.problem) return new Loss(line, `cannot try the update: ${greeting.problem}`);
  // 0.1.0 leaves this comparison to the node.
  if (!greeting.release && greeting.manifestDigest !== endpoint.state.manifestDigest)
    throw badInput("the coordinator has another manifest than this node; give both the same, and send them SIGHUP");
  const options = { line, instance: greeting.instance, edition: "", patience: greeter.patience };
  try {
    return BusVerdict.decode(await requestOnce(greeter.nats, options, BusTrial.encode(trial).finish(), signal));
  } catch (error) {
    if (error instanceof Loss) return error;
    throw error;
  }
}
