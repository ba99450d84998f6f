import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import { badInput } from "../../core/errors.ts";
import { CLASS_RELATIONS, STRATEGIES } from "../../core/logic/questions.ts";
import { USUAL_ELEMENTS } from "../../core/logic/why-not.ts";
import { isRemote } from "../connection.ts";
import {
  addCommand,
  collect,
  credentialsOption,
  type Finish,
  formatOption,
  timeoutOption,
  withReadingOptions,
} from "./options.ts";
import type { Format, Question, QuestionFlags, Request } from "./request.ts";
import { print } from "./terminal.ts";

const PLAIN_FORMATS: readonly Format[] = ["text", "json", "tsv"];
const OWL_FORMATS: readonly Format[] = ["ofn", "ttl"];
const EXAMPLE = "examples/people-and-pets";
const MOTION_EXAMPLE = "examples/border-watch";

/** `first` is the first argument. If it names one command, the others do without their options, which take time to add. */
export function addQuestionCommands(program: Command, finish: Finish, first = "help"): void {
  const isWanted = (usage: string): boolean =>
    first === "help" || (first.startsWith("-") && first !== "--version") || usage.startsWith(`${first} `);
  const run = async (source: string, question: Question, flags: QuestionFlags): Promise<void> =>
    finish(await runRequest({ ...flags, ...question, source }));

  const question = (usage: string, description: string, example: string, formats = PLAIN_FORMATS): Command => {
    const command = addCommand(program, usage, description, example);
    if (!isWanted(usage)) return command;
    return withReadingOptions(command)
      .addOption(formatOption(formats))
      .addOption(timeoutOption())
      .option(
        "--threads <count>",
        "reason on at most this many threads; by default one fewer than the cores, up to 8",
        Number,
      )
      .option("--distributed", "run on a process per component, over a real NATS server")
      .addOption(credentialsOption())
      .option("--param <name=value>", "give a $parameter of motion atoms its value; may be repeated", collect)
      .option("--strict", "refuse rules and triples that reasoning cannot use")
      .option("--stats", "show rounds, facts, bytes and time on standard error");
  };

  const listing = (command: "classify" | "realize", description: string, properties: string): Command =>
    question(`${command} <source>`, description, `${command} ${EXAMPLE} --all --format tsv`, [
      ...PLAIN_FORMATS,
      ...OWL_FORMATS,
    ])
      .option("--all", "list all that follows, not only what is direct")
      .option("--properties", properties)
      .option("--only-new", "leave out what an axiom states in so many words")
      .action((source, flags) => run(source, { command }, flags));

  question("consistent <source>", "is there a model?", `consistent ${EXAMPLE}`).action((source, flags) =>
    run(source, { command: "consistent" }, flags),
  );
  question(
    "satisfiable <source> <expression>",
    "can the class have a member?",
    `satisfiable ${EXAMPLE} 'CatPerson and DogOwner'`,
  ).action((source, expression, flags) => run(source, { command: "satisfiable", expression }, flags));
  question(
    "entails <source> [file]",
    "do the axioms in the file, or the one in --axiom, follow?",
    `entails ${EXAMPLE} --axiom 'DogOwner SubClassOf PetOwner'`,
  )
    .option("--axiom <axiom>", "one axiom in Manchester syntax", refuseSecondAxiom)
    .action((source, file, { axiom, ...flags }) => {
      if ((file === undefined) === (axiom === undefined)) throw badInput("entails takes either a file or --axiom");
      return run(source, { command: "entails", conclusion: file === undefined ? { axiom } : { file } }, flags);
    });
  question(
    "explain <source> [file]",
    "say why the axioms follow; with none, why the source is inconsistent or its classes unsatisfiable",
    `explain ${EXAMPLE} --axiom 'mitten Type Cat'`,
  )
    .option("--axiom <axiom>", "one axiom in Manchester syntax", refuseSecondAxiom)
    .option(
      "--most <count>",
      `look for up to this many explanations of each finding (default: 1), or with --why-not show up to this many elements (default: ${USUAL_ELEMENTS})`,
      Number,
    )
    .option("--why-not", "say why the axioms do not follow, with a counter-example")
    .action((source, file, { axiom, most, whyNot, ...flags }) => {
      if (file !== undefined && axiom !== undefined) throw badInput("explain takes a file or --axiom, not both");
      if (file !== undefined && !existsSync(file))
        throw badInput(`${file}: no such file. For one class, write --axiom 'NAME SubClassOf owl:Nothing'.`);
      const conclusion = file !== undefined ? { file } : axiom !== undefined ? { axiom } : undefined;
      if (!whyNot) return run(source, { command: "explain", conclusion, most: most ?? 1 }, flags);
      if (!conclusion) throw badInput("--why-not needs the conclusion that you expected, in a file or in --axiom");
      return run(source, { command: "why-not", conclusion, most: most ?? USUAL_ELEMENTS }, flags);
    });
  listing("classify", "list the class hierarchy", "list the property hierarchy too");
  listing("realize", "list each individual's classes", "list the inferred property values too");
  question(
    "instances <source> <expression>",
    "list the named members of a class",
    `instances ${EXAMPLE} 'owns some Dog'`,
  ).action((source, expression, flags) => run(source, { command: "instances", expression }, flags));
  for (const command of CLASS_RELATIONS) {
    const related = question(
      `${command} <source> <expression>`,
      `list the named ${command === "equivalents" ? "" : "direct "}${command} of a class`,
      `${command} ${EXAMPLE} 'Person and owns some Dog'`,
    ).action((source, expression, flags) => run(source, { command, expression }, flags));
    if (command !== "equivalents") related.option("--all", "list all that follows, not only what is direct");
  }
  question(
    "query <source> <file>",
    "answer a SPARQL query, under entailment",
    `query ${MOTION_EXAMPLE} ${MOTION_EXAMPLE}/q4-vulnerable-ships.rq --param now=30`,
    [...PLAIN_FORMATS, "csv", "xml", "ttl", "nt"],
  )
    .addOption(
      new Option("--strategy <strategy>", "override the plan for ontology and motion atoms").choices(STRATEGIES),
    )
    .option("--spreadsheet", "with --format csv, keep values such as =1+1 from being run as formulas")
    .action((source, file, flags) => {
      if (flags.spreadsheet && flags.format !== "csv") throw badInput("--spreadsheet needs --format csv");
      return run(source, { command: "query", file }, flags);
    });
  question(
    "contains <source> <first> <second>",
    "is every answer of the first conjunctive query an answer of the second?",
    `contains ${EXAMPLE} dog-owners.rq pet-owners.rq`,
  ).action((source, first, second, flags) => run(source, { command: "contains", first, second }, flags));
  question(
    "motion <source> <atom>",
    "does a motion atom hold, or of which objects?",
    `motion ${MOTION_EXAMPLE} 'near(?a, ?b, 10, 30, 30)' --param now=30`,
  ).action((source, atom, flags) => run(source, { command: "motion", atom }, flags));
  question(
    "relate <source> <first> <second>",
    "list the Allen or RCC8 relations that are still possible between two individuals' features",
    "relate examples/nature-reserve ford crag",
  ).action((source, first, second, flags) => run(source, { command: "relate", first, second }, flags));
  question(
    "diff <old> <new>",
    "list the subsumptions and types that are gained and lost, and the classes newly unsatisfiable, by owner",
    `diff grpc://127.0.0.1:7700 ${EXAMPLE}`,
  ).action((source, after, flags) => run(source, { command: "diff", after }, flags));
  withReadingOptions(
    addCommand(program, "flatten <source>", "write a federation as one ontology", `flatten ${EXAMPLE} > flat.ofn`),
  )
    .addOption(formatOption(OWL_FORMATS))
    .addOption(timeoutOption())
    .action((source, flags) => run(source, { command: "flatten" }, flags));
}

/** The last one would win in silence, and "entailed" would be taken to cover both. */
function refuseSecondAxiom(axiom: string, previous: string | undefined): string {
  if (previous !== undefined) throw badInput("give --axiom once; put several axioms in a file");
  return axiom;
}

async function runRequest(request: Request): Promise<number> {
  const isElsewhere = isRemote(request.source) && (request.command !== "diff" || isRemote(request.after));
  const { status, output } =
    request.timeout === undefined || isElsewhere
      ? await (await import("./answer.ts")).answer(request)
      : await (await import("./watchdog.ts")).answerInThread(request, request.timeout);
  print(output);
  return status;
}
