import { type ErrorCode, noAnswer, OntofedError } from "../../core/errors.ts";
import { type Manifest, ORACLE } from "../../core/federation/model.ts";
import type { MotionAtom } from "../../core/logic/motion.ts";
import type { QuestionContext } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { PROTOCOL, pack, unpack } from "../../core/protocol/rounds.ts";
import type { Bus } from "../../core/transport/bus.ts";
import {
  type LegListing,
  type ListLegs,
  type MotionCursor,
  OracleReply,
  OracleRequest,
} from "../../proto/generated/ontofed/v1/oracle.ts";

type Reply = NonNullable<OracleReply["body"]>;
type ReplyOf<Case extends Reply["$case"]> = Extract<Reply, { $case: Case }>["value"];

export interface TheoryDescription {
  readonly objects: readonly Iri[];
  /** Names the conflicting legs of an inconsistent theory. */
  readonly conflict: string | undefined;
  readonly assertions: readonly { individual: Iri; class: Iri }[];
  readonly warnings: readonly string[];
}

/** Objects are indexes into the description's `objects`. A list that is left out allows them all. */
export interface MotionQuestion {
  readonly atom: MotionAtom;
  readonly subjects?: readonly number[];
  readonly objects?: readonly number[];
}

export interface LegRequest {
  /** The legs that bear on an atom's interval or on other times, or those that conflict. By default, all. */
  readonly span?: MotionAtom | { readonly from: number; readonly to: number } | "conflict";
  readonly objects?: readonly number[];
  readonly most: number;
}

/** Unanswered questions are sent again with each slice, so a request holds only so many. */
const MOST_QUESTIONS = 1024;

/** The coordinator's line to the motion oracle. */
export class Oracle {
  private readonly manifest: Manifest;
  private readonly bus: Bus;
  private description: TheoryDescription | undefined;
  private theoryDigest: string | undefined;

  constructor(manifest: Manifest, bus: Bus) {
    this.manifest = manifest;
    this.bus = bus;
  }

  async describe(context: QuestionContext): Promise<TheoryDescription> {
    if (this.description) return this.description;
    const reply = await this.send({ $case: "describe", value: {} }, "description", context);
    const { objects, classes, conflict, warnings } = reply;
    const pairs = unpack(reply.assertions);
    const assertions = Array.from({ length: pairs.length / 2 }, (_, index) => ({
      individual: objects[pairs[2 * index]],
      class: classes[pairs[2 * index + 1]],
    }));
    this.description ??= { objects, conflict: conflict || undefined, assertions, warnings };
    return this.description;
  }

  /** For a relation, flat (subject, object) pairs of different objects; for a region, its objects. In no order. */
  async extensions(questions: readonly MotionQuestion[], context: QuestionContext): Promise<Int32Array[]> {
    const encoded = questions.map(({ atom, subjects, objects }) => ({
      query: atom.query,
      arguments: [...atom.arguments],
      subjects: subjects && pack(subjects),
      objects: objects && pack(objects),
    }));
    const slices = questions.map((): Uint8Array[] => []);
    let cursor: MotionCursor | undefined;
    for (let done = 0; done < questions.length; ) {
      const value = { questions: encoded.slice(done, done + MOST_QUESTIONS), cursor };
      const answers = await this.send({ $case: "questions", value }, "answers", context);
      for (const [index, slice] of answers.extensions.entries()) slices[done + index].push(slice);
      cursor = answers.cursor;
      done += answers.extensions.length - (cursor ? 1 : 0);
    }
    return slices.map((parts) => unpack(Buffer.concat(parts)));
  }

  /** An oracle that does not disclose its legs only counts them. */
  legs({ span, objects, most }: LegRequest, context: QuestionContext): Promise<LegListing> {
    const value = { span: span && encodeSpan(span), objects: objects && pack(objects), most };
    return this.send({ $case: "legs", value }, "legs", context);
  }

  private async send<Case extends Reply["$case"]>(
    body: OracleRequest["body"],
    expected: Case,
    { signal, statistics }: QuestionContext,
  ): Promise<ReplyOf<Case>> {
    const request = OracleRequest.encode({ body }).finish();
    const bytes = await this.bus.request(ORACLE, request, signal);
    const reply = OracleReply.decode(bytes);
    statistics.nodes[ORACLE] ??= { requests: 0, bytesIn: 0, bytesOut: 0, milliseconds: 0 };
    const traffic = statistics.nodes[ORACLE];
    traffic.requests++;
    traffic.bytesIn += request.length;
    traffic.bytesOut += bytes.length;
    traffic.milliseconds += reply.milliseconds;
    this.checkIdentity(reply);
    if (reply.body?.$case === expected) return reply.body.value as ReplyOf<Case>;
    if (reply.body?.$case !== "failure") throw noAnswer(`node "${ORACLE}" gave a reply of the wrong kind`);
    throw new OntofedError(reply.body.value.code as ErrorCode, reply.body.value.message);
  }

  private checkIdentity({ protocol, manifestDigest, theoryDigest }: OracleReply): void {
    if (protocol !== PROTOCOL) {
      throw noAnswer(`node "${ORACLE}" speaks protocol ${protocol}, not ${PROTOCOL}. Run the same version everywhere.`);
    }
    if (manifestDigest !== this.manifest.digest) {
      throw new OntofedError(
        "bad-input",
        `node "${ORACLE}" was started with a manifest that differs from ${this.manifest.file}. Give both the same one.`,
      );
    }
    this.theoryDigest ??= theoryDigest;
    if (theoryDigest !== this.theoryDigest) {
      throw noAnswer(`node "${ORACLE}" has restarted with other motion files. Restart the coordinator too.`);
    }
  }
}

function encodeSpan(span: NonNullable<LegRequest["span"]>): ListLegs["span"] {
  if (span === "conflict") return { $case: "conflict", value: true };
  if ("from" in span) return { $case: "times", value: span };
  return { $case: "atom", value: { query: span.query, arguments: [...span.arguments] } };
}
