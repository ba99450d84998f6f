import { readBytes } from "../../../core/formats/files.ts";
import type { Change } from "../../../node/store/edit.ts";
import type { UpdateDocument } from "../../../proto/generated/ontofed/v1/node.ts";

type Lists = Partial<Record<"set" | "add" | "remove" | "replace" | "addAxiom" | "removeAxiom", string[]>>;

export interface ChangeFlags extends Lists {
  readonly revert?: number;
}

export function changeOf(flags: ChangeFlags): Change {
  const read = (files: readonly string[] = []): UpdateDocument[] =>
    files.map((name) => ({ name, content: readBytes(name) }));
  return {
    revertTo: flags.revert,
    set: read(flags.set),
    replace: read(flags.replace),
    remove: read(flags.remove),
    add: read(flags.add),
    removeAxioms: flags.removeAxiom ?? [],
    addAxioms: flags.addAxiom ?? [],
  };
}
