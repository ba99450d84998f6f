import { randomUUID } from "node:crypto";
import { Counter } from "prom-client";
import { badInput, noAnswer } from "../../core/errors.ts";
import type { Admission } from "../../core/transport/admission.ts";
import { abortReason, firstLineOf, toOntofedError } from "../../core/transport/failures.ts";
import { outcomeOf, Refusal } from "../../core/transport/refusal.ts";
import type { ServerContext } from "../../core/transport/server-context.ts";
import { UpdateCheck, type UpdateRequest, type UpdateResponse } from "../../proto/generated/ontofed/v1/node.ts";
import type { BusEndpoint } from "./bus-endpoint.ts";
import type { NodeState } from "./node-state.ts";
import type { Replicator } from "./replicator.ts";
import { passTrial } from "./trial.ts";

/** Takes an update from its proposal, through its checks, to the disk and the replicas. */
export class Updater {
  private readonly endpoint: BusEndpoint;
  private readonly site: ServerContext;
  private readonly changes: Admission;
  private readonly replicator: Replicator | undefined;
  private readonly count: Counter;

  constructor(endpoint: BusEndpoint, site: ServerContext, changes: Admission, replicator: Replicator | undefined) {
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
      const response = await this.changes.run(signal, () => this.carryOut(request, run, signal));
      const { version, added, removed, applied } = response;
      finish(applied ? "applied" : "tried", { version, added, removed });
      return response;
    } catch (error) {
      finish(outcomeOf(error), { reason: firstLineOf(error) });
      throw error;
    }
  }

  private async carryOut(request: UpdateRequest, run: string, signal: AbortSignal): Promise<UpdateResponse> {
    const { endpoint } = this;
    const { baseVersion, dryRun, check, parameters } = request;
    const { component, state: before } = endpoint;
    if (endpoint.slot > 0) throw badInput(`this is a replica of ${component}; send updates to its primary`);
    if (endpoint.problem) throw noAnswer(`node ${component} takes no updates: ${endpoint.problem}`);
    if (!Object.values(UpdateCheck).includes(check) || check < 0) throw badInput(`${check} is not a kind of check`);
    if (baseVersion !== undefined && baseVersion !== before.version) {
      // The caller may take this for proof that its earlier attempt is safe, so it must be.
      await this.replicator?.spread(signal);
      throw new Refusal("stale", `${component} is at version ${before.version}, not ${baseVersion}`);
    }
    try {
      const { state, added, removed } = await endpoint.thread.call("propose", request);
      const candidate = endpoint.greeting(state.manifestDigest, state);
      const trial = { run, candidate, parameters, consistency: check === UpdateCheck.UPDATE_CHECK_CONSISTENCY };
      const warnings =
        check === UpdateCheck.UPDATE_CHECK_LOCAL ? [] : await passTrial(endpoint, trial, !dryRun, signal);
      if (!dryRun) await this.commit(state, signal);
      return { version: state.version, applied: !dryRun, added, removed, warnings, run };
    } finally {
      endpoint.updating = false;
      await endpoint.thread.call("settle");
    }
  }

  private async commit(state: NodeState, signal: AbortSignal): Promise<void> {
    const { endpoint, replicator } = this;
    endpoint.updating = true;
    // It is better refused now than left in doubt, stored here and on too few replicas.
    await replicator?.spread(signal);
    if (signal.aborted) throw abortReason(signal);
    await endpoint.thread.call("commit");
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
