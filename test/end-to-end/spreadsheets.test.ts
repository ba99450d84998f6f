import { join } from "node:path";
import { expect, test } from "vitest";
import { ontofed } from "../support/command.ts";
import { fileOf, folderOf } from "../support/sources.ts";

test("--spreadsheet keeps formulas text and numbers numbers, and the W3C format stays as it is", async () => {
  const values = String.raw`"=1+1" "@A1" "-2+3" " +A1" "\t1" "=A1,\"x\"" "a;=1" -5 "a=b"`;
  const query = join(folderOf({ "q.rq": `SELECT ?v { VALUES ?v { ${values} } }` }), "q.rq");
  const ask = (...flags: string[]) => ontofed("query", fileOf(""), query, ...flags);
  const fields = async (...flags: string[]) =>
    (await ask("--format=csv", ...flags)).stdout.split("\r\n").slice(1, -1).sort();
  expect(await fields("--spreadsheet")).toEqual(
    ["'=1+1", "'@A1", "'-2+3", "' +A1", `"'\t1"`, `"'=A1,""x"""`, '"a;=1"', "-5", "a=b"].sort(),
  );
  expect(await fields()).toEqual(["=1+1", "@A1", "-2+3", " +A1", "\t1", '"=A1,""x"""', "a;=1", "-5", "a=b"].sort());
  expect(await ask("--spreadsheet")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("needs --format csv"),
  });
});
