import { GRACE_SECONDS, hasStore, literally, NATS_CHECK, PATHS, revisionOf, type Server, USER } from "./plan.ts";

const PACKED = "/srv/packed";
/** A Service goes on sending connections to a pod for a moment after its deletion begins, so the signal waits. */
const LEAVING_SECONDS = 10;

/** Each limit is above the heap that the default `--max-memory` lets a server have. */
const RESOURCES: Readonly<Record<Server["role"], object>> = {
  nats: { requests: { cpu: "100m", memory: "64Mi" } },
  coordinator: { requests: { cpu: "250m", memory: "256Mi" }, limits: { memory: "4Gi" } },
  primary: { requests: { cpu: "100m", memory: "256Mi" }, limits: { memory: "4Gi" } },
  replica: { requests: { cpu: "100m", memory: "256Mi" }, limits: { memory: "4Gi" } },
};

export function labelsOf({ name }: Pick<Server, "name">): Record<string, string> {
  return { "app.kubernetes.io/name": "ontofed", "app.kubernetes.io/component": name };
}

/** `packed` is absent for a server with no files. */
export function podOf(server: Server, image: string, volumes: { credentials: object; packed?: object }): object {
  const { name, role, command, ports, files } = server;
  const { credentials, packed } = volumes;
  const confined = {
    image,
    securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: ["ALL"] } },
  };
  const unpacking = {
    name: "unpack",
    ...confined,
    command: literally(["sh", `${PATHS.program}/unpack.sh`, PACKED, PATHS.files, ...files.keys()]),
    volumeMounts: [
      { name: "packed", mountPath: PACKED, readOnly: true },
      { name: "files", mountPath: PATHS.files },
    ],
  };
  const serving = {
    name: "server",
    ...confined,
    command: literally(command),
    // NATS looks for its certificates there.
    workingDir: PATHS.credentials,
    ports: Object.entries(ports).map(([port, containerPort]) => ({ name: port, containerPort })),
    resources: RESOURCES[role],
    ...probesOf(server),
    lifecycle: { preStop: { exec: { command: ["sleep", `${LEAVING_SECONDS}`] } } },
    volumeMounts: [
      { name: "credentials", mountPath: PATHS.credentials, readOnly: true },
      { name: "tmp", mountPath: "/tmp" },
      ...(packed ? [{ name: "files", mountPath: PATHS.files, readOnly: true }] : []),
      ...(hasStore(server) ? [{ name: "store", mountPath: PATHS.store }] : []),
    ],
  };
  // A component's nodes are apart from each other, as are the NATS servers and the coordinators.
  const group = { "ontofed.group": hasStore(server) ? name.replace(/^\w+/, "node") : name };
  const podAffinityTerm = { topologyKey: "kubernetes.io/hostname", labelSelector: { matchLabels: group } };
  return {
    metadata: { labels: { ...labelsOf(server), ...group }, annotations: revisionOf(server) },
    spec: {
      automountServiceAccountToken: false,
      enableServiceLinks: false,
      terminationGracePeriodSeconds: LEAVING_SECONDS + GRACE_SECONDS,
      securityContext: {
        runAsNonRoot: true,
        runAsUser: USER,
        runAsGroup: USER,
        fsGroup: USER,
        seccompProfile: { type: "RuntimeDefault" },
      },
      affinity: {
        podAntiAffinity: { preferredDuringSchedulingIgnoredDuringExecution: [{ weight: 100, podAffinityTerm }] },
      },
      ...(packed && { initContainers: [unpacking] }),
      containers: [serving],
      volumes: [
        { name: "credentials", ...credentials },
        { name: "tmp", emptyDir: {} },
        ...(packed
          ? [
              { name: "packed", ...packed },
              { name: "files", emptyDir: {} },
            ]
          : []),
      ],
    },
  };
}

function probesOf({ role }: Server): object {
  const probe = (path: string, failureThreshold: number): object => ({
    ...(role === "nats" ? { exec: { command: NATS_CHECK } } : { httpGet: { scheme: "HTTPS", port: "https", path } }),
    periodSeconds: 5,
    timeoutSeconds: 5,
    failureThreshold,
  });
  // A coordinator that sorts a long listing answers no probe meanwhile, and must not be killed for that.
  return { livenessProbe: probe("/livez", 24), readinessProbe: probe("/readyz", 3) };
}
