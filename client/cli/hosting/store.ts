import { loadManifest } from "../../../core/federation/manifest.ts";
import {
  editStore,
  exportStore,
  type Outcome,
  restoreStore,
  salvageStore,
  surveyStore,
  titleOf,
} from "../../../node/service/stopped-store.ts";
import { isEmpty } from "../../../node/store/edit.ts";
import { renderTable } from "../render/table.ts";
import { EXIT, print, printError, printWarning } from "../terminal.ts";
import { type ChangeFlags, changeOf } from "./change.ts";

export async function runList(path: string, flags: { format: string }): Promise<number> {
  const { format, entries, whole, latest, isUsable } = await surveyStore(path);
  const versions = entries.map((entry) => {
    const { head, time = "", note = "" } = entry;
    return { version: head.version, time, note, whole: whole.includes(entry) };
  });
  const parts = latest.head.parts.map(([name]) => name);
  const { component, federation = "", head } = latest;
  const listing = { component, federation, format, version: head.version, usable: isUsable, parts, versions };
  const rows = versions.map((each) => [each.version, each.whole ? "whole" : "damaged", each.time, each.note]);
  print(
    flags.format === "json"
      ? [`${JSON.stringify(listing, null, 2)}\n`]
      : [
          `${titleOf(latest)}, at version ${head.version}, in format ${format}\nparts: ${parts.join(", ")}\n\n`,
          renderTable([["version", "state", "time", "note"], ...rows]),
        ],
  );
  if (!isUsable) printError("ontofed: the store is damaged; try `ontofed store repair`\n");
  return isUsable ? EXIT.yes : EXIT.no;
}

export async function runStoreExport(path: string, flags: { format?: string; at?: number }): Promise<number> {
  const { text, warnings, component, head } = await exportStore(path, flags.format ?? "", flags.at);
  for (const warning of warnings) printWarning(warning);
  print([text]);
  printError(`ontofed: exported version ${head.version} of ${component}\n`);
  return EXIT.yes;
}

export async function runRestore(backup: string, folder: string): Promise<number> {
  return report(await restoreStore(backup, folder));
}

export async function runRepair(
  source: string,
  folder: string,
  flags: ChangeFlags & { adopt?: boolean },
): Promise<number> {
  const manifest = await loadManifest(source);
  const asked = changeOf(flags);
  const salvaged = await salvageStore(folder, asked.revertTo);
  if (salvaged) printWarning(`the damaged file is kept as ${salvaged.setAside}`);
  const change = salvaged ? { ...asked, revertTo: undefined } : asked;
  return report({
    entry: await editStore(folder, manifest, isEmpty(change) ? undefined : change, flags.adopt ?? false),
  });
}

function report({ entry, setAside }: Outcome): number {
  if (setAside) printWarning(`the damaged file is kept as ${setAside}`);
  print([`${entry.component} is at version ${entry.head.version}\n`]);
  return EXIT.yes;
}
