import { once } from "node:events";
import type { handleServerStreamingCall, handleUnaryCall } from "@grpc/grpc-js";
import { Admission } from "../../core/transport/admission.ts";
import { callerOf, type GrpcServer, serveGrpc, signalOf } from "../../core/transport/grpc/server.ts";
import { toStatus } from "../../core/transport/grpc/statuses.ts";
import type { ServerContext } from "../../core/transport/server-context.ts";
import { NODE_DESCRIPTORS } from "../../proto/generated/descriptors.ts";
import * as wire from "../../proto/generated/ontofed/v1/node.ts";
import type { BusEndpoint } from "./bus-endpoint.ts";
import type { Updater } from "./updater.ts";

const PIECE_BYTES = 1 << 18;
const MOST_EXPORTS = 4;

export function serveNodeGrpc(
  listen: string,
  site: ServerContext,
  endpoint: BusEndpoint,
  updater: Updater,
): Promise<GrpcServer> {
  const exports = new Admission("exports", MOST_EXPORTS, 0);
  const describe: handleUnaryCall<unknown, wire.NodeServiceDescribeResponse> = (_call, respond) => {
    const { manifestDigest, version, counts } = endpoint.state;
    respond(null, { component: endpoint.component, manifestDigest, version, ...counts });
  };
  const update: handleUnaryCall<wire.UpdateRequest, wire.UpdateResponse> = (call, respond) => {
    updater.update(call.request, callerOf(call), signalOf(call)).then(
      (response) => respond(null, response),
      (error: unknown) => respond(toStatus(error)),
    );
  };
  const sendExport: handleServerStreamingCall<wire.ExportRequest, wire.ExportResponse> = (call) => {
    const signal = signalOf(call);
    const send = async (): Promise<void> => {
      const { text, version, warnings } = await endpoint.thread.call("export", call.request.format);
      const bytes = Buffer.from(text);
      for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
        const piece = { content: bytes.subarray(at, at + PIECE_BYTES), version, warnings: at > 0 ? [] : [...warnings] };
        if (!call.write(piece)) await once(call, "drain", { signal });
      }
      site.log.info({ caller: callerOf(call), version }, "export");
      call.end();
    };
    exports.run(signal, send).catch((error: unknown) => call.cancelled || call.emit("error", toStatus(error)));
  };
  return serveGrpc({
    listen,
    site,
    service: wire.NodeServiceDefinition,
    needs: "own",
    descriptors: NODE_DESCRIPTORS,
    implementation: { describe, update, export: sendExport },
  });
}
