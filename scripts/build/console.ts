import { basename } from "node:path";
import { build } from "esbuild";
import { ROOT } from "../project.ts";

/** The files of the web console, by name. Only a coordinator's HTTP listener reads them. */
export async function bundleConsole(): Promise<Map<string, Uint8Array>> {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: [
      { in: "coordinator/console/page/index.html", out: "index" },
      { in: "coordinator/console/page/icon.svg", out: "icon" },
      { in: "coordinator/console/page/main.ts", out: "page" },
      { in: "coordinator/console/page/styles/page.css", out: "page" },
    ],
    loader: { ".html": "copy", ".svg": "copy" },
    bundle: true,
    format: "esm",
    platform: "browser",
    target: "es2023",
    outdir: "console",
    write: false,
    logLevel: "silent",
  });
  return new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
}
