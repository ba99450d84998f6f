import { noAnswer } from "../../../core/errors.ts";
import { readParameters } from "../../../core/logic/questions.ts";
import { type Check, wireNameOf } from "../../../core/protocol/checks.ts";
import { toOntofedError } from "../../../core/transport/failures.ts";
import { Refusal } from "../../../core/transport/refusal.ts";
import { NodeServiceDefinition, UpdateCheck, type UpdateRequest } from "../../../proto/generated/ontofed/v1/node.ts";
import { connectOwner } from "../../owner.ts";
import { deadlineSignal, type QuestionFlags } from "../request.ts";
import { EXIT, print, printWarning, reportFailure } from "../terminal.ts";
import { type ChangeFlags, changeOf } from "./change.ts";

interface UpdateFlags extends QuestionFlags, ChangeFlags {
  readonly base?: number;
  readonly dryRun?: boolean;
  readonly diff?: boolean;
  readonly check?: Check;
}

export async function runUpdate(address: string, component: string, flags: UpdateFlags): Promise<number> {
  const request = requestOf(flags);
  const needs = flags.set ? "--set" : flags.revert === undefined ? undefined : "--revert";
  const signal = deadlineSignal(flags.timeout);
  const client = await connectOwner(address, component, flags.credentials, signal, needs);
  try {
    const response = await client.unary(NodeServiceDefinition.methods.update, request, signal);
    const { version, applied, added, removed, warnings, difference } = response;
    for (const warning of warnings) printWarning(warning);
    const text = `${component} ${applied ? "is" : "would be"} at version ${version}: ${added} added, ${removed} removed`;
    print([`${flags.format === "json" ? JSON.stringify(response, null, 2) : text}\n`]);
    if (difference && flags.format !== "json") {
      const outline = { standalone: false, prefixes: new Map(), isCommon: (): boolean => false };
      print((await import("../render/text.ts")).renderText({ kind: "difference", ...difference }, outline));
    }
    return EXIT.yes;
  } catch (error) {
    const { code, message } = toOntofedError(error);
    if (error instanceof Refusal && error.reason === "stale") {
      reportFailure(error);
      return EXIT.no;
    }
    if (code !== "no-answer" || error instanceof Refusal || request.dryRun) throw error;
    throw noAnswer(`${message}\n\`ontofed status\` shows whether the update made a new version.`);
  } finally {
    client.close();
  }
}

function requestOf(flags: UpdateFlags): UpdateRequest {
  return {
    ...changeOf(flags),
    baseVersion: flags.base,
    dryRun: flags.dryRun ?? false,
    diff: flags.dryRun && flags.diff && flags.check !== "local",
    check: flags.check ? UpdateCheck[wireNameOf(flags.check)] : UpdateCheck.UPDATE_CHECK_UNSPECIFIED,
    parameters: readParameters(flags.param ?? []),
  };
}
