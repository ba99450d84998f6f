import { hasStore, NATS, NATS_HOSTS, type Plan, PORTS, type Server } from "./plan.ts";
import { labelsOf, podOf } from "./pod.ts";
import { credentialsSupply, filesSupply } from "./secrets.ts";

const COORDINATORS = 2;

const STORE_CLAIM = {
  metadata: { name: "store" },
  spec: { accessModes: ["ReadWriteOnce"], resources: { requests: { storage: "1Gi" } } },
};

export interface Resources {
  /** In the order in which they can be made. They hold nothing secret. */
  readonly open: readonly object[];
  readonly secrets: readonly object[];
}

export function kubernetesResources({ name: namespace, image, servers }: Plan): Resources {
  const labels = { "pod-security.kubernetes.io/enforce": "restricted" };
  const open = [{ apiVersion: "v1", kind: "Namespace", metadata: { name: namespace, labels } }, natsPolicy(namespace)];
  const secrets: object[] = [];
  for (const server of servers) {
    const credentials = credentialsSupply(server, namespace);
    const packed = server.files.size > 0 ? filesSupply(server, namespace) : undefined;
    const template = podOf(server, image, { credentials: credentials.volume, packed: packed?.volume });
    secrets.push(...credentials.secrets, ...(packed?.secrets ?? []));
    open.push(...resourcesOf(server, namespace, template));
  }
  return { open, secrets };
}

function resourcesOf(server: Server, namespace: string, template: object): object[] {
  const { name, role } = server;
  const labels = labelsOf(server);
  const selector = { matchLabels: labels };
  const resource = (apiVersion: string, kind: string, spec: object): object => ({
    apiVersion,
    kind,
    metadata: { name, namespace, labels },
    spec,
  });
  const ports = Object.entries(server.ports).map(([each, port]) => ({ name: each, port, targetPort: each }));
  const budget = resource("policy/v1", "PodDisruptionBudget", { maxUnavailable: 1, selector });
  if (role === "coordinator") {
    return [
      resource("v1", "Service", { selector: labels, ports }),
      resource("apps/v1", "Deployment", { replicas: COORDINATORS, selector, template }),
      budget,
    ];
  }
  return [
    // The NATS servers must find each other before they are ready.
    resource("v1", "Service", {
      clusterIP: "None",
      publishNotReadyAddresses: role === "nats",
      selector: labels,
      ports,
    }),
    resource("apps/v1", "StatefulSet", {
      serviceName: name,
      replicas: role === "nats" ? NATS_HOSTS.length : 1,
      podManagementPolicy: "Parallel",
      selector,
      template,
      ...(hasStore(server) && { volumeClaimTemplates: [STORE_CLAIM] }),
    }),
    ...(role === "nats" ? [budget] : []),
  ];
}

/** Only the federation's own pods reach NATS, and only its servers reach the routes. */
function natsPolicy(namespace: string): object {
  const servers = { matchLabels: labelsOf({ name: NATS }) };
  const ingress = [
    { from: [{ podSelector: {} }], ports: [{ port: PORTS.nats }] },
    { from: [{ podSelector: servers }], ports: [{ port: PORTS.routes }] },
  ];
  return {
    apiVersion: "networking.k8s.io/v1",
    kind: "NetworkPolicy",
    metadata: { name: NATS, namespace },
    spec: { podSelector: servers, policyTypes: ["Ingress"], ingress },
  };
}
