import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { nkeys } from "@nats-io/transport-node";
import { natsServer } from "./nats.ts";
import { folderOf } from "./sources.ts";

type Key = ReturnType<typeof nkeys.createUser>;

/** A real server with this configuration, which `reconfigure` replaces. */
export async function configuredNats(configuration: string, args: string[] = [], folder = folderOf({})) {
  const write = (text: string) => writeFileSync(join(folder, "own.conf"), text);
  write(configuration);
  const server = await natsServer(["-c", "own.conf", ...args], folder);
  return {
    ...server,
    address: server.url.replace("nats://", ""),
    reconfigure(text: string) {
      write(text);
      server.reload();
    },
  };
}

function jwt(issuer: Key, subject: Key, nats: object) {
  const encode = (value: object) => Buffer.from(JSON.stringify(value)).toString("base64url");
  const claims = { iat: 1, iss: issuer.getPublicKey(), sub: subject.getPublicKey(), nats: { ...nats, version: 2 } };
  const signed = `${encode({ typ: "JWT", alg: "ed25519-nkey" })}.${encode(claims)}`;
  return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString("base64url")}`;
}

/** The configuration of a server that trusts one operator, and the `.creds` file of a user, as pasted on Windows. */
export function operatorMode() {
  const [operator, account, user] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createUser()];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const accountJwt = jwt(operator, account, { type: "account", limits: { ...unlimited, conn: -1 } });
  const block = (name: string, text: string) => `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n`;
  const seed = Buffer.from(user.getSeed()).toString();
  const creds = `${block("NATS USER JWT", jwt(account, user, { type: "user", ...unlimited }))}\n${block("USER NKEY SEED", seed)}`;
  return {
    configuration: `operator: ${jwt(operator, operator, { type: "operator" })}
      resolver: MEMORY
      resolver_preload: { ${account.getPublicKey()}: ${accountJwt} }`,
    file: join(folderOf({ "user.creds": creds.replaceAll("\n", " \r\n") }), "user.creds"),
    seed,
  };
}
