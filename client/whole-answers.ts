import { noAnswer } from "../core/errors.ts";
import type { Versions } from "../core/logic/questions.ts";

const MOST_ATTEMPTS = 5;

/**
 * Some answers take several calls to a running coordinator, and an update may come between them.
 * `used` must hear of the versions that each call rests on.
 */
export async function askWhole<Result>(ask: () => Promise<Result>, used: Versions[]): Promise<Result> {
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    used.length = 0;
    const result = await ask();
    if (new Set(used.map((versions) => JSON.stringify(versions))).size <= 1) return result;
  }
  throw noAnswer("the federation kept changing between the parts of this answer");
}
