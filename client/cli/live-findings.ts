import { noAnswer } from "../../core/errors.ts";
import { FindingsWriter } from "../../core/formats/write-findings.ts";
import { type Finding, isSameFinding, type OnFound, oneByOne } from "../../core/logic/explanations.ts";
import type { Outline } from "../connection.ts";
import type { ProgressLine } from "./progress.ts";
import type { Result } from "./render/result.ts";
import { findingLines } from "./render/tsv.ts";
import type { Format } from "./request.ts";
import { print } from "./terminal.ts";

/** Prints each explanation as it is found, in text or TSV, so that a deadline loses none of those before it. */
export class LiveFindings {
  private readonly writer: FindingsWriter | undefined;
  private readonly progress: ProgressLine;
  private readonly printed: Finding[] = [];

  constructor({ format, most }: { format: Format; most: number }, { standalone }: Outline, progress: ProgressLine) {
    this.writer = format === "tsv" ? undefined : new FindingsWriter(standalone, most > 1);
    this.progress = progress;
  }

  readonly print: OnFound = (finding) => {
    this.printed.push(finding);
    const number = this.printed.filter((each) => isSameFinding(each, finding)).length;
    this.progress.clear();
    print(this.writer?.add(finding) ?? findingLines([finding], number));
  };

  /** What is left to print, or nothing if the result has no explanations. */
  finish(result: Result): string[] | undefined {
    const count = result.kind === "findings" ? oneByOne(result.findings).length : 0;
    if (count !== this.printed.length)
      throw noAnswer("the federation changed while it was being explained, so some of the above may not hold now");
    return count === 0 ? undefined : (this.writer?.finish() ?? []);
  }
}
