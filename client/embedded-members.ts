import { allDomains, membersOf } from "../core/federation/domains.ts";
import { type MemberFiles, openMemberFiles } from "../core/federation/member-files.ts";
import type { ComponentIndex, Manifest } from "../core/federation/model.ts";
import type { Iri } from "../core/logic/terms.ts";
import type { NodeHandler } from "../core/transport/bus.ts";
import { Commons } from "../node/membership/joined-domain.ts";
import { MemberNode } from "../node/membership/member-node.ts";
import type { NodeSettings } from "../node/settings.ts";

/** Starts the members of every shared domain in this process. */
export async function startMembers(
  manifest: Manifest,
  keepsAnnotations = false,
  settings?: NodeSettings,
): Promise<Map<string, NodeHandler>> {
  const handlers = new Map<string, NodeHandler>();
  for (const members of allDomains(manifest).map((domain) => membersOf(manifest, domain))) {
    if (members.length === 1) continue;
    const commons = new Commons();
    for (const [at, files] of (await openTogether(manifest, members, keepsAnnotations)).entries()) {
      const node = new MemberNode(manifest, members[at], files, settings, commons);
      handlers.set(manifest.components[members[at]].name, (request) => node.handle(request));
    }
  }
  return handlers;
}

/** Each follows its imports only once all have said which ontologies they have, so none searches for another's. */
function openTogether(
  manifest: Manifest,
  members: readonly ComponentIndex[],
  keepsAnnotations: boolean,
): Promise<MemberFiles[]> {
  const known: Iri[] = [];
  const waiting: ((iris: readonly Iri[]) => void)[] = [];
  const references = (iris: readonly Iri[]): Promise<readonly Iri[]> =>
    new Promise((resolve) => {
      known.push(...iris);
      if (waiting.push(resolve) === members.length) for (const wake of waiting) wake(known);
    });
  return Promise.all(members.map((member) => openMemberFiles(manifest, member, { references, keepsAnnotations })));
}
