import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Oracle } from "../../coordinator/session/oracle.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { type Manifest, ORACLE } from "../../core/federation/model.ts";
import { readTheory } from "../../core/federation/read-theory.ts";
import { parseMotionQuestion } from "../../core/formats/motion/atoms.ts";
import type { Leg, Theory } from "../../core/formats/motion/theory.ts";
import { emptyStatistics, type QuestionContext } from "../../core/logic/questions.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { OracleNode } from "../../node/motion/oracle-node.ts";

export const HEADINGS = "object,x1,y1,x2,y2,depart_min,depart_max,arrive_min,arrive_max,speed_min,speed_max";

export function context(signal = new AbortController().signal): QuestionContext {
  return { signal, strict: false, statistics: emptyStatistics(), warn() {}, progress() {} };
}

/** The first file is the source. */
export async function load(files: Record<string, string | Buffer>) {
  const folder = mkdtempSync(join(tmpdir(), "ontofed-motion-"));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const manifest = await loadManifest(join(folder, Object.keys(files)[0]));
    return { manifest, theory: manifest.motion ? readTheory(manifest) : theoryOf([]) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function theoryOf(legs: readonly (readonly Leg[])[]): Theory {
  const objects = legs.map((_, index) => `o${index}`);
  return { digest: "", objects, legs, members: new Map(), warnings: [], isGeographic: false, isDated: false };
}

export function oracleOf(theory: Theory, sliceMilliseconds?: number) {
  const node = new OracleNode("digest", theory, sliceMilliseconds);
  const bus = new InProcessBus(new Map([[ORACLE, (request: Uint8Array) => node.handle(request)]]));
  const oracle = new Oracle({ digest: "digest" } as Manifest, bus);
  const holds = async (question: string) => {
    const { atom, terms } = parseMotionQuestion(question);
    const [subjects, objects] = terms.map((term) => [theory.objects.indexOf(term)]);
    return (await oracle.extensions([{ atom, subjects, objects }], context()))[0].length > 0;
  };
  return { node, bus, oracle, holds };
}

/** Rows of a go-theory, with spaces for commas. */
export async function plans(...rows: string[]) {
  const { theory } = await load({ "plans.csv": [HEADINGS, ...rows.map((row) => row.replaceAll(" ", ","))].join("\n") });
  const opened = oracleOf(theory);
  const { conflict } = await opened.oracle.describe(context());
  return { ...opened, theory, conflict: conflict?.replace(/\S*plans\.csv:/g, "line ") };
}

export function atomOf(text: string) {
  const [query, ...values] = text.split(/[(), ]+/).slice(0, -1);
  return { query, arguments: values } as ReturnType<typeof parseMotionQuestion>["atom"];
}

export function pairsOf(flat: Int32Array): string[] {
  return Array.from({ length: flat.length / 2 }, (_, index) => `${flat[2 * index]} ${flat[2 * index + 1]}`).sort();
}

/** Repeatable numbers from 0 up to 1. */
export function randomFrom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}
