// On a NATS server that somebody else has set up, and changes.
import { join } from "node:path";
import { expect, test } from "vitest";
import { addressesOf, childrenOf, ontofed, serve, start } from "../support/command.ts";
import { opened, PATIENTLY } from "../support/hosting.ts";
import { httpGet } from "../support/http.ts";
import { configuredNats, operatorMode } from "../support/nats-logins.ts";
import { secretsFor } from "../support/secrets.ts";
import { fileOf, folderOf } from "../support/sources.ts";

const SECRET = "hush-hush";
const USER = `authorization { user: ann, password: "${SECRET}/," }`;
const source = () => fileOf("SubClassOf(a:A a:B)");

async function answersWithoutTelling(secret: string, flags: string[], env?: NodeJS.ProcessEnv, credentials?: string) {
  const up = start(["up", source(), "--log", "info", ...flags], env);
  const reasoner = await opened((await addressesOf(up)).address, credentials);
  expect(await reasoner.entails({ axiom: "A SubClassOf B" })).toMatchObject({ entailed: true });
  const children = childrenOf(up.child.pid);
  expect(children).toHaveLength(1);
  const { stdout, stderr } = await up.stop();
  expect(stdout + stderr + children[0].command).not.toContain(secret);
}

async function refusalOf(...flags: string[]) {
  const { status, stderr } = await ontofed("coordinator", source(), ...flags);
  expect(status, stderr).toBe(2);
  expect(stderr).not.toContain(SECRET);
  return stderr;
}

test("a federation joins with a password or a token, and no message or child's command line has it", async () => {
  const [withUser, withToken] = await Promise.all(
    [USER, `authorization { token: "${SECRET}" }`].map((each) => configuredNats(each)),
  );
  await answersWithoutTelling(SECRET, ["--nats", `nats://ann:${SECRET}%2F%2C@${withUser.address}`]);
  await answersWithoutTelling(SECRET, [], { ONTOFED_NATS: `nats://${SECRET}@${withToken.address}` });
  expect(await refusalOf("--nats", `nats://ann:${SECRET}@${withUser.address}`)).toContain("refuses these credentials");
  expect(await refusalOf("--nats", `ws://ann:${SECRET}@${withUser.address}`)).toContain("not an address");
  expect(await refusalOf("--nats", withUser.url, `--nats-url=nats://ann:${SECRET}@a:1`)).toContain("unknown option");
});

test("a federation joins with a .creds file", async () => {
  const { configuration, file, seed } = operatorMode();
  const { url } = await configuredNats(configuration);
  await answersWithoutTelling(seed, ["--nats", url, "--nats-creds", file]);
  expect(await refusalOf("--nats", url, "--nats-creds", operatorMode().file)).toContain("refuses these credentials");
  expect(await refusalOf("--nats", url, "--nats-creds", join(folderOf({ x: SECRET }), "x"))).toContain(
    "is not a NATS .creds file",
  );
});

test("a federation joins over tls://, with its own credentials or none, and never falls back to the clear", async () => {
  const [theirs, own] = await Promise.all([0, 1].map(() => secretsFor(source(), { name: "one_ofn" })));
  const { address } = await configuredNats(
    `${USER}\ntls { cert_file: nats.crt, key_file: nats.key, timeout: 10 }`,
    [],
    theirs.nats,
  );
  const [flags, authority] = [["--nats", `tls://ann:${SECRET}%2F%2C@${address}`], join(theirs.folder, "authority.crt")];
  await answersWithoutTelling(SECRET, flags, { NODE_EXTRA_CA_CERTS: authority });
  await answersWithoutTelling(
    SECRET,
    [...flags, "--nats-ca", authority, "--credentials", own.folder],
    {},
    own.file("asker"),
  );
  expect(await refusalOf(...flags)).toContain("certificate");
  expect(await refusalOf("--nats", `tls://ann:${SECRET}@${(await configuredNats(USER)).address}`)).toContain(
    "has no TLS",
  );
});

test.each(["subscribe", "publish"])(
  "a node that may no longer %s is not ready, and answers again once it may",
  async (action) => {
    const allowing = (permissions: string) =>
      `authorization { users: [{ user: c, password: p }, { user: n, password: p, permissions: { ${permissions} } }] }`;
    const [server, file] = [await configuredNats(allowing(`${action}: ">"`)), source()];
    const [coordinator, node] = await Promise.all([
      serve("coordinator", file, "--nats", `nats://c:p@${server.address}`),
      serve("node", file, "ontology", "--nats", `nats://n:p@${server.address}`, "--http", "127.0.0.1:0"),
    ]);
    const reasoner = await opened(coordinator.address);
    await reasoner.consistent();
    const readiness = async () => (await httpGet(`${node.http}/readyz`)).text;
    server.reconfigure(allowing(`${action}: "other.>"`));
    // Only an attempt to publish shows that it is denied.
    const asking = () => reasoner.consistent({ signal: AbortSignal.timeout(200) }).then(readiness, readiness);
    await expect.poll(asking, PATIENTLY).toBe("not ready: NATS denies it some of its subjects\n");
    server.reconfigure(allowing(`${action}: ">"`));
    await node.logged("NATS allows its subjects again");
    expect(await readiness()).toBe("ready\n");
    expect(await reasoner.satisfiable("A")).toMatchObject({ satisfiable: true });
  },
);
