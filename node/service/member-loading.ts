import { completeComponent } from "../../core/federation/component.ts";
import type { MemberFiles } from "../../core/federation/member-files.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { MemberNode } from "../membership/member-node.ts";
import type { NodeSettings } from "../settings.ts";
import { type Counts, countsOf, type Loaded, NO_COUNTS } from "./loaded.ts";

/** A member has axioms only once it has read its files with the others. */
export function ofMember(
  manifest: Manifest,
  index: ComponentIndex,
  files: MemberFiles,
  settings: NodeSettings,
): Loaded {
  const member = new MemberNode(manifest, index, files, settings);
  return {
    reasoner: member,
    joined: (assembly) => member.joinedIn(assembly),
    counts(): Counts {
      const share = member.joinedIn()?.share;
      return share ? countsOf(share.component) : NO_COUNTS;
    },
    async countAlone(vocabulary): Promise<Counts> {
      const { readAlone } = await import("../store/member-parts.ts");
      return countsOf(completeComponent(manifest, index, await readAlone(files, vocabulary?.entities)));
    },
    async export(format, { assembly, vocabulary }): ReturnType<Loaded["export"]> {
      const { exportMember, exportOntology } = await import("../store/export.ts");
      const share = member.joinedIn(assembly)?.share;
      return share
        ? exportOntology(manifest, share.ontology, format)
        : exportMember(manifest, files, format, vocabulary);
    },
  };
}
