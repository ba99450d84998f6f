import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { addQuestionCommands } from "./question-commands.ts";
import { EXIT, print, printError } from "./terminal.ts";

const EPILOGUE = `
SOURCE is an ontology file, a go-theory, a federation.yaml or its folder, or grpc://HOST:PORT.

Exit status: 0 yes, or done; 1 no; 2 bad input or usage; 3 no answer.

Example:
  ontofed classify examples/people-and-pets`;

/** Runs a command line, and returns its exit status. */
export async function runProgram(args: readonly string[]): Promise<number> {
  let status: number = EXIT.yes;
  const finish = (result: number): void => {
    status = result;
  };
  const program = new Command("ontofed")
    .description("Reason over an OWL 2 ontology, or over a federation of them.")
    .version(manifest.version)
    .addHelpText("after", EPILOGUE)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => print([text]),
      writeErr: printError,
      outputError: (text, write) => write(text.replace(/^error:/, "ontofed:")),
    });
  addQuestionCommands(program, finish, args[0]);
  // Neither a question nor the version waits for the other commands to load.
  if (args[0] !== "--version" && !program.commands.some((command) => command.name() === args[0])) {
    (await import("./authoring-commands.ts")).addAuthoringCommands(program, finish);
    (await import("./hosting-commands.ts")).addHostingCommands(program, finish);
    (await import("./deploy-command.ts")).addDeployCommand(program, finish);
  }
  try {
    await program.parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.yes : EXIT.badInput;
    throw error;
  }
}
