import { createHash } from "node:crypto";

/** Names an edition or an assembly after what it is made of. */
export function shortDigest(text: string): string {
  return createHash("sha256").update(text).digest("base64url").slice(0, 22);
}
