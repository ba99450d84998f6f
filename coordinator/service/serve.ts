import { setTimeout as delay } from "node:timers/promises";
import type { NatsConnection } from "@nats-io/transport-node";
import { badInput } from "../../core/errors.ts";
import type { Manifest } from "../../core/federation/model.ts";
import { serveGrpc } from "../../core/transport/grpc/server.ts";
import { serveHttp } from "../../core/transport/http/server.ts";
import { Greeter } from "../../core/transport/nats/greeter.ts";
import { scopeOf } from "../../core/transport/nats/subjects.ts";
import { DRAIN_MS, FAREWELL_MS, type ServerContext, STARTING, STOPPING } from "../../core/transport/server-context.ts";
import { COORDINATOR_DESCRIPTORS } from "../../proto/generated/descriptors.ts";
import { CoordinatorServiceDefinition } from "../../proto/generated/ontofed/v1/coordinator.ts";
import { Dispatcher, type Limits } from "./dispatcher.ts";
import { withDispatcher } from "./http-call.ts";
import { coordinatorMethods } from "./methods.ts";
import { measureFederation } from "./metrics.ts";
import { ROUTES } from "./routes.ts";
import { Trials } from "./trials.ts";

export interface CoordinatorOptions extends Limits {
  readonly listen: string;
  readonly http: string;
  /** The sites whose pages may send queries. */
  readonly allowOrigin?: readonly string[];
}

export interface RunningCoordinator {
  /** `grpc://HOST:PORT`, and then that of the HTTP listener. */
  readonly addresses: readonly string[];
  readonly dispatcher: Dispatcher;
  /** Until this is called it is alive, but not ready. */
  attach(nats: NatsConnection): Promise<void>;
  /** Takes up a changed manifest. */
  adopt(manifest: Manifest): void;
  /** Lets the questions in progress end, and tells the nodes to drop what they hold. It leaves NATS connected. */
  drain(): Promise<void>;
}

/** The nodes may start before it or after. */
export async function serveCoordinator(
  manifest: Manifest,
  site: ServerContext,
  options: CoordinatorOptions,
): Promise<RunningCoordinator> {
  site.setUnready(STARTING);
  const dispatcher = new Dispatcher(manifest, site, options);
  measureFederation(site, () => dispatcher.status());
  const grpc = await serveGrpc({
    listen: options.listen,
    site,
    service: CoordinatorServiceDefinition,
    needs: "ask",
    descriptors: COORDINATOR_DESCRIPTORS,
    implementation: coordinatorMethods(dispatcher),
  });
  const http = await serveHttp(
    options.http,
    site,
    ROUTES,
    (call) => withDispatcher(dispatcher, call),
    options.allowOrigin,
  );
  const addresses = [grpc.address, http.address];
  const trials = new Trials(dispatcher);
  let greeter: Greeter | undefined;
  const adopt = (next: Manifest): void => {
    if (scopeOf(next) !== scopeOf(manifest)) throw badInput("a running federation cannot be given another name");
    if (!greeter) return;
    dispatcher.serve(next, greeter);
    trials.listen(greeter.nats);
  };
  return {
    addresses,
    dispatcher,
    async attach(nats): Promise<void> {
      greeter = new Greeter(nats);
      adopt(manifest);
      await nats.flush().catch(() => undefined);
      site.setUnready(STARTING, false);
      site.log.info({ addresses }, "serving");
    },
    adopt,
    async drain(): Promise<void> {
      site.setUnready(STOPPING);
      trials.draining = true;
      await dispatcher.drain(DRAIN_MS);
      await Promise.race([Promise.all([grpc.drain(), http.drain()]), delay(FAREWELL_MS)]);
    },
  };
}
