// Whether a running federation keeps its pace and its size under questions and updates that are all different.
import { strictEqual } from "node:assert";
import { open } from "../../client/index.ts";
import { residentMemory } from "./crowd.ts";
import { printHeader, printRow } from "./report.ts";
import {
  anchoredClass,
  enrolment,
  type Running,
  selectiveQuery,
  UNIVERSITY,
  whileRunning,
  withdrawal,
} from "./university.ts";
import { HAVE_CASES, type Settings } from "./workloads.ts";

const CLIENTS = 64;
const STAGES = 5;

export async function benchmarkEndurance({ scratch, only }: Settings): Promise<void> {
  if (!HAVE_CASES) return console.log("\nThe endurance suite needs the university federation of the shared cases.");
  const share = only === "small" ? 0.05 : 1;
  await whileRunning(UNIVERSITY, scratch, async (running) => {
    const clients = await Promise.all(Array.from({ length: CLIENTS }, () => open(running.address)));
    await running.reasoner.query(selectiveQuery(1e6));
    await inStages(
      running,
      `different questions from ${CLIENTS} clients`,
      10_000 * share,
      CLIENTS,
      async (number, client) => {
        if (number % 10 > 0) await clients[client].query(selectiveQuery(number));
        else await clients[client].instances(anchoredClass(number / 10) + " ".repeat(number / 2250));
      },
    );
    await Promise.all(clients.map((client) => client.close()));
    await inStages(
      running,
      "updates, a quarter of them removals, each with a query",
      1000 * share,
      1,
      async (number) => {
        const adds = number % 4 < 3;
        const { axioms, query } = adds ? enrolment(number) : withdrawal(number >> 2);
        await running.update(adds ? { addAxioms: axioms } : { removeAxioms: axioms });
        strictEqual((await running.reasoner.query(query)).rows.length, adds ? 1 : 0);
      },
    );
  });
}

async function inStages(
  { pid }: Running,
  what: string,
  count: number,
  atOnce: number,
  task: (number: number, client: number) => Promise<void>,
): Promise<void> {
  const servers = (await residentMemory(pid)).map(([name]) => `${name}, MB`);
  printHeader(`${count} ${what}`, "Done", "A second", ...servers);
  for (let done = 0; done < count; ) {
    const [start, end] = [performance.now(), done + count / STAGES];
    const work = async (client: number): Promise<void> => {
      while (done < end) await task(done++, client);
    };
    await Promise.all(Array.from({ length: atOnce }, (_, client) => work(client)));
    const pace = ((1000 * count) / STAGES / (performance.now() - start)).toFixed(0);
    printRow(done, pace, ...(await residentMemory(pid)).map(([, megabytes]) => Math.round(megabytes)));
  }
}
