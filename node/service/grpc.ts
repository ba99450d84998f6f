import { once } from "node:events";
import type { handleServerStreamingCall, handleUnaryCall } from "@grpc/grpc-js";
import { RELEASE } from "../../core/protocol/release.ts";
import { Admission } from "../../core/transport/admission.ts";
import { callerOf, type GrpcServer, serveGrpc, signalOf } from "../../core/transport/grpc/server.ts";
import { toStatus } from "../../core/transport/grpc/statuses.ts";
import type { ServerContext } from "../../core/transport/server-context.ts";
import { NODE_DESCRIPTORS } from "../../proto/generated/descriptors.ts";
import * as wire from "../../proto/generated/ontofed/v1/node.ts";
import type { BusEndpoint } from "./bus-endpoint.ts";
import type { Counts } from "./loaded.ts";
import { meetMembers } from "./trial.ts";
import type { Updater } from "./updater.ts";

const PIECE_BYTES = 1 << 18;
const MOST_EXPORTS = 4;

type Producer<Request> = (
  request: Request,
  signal: AbortSignal,
) => Promise<{ bytes: Uint8Array; version: number; warnings?: readonly string[] }>;

export function serveNodeGrpc(
  listen: string,
  site: ServerContext,
  endpoint: BusEndpoint,
  updater: Updater,
): Promise<GrpcServer> {
  const exports = new Admission("exports and backups", MOST_EXPORTS, 0);
  const describe: handleUnaryCall<wire.NodeServiceDescribeRequest, wire.NodeServiceDescribeResponse> = async (
    call,
    respond,
  ) => {
    const { component, state } = endpoint;
    const { manifestDigest, version, kept } = state;
    const known = endpoint.thread.countsOf(state);
    const counts = call.request.quick ? known : await countsOf(endpoint, signalOf(call)).catch(() => known);
    respond(null, { component, manifestDigest, version, ...counts, history: [...kept], release: RELEASE });
  };
  const update: handleUnaryCall<wire.UpdateRequest, wire.UpdateResponse> = (call, respond) => {
    updater.update(call.request, callerOf(call), signalOf(call)).then(
      (response) => respond(null, response),
      (error: unknown) => respond(toStatus(error)),
    );
  };
  const download =
    <Request>(what: string, produce: Producer<Request>): handleServerStreamingCall<Request, wire.ExportResponse> =>
    (call) => {
      const signal = signalOf(call);
      const send = async (): Promise<void> => {
        const { bytes, version, warnings = [] } = await produce(call.request, signal);
        for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
          const content = bytes.subarray(at, at + PIECE_BYTES);
          if (!call.write({ content, version, warnings: at > 0 ? [] : [...warnings] }))
            await once(call, "drain", { signal });
        }
        site.log.info({ caller: callerOf(call), version }, what);
        call.end();
      };
      exports.run(signal, send).catch((error: unknown) => call.cancelled || call.emit("error", toStatus(error)));
    };
  const sendExport = download<wire.ExportRequest>("export", async ({ format, version }, signal) => {
    const assembly = await meetMembers(endpoint, signal);
    const { text, ...rest } = await endpoint.thread.call("export", format, version, assembly);
    return { bytes: Buffer.from(text), ...rest };
  });
  const backup = download<wire.BackupRequest>("backup", (_, signal) => updater.backUp(signal));
  return serveGrpc({
    listen,
    site,
    service: wire.NodeServiceDefinition,
    needs: "own",
    descriptors: NODE_DESCRIPTORS,
    implementation: { describe, update, export: sendExport, backup },
  });
}

/** A member has read nothing until it has met the others. */
async function countsOf(endpoint: BusEndpoint, signal: AbortSignal): Promise<Counts> {
  const { thread, state } = endpoint;
  const isUnread = (): boolean => state.isMember && Object.values(thread.countsOf(state)).every((count) => count === 0);
  if (isUnread()) await meetMembers(endpoint, signal);
  return (isUnread() && (await thread.call("countAlone"))) || thread.countsOf(state);
}
