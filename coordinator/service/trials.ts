import type { NatsConnection } from "@nats-io/transport-node";
import { badInput, noAnswer, OntofedError } from "../../core/errors.ts";
import { nodeNames } from "../../core/federation/model.ts";
import { mismatch, THIS_PROCESS } from "../../core/protocol/release.ts";
import { toFailure } from "../../core/transport/failures.ts";
import { type Responder, respondOnNats } from "../../core/transport/nats/responder.ts";
import { lineOf, scopeOf } from "../../core/transport/nats/subjects.ts";
import { BusTrial, BusVerdict } from "../../proto/generated/ontofed/v1/bus.ts";
import type { ServingNode, Snapshot } from "./discovery.ts";
import type { Dispatcher } from "./dispatcher.ts";
import { findDifference, findIncoherence } from "./effects.ts";

/** Tries the federation with a version that a node proposes: some rules, and consistency, take all nodes to check. */
export class Trials {
  draining = false;
  private readonly dispatcher: Dispatcher;
  private readonly responders = new Map<string, Responder>();

  constructor(dispatcher: Dispatcher) {
    this.dispatcher = dispatcher;
  }

  /** Listens for each node of the dispatcher's manifest. */
  listen(nats: NatsConnection): void {
    const { dispatcher, responders } = this;
    const names = nodeNames(dispatcher.manifest);
    for (const [component, responder] of responders) {
      if (!names.includes(component) && responders.delete(component)) responder.stop();
    }
    for (const component of names.filter((name) => !responders.has(name))) {
      const responder = respondOnNats(nats, {
        line: lineOf(scopeOf(dispatcher.manifest), component, "try"),
        slot: 0,
        greet: () => ({ manifestDigest: dispatcher.manifest.digest, draining: this.draining }),
        handler: async (request, { signal }) =>
          BusVerdict.encode(await this.judge(component, BusTrial.decode(request), signal())).finish(),
      });
      responders.set(component, responder);
    }
  }

  private async requireAlike(component: string, candidate: ServingNode): Promise<void> {
    const problem = mismatch(candidate, THIS_PROCESS);
    if (problem) throw noAnswer(`the coordinator refuses node ${component}: ${problem}`);
    if (candidate.manifestDigest === this.dispatcher.manifest.digest) return;
    throw badInput(
      `the coordinator has another manifest than node ${component}: ` +
        `${await this.dispatcher.differenceFrom(component, candidate)}. Give both the same, and send them SIGHUP.`,
    );
  }

  private async judge(component: string, trial: BusTrial, signal: AbortSignal): Promise<BusVerdict> {
    const { candidate, consistency, coherence, diff, onlyMeet, parameters } = trial;
    let rival = "";
    const amend = (snapshot: Snapshot): Snapshot => {
      // A meeting changes nothing, so it has no rival.
      rival = [...snapshot].find(([name, { updating }]) => updating && name !== component && !onlyMeet)?.[0] ?? "";
      if (rival) throw noAnswer(`node ${rival} is in the midst of an update`);
      if (!candidate) throw noAnswer("the trial names no version");
      return new Map(snapshot).set(component, candidate);
    };
    const impatience = new AbortController();
    const run = this.dispatcher.open({
      question: onlyMeet ? "Check" : "Trial",
      id: trial.run,
      caller: `node ${component}`,
      signal: trial.impatient ? AbortSignal.any([signal, impatience.signal]) : signal,
      onWait: () => impatience.abort(),
      parameters,
      amend,
    });
    const index = nodeNames(this.dispatcher.manifest).indexOf(component);
    const verdict = BusVerdict.decode(new Uint8Array());
    try {
      if (candidate) await this.requireAlike(component, candidate);
      await run.ask(async (questions, context, _, inForce) => {
        await questions.join(context);
        verdict.assembly = questions.assemblies[index] ?? "";
        if (onlyMeet) return;
        const fault = coherence && (await findIncoherence(inForce, questions, index, context));
        if (fault) {
          verdict.findingsJson = JSON.stringify(fault.findings);
          throw new OntofedError("inconsistent", fault.message);
        }
        // Joining passes, with nothing compiled, if a motion atom lacks a `$parameter`. A question does not.
        if ((consistency || this.dispatcher.manifest.motion) && !(await questions.consistent(context)) && consistency)
          throw new OntofedError("inconsistent", "the federation would be inconsistent after this update");
        const difference = diff && (await findDifference(inForce, questions, context));
        if (difference) verdict.differenceJson = JSON.stringify(difference);
      });
      return { ...verdict, rival, warnings: run.report().warnings };
    } catch (error) {
      return { ...verdict, ...toFailure(error), rival };
    }
  }
}
