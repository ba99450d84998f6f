// Has a node try an update for the console. Only a component's owner may propose one, and no coordinator may ever see an
// owner's token. So this is only for a caller who could as well have called the node.
import { badInput, noAnswer, OntofedError } from "../../core/errors.ts";
import { readParameters } from "../../core/logic/questions.ts";
import { CHECKS, USUAL_CHECK, wireNameOf } from "../../core/protocol/checks.ts";
import { isLoopback } from "../../core/transport/addresses.ts";
import { GrpcClient } from "../../core/transport/grpc/client.ts";
import { requireLocalHost } from "../../core/transport/http/browsers.ts";
import { HttpError } from "../../core/transport/http/route.ts";
import { NodeServiceDefinition, UpdateCheck, UpdateRequest } from "../../proto/generated/ontofed/v1/node.ts";
import type { Preview, Reported } from "../console/replies.ts";
import type { CoordinatorCall } from "./http-call.ts";

/** Without credentials, whoever reaches a node owns it, and a caller on this machine reaches all that the coordinator does. */
export function mayPreview({ site, request }: CoordinatorCall): boolean {
  const peer = (request.socket.remoteAddress ?? "").replace(/^::ffff:/, "");
  return !site.gate.credentials && isLoopback({ host: peer.includes(":") ? `[${peer}]` : peer, port: 0 });
}

export async function previewUpdate(call: CoordinatorCall): Promise<Reported<Preview>> {
  if (!mayPreview(call))
    throw new HttpError(403, "only its owner may propose an update of a component, with `ontofed update --dry-run`");
  requireLocalHost(call.request);
  const fields = new URLSearchParams((await call.body()).toString());
  const request = requestOf(fields);
  const began = performance.now();
  const { nodes } = await call.status();
  const primaries = nodes.filter(({ replica }) => replica === 0);
  const primary = primaries.find(({ component }) => component === fields.get("component"));
  if (!primary)
    throw badInput(`the component must be one of ${primaries.map(({ component }) => component).join(", ")}`);
  if (!primary.reachable) throw noAnswer(primary.problem);
  const versions = Object.fromEntries(primaries.map(({ component, version }) => [component, version]));
  const client = new GrpcClient(NodeServiceDefinition, primary.address);
  // It opens no run here: the node has this coordinator hold the trial, which would have to wait for that run's place.
  try {
    const { warnings, ...value } = await client.unary(NodeServiceDefinition.methods.update, request, call.signal);
    return { value, versions, warnings, milliseconds: performance.now() - began };
  } catch (error) {
    if (!(error instanceof OntofedError && error.code === "inconsistent")) throw error;
    return { value: { refusal: error.message }, versions, warnings: [], milliseconds: performance.now() - began };
  } finally {
    client.close();
  }
}

function requestOf(fields: URLSearchParams): UpdateRequest {
  const [addAxioms, removeAxioms] = ["add", "remove"].map((name) =>
    (fields.get(name) ?? "").split("\n").filter((line) => line.trim() !== ""),
  );
  if (addAxioms.length + removeAxioms.length === 0) throw badInput("give an axiom to add or to remove");
  const offered = CHECKS.filter((each) => each !== "local");
  const check = offered.find((each) => each === (fields.get("check") ?? USUAL_CHECK));
  if (!check) throw badInput(`the check must be one of ${offered.join(", ")}`);
  return {
    ...UpdateRequest.decode(new Uint8Array()),
    addAxioms,
    removeAxioms,
    check: UpdateCheck[wireNameOf(check)],
    parameters: readParameters(fields.getAll("param")),
    dryRun: true,
    diff: true,
  };
}
