import type { HttpCall } from "../../core/transport/http/route.ts";
import type { Dispatcher, Run, RunOptions } from "./dispatcher.ts";

/** What a route of the coordinator is given. */
export interface CoordinatorCall extends HttpCall, Pick<Dispatcher, "manifest" | "status"> {
  /** A run for this caller, under the server's limits. It is cancelled when the client goes away. */
  open(options: Pick<RunOptions, "question" | "seconds" | "strict" | "parameters" | "progress">): Run;
}

export function withDispatcher(dispatcher: Dispatcher, call: HttpCall): CoordinatorCall {
  const { caller, signal, response } = call;
  return {
    ...call,
    manifest: dispatcher.manifest,
    status: () => dispatcher.status("sizes"),
    open(options): Run {
      const run = dispatcher.open({ ...options, caller, signal });
      if (!response.headersSent) response.setHeader("Ontofed-Run", run.report().run);
      return run;
    },
  };
}
