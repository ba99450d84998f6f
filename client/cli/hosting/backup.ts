import { closeSync, fsyncSync, openSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { badInput } from "../../../core/errors.ts";
import { firstLineOf } from "../../../core/transport/failures.ts";
import { type BackupResponse, NodeServiceDefinition } from "../../../proto/generated/ontofed/v1/node.ts";
import { connectOwner } from "../../owner.ts";
import { deadlineSignal, type QuestionFlags } from "../request.ts";
import { EXIT, print } from "../terminal.ts";

export async function runBackup(
  address: string,
  component: string,
  file: string,
  flags: QuestionFlags,
): Promise<number> {
  if (basename(file) === "store.sqlite")
    throw badInput(`${file} is the name of a store. Choose another, and then use \`ontofed store restore\`.`);
  const signal = deadlineSignal(flags.timeout);
  const client = await connectOwner(address, component, flags.credentials, signal, "backups");
  const pieces: BackupResponse[] = [];
  await client
    .stream(NodeServiceDefinition.methods.backup, {}, signal, (piece) => pieces.push(piece))
    .finally(() => client.close());
  save(file, pieces);
  print([`${file} holds version ${pieces[0].version} of ${component}\n`]);
  return EXIT.yes;
}

/** An earlier backup under that name stays until this one is whole and on disk. */
function save(file: string, pieces: readonly BackupResponse[]): void {
  const draft = `${file}.${process.pid}.new`;
  let descriptor: number | undefined;
  try {
    if (statSync(file, { throwIfNoEntry: false })?.isFile() === false) throw new Error("it is not a regular file");
    descriptor = openSync(draft, "w", 0o600);
    for (const { content } of pieces) writeFileSync(descriptor, content);
    fsyncSync(descriptor);
    renameSync(draft, file);
  } catch (error) {
    if (descriptor !== undefined) rmSync(draft, { force: true });
    throw badInput(`${file} cannot be written: ${firstLineOf(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
