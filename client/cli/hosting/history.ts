import { badInput } from "../../../core/errors.ts";
import { NodeServiceDefinition } from "../../../proto/generated/ontofed/v1/node.ts";
import { connectOwner } from "../../owner.ts";
import { renderTable } from "../render/table.ts";
import { deadlineSignal, type QuestionFlags } from "../request.ts";
import { EXIT, print } from "../terminal.ts";

export async function runHistory(address: string, component: string, flags: QuestionFlags): Promise<number> {
  const signal = deadlineSignal(flags.timeout);
  const client = await connectOwner(address, component, flags.credentials, signal, "history");
  const { history } = await client
    .unary(NodeServiceDefinition.methods.describe, { quick: true }, signal)
    .finally(() => client.close());
  if (history.length === 0) throw badInput(`node ${component} keeps no versions; start it with --store`);
  const rows = history.map(({ version, time, note }) => [version, time, note]);
  const table = (): string => renderTable([["version", "time", "note"], ...rows]);
  print([flags.format === "json" ? `${JSON.stringify({ versions: history }, null, 2)}\n` : table()]);
  return EXIT.yes;
}
