// Where `ontofed credentials` puts each file. One folder can serve several federations, which then share NATS.
import { join } from "node:path";
import type { Manifest } from "../../core/federation/model.ts";
import { scopeOf } from "../../core/transport/nats/subjects.ts";

export const COORDINATOR = "coordinator";

export function nodeIdentity(component: string): string {
  return `node-${component}`;
}

/** The NATS server runs in this folder. */
export function natsFolder(folder: string): string {
  return join(folder, "nats");
}

export function federationFolder(folder: string, manifest: Manifest): string {
  return join(folder, "federations", scopeOf(manifest));
}

export function identityFile(folder: string, manifest: Manifest, identity: string): string {
  return join(federationFolder(folder, manifest), `${identity}.json`);
}
