// A server's folders as Kubernetes Secrets, and the volumes that show them.
import { gzipSync } from "node:zlib";
import type { Server } from "./plan.ts";

/** A Secret may hold 1 MiB. Half of that also leaves its base 64 well within the size of a request. */
const SECRET_BYTES = 1 << 19;
/** For the owner and the pod's `fsGroup`. */
const MODE = 0o440;

export interface Supply {
  readonly secrets: readonly object[];
  readonly volume: object;
}

export function credentialsSupply({ name: server, credentials }: Server, namespace: string): Supply {
  const name = `credentials-${server}`;
  const keyOf = (path: string): string => path.replaceAll("/", ".");
  const data = [...credentials].map(([path, content]) => [keyOf(path), content] as const);
  const items = [...credentials.keys()].map((path) => ({ key: keyOf(path), path }));
  return {
    secrets: [secretOf(name, namespace, data)],
    volume: { secret: { secretName: name, items, defaultMode: MODE } },
  };
}

/** Compressed and cut into pieces, as deploy/templates/unpack.sh expects them. */
export function filesSupply({ name: server, files }: Server, namespace: string): Supply {
  const groups: [string, Buffer][][] = [];
  let room = 0;
  for (const [number, content] of [...files.values()].entries()) {
    let rest = gzipSync(content);
    for (let piece = 0; rest.length > 0; piece++) {
      if (room === 0) [groups[groups.length], room] = [[], SECRET_BYTES];
      const bytes = rest.subarray(0, room);
      groups[groups.length - 1].push([`${number}.${String(piece).padStart(5, "0")}`, bytes]);
      rest = rest.subarray(bytes.length);
      room -= bytes.length;
    }
  }
  const names = groups.map((_, at) => `files${at}-${server}`);
  return {
    secrets: groups.map((data, at) => secretOf(names[at], namespace, data)),
    volume: { projected: { sources: names.map((name) => ({ secret: { name } })), defaultMode: MODE } },
  };
}

function secretOf(name: string, namespace: string, data: readonly (readonly [string, Buffer])[]): object {
  return {
    apiVersion: "v1",
    kind: "Secret",
    metadata: { name, namespace },
    data: Object.fromEntries(data.map(([key, content]) => [key, content.toString("base64")])),
  };
}
