// What a proposed version does to the rest of the federation. All of it is what an asker could learn once it is applied.
import { OntofedError } from "../../core/errors.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import { CLASS_LISTS, type Difference, INCLUSION_LISTS, newlyUnsatisfiable } from "../../core/logic/differences.ts";
import type { Finding } from "../../core/logic/explanations.ts";
import type { HierarchyEntry, QuestionContext } from "../../core/logic/questions.ts";
import { firstLineOf } from "../../core/transport/failures.ts";
import { Loss } from "../../core/transport/nats/patience.ts";
import type { Coordinator } from "../coordinator.ts";
import { explainFaults } from "../explanation/findings.ts";
import { compareSides, type Side } from "../questions/comparison.ts";

/** With IRIs of 150 characters, the reply stays below the 4 MiB that gRPC clients accept by default. */
const MOST_CHANGES = 10_000;
/** The refusal must fit in a header. */
const MOST_EXPLAINED = 5;
const DIRECT = { all: false, onlyNew: false };

/** Runs a task against the versions that are in force. */
export type InForce = <Result>(task: (coordinator: Coordinator) => Promise<Result>) => Promise<Result>;

export interface Incoherence {
  readonly message: string;
  /** The proposer's own premises are left for its node to put in words. */
  readonly findings: readonly Finding[];
}

export async function findIncoherence(
  before: InForce,
  after: Coordinator,
  proposer: ComponentIndex,
  context: QuestionContext,
): Promise<Incoherence | undefined> {
  const explained = (message: string, classes: readonly HierarchyEntry[]): Promise<Incoherence> =>
    after
      .inspect(context, (prover, suppose) => explainFaults(prover, suppose, classes, proposer))
      .then(
        (findings) => ({ message, findings }),
        (error: unknown) => ({ message: `${message} (no explanation: ${reasonOf(error, context)})`, findings: [] }),
      );
  if (!(await after.consistent(context)))
    return explained("the federation would be inconsistent after this update", []);
  const classes = await after.classify(DIRECT, context);
  if (!classes.some(({ empty }) => empty)) return undefined;
  const earlier = await before((coordinator) => coordinator.classify(DIRECT, quietly(context))).catch(
    (error: unknown) => {
      // It had no satisfiable class to lose, and an update that mends it must get through.
      if (error instanceof OntofedError && error.code !== "no-answer") return classes;
      throw error;
    },
  );
  const broken = newlyUnsatisfiable(earlier, classes);
  if (broken.length === 0) return undefined;
  const count = broken.length === 1 ? "a class" : `${broken.length} classes`;
  const rest = broken.length > MOST_EXPLAINED ? "; --dry-run without this check lists them all" : "";
  return explained(`this update would make ${count} unsatisfiable${rest}`, broken.slice(0, MOST_EXPLAINED));
}

/** It is no check, so an update that it cannot be worked out for gets a warning. */
export async function findDifference(
  before: InForce,
  after: Coordinator,
  context: QuestionContext,
): Promise<Difference | undefined> {
  const old: Side = (task) => before((coordinator) => coordinator.inspect(quietly(context), task));
  try {
    return await compareSides(
      old,
      (task) => after.inspect(context, task),
      (whole) => shorten(whole, context),
    );
  } catch (error) {
    context.warn(`what the update changes could not be worked out: ${reasonOf(error, context)}`);
    return undefined;
  }
}

/** The warnings of a trial are about the proposed version. */
function quietly(context: QuestionContext): QuestionContext {
  return { ...context, warn: () => undefined };
}

/** A lost node, or a caller who has gone, ends the whole attempt. */
function reasonOf(error: unknown, { signal }: QuestionContext): string {
  if (error instanceof Loss || signal.aborted) throw error;
  return firstLineOf(error);
}

/** Each list gets an equal share, so that no owner's changes hide another's. */
function shorten(whole: Difference, { warn }: QuestionContext): Difference {
  const lists = [...CLASS_LISTS, ...INCLUSION_LISTS];
  const lengths = whole.components.flatMap((changes) => lists.map((list) => changes[list].length)).filter(Boolean);
  const total = lengths.reduce((sum, length) => sum + length, 0);
  if (total <= MOST_CHANGES) return whole;
  const most = Math.ceil(MOST_CHANGES / lengths.length);
  warn(`there are ${total} changes, and each list stops after ${most}; \`ontofed diff\` has no such limit`);
  const components = whole.components.map((changes) => ({
    ...changes,
    ...Object.fromEntries(lists.map((list) => [list, changes[list].slice(0, most)])),
  }));
  return { ...whole, components };
}
