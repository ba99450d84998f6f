// Serves a stored version as a revision of the one before, where an update has changed only assertions.
import type { Manifest } from "../../core/federation/model.ts";
import type { ComponentNode } from "../component-node.ts";
import { changeBetween } from "../store/assertion-change.ts";
import type { OntologyPart } from "../store/ontology-part.ts";
import type { Parts } from "../store/version.ts";
import { countsOfRevision, type Loaded } from "./loaded.ts";

/** Without its `parts`, it has no successors. */
export function ofNode(manifest: Manifest, node: ComponentNode, parts?: Parts<OntologyPart>): Loaded {
  const { revision } = node;
  const counts = countsOfRevision(revision);
  return {
    reasoner: node,
    counts: () => counts,
    export: async (format) => (await import("../store/export.ts")).exportOntology(manifest, revision.stated, format),
    ...(parts && {
      known: { names: revision.names, schema: revision.base.component.ontology },
      revise({ parts: next }): Loaded | undefined {
        const change = changeBetween(parts, next as Parts<OntologyPart>, revision.base.stated);
        const revised = change && revision.after(manifest, change);
        return revised && ofNode(manifest, node.revised(revised), next as Parts<OntologyPart>);
      },
    }),
  };
}
