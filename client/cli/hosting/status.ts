import { readClientCredentials } from "../../../core/transport/credentials.ts";
import type { NodeStatus } from "../../../proto/generated/ontofed/v1/coordinator.ts";
import { fetchStatus } from "../../remote.ts";
import { compareText } from "../../sorting.ts";
import { renderTable } from "../render/table.ts";
import { deadlineSignal, type QuestionFlags } from "../request.ts";
import { EXIT, print, printError } from "../terminal.ts";

const HEADINGS = ["component", "role", "state", "version", "size", "lag", "address"];

export async function runStatus(address: string, { format, timeout, credentials }: QuestionFlags): Promise<number> {
  const status = await fetchStatus(address, readClientCredentials(credentials), deadlineSignal(timeout));
  const nodes = status.nodes.sort((a, b) => compareText(a.component, b.component) || a.replica - b.replica);
  const rows = nodes.map(rowOf);
  if (format === "json") print([`${JSON.stringify(status, null, 2)}\n`]);
  else print(format === "tsv" ? rows.map((row) => `${row.join("\t")}\n`) : [renderTable([HEADINGS, ...rows])]);
  if (status.problem) printError(`ontofed: ${status.problem}\n`);
  if (status.consistent === false) printError(`To see why: ontofed explain grpc://${address.replace("grpc://", "")}\n`);
  return status.answerable && !status.problem && nodes.every((node) => node.reachable && !node.problem)
    ? EXIT.yes
    : EXIT.no;
}

function rowOf({
  component,
  replica,
  reachable,
  problem,
  version,
  size,
  lag,
  address,
}: NodeStatus): (string | number)[] {
  const role = replica > 0 ? `replica ${replica}` : "primary";
  if (!reachable) return [component, role, "down", "", "", "", problem];
  const state = problem ? "unusable" : lag > 0 ? "behind" : "up";
  return [
    component,
    role,
    state,
    version,
    size,
    lag,
    problem ? `${address} (${problem.replace(/\s+/g, " ")})` : address,
  ];
}
