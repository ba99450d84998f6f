import { badInput, noAnswer } from "../core/errors.ts";
import { readClientCredentials } from "../core/transport/credentials.ts";
import { GrpcClient } from "../core/transport/grpc/client.ts";
import { OtherService } from "../core/transport/grpc/statuses.ts";
import { NodeServiceDefinition } from "../proto/generated/ontofed/v1/node.ts";
import { fetchStatus } from "./remote.ts";

/**
 * Connects to a component's node as its owner. `url` is that node's address, or a coordinator's, which knows it.
 * `needs` names what is wanted of it, if 0.1.0 cannot do that.
 */
export async function connectOwner(
  url: string,
  component: string,
  file: string | undefined,
  signal: AbortSignal,
  needs?: string,
): Promise<GrpcClient> {
  const credentials = readClientCredentials(file);
  if (credentials && !credentials.ownerToken) throw badInput("these credentials are for asking; that needs an owner's");
  const status = await fetchStatus(url, credentials, signal, true).catch((error: unknown) => {
    if (error instanceof OtherService) return undefined;
    throw error;
  });
  const primary = status?.nodes.find((node) => node.component === component);
  if (status && !primary) {
    const names = new Set(status.nodes.map((node) => node.component));
    throw badInput(`the federation has no component "${component}", only ${[...names].join(", ")}`);
  }
  if (primary?.reachable === false) throw noAnswer(primary.problem);
  const pass = credentials && { ...credentials, token: credentials.ownerToken as string, server: credentials.node };
  const client = new GrpcClient(NodeServiceDefinition, primary?.address ?? url, pass);
  try {
    const { component: served, release } = await client.unary(
      NodeServiceDefinition.methods.describe,
      { quick: true },
      signal,
    );
    if (served !== component) throw badInput(`the node at ${url} serves ${served}, not ${component}`);
    // It would skip the part of a request that it does not know, and carry out the rest.
    if (needs && !release) throw badInput(`node ${component} runs ontofed 0.1.0, which has no ${needs}; upgrade it`);
    return client;
  } catch (error) {
    client.close();
    throw error;
  }
}
