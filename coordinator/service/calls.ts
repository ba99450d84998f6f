// Turns gRPC calls into runs, and answers into responses.
import { once } from "node:events";
import {
  type handleServerStreamingCall,
  type handleUnaryCall,
  Metadata,
  type ServerUnaryCall,
  type ServerWritableStream,
} from "@grpc/grpc-js";
import type { Progress, QuestionContext } from "../../core/logic/questions.ts";
import { WAITING_FOR } from "../../core/transport/grpc/definition.ts";
import { callerOf, signalOf } from "../../core/transport/grpc/server.ts";
import { toStatus } from "../../core/transport/grpc/statuses.ts";
import type { QuestionOptions, Report, WorkProgress } from "../../proto/generated/ontofed/v1/coordinator.ts";
import type { Coordinator } from "../coordinator.ts";
import { RowStream } from "../query/row-stream.ts";
import { solutionBatches } from "./batches.ts";
import type { Dispatcher, Run } from "./dispatcher.ts";

const PROGRESS_EVERY_MS = 500;

interface Asking {
  readonly options: QuestionOptions | undefined;
}

interface Reported {
  readonly report: Report | undefined;
}

interface Streamed extends Reported {
  readonly progress: WorkProgress | undefined;
}

type Items<Response> = Omit<Response, keyof Streamed>;
type Answer<Request, Result> = (request: Request, questions: Coordinator, context: QuestionContext) => Promise<Result>;
/** For batches that are not to wait for the end of the work. One serves all the attempts of a run. */
interface Early<Batch> {
  /** Sends a batch unless it has gone before. */
  once(batch: Batch): void;
  readonly rows: RowStream;
}
type Listing<Request, Batch> = (
  ...given: [...Parameters<Answer<Request, unknown>>, early: Early<Batch>]
) => Promise<Iterable<Batch>>;

export function plain<Request, Response>(
  answer: (request: Request) => Promise<Response>,
): handleUnaryCall<Request, Response> {
  return (call, respond) => {
    answer(call.request).then(
      (response) => respond(null, response),
      (error: unknown) => respond(toStatus(error)),
    );
  };
}

export function question<Request extends Asking, Response extends Reported>(
  dispatcher: Dispatcher,
  answer: Answer<Request, Omit<Response, "report">>,
): handleUnaryCall<Request, Response> {
  return (call, respond) => {
    const run = open(dispatcher, call, signalOf(call));
    run
      .ask((questions, context) => answer(call.request, questions, context))
      .then(
        (fields) => respond(null, { ...fields, report: run.report() } as Response),
        (error: unknown) => respond(toStatus(error)),
      );
  };
}

/** `nothing` is a response's lists when they are empty. */
export function listing<Request extends Asking, Response extends Streamed>(
  dispatcher: Dispatcher,
  nothing: Items<Response>,
  answer: Listing<Request, Partial<Items<Response>>>,
): handleServerStreamingCall<Request, Response> {
  return async (call) => {
    const write = (fields: object): boolean => call.write({ ...nothing, ...fields } as unknown as Response);
    const signal = signalOf(call);
    let shownAt = Date.now();
    const run = open(dispatcher, call, signal, (progress) => {
      if (Date.now() - shownAt < PROGRESS_EVERY_MS || call.cancelled || call.writableEnded) return;
      shownAt = Date.now();
      write({ progress });
    });
    // A run that loses a node starts again.
    const sent = new Set<string>();
    const sendNow = (batch: object): void => {
      if (sent.size < sent.add(JSON.stringify(batch)).size && !call.cancelled && !call.writableEnded) write(batch);
    };
    const writeAll = async (batches: Iterable<object>, until: AbortSignal): Promise<void> => {
      for (const batch of batches) if (!write(batch)) await once(call, "drain", { signal: until });
    };
    const rows = new RowStream((page, isFirst, until) => writeAll(solutionBatches(page, isFirst), until));
    try {
      const early = { once: sendNow, rows };
      await writeAll(await run.ask((questions, context) => answer(call.request, questions, context, early)), signal);
      write({ report: run.report() });
      call.end();
    } catch (error) {
      if (call.cancelled) return;
      write({ report: run.report() });
      call.emit("error", toStatus(error));
    }
  };
}

function open(
  dispatcher: Dispatcher,
  call: ServerUnaryCall<Asking, unknown> | ServerWritableStream<Asking, never>,
  signal: AbortSignal,
  progress?: (progress: Progress) => void,
): Run {
  const { strict, parameters } = call.request.options ?? {};
  const onWait = (component: string): void => {
    const metadata = new Metadata();
    metadata.set(WAITING_FOR, component);
    // It does nothing once the headers have gone.
    call.sendMetadata(metadata);
  };
  const question = call.getPath().replace(/.*\//, "");
  return dispatcher.open({ question, caller: callerOf(call), signal, strict, parameters, progress, onWait });
}
