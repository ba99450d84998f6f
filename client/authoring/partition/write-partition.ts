import { basename } from "node:path";
import { badInput } from "../../../core/errors.ts";
import { loadComponent } from "../../../core/federation/component.ts";
import { loadManifest } from "../../../core/federation/manifest.ts";
import { leftOutAnnotations } from "../../../core/formats/writing.ts";
import type { ReadingOptions } from "../../../core/logic/ontology.ts";
import type { QuestionContext } from "../../../core/logic/questions.ts";
import { TOP } from "../../../core/logic/terms.ts";
import { screen } from "../../../node/screening.ts";
import { findAssumptions } from "../assumptions.ts";
import { type Answers, answersOf, compareAnswers, EVERYTHING } from "../comparison.ts";
import { type NewFile, writeDraft } from "../draft/draft.ts";
import { choosePrefixes, Speller } from "../draft/names.ts";
import { withPatience } from "../patience.ts";
import { withReasoner } from "../reasoning.ts";
import { type Report, remarksOn, reportOn } from "../report.ts";
import { verifyCut } from "../verification.ts";
import { Hierarchy } from "./hierarchy.ts";
import { findCut } from "./search.ts";
import { Theory } from "./theory.ts";

/** A split is given up for a coarser one if its answers take this many times as long as the ontology's. */
const MOST_SLOWDOWN = 30;
const LEAST_CHECK_SECONDS = 15;

export interface Partition {
  readonly report: Report;
  /** The manifest is the last. */
  readonly files: readonly NewFile[];
  readonly speller: Speller;
  /** The files that were read. */
  readonly sources: readonly string[];
}

/** Splits an ontology into a federation with the same answers. Writes nothing. */
export async function partition(
  source: string,
  manifest: string,
  context: QuestionContext,
  reading?: ReadingOptions,
): Promise<Partition> {
  const standalone = await loadManifest(source, reading);
  if (!standalone.standalone || standalone.motion) {
    throw badInput(`${source} is not an ontology file, and only those can be split.`);
  }
  context.progress({ stage: "reading", done: 0, total: 0 });
  const original = screen(standalone, await loadComponent(standalone, 0, { keepsAnnotations: true }));
  const { ontology } = original;
  for (const [iri, origin] of ontology.signature.class) {
    if (!iri.startsWith(TOP)) continue;
    throw badInput(
      `top:${iri.slice(TOP.length)} is the domain of a component, and a split makes its own. Rename the class.`,
      origin,
    );
  }
  for (const warning of leftOutAnnotations(ontology)) context.warn(warning);
  const speller = new Speller(choosePrefixes(ontology), ontology.labels);
  // The ontology's own warnings say it all.
  const quiet = { ...context, warn: (): void => {} };

  return withReasoner(standalone, [original], async (whole) => {
    const start = process.uptime();
    const consistent = await whole.consistent(context);
    const classes = consistent ? await whole.classify(EVERYTHING, context) : [];
    const hierarchy = new Hierarchy(classes);
    context.progress({ stage: "splitting", done: 0, total: 0 });
    const proposal = findCut(new Theory(ontology), hierarchy);

    const individuals = consistent && proposal.parts.length > 1 ? await whole.realize(EVERYTHING, context) : [];
    const expected: Answers = { consistent, classes, individuals };
    const seconds = Math.max(LEAST_CHECK_SECONDS, MOST_SLOWDOWN * (process.uptime() - start));
    const { cut, assembly } = await verifyCut(proposal, { source, manifest, speller }, ({ draft, components }) =>
      withPatience(seconds, quiet, (limited) =>
        withReasoner(draft, components, async (split) => compareAnswers(expected, await answersOf(split, limited))),
      ),
    );
    const assumptions = consistent ? await findAssumptions(cut, hierarchy, individuals, whole, context) : [];

    const report = reportOn(cut, assembly.draft, { consistent, assumptions, hierarchy, speller });
    const files = [...assembly.files, ...writeDraft(assembly.draft, remarksOn(report, basename(source), speller))];
    const mentions = Object.values(ontology.signature).flatMap((origins) => [...origins.values()]);
    return {
      report,
      files,
      speller,
      sources: [...new Set([source, ...[...mentions, ...ontology.axioms].map(({ file }) => file)])],
    };
  });
}
