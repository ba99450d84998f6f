import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { SHARED_CASES } from "../../scripts/project.ts";

export interface Workload {
  readonly name: string;
  readonly command: "classify" | "realize";
  /** What ontofed reads. */
  readonly source: string;
  /** The same axioms in one file, for Konclude. */
  readonly flat: string;
  /** The right output of `--all --format tsv`, in any order. */
  readonly expected: (() => string) | undefined;
  readonly isInconsistent?: boolean;
}

export interface Settings {
  readonly runs: number;
  readonly only: string;
  readonly scratch: string;
  /** The user's own ontologies, in place of the cases. */
  readonly files: readonly string[];
  /** The `cli.js` of an earlier build to compare with. */
  readonly release: string | undefined;
  /** The size of the large EL ontology. */
  readonly classes: number;
}

const ONTOLOGIES = join(SHARED_CASES, "ontologies");
const FEDERATIONS = join(SHARED_CASES, "real-federations");

/** The public ontologies on which Konclude spends much longer than its start-up. */
export const LARGER = new Set([
  "dolce",
  "galen",
  "go",
  "lubm-1",
  "mechanical-engineering",
  "mp",
  "oeo",
  "ore-inoh-event",
  "roberts-family",
  "so",
  "sweet",
  "sweet-jpl",
]);

export const HAVE_CASES = existsSync(ONTOLOGIES);

/** The contents of `file`, or of `file.gz` if only that is there. */
function read(file: string): Buffer {
  return existsSync(file) ? readFileSync(file) : gunzipSync(readFileSync(`${file}.gz`));
}

/** Both reasoners read the same unpacked file. */
function whole(name: string, command: Workload["command"], scratch: string): Workload {
  const flat = join(scratch, `${name}.ofn`);
  writeFileSync(flat, read(join(ONTOLOGIES, name, "merged.ofn")));
  const isInconsistent = name.endsWith("-inconsistent");
  const expected = (): string => (isInconsistent ? "" : read(join(ONTOLOGIES, name, `${command}.tsv`)).toString());
  return { name, command, source: flat, flat, expected, isInconsistent };
}

/** Nobody knows their answers, so they are not checked. */
export function ownWorkloads(files: readonly string[]): Workload[] {
  return (["classify", "realize"] as const).flatMap((command) =>
    files.map((file) => ({ name: basename(file), command, source: file, flat: file, expected: undefined })),
  );
}

export function federationWorkloads(scratch: string): Workload[] {
  const names = readdirSync(FEDERATIONS).filter((name) => existsSync(join(FEDERATIONS, name, "federation.yaml")));
  return names.flatMap((name) => {
    const source = join(FEDERATIONS, name);
    const flat = join(scratch, `${name}-flat.ofn`);
    writeFileSync(flat, read(join(source, "flat.ofn")));
    return (["classify", "realize"] as const)
      .filter((command) => ["", ".gz"].some((end) => existsSync(join(source, `${command}.tsv${end}`))))
      .map((command) => ({
        name,
        command,
        source,
        flat,
        expected: () => read(join(source, `${command}.tsv`)).toString(),
      }));
  });
}

export function ontologyWorkloads(scratch: string, matching: string): Workload[] {
  const names = readdirSync(ONTOLOGIES).filter((name) => name.includes(matching));
  return (["classify", "realize"] as const).flatMap((command) =>
    names
      .filter(
        (name) =>
          existsSync(join(ONTOLOGIES, name, `${command}.tsv.gz`)) ||
          (command === "classify" && name.endsWith("-inconsistent")),
      )
      .map((name) => whole(name, command, scratch)),
  );
}
