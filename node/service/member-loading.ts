import { completeComponent } from "../../core/federation/component.ts";
import type { MemberFiles } from "../../core/federation/member-files.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { MemberNode } from "../membership/member-node.ts";
import type { NodeSettings } from "../settings.ts";
import type { Content } from "../store/edit.ts";
import type { Parts } from "../store/version.ts";
import { type Counts, countsOf, countsOfRevision, type Loaded, NO_COUNTS } from "./loaded.ts";

/** A member has axioms only once it has read its files with the others. Without `filesOf`, it has no successors. */
export function ofMember(
  manifest: Manifest,
  index: ComponentIndex,
  files: MemberFiles,
  settings: NodeSettings,
  filesOf?: (parts: Parts<Content>) => MemberFiles,
  member = new MemberNode(manifest, index, files, settings),
): Loaded {
  return {
    reasoner: member,
    joined: (assembly) => member.joinedIn(assembly),
    counts(): Counts {
      const revision = member.joinedIn()?.revision;
      return revision ? countsOfRevision(revision) : NO_COUNTS;
    },
    revise({ parts, change }): Loaded | undefined {
      if (!change || !filesOf) return undefined;
      const next = filesOf(parts);
      const revised = member.revised(change, next);
      return revised && ofMember(manifest, index, next, settings, filesOf, revised);
    },
    async countAlone(vocabulary): Promise<Counts> {
      const { readAlone } = await import("../store/member-parts.ts");
      return countsOf(completeComponent(manifest, index, await readAlone(files, vocabulary?.entities)));
    },
    async export(format, { assembly, vocabulary }): ReturnType<Loaded["export"]> {
      const { exportMember, exportOntology } = await import("../store/export.ts");
      const revision = member.joinedIn(assembly)?.revision;
      return revision
        ? exportOntology(manifest, revision.stated, format)
        : exportMember(manifest, files, format, vocabulary);
    },
  };
}
