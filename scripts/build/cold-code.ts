import { readFile } from "node:fs/promises";
import type { Plugin } from "esbuild";

/** Such as `export const Op = { None: 0, Or: 1 } as const;`, a member or a comment on each line. */
const ENUMERATION =
  /^export const ([A-Z][a-z]\w*) = \{\n((?: {2}(?:\w+: \d+,|\/\*\*.*| \*.*|\/\/.*)\n)+)\} as const;$/gm;

const CLASS = /^(?:export )?(?:abstract )?class .*\{\n[\s\S]*?^\}/gm;
const UNSET_FIELD = /^( {2}(?:private |protected )?\w+(?:\?: [^=\n]*|: [^=\n]*\| undefined));$/gm;

/**
 * esbuild writes the members of an enum as literals. Until V8 has optimised a function, every `Op.Or` is otherwise a
 * look-up, and a `switch` a chain of them. An enum also maps its numbers back to their names, so no code may list the
 * keys or values of such a table.
 */
function withEnums(source: string): string {
  return source.replace(
    ENUMERATION,
    (_, name: string, members: string) => `export enum ${name} {\n${members.replace(/^( {2}\w+):/gm, "$1 =")}}`,
  );
}

/** A field that is first set late would change its object's shape, and V8 would drop the code compiled for it. */
function withAllFields(source: string): string {
  return source.replace(CLASS, (body) => body.replace(UNSET_FIELD, "$1 = undefined;"));
}

/** Rewrites the reasoner's sources in ways that change no meaning, and make a short run faster. */
export const speedUpColdCode: Plugin = {
  name: "speed up cold code",
  setup(build): void {
    const filter = /[\\/](protocol|node|compile|saturation|tableau|learning|rounds|session)[\\/][\w-]+\.ts$/;
    build.onLoad({ filter }, async ({ path }) => ({
      loader: "ts",
      contents: withAllFields(withEnums(await readFile(path, "utf8"))),
    }));
  },
};
