import { type Command, InvalidArgumentError, Option } from "commander";
import type { Format } from "./request.ts";

/** Takes a command's exit status. */
export type Finish = (status: number) => void;

export function addCommand(program: Command, usage: string, description: string, example: string): Command {
  return program.command(usage).description(description).addHelpText("after", `\nExample:\n  ontofed ${example}`);
}

/** The first format is the default. */
export function formatOption(formats: readonly Format[]): Option {
  return new Option("--format <format>", "how to write the result").choices(formats).default(formats[0]);
}

export function timeoutOption(): Option {
  return new Option("--timeout <seconds>", "give up after this long, with exit status 3").argParser((text) => {
    const seconds = Number(text);
    if (!(seconds > 0 && Number.isFinite(seconds)))
      throw new InvalidArgumentError("Give a positive number of seconds.");
    return seconds;
  });
}

export function credentialsOption(): Option {
  return new Option("--credentials <file>", "your credentials for a running server; by default $ONTOFED_CREDENTIALS");
}

/** For every command that reads ontology files. */
export function withReadingOptions(command: Command): Command {
  return command
    .option("--lenient", "leave out and list what cannot be used, such as a missing import, rather than refuse it")
    .option("--catalog <file>", "an XML catalog in which to look for imports first");
}

/** For an option that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
