import { badInput } from "../../core/errors.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import type { ConceptId } from "../../core/logic/ids.ts";
import { Premises } from "../explanation/premises.ts";
import { follows, readClaim } from "../questions/entailment.ts";
import { readExpression } from "../questions/expression.ts";
import { isAnySatisfiable, type Suppose } from "../questions/satisfiability.ts";
import { SerialQueue } from "../rounds/waiting.ts";
import type { WatchedContext } from "../rounds/watching.ts";
import { type Model, Prover } from "../session/prover.ts";
import { NO_SUPPOSITIONS, type Selection } from "../session/session.ts";
import type { Question } from "./answers.ts";
import { Recorder } from "./recorder.ts";
import type { RunRecord, Trace } from "./replies.ts";
import { wordRuns } from "./wording.ts";

type Decide = (prover: Prover, suppose: Suppose) => Promise<boolean>;

const MOST_RUNS = 24;

/** Runs its tests one at a time, so that each round belongs to a known one. */
class RecordedProver extends Prover {
  private readonly recorder: Recorder;
  private readonly turns = new SerialQueue();

  constructor({ session, context }: Prover, recorder: Recorder) {
    const watched: WatchedContext = { ...context, watch: (round) => recorder.hear(round) };
    super(session, watched);
    this.recorder = recorder;
  }

  override isConsistent(): Promise<boolean> {
    return this.turns.take(() => this.recorder.record(undefined, () => super.isConsistent()));
  }

  override testElement(node: ComponentIndex, concepts: readonly ConceptId[]): Promise<Model> {
    return this.turns.take(() => this.recorder.record(node, () => super.testElement(node, concepts)));
  }
}

/**
 * Decides a question afresh and records its rounds. Saturation and a cached model would settle most questions with
 * nothing to see, so it runs in a session of its own, by the tableau alone.
 */
export async function traceRounds(prover: Prover, suppose: Suppose, question: Question): Promise<Trace> {
  const decide = await readQuestion(prover, question);
  // Having a `cite` switches saturation off. The axioms stay unnumbered, and so compile as they do for any question.
  const everything = (await Premises.of(prover)).select({ listed: [], allBut: true }, undefined);
  const selection: Selection = { ...everything, cite: () => undefined };
  const runs: RunRecord[] = [];
  let omittedRuns = 0;
  const recorded: Suppose = (suppositions, task) =>
    suppose({ ...suppositions, selection }, async (own) => {
      const recorder = new Recorder(MOST_RUNS - runs.length);
      const watched = new RecordedProver(own, recorder);
      const result = await task(watched).finally(() => watched.finish());
      // The numbers in the facts mean something in this session alone.
      runs.push(...(await wordRuns(own, recorder.runs)));
      omittedRuns += recorder.omitted;
      return result;
    });
  const holds = await recorded(NO_SUPPOSITIONS, (own) => decide(own, recorded));
  return { holds, runs, omittedRuns };
}

async function readQuestion(prover: Prover, { kind, text }: Question): Promise<Decide> {
  if (kind === "consistent") return (own) => own.isConsistent();
  if (kind === "entails") {
    const claim = await readClaim(prover, text);
    return (own, suppose) => follows(own, suppose, claim);
  }
  if (kind !== "satisfiable") throw badInput("rounds are recorded for entailment, satisfiability and consistency");
  const { expression, owners } = await readExpression(prover, text);
  return (own, suppose) => isAnySatisfiable(own, suppose, [expression], owners);
}
