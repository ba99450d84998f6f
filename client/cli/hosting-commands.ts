import { type Command, Option } from "commander";
import { badInput } from "../../core/errors.ts";
import { ANY_LOOPBACK_PORT, parseAddress, requireLoopback } from "../../core/transport/addresses.ts";
import { parseNatsServers } from "../../core/transport/nats/servers.ts";
import { isRemote } from "../connection.ts";
import { addOrigin, amount, leastCheckOption, type NodeFlags } from "./hosting/flags.ts";
import { addOwnerCommands, addStoreCommands } from "./hosting/owner-commands.ts";
import {
  addCommand,
  collect,
  credentialsOption,
  type Finish,
  formatOption,
  timeoutOption,
  withReadingOptions,
} from "./options.ts";

const EXAMPLE = "examples/people-and-pets";
const NATS = "--nats nats://127.0.0.1:4222";
const JOIN = "the NATS server to join, or several with commas between";
const HTTP = "where to serve SPARQL, metrics and probes";
const OWN_CREDENTIALS = "this server's credentials, which turn on TLS and tokens";
const LEVELS = ["info", "warn", "error", "silent"];

export function addHostingCommands(program: Command, finish: Finish): void {
  const server = (usage: string, description: string, example: string, level: string): Command =>
    addCommand(program, usage, description, example)
      .option("--listen <host:port>", "where to serve gRPC; port 0 is any free one", ANY_LOOPBACK_PORT)
      .option("--nats-creds <file>", "log in to NATS with this .creds file")
      .option("--nats-ca <file>", "the certificates that vouch for NATS; turns on TLS there")
      .option("--insecure", "allow addresses other than loopback, with no encryption and no credentials")
      .addOption(new Option("--log <level>", "what to log on standard error").choices(LEVELS).default(level))
      .option("--max-request <megabytes>", "refuse a larger request", amount(1, 1024), 64)
      .option("--max-memory <megabytes>", "end a run that takes a process past this", amount(32, 1e7), 2048)
      .hook("preAction", (command) => checkServer(command.args[0], command.opts()));
  const coordinating = (command: Command): Command =>
    command
      .option("--http <host:port>", HTTP, ANY_LOOPBACK_PORT)
      .option("--allow-origin <origin>", "let this site's pages query /sparql; may be repeated", addOrigin)
      .option("--max-runs <count>", "work on this many questions at once", amount(1, 1024), 8)
      .option("--max-queue <count>", "let this many more wait, and refuse the rest", amount(0, 1e6), 256)
      .option("--max-seconds <seconds>", "end a question that takes longer", amount(1, 2e6), 3600);
  const reasoning = (command: Command): Command =>
    withReadingOptions(command)
      .option("--existing-store", "refuse to make a store, so that a lost or mistyped one is noticed")
      .option("--keep-versions <count>", "keep this many versions in the store; by default 10", amount(1, 100))
      .addOption(leastCheckOption());

  const up = server(
    "up <source>",
    "run NATS, the nodes and a coordinator",
    `up ${EXAMPLE} --listen 127.0.0.1:7700`,
    "warn",
  );
  reasoning(coordinating(up))
    .addOption(natsOption(`${JOIN}, rather than start one`))
    .option("--credentials <folder>", "what `ontofed credentials` wrote; turns on TLS and tokens")
    .option("--store <folder>", "keep the components there, and take updates")
    .option(
      "--no-disclose",
      "keep the axioms out of explanations and the console, and all annotations but labels out of queries",
    )
    .action(async (source, flags) => finish(await (await import("./hosting/up.ts")).runUp(source, flags)));
  reasoning(
    server(
      "node <source> <component>",
      "serve one component, or `motion` for the oracle",
      `node ${EXAMPLE} pets ${NATS}`,
      "info",
    ),
  )
    .addOption(natsOption(JOIN).makeOptionMandatory())
    .option("--http <host:port>", "where to serve metrics and probes")
    .option("--credentials <file>", OWN_CREDENTIALS)
    .option("--store <folder>", "keep the component there, and take updates")
    .option("--replica <number>", "copy the component's primary, as this one of its replicas", amount(1, 9))
    .option(
      "--disclose",
      "let explanations and the console show this component's axioms, and queries all its annotations",
    )
    .addOption(new Option("--supervised").hideHelp())
    .addOption(new Option("--bare").hideHelp())
    .action(async (source, component, flags) =>
      finish(await (await import("./hosting/node.ts")).runNode(source, component, flags)),
    );
  coordinating(
    server(
      "coordinator <source>",
      "answer questions from the manifest and running nodes",
      `coordinator ${EXAMPLE} ${NATS}`,
      "info",
    ),
  )
    .addOption(natsOption(JOIN).makeOptionMandatory())
    .option("--credentials <file>", OWN_CREDENTIALS)
    .action(async (source, flags) =>
      finish(await (await import("./hosting/coordinator.ts")).runCoordinator(source, flags)),
    );

  addCommand(
    program,
    "credentials <source> <folder>",
    "write certificates, tokens and NATS permissions for a federation",
    `credentials ${EXAMPLE} secrets --host nats=bus.example.org --host coordinator=ask.example.org`,
  )
    .option("--host <[server=]name>", "a name or IP address by which a server is reached; may be repeated", collect)
    .option("--asker <name>", "add someone who may ask questions; may be repeated", collect)
    .action(async (source, folder, flags) =>
      finish(await (await import("./hosting/credentials.ts")).runCredentials(source, folder, flags)),
    );
  addCommand(
    program,
    "status <address>",
    "show each node's state, version, size and lag",
    "status grpc://127.0.0.1:7700",
  )
    .addOption(formatOption(["text", "json", "tsv"]))
    .addOption(timeoutOption())
    .addOption(credentialsOption())
    .action(async (address, flags) => finish(await (await import("./hosting/status.ts")).runStatus(address, flags)));
  addOwnerCommands(program, finish);
  addStoreCommands(program, finish);
}

function natsOption(description: string): Option {
  return new Option("--nats <url>", description).env("ONTOFED_NATS");
}

function checkServer(source: string, flags: NodeFlags): void {
  const { listen, nats, http, insecure, credentials, store, supervised } = flags;
  if (isRemote(source)) throw badInput(`${source} is already running; give a manifest or an ontology file`);
  // An unset variable in a script must not turn security or the store off.
  if (credentials === "" || store === "") throw badInput(`--${store === "" ? "store" : "credentials"} needs a path`);
  if (flags.existingStore && store === undefined) throw badInput("--existing-store needs --store");
  if (nats === undefined && (flags.natsCreds ?? flags.natsCa) !== undefined)
    throw badInput("--nats-creds and --nats-ca are for a running NATS server; name it with --nats");
  const servers = nats === undefined ? undefined : parseNatsServers(nats);
  const isEncrypted = servers?.needsTls || flags.natsCa !== undefined;
  const addresses = [parseAddress(listen, "grpc"), ...(servers && !isEncrypted ? servers.addresses : [])];
  if (http !== undefined) addresses.push(parseAddress(http, "http"));
  if (!insecure && !supervised && credentials === undefined) addresses.forEach(requireLoopback);
}
