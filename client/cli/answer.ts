import { readSource } from "../../core/formats/files.ts";
import type { OnFound } from "../../core/logic/explanations.ts";
import {
  type Document,
  emptyStatistics,
  type Progress,
  type QuestionContext,
  readParameters,
  type Versions,
} from "../../core/logic/questions.ts";
import { readConclusions } from "../conclusions.ts";
import { connect } from "../connect.ts";
import { type Connection, isRemote } from "../connection.ts";
import { sortHierarchy, sortMemberships, sortPropertyHierarchy, sortValues } from "../sorting.ts";
import { askWhole } from "../whole-answers.ts";
import { hurryOptimiser } from "./optimiser.ts";
import { ProgressLine } from "./progress.ts";
import { render } from "./render/render.ts";
import type { Result } from "./render/result.ts";
import { deadlineSignal, type GivenConclusion, type Outcome, type Request } from "./request.ts";
import { EXIT, printError, printWarning } from "./terminal.ts";

/**
 * Does a request's work. Warnings, progress and statistics are written here; the output is left to the caller,
 * but for explanations, which are printed as they are found.
 */
export async function answer(request: Request): Promise<Outcome> {
  const progress = await ProgressLine.create();
  const hurry = hurryOptimiser();
  const warnings = new Set<string>();
  const used: Versions[] = [];
  const context: QuestionContext = {
    signal: deadlineSignal(request.timeout),
    strict: request.strict ?? false,
    parameters: readParameters(request.param ?? []),
    statistics: emptyStatistics(),
    progress(step: Progress): void {
      hurry(step);
      progress.show(step);
    },
    rests: (versions) => used.push(versions),
    warn(message: string): void {
      if (warnings.has(message)) return;
      warnings.add(message);
      progress.clear();
      printWarning(message);
    },
  };
  try {
    if (request.command === "flatten") return await (await import("./flatten.ts")).flattenSource(request, context);
    if (request.command === "diff") {
      const { diffSources } = await import("../diff.ts");
      const { difference, outline } = await diffSources([request.source, request.after], request, context);
      const output = await render(request, { kind: "difference", ...difference }, outline, [...warnings]);
      return { status: difference.consistent ? EXIT.yes : EXIT.no, output };
    }
    const ask = prepare(request, context);
    const connection = await connect(
      request.source,
      { ...request, keepsAnnotations: request.command === "query" },
      context,
    );
    const live =
      request.command === "explain" && request.format !== "json"
        ? new (await import("./live-findings.ts")).LiveFindings(request, connection.outline, progress)
        : undefined;
    // An embedded source ends with the process, which is quicker than closing it.
    const isEmbedded = !request.distributed && !isRemote(request.source);
    const result = await askWhole(() => ask(connection.questions, live?.print), used).finally(
      () => isEmbedded || connection.close(),
    );
    const output = live?.finish(result) ?? (await render(request, result, connection.outline, [...warnings], used[0]));
    return { status: "holds" in result && result.holds === false ? EXIT.no : EXIT.yes, output };
  } finally {
    progress.clear();
    if (request.stats)
      printError((await import("./render/statistics.ts")).renderStatistics(context.statistics, used[0]));
  }
}

type Ask = (questions: Connection["questions"], onFound?: OnFound) => Promise<Result>;

/** Reads what the question needs before the source is loaded, so that a mistyped path fails at once. */
function prepare(request: Exclude<Request, { command: "flatten" | "diff" }>, context: QuestionContext): Ask {
  const listing = { all: request.all ?? false, onlyNew: request.onlyNew ?? false };
  switch (request.command) {
    case "consistent":
      return async (questions) => ({
        kind: "verdict",
        claim: "consistent",
        holds: await questions.consistent(context),
      });
    case "satisfiable":
      return async (questions) => ({
        kind: "verdict",
        claim: "satisfiable",
        holds: await questions.satisfiable(request.expression, context),
      });
    case "entails": {
      const content = contentOf(request.conclusion);
      return async (questions) => ({
        kind: "verdict",
        claim: "entailed",
        holds: await questions.entails(content, context),
      });
    }
    case "explain": {
      const content = request.conclusion && contentOf(request.conclusion);
      return async (questions, onFound) => {
        const findings = await questions.explain(content, request.most, context, onFound);
        return { kind: "findings", findings, ...(content !== undefined && { holds: findings.length > 0 }) };
      };
    }
    case "why-not": {
      const content = contentOf(request.conclusion);
      return async (questions) => {
        const counterExample = await questions.whyNot(content, request.most, context);
        return { kind: "why-not", holds: !counterExample, ...(counterExample && { counterExample }) };
      };
    }
    case "classify":
      return async (questions) => ({
        kind: "hierarchy",
        classes: sortHierarchy(await questions.classify(listing, context)),
        ...(request.properties && sortPropertyHierarchy(await questions.classifyProperties(listing, context))),
      });
    case "realize":
      return async (questions) => ({
        kind: "realization",
        individuals: sortMemberships(await questions.realize(listing, context)),
        ...(request.properties && { values: sortValues(await questions.propertyValues(listing, context)) }),
      });
    case "query": {
      const { text } = readSource(request.file);
      return async (questions) => ({ kind: "query", ...(await questions.query(text, request.strategy, context)) });
    }
    case "contains": {
      const [first, second] = [request.first, request.second].map((file) => readSource(file).text);
      return async (questions) => ({
        kind: "verdict",
        claim: "contained",
        holds: await questions.contains(first, second, context),
      });
    }
    case "motion":
      return async (questions) => ({ kind: "motion", ...(await questions.motion(request.atom, context)) });
    case "relate":
      return async (questions) => ({
        kind: "relations",
        ...(await questions.relate(request.first, request.second, context)),
      });
    case "subclasses":
    case "superclasses":
    case "equivalents":
      return async (questions) => ({
        kind: "classes",
        classes: (await questions.relatedClasses(request.expression, request.command, listing.all, context)).toSorted(),
      });
    case "instances":
      return async (questions) => ({
        kind: "instances",
        instances: (await questions.instances(request.expression, context)).toSorted(),
      });
  }
}

function contentOf(conclusion: GivenConclusion): string | Document {
  return "axiom" in conclusion ? conclusion.axiom : readConclusions(conclusion.file);
}
