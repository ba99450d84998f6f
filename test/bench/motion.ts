import { groundAtom } from "../../core/formats/motion/arguments.ts";
import type { Leg, Theory } from "../../core/formats/motion/theory.ts";
import { episodesOf } from "../../node/motion/episodes.ts";
import { Judge } from "../../node/motion/judge.ts";
import { atomOf, context, oracleOf, randomFrom, theoryOf } from "../motion/support.ts";

const SIZES = [10_000, 100_000];
/** Of the all-pairs test, which would take minutes in full. */
const SAMPLED_PAIRS = 10_000_000;
const DISTANCE = { value: 10, unit: undefined };
const NEAR = atomOf("near(10, 50, 52)");

/** All near pairs through the oracle, against the same test on every pair. Loading is timed apart. */
export async function benchmarkMotion(): Promise<string> {
  // Compiles the code, which would otherwise count against the smaller size.
  await measure(fleet(SIZES[0]));
  const results = [];
  for (const size of SIZES) results.push({ size, ...(await measure(fleet(size))) });
  const rows = results.map(({ size, pairs, loading, indexed, everyPair, sample }) => {
    const figures = [size, pairs, loading, indexed, everyPair, sample, everyPair / indexed];
    return `| ${figures.map((figure) => Math.round(figure).toLocaleString("en")).join(" | ")} |`;
  });
  const growth = results[1].indexed / results[0].indexed;
  return [
    "| Objects | Near pairs | Loading ms | Index and answer ms | Every pair ms | Rows sampled | Times faster |",
    "|--:|--:|--:|--:|--:|--:|--:|",
    ...rows,
    "",
    "The time for every pair is scaled up from the sampled rows, whose answers agree with the index's.",
    `Ten times the objects, at the same density, take ${growth.toFixed(1)} times the time.`,
  ].join("\n");
}

/** One object to 400 square units, each on a leg with uncertain times and speed. */
function fleet(size: number): Theory {
  const random = randomFrom(size);
  const side = 20 * Math.sqrt(size);
  const leg = (line: number): Leg => {
    const [x1, y1, heading] = [side * random(), side * random(), 2 * Math.PI * random()];
    const [x2, y2] = [x1 + 100 * Math.cos(heading), y1 + 100 * Math.sin(heading)];
    const times = { departMin: 0, departMax: 0.1, arriveMin: 100, arriveMax: 100.1 };
    return { file: "fleet", line, x1, y1, x2, y2, ...times, speeds: { min: 0.999, max: 1.001 } };
  };
  return theoryOf(Array.from({ length: size }, (_, index) => [leg(index + 1)]));
}

async function measure(theory: Theory) {
  const size = theory.objects.length;
  const start = performance.now();
  const { oracle } = oracleOf(theory);
  const loaded = performance.now();
  const [found] = await oracle.extensions([{ atom: NEAR }], context());
  const indexed = performance.now() - loaded;

  const sample = SAMPLED_PAIRS / size;
  const judge = new Judge(theory.legs.map(episodesOf), groundAtom(NEAR, theory));
  for (let object = 0; object < size; object++) judge.tubesOf(object);
  const scanning = performance.now();
  let count = 0;
  for (let subject = 0; subject < sample; subject++) {
    for (let object = 0; object < size; object++) if (object !== subject && isNear(judge, subject, object)) count++;
  }
  // Each pair needs testing one way round only.
  const everyPair = ((performance.now() - scanning) * size) / sample / 2;
  const expected = found.filter((object, index) => index % 2 === 0 && object < sample).length;
  if (count !== expected) throw new Error(`the index found ${expected} pairs in the sample, and the scan ${count}`);
  return { pairs: found.length / 4, loading: loaded - start, indexed, everyPair, sample };
}

function isNear(judge: Judge, subject: number, object: number): boolean {
  const quick = judge.filter(subject, object, DISTANCE);
  if (quick !== undefined) return quick;
  const work = judge.decide(subject, object, DISTANCE);
  for (let step = work.next(); ; step = work.next()) if (step.done) return step.value;
}
