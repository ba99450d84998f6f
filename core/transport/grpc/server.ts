import {
  logVerbosity,
  Metadata,
  Server,
  ServerCredentials,
  ServerInterceptingCall,
  type ServerInterceptor,
  setLogVerbosity,
  type UntypedServiceImplementation,
} from "@grpc/grpc-js";
import { ReflectionService } from "@grpc/reflection";
import { HealthImplementation } from "grpc-health-check";
import { HEALTH_DESCRIPTORS } from "../../../proto/generated/descriptors.ts";
import { badInput } from "../../errors.ts";
import { formatAddress, parseAddress } from "../addresses.ts";
import type { Gate, Need } from "../gate.ts";
import type { ServerContext } from "../server-context.ts";
import { defineMethod, KEEPALIVE, type Service } from "./definition.ts";
import { toStatus } from "./statuses.ts";

/** The server sets it, whatever the client sent. */
const CALLER = "ontofed-caller-bin";

export interface ServerOptions {
  /** `HOST:PORT`, where port 0 is any free one. */
  readonly listen: string;
  readonly site: ServerContext;
  readonly service: Service;
  /** What the service's methods need. Reflection takes any token, and health none. */
  readonly needs: Need;
  readonly implementation: UntypedServiceImplementation;
  /** The service's file descriptors in base 64, for reflection. */
  readonly descriptors: readonly string[];
}

export interface GrpcServer {
  /** `grpc://HOST:PORT` */
  readonly address: string;
  /** Takes no new calls, and resolves when those in progress are done. */
  drain(): Promise<void>;
}

/** Serves one service, with health and reflection beside it. Health follows the site's readiness. */
export async function serveGrpc(options: ServerOptions): Promise<GrpcServer> {
  const { listen, site, service, needs, implementation, descriptors } = options;
  const wanted = parseAddress(listen, "grpc");
  // Its log repeats the errors that are thrown here.
  if (!process.env.GRPC_VERBOSITY) setLogVerbosity(logVerbosity.NONE);
  const { credentials } = site.gate;
  const needOf = (path: string): Need =>
    path.startsWith("/grpc.health.") ? "nothing" : path.startsWith("/grpc.reflection.") ? "any" : needs;
  const server = new Server({
    "grpc.max_receive_message_length": site.largestRequest,
    ...KEEPALIVE,
    interceptors: [admitting(site.gate, needOf)],
  });
  const methods = Object.entries(service.methods).map(([key, method]) => [key, defineMethod(service, method)]);
  server.addService(Object.fromEntries(methods), implementation);
  const health = new HealthImplementation({});
  site.onReadiness((isReady) => {
    for (const name of ["", service.fullName]) health.setStatus(name, isReady ? "SERVING" : "NOT_SERVING");
  });
  health.addToServer(server);
  const fileDescriptorProtos = [...descriptors, ...HEALTH_DESCRIPTORS].map((file) => Buffer.from(file, "base64"));
  // Of a package definition, reflection reads only the descriptors.
  new ReflectionService({ files: { fileDescriptorProtos } as never }).addToServer(server);
  const security = credentials ? new RenewedCredentials(site.gate) : ServerCredentials.createInsecure();
  const port = await new Promise<number>((resolve, reject) => {
    server.bindAsync(formatAddress(wanted), security, (error, bound) => {
      if (!error) return resolve(bound);
      const cause = error.message.includes("EADDRINUSE") ? "the port is in use" : error.message;
      reject(badInput(`cannot listen on ${listen}: ${cause}; choose another address with --listen`));
    });
  });
  return {
    address: `grpc://${formatAddress({ ...wanted, port })}`,
    drain: () => new Promise((resolve) => server.tryShutdown(() => resolve())),
  };
}

/** TLS with whichever certificate the gate has now. */
class RenewedCredentials extends ServerCredentials {
  constructor(gate: Gate) {
    super({});
    gate.onChange(({ certificate, key }) => this.updateSecureContextOptions({ cert: certificate, key }));
  }

  _equals(other: ServerCredentials): boolean {
    return other === this;
  }
}

/** Refuses a call on its headers, before its request is read. */
function admitting(gate: Gate, needOf: (path: string) => Need): ServerInterceptor {
  return ({ path }, call) =>
    new ServerInterceptingCall(call, {
      start: (listen) =>
        listen({
          onReceiveMetadata(metadata, next): void {
            try {
              metadata.set(CALLER, Buffer.from(gate.admit(metadata.get("authorization")[0]?.toString(), needOf(path))));
            } catch (error) {
              call.sendStatus({ ...toStatus(error), metadata: new Metadata() });
              return;
            }
            next(metadata);
          },
        }),
    });
}

export function callerOf({ metadata }: { readonly metadata: Metadata }): string {
  return metadata.get(CALLER)[0].toString();
}

/** Aborts when the client cancels the call, or its deadline passes. */
export function signalOf(call: {
  cancelled: boolean;
  on(event: "cancelled", listener: () => void): unknown;
}): AbortSignal {
  const controller = new AbortController();
  // The event also follows a call that ended well. A reason that is given spares the making of a stack trace.
  call.on("cancelled", () => controller.abort("cancelled"));
  if (call.cancelled) controller.abort("cancelled");
  return controller.signal;
}
