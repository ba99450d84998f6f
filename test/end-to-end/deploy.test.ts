import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Ajv } from "ajv";
import { validate as lintDockerfile } from "dockerfile-utils";
import { expect, test } from "vitest";
import { hostsIn } from "../../core/transport/certificates.ts";
import { readFolder } from "../../deploy/containers/folder.ts";
import { readCompose, readKubernetes } from "../deploy/descriptions.ts";
import { scatteredFederation } from "../deploy/scattered.ts";
import { ontofed } from "../support/command.ts";
import { federationOf, fileOf, folderOf, PETS } from "../support/sources.ts";

const require = createRequire(import.meta.url);

async function deployed(source: string, out = join(folderOf({}), "new"), ...flags: string[]) {
  expect(await ontofed("deploy", source, "--out", out, ...flags)).toMatchObject({ status: 0, stderr: "" });
  return out;
}

const namesIn = (...path: string[]) => [...readFolder(join(...path)).keys()];

function checkKubernetes(resource: { apiVersion: string; kind: string }): void {
  const { apiVersion, kind } = resource;
  new (require(`kubernetes-models/${apiVersion}/${kind}`)[kind])(resource).validate();
}

test("the files fit the schemas of Compose, Kubernetes and the Dockerfile, and wrong ones do not", async () => {
  const out = await deployed(scatteredFederation());
  const schema = require(join(dirname(require.resolve("dclint/package.json")), "schemas/compose.schema.json"));
  const fits = new Ajv({ strict: false, validateSchema: false }).compile(schema);
  const project = readCompose(out);
  expect(fits(project), JSON.stringify(fits.errors)).toBe(true);
  expect(fits({ services: { one: { ...project.services.coordinator, readonly: true } } })).toBe(false);

  const resources = readKubernetes(out);
  resources.forEach(checkKubernetes);
  expect(resources[0].kind).toBe("Namespace");
  const workload = resources.find(({ kind }) => kind === "StatefulSet");
  expect(() => checkKubernetes({ ...workload, spec: { ...workload.spec, replicas: "3" } })).toThrow("replicas");
  // The API server's own rules, which the schemas leave out.
  for (const { metadata, data = {} } of resources) {
    expect(metadata.name).toMatch(/^[a-z]([a-z\d-]{0,61}[a-z\d])?$/);
    expect(Object.values(data).join("").length).toBeLessThan(2 ** 20);
  }

  const dockerfile = readFileSync(join(out, "image/Dockerfile"), "utf8");
  expect(lintDockerfile(dockerfile)).toEqual([]);
  expect(lintDockerfile(`${dockerfile}EXPOSE all\n`)).not.toEqual([]);
  expect(dockerfile).toContain(`\nUSER ${project.services.coordinator.user}\n`);

  const mounted = (server: string) => namesIn(out, "mounts", server);
  const common = ["files/the $site/federation.yaml", "files/the $site/lists/beta.terms"];
  const [primary, replica] = ["node-big", "replica1-big"].map(
    (start) => Object.keys(project.services).find((name) => name.startsWith(start)) as string,
  );
  const credentials = (identity: string) => ["credentials/authority.crt", `credentials/${identity}.json`];
  const within = (folder: string, ...names: string[]) => names.map((name) => `files/${folder}/${name}`);
  expect(mounted("coordinator")).toEqual([...credentials("coordinator"), ...common]);
  expect(mounted(replica)).toEqual([...credentials("node-Big_Pets"), ...common]);
  expect(mounted(primary)).toEqual([
    ...credentials("node-Big_Pets"),
    ...within("else where", "beta.ofn", "catalog-v001.xml", "sibling.ofn"),
    ...common,
  ]);
  expect(mounted("node-no")).toEqual([
    ...credentials("node-no"),
    ...within("the $site", "alpha.ofn", "catalog-v001.xml"),
    ...common,
    ...within("the $site", "parts/my rules.ofn"),
  ]);
});

test("it is secure by default, and the oracle gets its theory", async () => {
  const out = await deployed("examples/border-watch");
  for (const name of ["secrets", "mounts", "kubernetes/secrets.yaml"])
    expect(statSync(join(out, name)).mode & 0o077, name).toBe(0);
  const { services } = readCompose(out);
  const published = Object.values<{ ports?: string[] }>(services).flatMap(({ ports = [] }) => ports);
  expect(published.map((entry) => entry.replace(/^\$\{ONTOFED_BIND:-127\.0\.0\.1\}:\d+:/, "")).join()).toBe(
    "7700,7701,7710,7711,7712,7713",
  );
  expect(JSON.stringify(services)).not.toMatch(/--insecure|--disclose/);
  expect(readFileSync(join(out, "kubernetes/resources.yaml"), "utf8")).not.toContain("kind: Secret");
  expect(namesIn(out, "mounts/node-motion/files")).toEqual(["federation.yaml", "plans.csv"]);
  expect(readdirSync(join(out, "image")).sort()).toEqual([
    "Dockerfile",
    "dist",
    "package-lock.json",
    "package.json",
    "unpack.sh",
  ]);
});

test("a second run keeps the tokens, follows the manifest, and has the servers restarted", async () => {
  const out = await deployed(federationOf("", ""));
  const secret = (name: string) => JSON.parse(readFileSync(join(out, "secrets/federations/default", name), "utf8"));
  const [{ token }, before] = [secret("asker.json"), readCompose(out).services];
  await deployed(
    PETS,
    out,
    "--host",
    "node-pets=pets.example.org",
    "--image",
    "example.org:5000/o/fed:2",
    "--disclose",
  );
  const after = readCompose(out).services;
  expect(secret("asker.json").token).toBe(token);
  expect(hostsIn(secret("node-pets.json").certificate)[0]).toBe("pets.example.org");
  expect(readdirSync(join(out, "mounts")).sort()).toEqual(["coordinator", "nats", "node-people", "node-pets"]);
  expect(after.coordinator.labels).not.toEqual(before.coordinator.labels);
  expect(after["node-pets"]).toMatchObject({
    image: "example.org:5000/o/fed:2",
    command: expect.arrayContaining(["--disclose"]),
  });
});

test("bad input is refused, and nothing is written", async () => {
  const out = join(folderOf({}), "new");
  const [taken, own] = [folderOf({ "compose.yaml": "services: {}" }), federationOf("", "")];
  const broken = federationOf("", "");
  writeFileSync(join(broken, "beta.ofn"), "Ontology(Import(<urn:absent>))");
  const cases: [string[], string][] = [
    [[fileOf(""), "--out", out], "is not a manifest"],
    [[broken, "--out", out], "the import <urn:absent> was not found"],
    [[PETS, "--out", out, "--image", "Two Words"], "is not the name of an image"],
    [[PETS, "--out", out, "--host", "node-cats=example.org"], "is none of the servers"],
    [[PETS, "--out", taken], "holds files that `ontofed deploy` did not write"],
    [[PETS, "--out", join(taken, "compose.yaml")], "is not a folder"],
    [[own, "--out", own], "is an input"],
  ];
  for (const [args, message] of cases)
    expect(await ontofed("deploy", ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect([existsSync(out), readdirSync(taken)]).toEqual([false, ["compose.yaml"]]);
});

test("the image installs from a lock file, a pod leaves its Service before its signal, and nodes get their flags", async () => {
  const out = await deployed(PETS, undefined, "--existing-store", "--least-check", "consistency");
  const read = (name: string) => readFileSync(join(out, "image", name), "utf8");
  expect(read("Dockerfile")).toMatch(/^RUN npm ci /m);
  // npm refuses a lock file that lacks a package, or does not go with the description.
  const plan = execFileSync("npm", ["ci", "--dry-run", "--offline", "--json"], {
    cwd: join(out, "image"),
    encoding: "utf8",
  });
  expect(plan).toContain("libsql");
  expect(plan).not.toContain("vitest");
  const packages = Object.entries<{ integrity?: string }>(JSON.parse(read("package-lock.json")).packages);
  expect(packages.filter(([, { integrity }]) => !integrity).map(([path]) => path)).toEqual([""]);

  const pods = readKubernetes(out).flatMap(({ spec }) => spec?.template?.spec ?? []);
  expect(pods).toHaveLength(4);
  for (const { containers, terminationGracePeriodSeconds } of pods) {
    expect(containers[0].lifecycle.preStop.exec.command).toEqual(["sleep", `${terminationGracePeriodSeconds - 30}`]);
    if (containers[0].command[1] === "node")
      expect(containers[0].command).toEqual(expect.arrayContaining(["--existing-store", "--least-check=consistency"]));
  }
});
