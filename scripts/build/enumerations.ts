import { readFile } from "node:fs/promises";
import type { Plugin } from "esbuild";

/** Such as `export const Op = { None: 0, Or: 1 } as const;`, a member or a comment on each line. */
const ENUMERATION =
  /^export const ([A-Z][a-z]\w*) = \{\n((?: {2}(?:\w+: \d+,|\/\*\*.*| \*.*|\/\/.*)\n)+)\} as const;$/gm;

/**
 * Hands each table of numbers to esbuild as an enum, whose members it writes as literals. Until V8 has optimised a
 * function, every `Op.Or` is otherwise a look-up, and a `switch` a chain of them. An enum also maps its numbers back to
 * their names, so no code may list the keys or values of such a table.
 */
export const inlineEnumerations: Plugin = {
  name: "inline enumerations",
  setup(build): void {
    build.onLoad({ filter: /[\\/](protocol|compile|saturation|tableau)[\\/][\w-]+\.ts$/ }, async ({ path }) => ({
      loader: "ts",
      contents: (await readFile(path, "utf8")).replace(
        ENUMERATION,
        (_, name: string, members: string) => `export enum ${name} {\n${members.replace(/^( {2}\w+):/gm, "$1 =")}}`,
      ),
    }));
  },
};
