// The commands that read and change a component: through its running node, or in its stopped store.
import { type Command, Option } from "commander";
import { CHECKS, USUAL_CHECK } from "../../../core/protocol/checks.ts";
import { addCommand, collect, credentialsOption, type Finish, formatOption, timeoutOption } from "../options.ts";
import { amount } from "./flags.ts";

const VERSION = amount(1, 2 ** 53 - 1);

function changing(command: Command): Command {
  return command
    .option("--add <file>", "add a file's axioms, or legs; this and the next five may be repeated", collect)
    .option("--remove <file>", "remove a file's axioms, or legs", collect)
    .option("--replace <file>", "put a file in the place of the stored one with its name", collect)
    .option("--set <file>", "make the component equal to these files, whatever it held", collect)
    .option("--add-axiom <axiom>", "add an axiom in Manchester syntax", collect)
    .option("--remove-axiom <axiom>", "remove one", collect)
    .option("--revert <version>", "bring back what an earlier version held, as a new one", VERSION);
}

function exporting(command: Command): Command {
  return command
    .addOption(new Option("--format <format>", "by default ofn, or for the oracle csv").choices(["ofn", "ttl", "csv"]))
    .option("--at <version>", "an earlier version that the store keeps", VERSION);
}

export function addOwnerCommands(program: Command, finish: Finish): void {
  const owning = (name: string, description: string, example: string, more = ""): Command =>
    addCommand(program, `${name} <address> <component>${more}`, description, `${name} grpc://127.0.0.1:7700 ${example}`)
      .addOption(timeoutOption())
      .addOption(credentialsOption());
  changing(owning("update", "change a running component, whole or not at all", "pets --add-axiom 'pets:rex Type Dog'"))
    .option("--base <version>", "refuse the update unless this is the latest version", VERSION)
    .addOption(new Option("--check <what>", `each includes those before it; by default ${USUAL_CHECK}`).choices(CHECKS))
    .option("--param <name=value>", "give a $parameter of motion atoms its value for the checks", collect)
    .option("--dry-run", "make the checks, list what would follow that does not now, and change nothing")
    .option("--no-diff", "leave that list out, which takes as long as `classify` and `realize` do, twice")
    .addOption(formatOption(["text", "json"]))
    .action(async (address, component, flags) =>
      finish(await (await import("./update.ts")).runUpdate(address, component, flags)),
    );
  exporting(
    owning("export", "write a running component as OWL, or the oracle as a go-theory", "pets > pets.ofn"),
  ).action(async (address, component, flags) =>
    finish(await (await import("./export.ts")).runExport(address, component, flags)),
  );
  owning("history", "list the versions that a running component keeps", "pets")
    .addOption(formatOption(["text", "json"]))
    .action(async (address, component, flags) =>
      finish(await (await import("./history.ts")).runHistory(address, component, flags)),
    );
  owning("backup", "copy a running component's store into a file", "pets pets.backup", " <file>").action(
    async (address, component, file, flags) =>
      finish(await (await import("./backup.ts")).runBackup(address, component, file, flags)),
  );
}

export function addStoreCommands(program: Command, finish: Finish): void {
  const store = addCommand(
    program,
    "store",
    "list, export, repair or restore a stopped store",
    "store list state/pets",
  );
  const actions = (): Promise<typeof import("./store.ts")> => import("./store.ts");
  addCommand(store, "list <store>", "check a store or a backup, and show its versions", "store list state/pets")
    .addOption(formatOption(["text", "json"]))
    .action(async (path, flags) => finish(await (await actions()).runList(path, flags)));
  exporting(
    addCommand(store, "export <store>", "write what a store or a backup holds", "store export state/pets > pets.ofn"),
  ).action(async (path, flags) => finish(await (await actions()).runStoreExport(path, flags)));
  changing(
    addCommand(
      store,
      "repair <source> <folder>",
      "rebuild a damaged store, or update one whose node cannot start",
      "store repair examples/people-and-pets state/pets --revert 6",
    ),
  )
    .option("--adopt", "give the store the name of this federation")
    .action(async (source, folder, flags) => finish(await (await actions()).runRepair(source, folder, flags)));
  addCommand(
    store,
    "restore <backup> <folder>",
    "put a backup into a store",
    "store restore pets.backup state/pets",
  ).action(async (backup, folder) => finish(await (await actions()).runRestore(backup, folder)));
}
