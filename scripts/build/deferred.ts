import { relative, resolve, sep } from "node:path";
import type { Plugin } from "esbuild";
import { ROOT } from "../project.ts";

/**
 * Modules that the common code imports, and that an ordinary question never calls. Each is loaded, with all that only
 * it needs, when one of its exports is first read. So none may be imported for its side effects.
 */
export const DEFERRED_MODULES = [
  "client/cli/render/difference.ts",
  "coordinator/questions/entailment.ts",
  "coordinator/questions/members.ts",
  "coordinator/questions/names.ts",
  "coordinator/questions/satisfiability.ts",
  "core/federation/constraint-checks.ts",
  "core/formats/write-functional.ts",
  "core/logic/constraints.ts",
  "core/logic/property-hierarchy.ts",
  "node/browsing.ts",
  "node/compile/constraints.ts",
  "node/concept-spelling.ts",
  "node/constraints/network.ts",
  "node/datatypes/automata/machine.ts",
  "node/datatypes/automata/pattern.ts",
  "node/datatypes/spaces/xml-literal.ts",
  "node/datatypes/spaces/durations.ts",
  "node/excerpt.ts",
  "node/inspection/inspector.ts",
  "node/module.ts",
  "node/retrieval/frozen-model.ts",
  "node/retrieval/retriever.ts",
  "node/stakes.ts",
  "node/succession.ts",
];

/** Leaves their imports to the chunk loader, as `deferred:` and their place in the list. */
export const deferImports: Plugin = {
  name: "defer imports",
  setup(build): void {
    const filter = new RegExp(`/(${DEFERRED_MODULES.map((path) => path.split("/").at(-1)).join("|")})$`);
    build.onResolve({ filter }, ({ kind, path, resolveDir }) => {
      const place = DEFERRED_MODULES.indexOf(relative(ROOT, resolve(resolveDir, path)).replaceAll(sep, "/"));
      return kind === "import-statement" && place >= 0 ? { path: `deferred:${place}`, external: true } : undefined;
    });
  },
};
