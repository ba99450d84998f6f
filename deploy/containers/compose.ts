import {
  GRACE_SECONDS,
  hasStore,
  literally,
  NATS_CHECK,
  NATS_HOSTS,
  PATHS,
  type Plan,
  READINESS_CHECK,
  revisionOf,
  type Server,
  USER,
} from "./plan.ts";

/** Beside the Compose file, with a folder for each server. */
export const MOUNTS = "mounts";
export const IMAGE = "image";

export function composeProject({ name, image, servers }: Plan): object {
  const services = servers.flatMap((server): [string, object][] => {
    const service = serviceOf(server, image);
    if (server.role !== "nats") return [[server.name, service]];
    return NATS_HOSTS.map((host) => [host.split(".")[0], { ...service, networks: { bus: { aliases: [host] } } }]);
  });
  return {
    name,
    services: Object.fromEntries(services),
    // A container that is only on an internal network can publish no port.
    networks: { bus: { internal: true }, published: {} },
    volumes: Object.fromEntries(servers.filter(hasStore).map((server) => [server.name, {}])),
  };
}

function serviceOf(server: Server, image: string): object {
  const { name, role, command, ports, files } = server;
  const mount = (kind: "credentials" | "files"): string => `./${MOUNTS}/${name}/${kind}:${PATHS[kind]}:ro,z`;
  const published = role === "coordinator" ? Object.values(ports) : role === "primary" ? [ports.grpc] : [];
  return {
    image,
    // One service builds the image, since several that build the same tag at once get in each other's way.
    ...(role === "coordinator" ? { build: `./${IMAGE}`, pull_policy: "build" } : { pull_policy: "never" }),
    command: literally(command),
    // NATS looks for its certificates there.
    working_dir: PATHS.credentials,
    user: `${USER}:${USER}`,
    read_only: true,
    cap_drop: ["ALL"],
    security_opt: ["no-new-privileges:true"],
    restart: "unless-stopped",
    stop_grace_period: `${GRACE_SECONDS}s`,
    labels: revisionOf(server),
    volumes: [
      mount("credentials"),
      ...(files.size > 0 ? [mount("files")] : []),
      ...(hasStore(server) ? [`${name}:${PATHS.store}`] : []),
    ],
    tmpfs: ["/tmp"],
    networks: published.length > 0 ? ["bus", "published"] : ["bus"],
    ...(published.length > 0 && { ports: published.map((port) => `\${ONTOFED_BIND:-127.0.0.1}:${port}:${port}`) }),
    healthcheck: {
      test: ["CMD", ...(role === "nats" ? NATS_CHECK : READINESS_CHECK)],
      interval: "5s",
      timeout: "5s",
      retries: 3,
      start_period: "5m",
    },
  };
}
