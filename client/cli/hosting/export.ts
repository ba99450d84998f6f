import { type ExportResponse, NodeServiceDefinition } from "../../../proto/generated/ontofed/v1/node.ts";
import { connectOwner } from "../../owner.ts";
import { deadlineSignal, type QuestionFlags } from "../request.ts";
import { EXIT, print, printError, printWarning } from "../terminal.ts";

export async function runExport(
  address: string,
  component: string,
  flags: Partial<QuestionFlags> & { at?: number },
): Promise<number> {
  const signal = deadlineSignal(flags.timeout);
  const client = await connectOwner(
    address,
    component,
    flags.credentials,
    signal,
    flags.at === undefined ? undefined : "--at",
  );
  // Nothing is printed until all has come, so that a file is never left with half an ontology.
  const pieces: ExportResponse[] = [];
  await client
    .stream(NodeServiceDefinition.methods.export, { format: flags.format ?? "", version: flags.at }, signal, (piece) =>
      pieces.push(piece),
    )
    .finally(() => client.close());
  for (const warning of pieces[0].warnings) printWarning(warning);
  const decoder = new TextDecoder();
  print(pieces.map(({ content }) => decoder.decode(content, { stream: true })));
  printError(`ontofed: exported version ${pieces[0].version} of ${component}\n`);
  return EXIT.yes;
}
