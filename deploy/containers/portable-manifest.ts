import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { parse, stringify } from "yaml";
import { readSource } from "../../core/formats/files.ts";

export interface PortableManifest {
  readonly text: string;
  /** The absolute paths of the lists of names under `owns`, which every process reads with the manifest. */
  readonly lists: readonly string[];
}

/** The manifest with every path relative to it. If they all are already, it keeps its comments and line numbers. */
export function portableManifest(file: string): PortableManifest {
  const { text } = readSource(file);
  const root: unknown = parse(text.replace(/\r\n?/g, "\n"), { schema: "failsafe", mapAsMap: true });
  const folder = dirname(resolve(file));
  let isChanged = false;
  const relocate = (holder: unknown, key: string): string[] => {
    const written = itemsOf(fieldOf(holder, key)).map((path) => String(path).trim());
    const paths = written.map((path) => resolve(folder, path));
    const portable = paths.map((path) => relative(folder, path).replaceAll(sep, "/"));
    // A path that climbs out and back in names folders that are not copied.
    if (written.some((path, at) => isAbsolute(path) || (path.includes("..") && path !== portable[at]))) {
      (holder as Map<string, unknown>).set(key, key === "file" ? portable[0] : portable);
      isChanged = true;
    }
    return paths;
  };
  const components = [...(fieldOf(root, "components") as Map<string, unknown>).values()];
  const motion = fieldOf(root, "motion");
  for (const holder of [...components, motion, ...itemsOf(fieldOf(motion, "tracks"))]) relocate(holder, "files");
  const claims = components.flatMap((component) => itemsOf(fieldOf(component, "owns")));
  const lists = claims.flatMap((claim) => relocate(claim, "file"));
  return { text: isChanged ? stringify(root) : text, lists };
}

function fieldOf(holder: unknown, key: string): unknown {
  return holder instanceof Map ? holder.get(key) : undefined;
}

/** A single value counts as a list of one. */
function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : value ? [value] : [];
}
