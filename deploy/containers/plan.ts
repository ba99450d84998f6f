// The servers of a deployment. Compose and Kubernetes run the same commands on the same files.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { type Manifest, nodeNames } from "../../core/federation/model.ts";
import { scopeOf } from "../../core/transport/nats/subjects.ts";
import { COORDINATOR, identityFile, natsFolder, nodeIdentity } from "../credentials/layout.ts";
import { digestOf, type Folder, readFolder } from "./folder.ts";
import { staticFile } from "./image.ts";
import type { Shares } from "./shares.ts";

/** The Dockerfile knows the user and the first two paths too. */
export const USER = 1000;
export const PATHS = {
  program: "/srv/ontofed",
  store: "/srv/store",
  credentials: "/srv/credentials",
  files: "/srv/federation",
} as const;
export const PORTS = { grpc: 7700, http: 7701, firstNode: 7710, nats: 4222, routes: 6222, monitor: 8222 } as const;
/** Longer than a server takes to drain. */
export const GRACE_SECONDS = 30;

export const NATS = "nats";
/** As a StatefulSet names its pods. */
export const NATS_HOSTS: readonly string[] = [0, 1, 2].map((number) => `${NATS}-${number}.${NATS}`);
export const NATS_CHECK: readonly string[] = curl(`http://127.0.0.1:${PORTS.monitor}/healthz`);
export const READINESS_CHECK: readonly string[] = curl(
  "--cacert",
  `${PATHS.credentials}/authority.crt`,
  `https://localhost:${PORTS.http}/readyz`,
);

export interface Server {
  /** A DNS label. */
  readonly name: string;
  readonly role: "nats" | "coordinator" | "primary" | "replica";
  readonly command: readonly string[];
  readonly ports: Readonly<Record<string, number>>;
  readonly credentials: Folder;
  readonly files: Folder;
}

export interface Plan {
  /** The Compose project, and the Kubernetes namespace. */
  readonly name: string;
  readonly image: string;
  readonly servers: readonly Server[];
}

export interface PlanOptions {
  readonly secrets: string;
  readonly image: string;
  /** For every node. */
  readonly nodeFlags: readonly string[];
}

export function planOf(manifest: Manifest, shares: Shares, { secrets, image, nodeFlags }: PlanOptions): Plan {
  const natsFiles = readFolder(natsFolder(secrets));
  const natsUrls = (port: number): string => NATS_HOSTS.map((host) => `nats://${host}:${port}`).join(",");
  const nats: Server = {
    name: NATS,
    role: "nats",
    command: ["nats-server", `--config=${PATHS.credentials}/server.conf`, `--routes=${natsUrls(PORTS.routes)}`],
    ports: { client: PORTS.nats, routes: PORTS.routes },
    credentials: new Map([...natsFiles, ["server.conf", staticFile("server.conf")]]),
    files: new Map(),
  };
  const source = `${PATHS.files}/${shares.manifest}`;
  const serving = (identity: string, grpc: number, args: string[]): Omit<Server, "name" | "role" | "files"> => ({
    command: [
      "ontofed",
      ...args,
      `--nats=${natsUrls(PORTS.nats)}`,
      `--listen=0.0.0.0:${grpc}`,
      `--http=0.0.0.0:${PORTS.http}`,
      `--credentials=${PATHS.credentials}/${identity}.json`,
    ],
    ports: { grpc, https: PORTS.http },
    credentials: new Map([
      [`${identity}.json`, readFileSync(identityFile(secrets, manifest, identity))],
      ["authority.crt", natsFiles.get("authority.crt") as Buffer],
    ]),
  });
  const coordinator: Server = {
    name: COORDINATOR,
    role: "coordinator",
    files: shares.common,
    ...serving(COORDINATOR, PORTS.grpc, ["coordinator", source]),
  };
  const nodes = nodeNames(manifest).flatMap((component, index) =>
    Array.from({ length: 1 + (manifest.replicas?.get(component) ?? 0) }, (_, replica): Server => {
      const args = ["node", source, component, `--store=${PATHS.store}`];
      if (replica > 0) args.push(`--replica=${replica}`);
      if (manifest.reading?.lenient) args.push("--lenient");
      args.push(...nodeFlags);
      return {
        name: nodeHost(component, replica),
        role: replica > 0 ? "replica" : "primary",
        files: replica > 0 ? shares.common : (shares.own.get(component) as Folder),
        ...serving(nodeIdentity(component), PORTS.firstNode + index, args),
      };
    }),
  );
  return { name: projectOf(manifest), image, servers: [nats, coordinator, ...nodes] };
}

/** For the certificates, as `--host` takes them: the names by which the servers are reached from inside. */
export function innerHosts(manifest: Manifest): string[] {
  const entries = (identity: string, host: string): string[] =>
    [host, `${host}.${projectOf(manifest)}.svc`].map((name) => `${identity}=${name}`);
  return [
    ...NATS_HOSTS.map((host) => `${NATS}=${host}`),
    ...entries(COORDINATOR, COORDINATOR),
    ...nodeNames(manifest).flatMap((component) => entries(nodeIdentity(component), nodeHost(component, 0))),
  ];
}

export function hasStore({ role }: Server): boolean {
  return role === "primary" || role === "replica";
}

/** It changes with what the server reads, and that makes the orchestrator restart it. */
export function revisionOf({ credentials, files }: Server): Record<string, string> {
  return { "ontofed.revision": digestOf(credentials, files) };
}

/** Compose and Kubernetes both substitute variables in commands, and both read `$$` as `$`. */
export function literally(command: readonly string[]): string[] {
  return command.map((word) => word.replace(/\$/g, "$$$$"));
}

function projectOf(manifest: Manifest): string {
  return `ontofed-${labelOf(scopeOf(manifest))}`;
}

function nodeHost(component: string, replica: number): string {
  return `${replica > 0 ? `replica${replica}` : "node"}-${labelOf(component)}`;
}

/** A name that DNS would not take gets a digest, so that `Pets` and `pets` stay apart. */
function labelOf(name: string): string {
  if (/^[a-z\d]([a-z\d-]{0,34}[a-z\d])?$/.test(name)) return name;
  const digest = createHash("sha256").update(name).digest("hex").slice(0, 8);
  return `${name.toLowerCase().replaceAll("_", "-").slice(0, 28)}-${digest}`;
}

function curl(...args: string[]): string[] {
  return ["curl", "--fail", "--silent", "--show-error", "--noproxy", "*", ...args];
}
