// The JSON that the console's page asks for. These routes are the page's own, and no public API.

import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { badInput, OntofedError } from "../../core/errors.ts";
import { readParameters } from "../../core/logic/questions.ts";
import { HttpError } from "../../core/transport/http/route.ts";
import { outlineOf } from "../console/outline.ts";
import type { Replies, Reported } from "../console/replies.ts";
import { type ConsoleRequest, TASKS } from "../console/tasks.ts";
import { mayPreview, previewUpdate } from "./console-preview.ts";
import type { CoordinatorCall } from "./http-call.ts";
import { PartialReplies } from "./partial-replies.ts";

const WORTH_COMPRESSING = 32_768;

export async function answerConsole(call: CoordinatorCall): Promise<void> {
  const { manifest } = call;
  const name = call.path.slice(call.path.lastIndexOf("/") + 1);
  if (name === "outline") return send(call, outlineOf(manifest, await call.status(), mayPreview(call)));
  if (name === "preview") return send(call, await previewUpdate(call).catch(rewordAdvice));
  if (!Object.hasOwn(TASKS, name)) throw new HttpError(404, "the console has no such route; load its page again");
  const task: (request: ConsoleRequest) => Promise<unknown> = TASKS[name as keyof Replies];
  const fields = new URLSearchParams((await call.body()).toString());
  const run = call.open({ question: "Console", parameters: readParameters(fields.getAll("param")) });
  const began = performance.now();
  const parts = new PartialReplies(call.response);
  const value = await run
    .ask((coordinator, context, bus) => task({ manifest, fields, coordinator, bus, context, sendPart: parts.send }))
    .catch(rewordAdvice)
    .catch(parts.fail);
  const { versions, warnings } = run.report();
  const reply: Reported<unknown> = { value, versions, warnings, milliseconds: performance.now() - began };
  return parts.hasBegun ? parts.end(reply) : send(call, reply);
}

/** The page has a field where the command line has an option. */
function rewordAdvice(error: unknown): never {
  if (!(error instanceof OntofedError && error.message.includes("Pass --param "))) throw error;
  throw badInput(error.message.replace(/Pass --param (\S+=VALUE)/, "Add $1 to the parameters at the top of the page"));
}

async function send({ request, response }: CoordinatorCall, value: unknown): Promise<void> {
  const text = JSON.stringify(value);
  const compresses = text.length > WORTH_COMPRESSING && /\bgzip\b/.test(request.headers["accept-encoding"] ?? "");
  const body = compresses ? await promisify(gzip)(text, { level: 1 }) : text;
  const encoding = compresses ? { "Content-Encoding": "gzip" } : {};
  response.writeHead(200, { "Content-Type": "application/json", ...encoding }).end(body);
}
