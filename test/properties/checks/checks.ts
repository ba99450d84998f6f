import { checkArguments } from "./arguments.ts";
import { checkCounterExamples, checkCounterExamplesOfMembers } from "./counter-examples.ts";
import { checkExplanations } from "./explanations.ts";
import { checkClosedDomains, checkFiniteModels } from "./finite-models.ts";
import { checkFlattening } from "./flattening.ts";
import { checkIncrements, checkSchemaChanges, checkUpdatesOfMembers, checkWithdrawals } from "./increments.ts";
import {
  checkImpatience,
  checkMessageOrder,
  checkOptimisations,
  checkQuestionOrder,
  checkRenaming,
  checkReordering,
  checkThreads,
} from "./invariance.ts";
import { checkExplanationsOfMembers, checkMembers } from "./members.ts";
import { checkRetrieval } from "./retrieval.ts";

/** Each throws a Failure if its property does not hold of a sample. */
export const CHECKS = {
  finiteModels: checkFiniteModels,
  closedDomains: checkClosedDomains,
  flattening: checkFlattening,
  renaming: checkRenaming,
  reordering: checkReordering,
  messageOrder: checkMessageOrder,
  optimisations: checkOptimisations,
  impatience: checkImpatience,
  questionOrder: checkQuestionOrder,
  explanations: checkExplanations,
  members: checkMembers,
  explanationsOfMembers: checkExplanationsOfMembers,
  retrieval: checkRetrieval,
  threads: checkThreads,
  increments: checkIncrements,
  withdrawals: checkWithdrawals,
  schemaChanges: checkSchemaChanges,
  updatesOfMembers: checkUpdatesOfMembers,
  arguments: checkArguments,
  counterExamples: checkCounterExamples,
  counterExamplesOfMembers: checkCounterExamplesOfMembers,
};
