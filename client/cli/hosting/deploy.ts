import { join } from "node:path";
import { loadManifest } from "../../../core/federation/manifest.ts";
import type { ReadingOptions } from "../../../core/logic/ontology.ts";
import { IMAGE } from "../../../deploy/containers/compose.ts";
import { COMPOSE, deploy, KUBERNETES, SECRETS } from "../../../deploy/containers/deploy.ts";
import { federationFolder } from "../../../deploy/credentials/layout.ts";

import { renderTable } from "../render/table.ts";
import { EXIT, print, printWarning } from "../terminal.ts";

export async function runDeploy(
  source: string,
  { out, image, host = [], disclose, existingStore, leastCheck, ...reading }: DeployFlags,
): Promise<number> {
  const manifest = await loadManifest(source, reading);
  const nodeFlags = [
    ...(disclose ? ["--disclose"] : []),
    ...(existingStore ? ["--existing-store"] : []),
    ...(leastCheck ? [`--least-check=${leastCheck}`] : []),
  ];
  const plan = await deploy(manifest, { out, image, hosts: host, nodeFlags, warn: printWarning });
  const reached = plan.servers.filter(({ role }) => role === "coordinator" || role === "primary");
  const path = (name: string): string => quoted(join(out, name));
  print([
    renderTable([["server", "gRPC port"], ...reached.map(({ name, ports }) => [name, ports.grpc])]),
    `\nCredentials for askers and owners are in ${federationFolder(join(out, SECRETS), manifest)}.\n`,
    `\nWith Compose:\n  docker compose --file ${path(COMPOSE)} up --build --wait\n`,
    `\nWith Kubernetes, in the namespace ${plan.name}:\n  docker build --tag ${plan.image} ${path(IMAGE)}\n`,
    image === undefined
      ? "  # Load it into the cluster, or name a registry with --image.\n"
      : `  docker push ${image}\n`,
    `  kubectl apply --server-side --filename ${path(KUBERNETES)}\n`,
  ]);
  return EXIT.yes;
}

function quoted(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export interface DeployFlags extends ReadingOptions {
  readonly out: string;
  readonly image?: string;
  readonly host?: readonly string[];
  readonly disclose?: boolean;
  readonly existingStore?: boolean;
  readonly leastCheck?: string;
}
