import { type Command, Option } from "commander";
import { addCommand, type Finish, formatOption, timeoutOption, withReadingOptions } from "./options.ts";

const FILES = `
Each file becomes a component. Write NAME=FILE to name one, and give several files the same NAME to put them in one.
They get separate domains if a check finds the answers of the union of the files, and otherwise share one.
--owns and --common imply --separate, with which a file of assertions joins the file that defines its classes.`;

export function addAuthoringCommands(program: Command, finish: Finish): void {
  const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];
  withReadingOptions(
    addCommand(program, "init <file...>", "write a manifest for ontology files", "init people.owl pets.owl"),
  )
    .option("--out <file>", "where to write the manifest", "federation.yaml")
    .option("--force", "replace files that exist")
    .addOption(
      new Option("--shared", "let all components share one domain, with no check").conflicts([
        "separate",
        "owns",
        "common",
      ]),
    )
    .option("--separate", "give each component a domain of its own, and warn if that changes answers")
    .option("--owns <name=pattern>", "give a component some classes or individuals; may be repeated", repeated)
    .option("--common <pattern>", "let some classes have members in any component; may be repeated", repeated)
    .addOption(timeoutOption())
    .addHelpText("after", FILES)
    .action(async (files, flags) => finish(await (await import("./authoring.ts")).runInit(files, flags)));
  withReadingOptions(
    addCommand(program, "partition <file>", "split an ontology into a federation", "partition campus.owl --out campus"),
  )
    .requiredOption("--out <folder>", "where to write the manifest and the components")
    .option("--force", "replace files that exist")
    .addOption(formatOption(["text", "json"]))
    .addOption(timeoutOption())
    .action(async (file, flags) => finish(await (await import("./authoring.ts")).runPartition(file, flags)));
  withReadingOptions(
    addCommand(program, "fetch <source...>", "download the imports that are missing", "fetch campus.owl"),
  )
    .addOption(timeoutOption())
    .action(async (sources, flags) => finish(await (await import("./authoring.ts")).runFetch(sources, flags)));
}
