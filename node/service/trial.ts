// The node's side of checking an update against the whole federation.
import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import { badInput, type ErrorCode, noAnswer, OntofedError } from "../../core/errors.ts";
import { abortReason, untilAborted } from "../../core/transport/failures.ts";
import { requestOnce } from "../../core/transport/nats/channel.ts";
import { Loss } from "../../core/transport/nats/patience.ts";
import { BusTrial, BusVerdict } from "../../proto/generated/ontofed/v1/bus.ts";
import type { BusEndpoint } from "./bus-endpoint.ts";

const PAUSE_MS = 100;
/** Long enough for a coordinator to be restarted. */
const COORDINATOR_MS = 15_000;
const RIVAL_MS = 120_000;

/**
 * Has a coordinator try the federation with a proposed version, and gives its verdict, unless that is a refusal.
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
): Promise<BusVerdict> {
  const { nodes } = endpoint.state;
  const began = performance.now();
  for (;;) {
    endpoint.updating = isReal;
    const verdict = await ask(endpoint, trial, signal);
    const waited = performance.now() - began;
    if (verdict instanceof Loss) {
      if (waited > COORDINATOR_MS) throw noCoordinator(verdict);
      endpoint.updating = false;
    } else if (verdict.rival && waited < RIVAL_MS) {
      if (nodes.indexOf(verdict.rival) < nodes.indexOf(endpoint.component)) endpoint.updating = false;
    } else if (verdict.code) throw await refusalOf(endpoint, verdict);
    else return verdict;
    await untilAborted(delay(PAUSE_MS * Math.random()), signal);
  }
}

/**
 * Has a coordinator make the members of a domain meet, unless they have, and gives the id of their assembly. It gives
 * nothing if that cannot be done now: what is asked of the node may be the very thing that mends the federation.
 * With `waits`, it gives the coordinator and the other nodes as long as a trial does.
 */
export async function meetMembers(
  endpoint: BusEndpoint,
  signal: AbortSignal,
  parameters: BusTrial["parameters"] = {},
  waits = false,
): Promise<string | undefined> {
  if (!endpoint.state.isMember) return undefined;
  const candidate = endpoint.greeting(endpoint.state.manifestDigest);
  const fields = { run: randomUUID(), candidate, parameters, onlyMeet: true, impatient: !waits };
  const trial = { ...BusTrial.decode(new Uint8Array()), ...fields };
  for (const began = performance.now(); ; await untilAborted(delay(PAUSE_MS * Math.random()), signal)) {
    const verdict = await ask(endpoint, trial, signal).catch(() => undefined);
    if (signal.aborted) throw abortReason(signal);
    if (!(verdict instanceof Loss)) return verdict?.assembly || undefined;
    if (!waits) return undefined;
    if (performance.now() - began > COORDINATOR_MS) throw noCoordinator(verdict);
  }
}

function noCoordinator({ message }: Loss): OntofedError {
  return noAnswer(`${message}; only --check local needs none`);
}

async function refusalOf({ thread }: BusEndpoint, verdict: BusVerdict): Promise<OntofedError> {
  const { code, message, findingsJson, assembly } = verdict;
  const reasons = findingsJson && (await thread.call("wordFindings", JSON.parse(findingsJson), assembly));
  return new OntofedError(code as ErrorCode, reasons ? `${message}\n${reasons}` : message);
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
