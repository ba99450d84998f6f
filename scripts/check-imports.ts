import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkImports, findCircles, PRODUCT_FOLDERS } from "./import-rules.ts";
import { ROOT } from "./project.ts";

const files = PRODUCT_FOLDERS.flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${folder}/${name}`),
);
const texts = new Map(files.map((file) => [file, readFileSync(join(ROOT, file), "utf8")]));
const problems = findCircles(texts);
for (const [file, text] of texts) {
  problems.push(...checkImports(file, text));
  if (/^export (let|var) /m.test(text))
    problems.push(`${file} exports a variable, whose changes other chunks would miss`);
}
for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exitCode = 1;
