// Many clients at one running federation. Each asks again as soon as it has its answer, which is known by construction.
import { deepStrictEqual } from "node:assert";
import { execFile } from "node:child_process";
import { setTimeout as delay } from "node:timers/promises";
import { promisify } from "node:util";
import { open, type Reasoner } from "../../client/index.ts";
import type { OntofedError } from "../../core/errors.ts";
import { MANIFEST, ontology, pigeonholes } from "../support/sources.ts";
import { median } from "./measure.ts";

export const CLIENTS = 64;
/** They give each question up within `LONGEST_WAIT_MS`, and half of their questions would never end. */
export const IMPATIENT = 8;
const LONGEST_WAIT_MS = 1000;
const CLASSES = 127;
const SAMPLE_EVERY_MS = 500;

const ALL = Array.from({ length: CLASSES }, (_, index) => index + 1);
const any = (): number => 1 + Math.floor(CLASSES * Math.random());
const isBelow = (sub: number, top: number): boolean => sub === top || (sub > top && isBelow(sub >> 1, top));

/** `beta` states a binary tree whose branches are disjoint. `alpha` has a tree that follows from it, with a member each. */
export const CROWD_FILES: Record<string, string> = {
  "federation.yaml": MANIFEST,
  "alpha.ofn": ontology(
    [
      "SubClassOf(a:Hard ObjectSomeValuesFrom(l:to b:Endless))",
      ...ALL.map(
        (at) => `EquivalentClasses(a:A${at} ObjectSomeValuesFrom(l:to b:B${at})) ClassAssertion(a:A${at} a:i${at})`,
      ),
    ].join("\n"),
  ),
  "beta.ofn": ontology(
    [
      pigeonholes(),
      ...ALL.slice(1).map((at) => `SubClassOf(b:B${at} b:B${at >> 1})`),
      ...ALL.filter((at) => at % 2 === 0).map((at) => `DisjointClasses(b:B${at} b:B${at + 1})`),
    ].join("\n"),
  ),
};

/** Gives the answer, and the right one. */
type Question = (reasoner: Reasoner, signal?: AbortSignal) => Promise<[unknown, unknown]>;

/** With the share of each kind. The two classes are drawn afresh, so few questions repeat an earlier one. */
const MIX: [kind: string, share: number, question: Question][] = [
  [
    "entails",
    0.5,
    async (reasoner, signal) => {
      const [sub, top] = [any(), any() >> Math.floor(4 * Math.random()) || 1];
      const { entailed } = await reasoner.entails({ axiom: `a:A${sub} SubClassOf a:A${top}` }, { signal });
      return [entailed, isBelow(sub, top)];
    },
  ],
  [
    "satisfiable",
    0.4,
    async (reasoner, signal) => {
      const [one, other] = [any(), any()];
      const { satisfiable } = await reasoner.satisfiable(`a:A${one} and l:to only b:B${other}`, { signal });
      return [satisfiable, isBelow(one, other) || isBelow(other, one)];
    },
  ],
  ["consistent", 0.08, async (reasoner, signal) => [(await reasoner.consistent({ signal })).consistent, true]],
  [
    "instances",
    0.02,
    async (reasoner, signal) => {
      const top = any();
      const { instances } = await reasoner.instances(`l:to some b:B${top}`, { signal });
      const members = ALL.filter((sub) => isBelow(sub, top)).map((at) => `urn:a#i${at}`);
      return [instances, members.sort()];
    },
  ],
];

const endless: Question = async (reasoner, signal) => [
  (await reasoner.satisfiable("a:Hard", { signal })).satisfiable,
  false,
];

function draw(): [string, Question] {
  let rest = Math.random();
  for (const [kind, share, question] of MIX) {
    rest -= share;
    if (rest < 0) return [kind, question];
  }
  return draw();
}

export interface Crowd {
  /** Of the patient clients' answers, in milliseconds, by kind of question. */
  readonly latencies: ReadonlyMap<string, readonly number[]>;
  readonly cancelled: number;
  /** For each server, the median of its resident megabytes in each quarter of the run. */
  readonly memory: ReadonlyMap<string, readonly number[]>;
}

/** Rejects at the first answer that is wrong, or missing without having been cancelled. `pid` is that of `up`. */
export async function runCrowd(
  address: string,
  pid: number,
  isEnough: (answers: number) => boolean,
  impatient = IMPATIENT,
): Promise<Crowd> {
  const latencies = new Map<string, number[]>(MIX.map(([kind]) => [kind, []]));
  const samples = new Map<string, number[]>();
  let [answers, cancelled, hasFailed] = [0, 0, false];
  const repeat = async (action: () => Promise<void>): Promise<void> => {
    try {
      do await action();
      while (!hasFailed && !isEnough(answers));
    } catch (error) {
      hasFailed = true;
      throw error;
    }
  };
  const askPatiently = async (reasoner: Reasoner): Promise<void> => {
    const [kind, question] = draw();
    const began = performance.now();
    deepStrictEqual(...(await question(reasoner)));
    latencies.get(kind)?.push(performance.now() - began);
    answers++;
  };
  const askImpatiently = async (reasoner: Reasoner): Promise<void> => {
    const signal = AbortSignal.timeout(Math.ceil(LONGEST_WAIT_MS * Math.random() ** 2));
    try {
      deepStrictEqual(...(await (Math.random() < 0.5 ? endless : draw()[1])(reasoner, signal)));
    } catch (error) {
      if (!signal.aborted || (error as OntofedError).code !== "no-answer") throw error;
      cancelled++;
    }
  };
  const sample = async (): Promise<void> => {
    for (const [server, megabytes] of await residentMemory(pid))
      samples.set(server, [...(samples.get(server) ?? []), megabytes]);
    await delay(SAMPLE_EVERY_MS);
  };

  const reasoners = await Promise.all(Array.from({ length: CLIENTS }, () => open(address)));
  try {
    const clients = reasoners.map((each, at) => repeat(() => (at < impatient ? askImpatiently : askPatiently)(each)));
    await Promise.all([...clients, repeat(sample)]);
  } finally {
    await Promise.all(reasoners.map((reasoner) => reasoner.close()));
  }
  return { latencies, cancelled, memory: new Map([...samples].map(([server, series]) => [server, quarters(series)])) };
}

function quarters(series: readonly number[]): number[] {
  const quarter = series.length / 4;
  return [0, 1, 2, 3].map((at) => median(series.slice(Math.floor(at * quarter), Math.ceil((at + 1) * quarter))));
}

export async function residentMemory(root: number): Promise<[string, number][]> {
  const { stdout } = await promisify(execFile)("ps", ["-A", "-ww", "-o", "pid=,ppid=,rss=,args="]);
  return [...stdout.matchAll(/^\s*(\d+)\s+(\d+)\s+(\d+)\s+(.*)$/gm)]
    .filter(([, pid, parent]) => Number(pid) === root || Number(parent) === root)
    .map(([, pid, , kilobytes, command]) => [
      Number(pid) === root
        ? "coordinator"
        : command.includes("--supervised")
          ? `node ${command.split(" ").at(-1)}`
          : "NATS",
      Number(kilobytes) / 1024,
    ]);
}
