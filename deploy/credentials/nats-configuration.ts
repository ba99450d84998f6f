import { nkeys } from "@nats-io/transport-node";
import { subjectsOf, TOPICS } from "../../core/transport/nats/subjects.ts";

const TLS = `cert_file: "nats.crt", key_file: "nats.key", ca_file: "authority.crt", timeout: 10`;

export function newSeed(): string {
  return Buffer.from(nkeys.createUser().getSeed()).toString();
}

/** Each federation has an account, which no message leaves. */
export function serverConfiguration(scopes: readonly string[]): string {
  return `# Start the server in this folder: nats-server -c nats.conf -a HOST -p 4222
tls { ${TLS} }
authorization { timeout: 10 }
accounts {
${scopes.map((scope) => `  include "./accounts/${scope}.conf"`).join("\n")}
}
`;
}

export const ROUTES_CONFIGURATION = `# What every server of the cluster has in its cluster block.
name: "ontofed"
no_advertise: true
tls { ${TLS} }
`;

export const CLUSTER_CONFIGURATION = `# Start each server of the cluster in this folder:
#   nats-server -c cluster.conf --routes nats://HOST1:6222,nats://HOST2:6222,nats://HOST3:6222
# For another address, change it in a copy of this file. If --cluster gives another, the server refuses every reload,
# and goes on accepting the keys that were withdrawn.
include "./nats.conf"
cluster {
  listen: "0.0.0.0:6222"
  include "./routes.conf"
}
`;

/** A node has its component's subjects and no others. A coordinator has none on which axioms are copied. */
export function accountConfiguration(scope: string, coordinator: string, nodes: ReadonlyMap<string, string>): string {
  const everyNode = (...topics: string[]): string[] => topics.map((topic) => `ontofed.${scope}.*.${topic}.>`);
  const users = [
    user("coordinators", coordinator, everyNode("ask", TOPICS.try), everyNode(TOPICS.ask, "try")),
    ...[...nodes].map(([component, seed]) => {
      const own = [`${subjectsOf(scope, component)}.>`];
      return user(`node ${component}`, seed, own, own);
    }),
  ];
  return `"ontofed-${scope}": {\n  users: [\n${users.join("")}  ]\n}\n`;
}

function user(who: string, seed: string, publish: readonly string[], subscribe: readonly string[]): string {
  return `    # ${who}
    {
      nkey: "${nkeys.fromSeed(Buffer.from(seed)).getPublicKey()}"
      permissions: {
        publish: { allow: ${JSON.stringify(publish)} }
        subscribe: { allow: ${JSON.stringify(subscribe)} }
      }
    }
`;
}
