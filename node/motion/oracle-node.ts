import { badInput, OntofedError } from "../../core/errors.ts";
import { type Manifest, ORACLE } from "../../core/federation/model.ts";
import { readTheory } from "../../core/federation/read-theory.ts";
import { groundAtom } from "../../core/formats/motion/arguments.ts";
import type { Theory } from "../../core/formats/motion/theory.ts";
import type { MotionQuery } from "../../core/logic/motion.ts";
import { PROTOCOL, pack, unpack } from "../../core/protocol/rounds.ts";
import {
  type MotionAnswers,
  type MotionQuestion,
  type MotionQuestions,
  OracleReply,
  OracleRequest,
  type TheoryDescription,
} from "../../proto/generated/ontofed/v1/oracle.ts";
import type { NodeSettings } from "../settings.ts";
import { findConflict } from "./consistency.ts";
import { Disclosure } from "./disclosure.ts";
import { type Episode, episodesOf } from "./episodes.ts";
import { ascending, type Cursor, Extension } from "./extension.ts";
import { GlobeJudge } from "./globe-judge.ts";
import { Judge } from "./judge.ts";
import { Recent } from "./recent.ts";
import { SpaceTimeIndex } from "./space-time-index.ts";

type Reply = OracleReply["body"];

const SLICE_MILLISECONDS = 40;
const MOST_ATOMS = 16;
const START: Cursor = { row: 0, column: 0 };

/** Reads the manifest's motion files, which no other part does. */
export async function loadOracle(manifest: Manifest): Promise<OracleNode> {
  return new OracleNode(manifest.digest, readTheory(manifest));
}

/** The motion oracle's node, with no I/O: bytes in, bytes out. */
export class OracleNode {
  readonly summary: { objects: number; legs: number };
  private readonly manifestDigest: string;
  private readonly theory: Theory;
  private readonly sliceMilliseconds: number;
  private readonly episodes: readonly (readonly Episode[])[];
  private readonly everything: readonly number[];
  private readonly conflict: string | undefined;
  private readonly disclosure: Disclosure;
  private readonly index: SpaceTimeIndex;
  private readonly extensions = new Recent<string, Extension>(MOST_ATOMS);

  constructor(
    manifestDigest: string,
    theory: Theory,
    sliceMilliseconds: number = SLICE_MILLISECONDS,
    { discloses }: NodeSettings = { discloses: true },
  ) {
    this.manifestDigest = manifestDigest;
    this.theory = theory;
    this.sliceMilliseconds = sliceMilliseconds;
    this.summary = { objects: theory.objects.length, legs: theory.legs.reduce((sum, legs) => sum + legs.length, 0) };
    this.episodes = theory.legs.map(episodesOf);
    this.everything = [...theory.objects.keys()];
    this.conflict = findConflict(theory.objects, this.episodes);
    this.disclosure = new Disclosure(theory, this.episodes, this.conflict, discloses);
    this.index = new SpaceTimeIndex(this.episodes, theory.isGeographic);
  }

  handle(request: Uint8Array): Uint8Array {
    const start = performance.now();
    let body: Reply;
    try {
      body = this.reply(OracleRequest.decode(request), start + this.sliceMilliseconds);
    } catch (error) {
      body = error instanceof OntofedError ? failure(error.code, error.message) : internalFailure(error);
    }
    return OracleReply.encode({
      milliseconds: performance.now() - start,
      protocol: PROTOCOL,
      manifestDigest: this.manifestDigest,
      theoryDigest: this.theory.digest,
      body,
    }).finish();
  }

  private reply({ body }: OracleRequest, deadline: number): Reply {
    if (!body) return failure("no-answer", "the request is of an unknown kind");
    if (body.$case === "describe") return { $case: "description", value: this.describe() };
    if (body.$case === "legs") {
      const objects = this.listed(body.value.objects) ?? this.everything;
      return { $case: "legs", value: this.disclosure.list(body.value, objects) };
    }
    if (this.conflict) return failure("inconsistent", `the motion theory is inconsistent: ${this.conflict}`);
    return { $case: "answers", value: this.answer(body.value, deadline) };
  }

  private describe(): TheoryDescription {
    const { objects, members, warnings } = this.theory;
    const pairs = [...members.values()].flatMap((list, index) => [...list].flatMap((object) => [object, index]));
    return {
      objects: [...objects],
      conflict: this.conflict ?? "",
      classes: [...members.keys()],
      assertions: pack(pairs),
      warnings: [...warnings],
    };
  }

  private answer({ questions, cursor: resumed }: MotionQuestions, deadline: number): MotionAnswers {
    const extensions: Uint8Array[] = [];
    for (const [position, question] of questions.entries()) {
      const restriction = { subjects: this.listed(question.subjects), objects: this.listed(question.objects) };
      const { found, cursor } = this.extensionOf(question).slice(
        restriction,
        (position === 0 && resumed) || START,
        deadline,
      );
      extensions.push(pack(found));
      if (cursor || performance.now() > deadline) return { extensions, cursor };
    }
    return { extensions, cursor: undefined };
  }

  private extensionOf({ query, arguments: values }: MotionQuestion): Extension {
    return this.extensions.obtain(JSON.stringify([query, values]), () => {
      const atom = groundAtom({ query: query as MotionQuery, arguments: values }, this.theory);
      const judge = new (this.theory.isGeographic ? GlobeJudge : Judge)(this.episodes, atom);
      return new Extension(judge, this.index, this.theory.objects, this.everything);
    });
  }

  private listed(packed: Uint8Array | undefined): number[] | undefined {
    const objects = packed && ascending(unpack(packed));
    const unknown = objects?.find((object) => object < 0 || object >= this.everything.length);
    if (unknown !== undefined) throw badInput(`the motion theory has no object number ${unknown}.`);
    return objects;
  }
}

function internalFailure(error: unknown): Reply {
  const where = process.env.ONTOFED_DEBUG && error instanceof Error ? error.stack : String(error);
  return failure("no-answer", `node "${ORACLE}" failed: ${where}`);
}

function failure(code: string, message: string): Reply {
  return { $case: "failure", value: { code, message } };
}
