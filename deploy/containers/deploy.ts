import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { badInput } from "../../core/errors.ts";
import type { Manifest } from "../../core/federation/model.ts";
import { identify, isRegularFile } from "../../core/formats/files.ts";
import { firstLineOf } from "../../core/transport/failures.ts";
import { issueCredentials } from "../credentials/issue.ts";
import { composeProject, IMAGE, MOUNTS } from "./compose.ts";
import { type Folder, replaceFolder } from "./folder.ts";
import { defaultImage, imageContext } from "./image.ts";
import { kubernetesResources } from "./kubernetes.ts";
import { innerHosts, type Plan, planOf } from "./plan.ts";
import { isInside, shareOut } from "./shares.ts";

export const SECRETS = "secrets";
export const KUBERNETES = "kubernetes";
export const COMPOSE = "compose.yaml";
const HEADER = "# Written by `ontofed deploy`, which replaces it when it runs again.\n";
/** `[REGISTRY[:PORT]/]NAME[:TAG]`. A digest is known only after the build. */
const IMAGE_NAME = /^([\w.-]+(:\d+)?\/)?[a-z\d][a-z\d._-]*(\/[a-z\d][a-z\d._-]*)*(:\w[\w.-]{0,127})?$/;

export interface DeployOptions {
  readonly out: string;
  readonly image?: string;
  /** As `ontofed credentials` takes them. */
  readonly hosts: readonly string[];
  /** For every node. */
  readonly nodeFlags: readonly string[];
  warn(message: string): void;
}

/** Writes all that Compose or Kubernetes needs to run the federation. Secrets that the folder has are kept. */
export async function deploy(manifest: Manifest, options: DeployOptions): Promise<Plan> {
  const { out, image, hosts, nodeFlags, warn } = options;
  if (manifest.standalone) throw badInput(`${manifest.file} is not a manifest; \`ontofed init\` writes one`);
  if (image !== undefined && !IMAGE_NAME.test(image))
    throw badInput(`"${image}" is not the name of an image; write it as registry.example.org/ontofed:1`);
  const shares = await shareOut(manifest, warn);
  writing(out, () => requireOwnFolder(out, shares.sources));
  const context = imageContext();
  const secrets = join(out, SECRETS);
  // A node tells owners the first name in its certificate, so the user's come first.
  await issueCredentials(manifest, secrets, { hosts: [...hosts, ...innerHosts(manifest)], askers: [] });
  const plan = planOf(manifest, shares, { secrets, image: image ?? defaultImage(context), nodeFlags });
  writing(out, () => save(out, plan, context));
  return plan;
}

function requireOwnFolder(out: string, sources: readonly string[]): void {
  if (out === "") throw badInput("--out needs a path");
  if (!existsSync(out)) return;
  if (!statSync(out).isDirectory()) throw badInput(`${out} is not a folder. Choose another --out.`);
  const input = sources.find((file) => isInside(identify(out), identify(file)));
  if (input) throw badInput(`${input} is an input, and lies inside ${out}. Choose another --out.`);
  const compose = join(out, COMPOSE);
  const isOwn = isRegularFile(compose) && readFileSync(compose, "utf8").startsWith(HEADER);
  if (!isOwn && readdirSync(out).some((name) => name !== SECRETS))
    throw badInput(`${out} holds files that \`ontofed deploy\` did not write. Choose another --out.`);
}

function save(out: string, plan: Plan, context: Folder): void {
  // First, since it marks the folder as one that may be written again.
  writeFileSync(join(out, COMPOSE), yamlOf([composeProject(plan)]));
  const ignored = join(out, ".gitignore");
  if (!existsSync(ignored)) writeFileSync(ignored, `/${SECRETS}/\n/${MOUNTS}/\n/${KUBERNETES}/secrets.yaml\n`);
  replaceFolder(join(out, IMAGE), context);

  // The containers' user reads what is mounted, and this folder keeps the host's other users away from it.
  const mounts = join(out, MOUNTS);
  mkdirSync(mounts, { recursive: true });
  chmodSync(mounts, 0o700);
  for (const name of readdirSync(mounts))
    if (!plan.servers.some((server) => server.name === name)) rmSync(join(mounts, name), { recursive: true });
  for (const { name, credentials, files } of plan.servers) {
    replaceFolder(join(mounts, name, "credentials"), credentials);
    if (files.size > 0) replaceFolder(join(mounts, name, "files"), files);
  }

  const { open, secrets } = kubernetesResources(plan);
  mkdirSync(join(out, KUBERNETES), { recursive: true });
  // kubectl takes a folder's files in alphabetical order, and the namespace must come first.
  writeFileSync(join(out, KUBERNETES, "resources.yaml"), yamlOf(open));
  const secretsFile = join(out, KUBERNETES, "secrets.yaml");
  rmSync(secretsFile, { force: true });
  writeFileSync(secretsFile, yamlOf(secrets), { mode: 0o600 });
}

/** Kubernetes reads YAML 1.1, where a component called `no` would be a Boolean unless it is quoted. */
function yamlOf(documents: readonly object[]): string {
  const options = { compat: "yaml-1.1", aliasDuplicateObjects: false, lineWidth: 0 };
  return HEADER + documents.map((document) => stringify(document, options)).join("---\n");
}

function writing(out: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw badInput(`${out} cannot be written: ${firstLineOf(error)}`);
  }
}
