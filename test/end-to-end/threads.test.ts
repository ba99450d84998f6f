import { once } from "node:events";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, launch, lines, ontofed } from "../support/command.ts";
import { BUILD } from "../support/provide-build.ts";
import { fileOf, folderOf, PETS } from "../support/sources.ts";

/** Tells of each helper thread, and with FAIL has it die at once. */
const SPY = `const threads = require("node:worker_threads");
const tell = (text) => require("node:fs").writeSync(2, text + "\\n");
threads.Worker = class extends threads.Worker {
  constructor(file, options) {
    const isHelper = String(file).includes("saturation");
    const failing = new URL("data:text/javascript,import{workerData}from'node:worker_threads';Atomics.add(workerData.job.counters,0,9);throw 1");
    super(isHelper && process.env.FAIL ? failing : file, options);
    if (isHelper) tell("started");
    if (isHelper) this.on("exit", (status) => tell("ended " + status));
  }
};`;

function spied(args: string[], env = {}) {
  return launch(process.execPath, ["--require", join(folderOf({ "spy.cjs": SPY }), "spy.cjs"), ...args], env);
}

/** Two chains, of which the second follows from the first. Some classes need what a helper cannot do. */
function chains(length: number) {
  const axioms = Array.from({ length }, (_, at) => [
    `SubClassOf(a:A${at + 1} a:A${at})`,
    at % 100 === 0 ? `EquivalentClasses(a:B${at} ObjectSomeValuesFrom(a:r a:A${at}))` : "",
    at % 100 === 0 ? `SubClassOf(a:C${at} ObjectUnionOf(a:B${at + 100} a:B${at + 200}))` : "",
    at % 100 === 1 ? `SubClassOf(a:D${at} DataHasValue(a:size "${at}")) DataPropertyRange(a:size xsd:integer)` : "",
  ]);
  const rest = axioms.map((_, at) => `SubClassOf(a:E${at} ObjectIntersectionOf(a:F${at} a:G${at}))`);
  return fileOf([...axioms.flat(), ...rest].join("\n"));
}

test("the answer is the same on any number of threads, and when they fail", async () => {
  const source = chains(3000);
  const classify = (threads: number, env = {}) =>
    spied([CLI, "classify", source, "--format", "tsv", "--threads", String(threads)], env).finished;
  const alone = await classify(1);
  expect(alone).toMatchObject({ status: 0, stderr: "" });
  const short = lines(alone.stdout).map((line) => line.replace(/[^\t]*[#/:]/g, ""));
  expect(short).toEqual(expect.arrayContaining(["B2900\tB2800", "C2700\tB2800", "D2901\tNothing"]));
  for (const [threads, env] of [[2], [4], [3, { FAIL: "1" }]] as const) {
    const { stdout, stderr } = await classify(threads, env);
    expect(stdout).toBe(alone.stdout);
    expect(lines(stderr).filter((line) => line === "started")).toHaveLength(threads - 1);
    if (env) expect(lines(stderr)).toContain("ended 1");
  }
});

test("a small source starts no thread", async () => {
  expect(await spied([CLI, "classify", PETS, "--threads", "4"]).finished).toMatchObject({ status: 0, stderr: "" });
});

test("Ctrl-C ends a run whose threads are at work", async () => {
  const run = spied([CLI, "classify", chains(20_000), "--threads", "3"]);
  await once(run.child.stderr, "data");
  run.child.kill("SIGINT");
  expect(await run.finished).toMatchObject({ stdout: "", stderr: expect.stringContaining("started") });
  expect(run.child.signalCode).toBe("SIGINT");
});

test("a signal to the library ends its threads before it gives up", async () => {
  const program = `const stop = new AbortController();
    process.once("worker", (worker) => worker.once("online", () => stop.abort()));
    require(process.argv[1]).open(process.argv[2], { threads: 3, signal: stop.signal })
      .catch((error) => require("node:fs").writeSync(2, error.code));`;
  const { stderr } = await spied(["-e", program, join(BUILD, "library.js"), chains(20_000)]).finished;
  expect(stderr).toMatch(/^started\nstarted\nended \d\nended \d\nno-answer$/);
});

test.for(["0", "1.5", "many", "1000"])("--threads %s is refused", async (count) => {
  expect(await ontofed("classify", PETS, "--threads", count)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("a whole number from 1 to 256"),
  });
});
