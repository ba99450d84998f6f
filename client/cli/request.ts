import type { ReadingOptions } from "../../core/logic/ontology.ts";
import type { ClassRelation, Strategy } from "../../core/logic/questions.ts";
import { deadlinePassed } from "../../core/transport/failures.ts";

export type Format = "text" | "json" | "tsv" | "csv" | "xml" | "ofn" | "ttl" | "nt";

export type Question =
  | { readonly command: "consistent" | "classify" | "realize" }
  | { readonly command: "flatten" }
  | { readonly command: "diff"; readonly after: string }
  | { readonly command: "satisfiable" | "instances"; readonly expression: string }
  | { readonly command: ClassRelation; readonly expression: string }
  | { readonly command: "query"; readonly file: string }
  | { readonly command: "motion"; readonly atom: string }
  | { readonly command: "contains" | "relate"; readonly first: string; readonly second: string }
  | { readonly command: "entails"; readonly conclusion: GivenConclusion }
  | { readonly command: "explain"; readonly conclusion: GivenConclusion | undefined; readonly most: number }
  | { readonly command: "why-not"; readonly conclusion: GivenConclusion; readonly most: number };

export type GivenConclusion = { readonly axiom: string } | { readonly file: string };

export interface QuestionFlags extends ReadingOptions {
  readonly format: Format;
  /** Seconds since the process started. */
  readonly timeout?: number;
  readonly stats?: boolean;
  readonly threads?: number;
  readonly distributed?: boolean;
  readonly credentials?: string;
  readonly strict?: boolean;
  /** Each is `name=value`. */
  readonly param?: readonly string[];
  readonly strategy?: Strategy;
  readonly spreadsheet?: boolean;
  readonly all?: boolean;
  readonly properties?: boolean;
  readonly onlyNew?: boolean;
}

/** A parsed command line. It is plain data, so that it can be handed to a thread. */
export type Request = Question & QuestionFlags & { readonly source: string };

export interface Outcome {
  readonly status: number;
  readonly output: Iterable<string>;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** What is left of a timeout, as a timer can take it. */
export function millisecondsLeft(seconds: number): number {
  return Math.min(LONGEST_TIMER_MS, Math.max(0, (seconds - process.uptime()) * 1000));
}

export function deadlineSignal(timeout: number | undefined): AbortSignal {
  const controller = new AbortController();
  if (timeout !== undefined) setTimeout(() => controller.abort(deadlinePassed()), millisecondsLeft(timeout));
  return controller.signal;
}
