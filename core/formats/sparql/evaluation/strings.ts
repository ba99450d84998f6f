// SPARQL's functions on strings. Positions count code points, from 1.
import { createHash } from "node:crypto";
import type { Literal } from "../../../logic/terms.ts";
import { plainLiteral } from "../../literals.ts";
import { isPlain, isString, type Operation, type Outcome, onLiterals, truth } from "./functions.ts";
import { integerLiteral, numberOf, toFloating } from "./numbers.ts";
import { matches, replaceMatches } from "./regex.ts";

function onStrings(operation: (...literals: Literal[]) => Outcome): Operation {
  return onLiterals((...literals) => (literals.every(isString) ? operation(...literals) : undefined));
}

/** All but the first must have no language. */
function onPatterns(operation: (subject: Literal, ...texts: string[]) => Outcome): Operation {
  return onStrings((subject, ...rest) =>
    rest.every(isPlain) ? operation(subject, ...rest.map(({ text }) => text)) : undefined,
  );
}

function search(operation: (whole: Literal, part: string) => Outcome): Operation {
  return onStrings((whole, part) =>
    part.language && part.language !== whole.language ? undefined : operation(whole, part.text),
  );
}

function side(take: (text: string, start: number, end: number) => string): Operation {
  return search((whole, part) => {
    const start = whole.text.indexOf(part);
    return start < 0 ? plainLiteral("") : { ...whole, text: take(whole.text, start, start + part.length) };
  });
}

function hash(algorithm: string): Operation {
  return (value) => (isPlain(value) ? plainLiteral(createHash(algorithm).update(value.text).digest("hex")) : undefined);
}

function substring(whole: Literal, ...bounds: Literal[]): Outcome {
  const numbers = bounds.map(numberOf).filter((number) => number !== undefined);
  if (!isString(whole) || numbers.length < bounds.length) return undefined;
  const [start, length] = numbers.map((number) => Math.round(toFloating(number)));
  const end = length === undefined ? Number.POSITIVE_INFINITY : start + length;
  return { ...whole, text: [...whole.text].filter((_, at) => at + 1 >= start && at + 1 < end).join("") };
}

function encodeForUri({ text }: Literal): Outcome {
  const escaped = text.replace(/[^\w.~-]/gu, (unsafe) =>
    Buffer.from(unsafe).toString("hex").toUpperCase().replace(/../g, "%$&"),
  );
  return plainLiteral(escaped);
}

export const STRING_FUNCTIONS: ReadonlyMap<string, Operation> = new Map(
  Object.entries<Operation>({
    strlang: (text, tag) =>
      isPlain(text) && isPlain(tag) && /^[a-z]+(-[a-z0-9]+)*$/i.test(tag.text)
        ? plainLiteral(text.text, tag.text)
        : undefined,
    langmatches: onPatterns(({ text: tag }, range) =>
      truth(range === "*" ? tag !== "" : `${tag}-`.toLowerCase().startsWith(`${range}-`.toLowerCase())),
    ),
    strlen: onStrings(({ text }) => integerLiteral([...text].length)),
    substr: onLiterals(substring),
    lcase: onStrings((literal) => ({ ...literal, text: literal.text.toLowerCase() })),
    ucase: onStrings((literal) => ({ ...literal, text: literal.text.toUpperCase() })),
    contains: search(({ text }, part) => truth(text.includes(part))),
    strstarts: search(({ text }, part) => truth(text.startsWith(part))),
    strends: search(({ text }, part) => truth(text.endsWith(part))),
    strbefore: side((text, start) => text.slice(0, start)),
    strafter: side((text, _, end) => text.slice(end)),
    encode_for_uri: onStrings(encodeForUri),
    concat: onStrings((...parts) => {
      const language = parts.every((part) => part.language === parts[0].language) ? parts[0]?.language : undefined;
      return plainLiteral(parts.map(({ text }) => text).join(""), language);
    }),
    regex: onPatterns(({ text }, pattern, flags = "") => truth(matches(text, pattern, flags))),
    replace: onPatterns((subject, pattern, replacement, flags = "") => {
      const text = replaceMatches(subject.text, pattern, replacement, flags);
      return text === undefined ? undefined : { ...subject, text };
    }),
    md5: hash("md5"),
    sha1: hash("sha1"),
    sha256: hash("sha256"),
    sha384: hash("sha384"),
    sha512: hash("sha512"),
  }),
);
