import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { isIP } from "node:net";
import { basename, dirname, join } from "node:path";
import { badInput } from "../../core/errors.ts";
import { type Manifest, nodeNames } from "../../core/federation/model.ts";
import { readSource } from "../../core/formats/files.ts";
import { hostsIn, LOOPBACK_HOSTS, validityOf } from "../../core/transport/certificates.ts";
import {
  type ClientCredentials,
  CREDENTIALS_FORMAT,
  type Grant,
  type Right,
  readClientCredentials,
  readServerCredentials,
} from "../../core/transport/credentials.ts";
import { firstLineOf } from "../../core/transport/failures.ts";
import { hashToken } from "../../core/transport/gate.ts";
import { scopeOf } from "../../core/transport/nats/subjects.ts";
import { type Certified, certify, createAuthority } from "./authority.ts";
import { COORDINATOR, federationFolder, identityFile, natsFolder, nodeIdentity } from "./layout.ts";
import {
  accountConfiguration,
  CLUSTER_CONFIGURATION,
  newSeed,
  ROUTES_CONFIGURATION,
  serverConfiguration,
} from "./nats-configuration.ts";

const NATS = "nats";

export interface IssueOptions {
  /** Each is `HOST`, for every server's certificate, or `SERVER=HOST` for one's. */
  readonly hosts: readonly string[];
  /** Names of those who may ask, beside the ones that the folder has. */
  readonly askers: readonly string[];
}

/**
 * Writes all that a federation needs for TLS, tokens and NATS permissions, and returns the paths.
 * Secrets and hosts that the folder has are kept, so that it can be run again for a new component, asker or certificate.
 */
export async function issueCredentials(manifest: Manifest, folder: string, options: IssueOptions): Promise<string[]> {
  const components = nodeNames(manifest);
  const hostsOf = readHosts(options.hosts, [NATS, COORDINATOR, ...components.map(nodeIdentity)]);
  const own = federationFolder(folder, manifest);
  const askers = askersIn(own, options.askers);
  const authority = await authorityIn(folder);
  const files = new Map([
    [join(folder, "authority.key"), authority.key],
    [join(folder, "authority.crt"), authority.certificate],
  ]);
  const put = (identity: string, fields: object): void => {
    const content = { format: CREDENTIALS_FORMAT, ...fields, authority: authority.certificate };
    files.set(identityFile(folder, manifest, identity), `${JSON.stringify(content, null, 2)}\n`);
  };
  const earlier = <T>(identity: string, read: (file: string) => T): T | undefined => {
    const file = identityFile(folder, manifest, identity);
    return existsSync(file) ? read(file) : undefined;
  };
  const client = (identity: string): Partial<ClientCredentials> => earlier(identity, readClientCredentials) ?? {};
  const server = async (identity: string, accepts: readonly Grant[]): Promise<string> => {
    const { natsSeed = newSeed(), certificate } = earlier(identity, readServerCredentials) ?? {};
    put(identity, {
      accepts,
      natsSeed,
      ...(await certify(authority, { name: identity, hosts: hostsOf(identity, certificate) })),
    });
    return natsSeed;
  };

  const monitorFile = join(own, "monitor.token");
  const monitorToken = existsSync(monitorFile) ? readSource(monitorFile).text.trim() : newToken();
  files.set(monitorFile, monitorToken);
  const monitor = grant("monitor", "monitor", monitorToken);
  const asking = askers.map((identity) => {
    const { token = newToken() } = client(identity);
    put(identity, { token });
    return grant(identity, "ask", token);
  });
  const seeds = new Map<string, string>();
  for (const component of components) {
    const [owner, node] = [`owner-${component}`, nodeIdentity(component)];
    const { token = newToken(), ownerToken = newToken() } = client(owner);
    put(owner, { token, ownerToken, node });
    asking.push(grant(owner, "ask", token));
    seeds.set(component, await server(node, [grant(owner, "own", ownerToken), monitor]));
  }
  const coordinator = await server(COORDINATOR, [...asking, monitor]);

  const [nats, scope] = [natsFolder(folder), scopeOf(manifest)];
  const scopes = new Set([scope, ...namesIn(join(nats, "accounts"), ".conf")]);
  const natsFile = join(nats, "nats.crt");
  const hosts = hostsOf(NATS, existsSync(natsFile) ? readSource(natsFile).text : undefined);
  const { certificate, key } = await certify(authority, { name: NATS, hosts, isAlsoClient: true });
  files.set(join(nats, "authority.crt"), authority.certificate);
  files.set(natsFile, certificate).set(join(nats, "nats.key"), key);
  files.set(join(nats, "accounts", `${scope}.conf`), accountConfiguration(scope, coordinator, seeds));
  files.set(join(nats, "nats.conf"), serverConfiguration([...scopes].sort()));
  files.set(join(nats, "cluster.conf"), CLUSTER_CONFIGURATION).set(join(nats, "routes.conf"), ROUTES_CONFIGURATION);
  for (const [file, text] of files) writeSecret(file, text);
  return [...files.keys()].sort();
}

function readHosts(
  settings: readonly string[],
  servers: readonly string[],
): (server: string, earlier?: string) => string[] {
  const entries = settings.map((setting) => {
    const [, server, host] = /^(?:(.*)=)?\[?(.*?)\]?$/s.exec(setting) ?? [];
    if (!isIP(host) && !/^(\*\.)?[\w-]+(\.[\w-]+)*$/.test(host))
      throw badInput(`"${host}" is not a host name or an IP address. Leave out any scheme and port.`);
    if (server !== undefined && !servers.includes(server))
      throw badInput(`"${server}" is none of the servers: ${servers.join(", ")}`);
    return { server, host };
  });
  return (name, earlier) => [
    ...new Set([
      ...entries.filter(({ server = name }) => server === name).map(({ host }) => host),
      ...(earlier ? hostsIn(earlier) : []),
      ...LOOPBACK_HOSTS,
    ]),
  ];
}

/** A new federation gets one asker even if none is named. */
function askersIn(folder: string, added: readonly string[]): string[] {
  const wrong = added.find((name) => !/^\w[\w.@-]*$/.test(name));
  if (wrong !== undefined) throw badInput(`"${wrong}" cannot name an asker. Use ASCII letters, digits and "_.@-".`);
  if (added.length === 0 && !existsSync(folder)) return ["asker"];
  const present = namesIn(folder, ".json").filter((name) => /^asker(-|$)/.test(name));
  return [...new Set([...present, ...added.map((name) => `asker-${name}`)])];
}

async function authorityIn(folder: string): Promise<Certified> {
  const [certificate, key] = ["authority.crt", "authority.key"].map((name) => join(folder, name));
  if (!existsSync(certificate) && !existsSync(key)) return createAuthority();
  const authority = { certificate: readSource(certificate).text, key: readSource(key).text };
  await certify(authority, { name: NATS, hosts: LOOPBACK_HOSTS }).catch((error: unknown) => {
    throw badInput(`${certificate} and ${key} are not a P-256 authority in PEM: ${firstLineOf(error)}`);
  });
  if (validityOf(authority.certificate, authority.certificate).until < Date.now())
    throw badInput(
      `${certificate} has expired. Delete it and ${key}, run this again, and hand everyone their new file.`,
    );
  return authority;
}

function namesIn(folder: string, extension: string): string[] {
  const files = existsSync(folder) ? readdirSync(folder) : [];
  return files.filter((file) => file.endsWith(extension)).map((file) => basename(file, extension));
}

function newToken(): string {
  return randomBytes(32).toString("base64url");
}

function grant(name: string, right: Right, token: string): Grant {
  return { name, right, sha256: hashToken(token) };
}

function writeSecret(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(`${file}.new`, text, { mode: 0o600 });
    renameSync(`${file}.new`, file);
  } catch (error) {
    throw badInput(`${file} cannot be written: ${firstLineOf(error)}`);
  }
}
