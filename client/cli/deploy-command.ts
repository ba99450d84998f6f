import type { Command } from "commander";
import { leastCheckOption } from "./hosting/flags.ts";
import { addCommand, collect, type Finish, withReadingOptions } from "./options.ts";

export function addDeployCommand(program: Command, finish: Finish): void {
  const command = addCommand(
    program,
    "deploy <manifest>",
    "write a Dockerfile, a Compose file and Kubernetes manifests for a federation",
    "deploy examples/people-and-pets --out deployment --host coordinator=ask.example.org",
  );
  withReadingOptions(command)
    .requiredOption("--out <folder>", "where to write them: a new folder, or an earlier one, whose secrets are kept")
    .option("--image <name>", "what to call the image, such as registry.example.org/ontofed:1")
    .option("--host <[server=]name>", "a name or IP address by which clients reach a server; may be repeated", collect)
    .option("--disclose", "let explanations and the console show the components' axioms")
    .option("--existing-store", "have the nodes refuse to make a store; for every run after the first")
    .addOption(leastCheckOption())
    .action(async (source, flags) => finish(await (await import("./hosting/deploy.ts")).runDeploy(source, flags)));
}
