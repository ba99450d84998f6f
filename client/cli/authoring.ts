import { existsSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { badInput, OntofedError } from "../../core/errors.ts";
import type { ReadingOptions } from "../../core/logic/ontology.ts";
import { emptyStatistics, type QuestionContext } from "../../core/logic/questions.ts";
import { deadlinePassed } from "../../core/transport/failures.ts";
import { readingFlags } from "../../deploy/local/reading-flags.ts";
import type { NewFile } from "../authoring/draft/draft.ts";
import { countOf } from "../authoring/draft/names.ts";
import { refuseOverwriting, saveFiles } from "../authoring/saving.ts";
import { ProgressLine } from "./progress.ts";
import type { Format } from "./request.ts";
import { deadlineSignal, millisecondsLeft } from "./request.ts";
import { EXIT, print, printWarning } from "./terminal.ts";

const MANIFEST = "federation.yaml";

export async function runInit(args: readonly string[], flags: InitFlags): Promise<number> {
  const { out, owns = [], common = [], shared, separate, lenient, catalog, timeout } = flags;
  const manifest = out.endsWith("/") || isFolder(out) ? join(out, MANIFEST) : out;
  if (!/\.ya?ml$/i.test(manifest)) throw badInput(`--out ${out}: the name of a manifest ends in .yaml or .yml`);
  const domains = shared ? "shared" : separate || owns.length + common.length > 0 ? "separate" : undefined;
  const request = { args, out: manifest, owns, common, domains, reading: { lenient, catalog } } as const;
  const { draft, choice } = await author(manifest, flags, async (context) => {
    const { initialise } = await import("../authoring/init/write-federation.ts");
    const { checkInThread } = await import("./init-check.ts");
    const result = await initialise(request, context, (check) => checkInThread(check, timeout));
    return { ...result, sources: result.draft.components.flatMap(({ files }) => files) };
  });
  const { components, links } = draft;
  const joined = components[0].domain === undefined ? `and ${countOf(links.size, "link")}` : "in one shared domain";
  print([
    `Wrote ${manifest}: ${countOf(components.length, "component")} ${joined}.\n`,
    ...components.map(({ name, files }) => `  ${name}: ${files.join(", ")}\n`),
    ...choice.map((line) => `${line}\n`),
    `Next: ontofed classify ${[manifest, ...readingFlags(flags)].join(" ")}\n`,
  ]);
  return EXIT.yes;
}

export async function runPartition(file: string, flags: PartitionFlags): Promise<number> {
  if (existsSync(flags.out) && !isFolder(flags.out)) throw badInput(`--out ${flags.out} is a file. Name a folder.`);
  const manifest = join(flags.out, MANIFEST);
  const { report, speller, warnings } = await author(manifest, flags, async (context) => {
    const result = await (await import("../authoring/partition/write-partition.ts")).partition(
      file,
      manifest,
      context,
      flags,
    );
    context.warn(
      `the components have every logical axiom, and the annotations of names. Keep ${basename(file)} for any rules and other annotations`,
    );
    return result;
  });
  const { renderReport } = await import("../authoring/report.ts");
  print([
    flags.format === "json" ? `${JSON.stringify({ ...report, warnings }, null, 2)}\n` : renderReport(report, speller),
  ]);
  return EXIT.yes;
}

export async function runFetch(
  sources: readonly string[],
  flags: ReadingOptions & { timeout?: number },
): Promise<number> {
  const { fetchImports } = await import("../authoring/fetch.ts");
  // The HTTP client would announce that its support for proxies is experimental.
  process.removeAllListeners("warning");
  const failures: OntofedError[] = [];
  for await (const outcome of fetchImports(sources, flags, deadlineSignal(flags.timeout))) {
    if (outcome instanceof OntofedError) failures.push(outcome);
    else print([`${outcome.iri} -> ${outcome.path}\n`]);
  }
  const message = failures.map((failure) => failure.message).join("\n");
  if (failures.length === 0) print(["No import is missing.\n"]);
  else if (flags.lenient) printWarning(message);
  else throw new OntofedError(failures.some(({ code }) => code === "no-answer") ? "no-answer" : "bad-input", message);
  return EXIT.yes;
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

interface Work {
  readonly files: readonly NewFile[];
  readonly sources: readonly string[];
}

/** Does the work, and writes its files only if all of it succeeded in time. */
async function author<Result extends Work>(
  manifest: string,
  { force = false, timeout }: AuthoringFlags,
  work: (context: QuestionContext) => Promise<Result>,
): Promise<Result & { warnings: string[] }> {
  refuseOverwriting([manifest], force, []);
  const line = await ProgressLine.create();
  const warnings: string[] = [];
  const checkTime = (): void => {
    if (timeout !== undefined && millisecondsLeft(timeout) === 0) throw deadlinePassed();
  };
  const warn = (message: string): void => {
    if (warnings.includes(message)) return;
    line.clear();
    printWarning(message);
    warnings.push(message);
  };
  const signal = deadlineSignal(timeout);
  const result = await work({
    signal,
    strict: false,
    statistics: emptyStatistics(),
    warn,
    progress: (step) => line.show(step),
  }).finally(() => line.clear());
  checkTime();
  refuseOverwriting(
    result.files.map(({ path }) => path),
    force,
    result.sources,
  );
  saveFiles(result.files);
  return { ...result, warnings };
}

export interface AuthoringFlags extends ReadingOptions {
  readonly out: string;
  readonly force?: boolean;
  readonly timeout?: number;
}

export interface InitFlags extends AuthoringFlags {
  readonly shared?: boolean;
  readonly separate?: boolean;
  readonly owns?: readonly string[];
  readonly common?: readonly string[];
}

export interface PartitionFlags extends AuthoringFlags {
  readonly format: Format;
}
