import { noAnswer } from "../../core/errors.ts";
import type { Solutions } from "../../core/logic/questions.ts";
import { throwIfAborted } from "../rounds/waiting.ts";

/** Takes some rows of an answer, and resolves when there is room for more. */
type Send = (page: Solutions, isFirst: boolean, signal: AbortSignal) => Promise<void>;

/** Where one question's rows go as they are found. */
export class RowStream {
  hasBegun = false;
  private readonly send: Send;

  constructor(send: Send) {
    this.send = send;
  }

  /** A run that loses a node starts again, maybe on another version. Its rows must not follow those of the first. */
  startAttempt(): void {
    if (this.hasBegun) throw noAnswer("a node was lost after some of the rows had been sent; ask again");
  }

  async write(page: Solutions, signal: AbortSignal): Promise<void> {
    throwIfAborted(signal);
    if (page.rows.length === 0) return;
    const isFirst = !this.hasBegun;
    this.hasBegun = true;
    await this.send(page, isFirst, signal);
  }
}
