// What a domain's own axioms compile to does not depend on the private axioms of any other. So a node keeps that, as it
// was before any peer had registered a filler, and a session that cannot take over from another starts from a copy.
import type { Axiom } from "../core/logic/axioms.ts";
import type { Individual } from "../core/logic/terms.ts";
import type { Compile } from "../proto/generated/ontofed/v1/round.ts";
import type { Catalogue } from "./catalogue.ts";
import type { AssertionDifference, Compilation } from "./compile/compilation.ts";
import type { Compiling } from "./compiled-domain.ts";
import type { Revision } from "./revision.ts";

interface Original {
  /** All that it was compiled with, beside the domain's axioms. */
  readonly terms: string;
  readonly revision: Revision;
  readonly compilation: Compilation;
  readonly warnings: readonly string[];
}

/** The nodes of a component's revisions have one between them. */
export class KeptCompilation {
  private original: Original | undefined;

  /** Gives what `compile` would, and calls it only if the kept one does not serve. */
  copying(catalogue: Catalogue, request: Compile, compile: Compiling): Compiling {
    const { publicAxiomsJson, owners, degreesJson, disabled } = request;
    const terms = JSON.stringify([publicAxiomsJson, owners, degreesJson, disabled]);
    return (warn) => {
      const difference = this.original?.terms === terms ? differenceFor(catalogue, request, this.original) : undefined;
      if (!difference) {
        this.drop();
        this.original = originalOf(compile, terms, catalogue.revision);
      }
      const { compilation, warnings } = this.original as Original;
      const copy = compilation.copy(warn);
      for (const warning of warnings) warn(warning);
      if (difference) copy.revise(difference);
      return copy;
    };
  }

  drop(): void {
    this.original = undefined;
  }
}

/** It stands alone so that its closure does not keep the first session alive. */
function originalOf(compile: Compiling, terms: string, revision: Revision): Original {
  const warnings: string[] = [];
  return { terms, revision, warnings, compilation: compile((message) => warnings.push(message)) };
}

/** Nothing if what has gone since would leave a trace: a filler or a name that other domains hear of, or a difference. */
function differenceFor(
  { revision, shared }: Catalogue,
  { publicAxiomsJson }: Compile,
  original: Original,
): AssertionDifference | undefined {
  // A member's assertions come after the seal.
  const difference = revision.since(shared ? revision : original.revision);
  const { projection, self } = original.compilation.compiler;
  const isPrivate = (name: Individual): boolean =>
    projection.homeOf(name) === self && !publicAxiomsJson.includes(JSON.stringify(name));
  return difference.lost.every(isPrivate) && difference.removed.every(isPlain) ? difference : undefined;
}

function isPlain(axiom: Axiom): boolean {
  if (axiom.kind === "classAssertion") return axiom.class.kind === "class";
  return axiom.kind === "propertyAssertion" || axiom.kind === "dataAssertion";
}
