import { noAnswer } from "../../core/errors.ts";
import type { MemberFiles } from "../../core/federation/member-files.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { MemberNode } from "../membership/member-node.ts";
import type { NodeSettings } from "../settings.ts";
import { countsOf, type Loaded, NO_COUNTS } from "./loaded.ts";

/** A member has axioms only once it has read its files with the others. */
export function ofMember(
  manifest: Manifest,
  index: ComponentIndex,
  files: MemberFiles,
  settings: NodeSettings,
): Loaded {
  const reasoner = new MemberNode(manifest, index, files, settings);
  return {
    reasoner,
    get counts(): Loaded["counts"] {
      return reasoner.share ? countsOf(reasoner.share.component) : NO_COUNTS;
    },
    async export(format): ReturnType<Loaded["export"]> {
      if (!reasoner.share) throw noAnswer("a member can export once a coordinator has joined its domain");
      return (await import("../store/export.ts")).exportOntology(manifest, reasoner.share.ontology, format);
    },
  };
}
