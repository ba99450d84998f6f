import { randomUUID } from "node:crypto";
import { Counter } from "prom-client";
import { badInput, noAnswer } from "../../core/errors.ts";
import { CHECKS, type Check, includes, USUAL_CHECK, wireNameOf } from "../../core/protocol/checks.ts";
import type { Admission } from "../../core/transport/admission.ts";
import { abortReason, firstLineOf, toOntofedError } from "../../core/transport/failures.ts";
import { outcomeOf, Refusal } from "../../core/transport/refusal.ts";
import type { ServerContext } from "../../core/transport/server-context.ts";
import { UpdateCheck, type UpdateRequest, type UpdateResponse } from "../../proto/generated/ontofed/v1/node.ts";
import type { BusEndpoint } from "./bus-endpoint.ts";
import type { NodeState } from "./node-state.ts";
import type { Replicator } from "./replicator.ts";
import { meetMembers, passTrial } from "./trial.ts";

/** Takes an update from its proposal, through its checks, to the disk and the replicas. */
export class Updater {
  private readonly endpoint: BusEndpoint;
  private readonly site: ServerContext;
  private readonly changes: Admission;
  private readonly replicator: Replicator | undefined;
  private readonly leastCheck: Check;
  private readonly count: Counter;

  constructor(
    endpoint: BusEndpoint,
    site: ServerContext,
    changes: Admission,
    replicator: Replicator | undefined,
    leastCheck: Check = CHECKS[0],
  ) {
    this.leastCheck = leastCheck;
    this.endpoint = endpoint;
    this.site = site;
    this.changes = changes;
    this.replicator = replicator;
    this.count = new Counter({
      name: "ontofed_node_updates_total",
      help: "Updates, by how they ended.",
      labelNames: ["outcome"],
      registers: [site.metrics],
    });
  }

  async update(request: UpdateRequest, caller: string, signal: AbortSignal): Promise<UpdateResponse> {
    const run = randomUUID();
    const began = performance.now();
    const finish = (outcome: string, fields: object): void => {
      this.count.inc({ outcome });
      this.site.log.info({ run, caller, outcome, ms: Math.round(performance.now() - began), ...fields }, "update");
    };
    try {
      const response = await this.changes.run(signal, () => this.carryOut(request, run, caller, signal));
      const { version, added, removed, applied } = response;
      finish(applied ? "applied" : "tried", { version, added, removed });
      return response;
    } catch (error) {
      finish(outcomeOf(error), { reason: firstLineOf(error) });
      throw error;
    }
  }

  /** It waits its turn among the updates, so it never holds one that is half way to its acknowledgement. */
  backUp(signal: AbortSignal): Promise<{ bytes: Uint8Array; version: number }> {
    return this.changes.run(signal, () => this.endpoint.thread.call("backUp"));
  }

  private async carryOut(
    request: UpdateRequest,
    run: string,
    caller: string,
    signal: AbortSignal,
  ): Promise<UpdateResponse> {
    const { endpoint } = this;
    const { baseVersion, dryRun, parameters, diff = false } = request;
    const { component, state: before } = endpoint;
    if (endpoint.slot > 0) throw badInput(`this is a replica of ${component}; send updates to its primary`);
    if (endpoint.problem) throw noAnswer(`node ${component} takes no updates: ${endpoint.problem}`);
    const asked = checkOf(request);
    const check = includes(asked ?? USUAL_CHECK, this.leastCheck) ? (asked ?? USUAL_CHECK) : this.leastCheck;
    if (baseVersion !== undefined && baseVersion !== before.version) {
      // The caller may take this for proof that its earlier attempt is safe, so it must be.
      await this.replicator?.spread(signal);
      throw new Refusal("stale", `${component} is at version ${before.version}, not ${baseVersion}`);
    }
    try {
      const isTried = includes(check, "federation");
      const mustMeet = before.isMember && (isTried || !(await endpoint.thread.call("knowsDomain")));
      const assembly = mustMeet ? await meetMembers(endpoint, signal, parameters, isTried) : undefined;
      const { state, added, removed } = await endpoint.thread.call("propose", request, caller, assembly);
      const candidate = endpoint.greeting(state.manifestDigest, state);
      const [consistency, coherence] = [includes(check, "consistency"), includes(check, "coherence")];
      const trial = { run, candidate, parameters, consistency, coherence, diff, onlyMeet: false, impatient: false };
      const { warnings = [], differenceJson } = isTried ? await passTrial(endpoint, trial, !dryRun, signal) : {};
      const difference = differenceJson ? JSON.parse(differenceJson) : undefined;
      if (diff && !isTried)
        warnings.push("--check local asks no coordinator, so what the update changes is not listed");
      if (asked && asked !== check) warnings.push(`node ${component} requires --check ${check}, and made that check`);
      if (!dryRun) await this.commit(state, signal);
      return { version: state.version, applied: !dryRun, added, removed, warnings, run, difference };
    } finally {
      endpoint.updating = false;
      await endpoint.thread.call("settle");
    }
  }

  private async commit(proposed: NodeState, signal: AbortSignal): Promise<void> {
    const { endpoint, replicator } = this;
    endpoint.updating = true;
    // It is better refused now than left in doubt, stored here and on too few replicas.
    await replicator?.spread(signal);
    if (signal.aborted) throw abortReason(signal);
    const state = { ...proposed, kept: await endpoint.thread.call("commit") };
    try {
      if (replicator) replicator.stored = state;
      await replicator?.spread();
    } catch (error) {
      throw noAnswer(`the update is stored, and is lost if the primary's disk is: ${toOntofedError(error).message}`);
    } finally {
      endpoint.state = state;
    }
  }
}

/** Gives nothing if the request leaves it open. */
function checkOf({ check }: UpdateRequest): Check | undefined {
  const found = CHECKS.find((each) => UpdateCheck[wireNameOf(each)] === check);
  if (found || check === UpdateCheck.UPDATE_CHECK_UNSPECIFIED) return found;
  throw badInput(`this node does not know the kind of check, only ${CHECKS.join(", ")}`);
}
