import { createContext, Script } from "node:vm";
import { noAnswer } from "../../../errors.ts";
import { fromXPath } from "./xpath-pattern.ts";

const LONGEST_MATCH_MS = 2000;
/** Only a repeated group, or several repeats, can make a match backtrack for long. */
const MAY_BACKTRACK = /\)[*+{]|([*+?{][^*+?{]*){3}/;

const MOST_KEPT = 16;

interface Matcher {
  test(text: string): boolean;
  replace(text: string, replacement: string): string;
}

const kept = new Map<string, Matcher | undefined>();

/** Nothing if the pattern or its flags are malformed. */
export function matches(text: string, pattern: string, flags: string): boolean | undefined {
  return matcherOf(pattern, flags)?.test(text);
}

/** Nothing also if the pattern matches the empty string, or the replacement has a stray `$` or backslash. */
export function replaceMatches(text: string, pattern: string, replacement: string, flags: string): string | undefined {
  const matcher = matcherOf(pattern, flags);
  if (!matcher || matcher.test("")) return undefined;
  if (flags.includes("q")) return matcher.replace(text, replacement.replaceAll("$", "$$$$"));
  if (/[\\$]/.test(replacement.replace(/\\[\\$]|\$\d/g, ""))) return undefined;
  const groups = countGroups(pattern);
  const translated = replacement.replace(/\\([\\$])|\$(\d)(\d?)/g, (_, escaped, first, second) => {
    if (escaped) return escaped === "$" ? "$$" : escaped;
    const [group, rest] = Number(first + second) <= groups ? [Number(first + second), ""] : [Number(first), second];
    return (group === 0 ? "$&" : group > groups ? "" : `$${String(group).padStart(2, "0")}`) + rest;
  });
  return matcher.replace(text, translated);
}

function countGroups(pattern: string): number {
  return pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, "").match(/\((?!\?)/g)?.length ?? 0;
}

function matcherOf(pattern: string, flags: string): Matcher | undefined {
  const key = `${flags}/${pattern}`;
  if (!kept.has(key)) {
    if (kept.size === MOST_KEPT) kept.clear();
    kept.set(key, compile(pattern, flags));
  }
  return kept.get(key);
}

function compile(pattern: string, flags: string): Matcher | undefined {
  if (!/^[smixq]*$/.test(flags)) return undefined;
  let source = pattern;
  if (flags.includes("q")) source = pattern.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  else if (flags.includes("x")) source = pattern.replace(/(\\.|\[(?:\\.|[^\]\\])*\])|[ \t\r\n]/g, "$1");
  try {
    const regex = new RegExp(fromXPath(source), `${[...new Set(flags.replace(/[xq]/g, ""))].join("")}gu`);
    const run = MAY_BACKTRACK.test(source) ? withDeadline(source) : <Result>(work: () => Result): Result => work();
    return {
      test: (text) => run(() => text.search(regex) >= 0),
      replace: (text, replacement) => run(() => text.replace(regex, replacement)),
    };
  } catch {
    return undefined;
  }
}

/** No signal can interrupt a match, and one query must not hold up a server for ever. */
function withDeadline(source: string): <Result>(work: () => Result) => Result {
  const context = createContext({});
  const script = new Script("work()");
  return (work) => {
    context.work = work;
    try {
      return script.runInContext(context, { timeout: LONGEST_MATCH_MS });
    } catch (error) {
      throw noAnswer(`the regular expression /${source}/ takes too long`, error);
    }
  };
}
