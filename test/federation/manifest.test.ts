import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadManifest } from "../../core/federation/manifest.ts";
import { createOwnerLookup } from "../../core/federation/ownership.ts";
import { EX, manifestText, writeFolder } from "./folders.ts";

const load = (text: string | Uint8Array, others = {}) =>
  loadManifest(writeFolder({ "federation.yaml": text, ...others }));
const LINKS = 'links: { "ex:p": [a -> b, b->b], "ex:q": [a -> b] }';

test("a manifest loads without its components' files", async () => {
  const manifest = await load(manifestText(`${LINKS}\ntransitive: [{ property: "ex:p", along: [b -> b] }]`));
  expect(manifest.components[1]).toEqual({ name: "b", files: [join(manifest.file, "..", "b.ofn")] });
  expect(manifest.links.get(`${EX}ex#p`)).toEqual([
    { from: 0, to: 1 },
    { from: 1, to: 1 },
  ]);
  expect(manifest.transitive).toMatchObject([{ property: `${EX}ex#p`, along: [{ from: 1, to: 1 }], line: 7 }]);
  expect([`${EX}c#X`, "urn:ontofed:top:b", `${EX}ex#X`].map(manifest.ownerOf)).toEqual([2, 1, undefined]);
});

test("an ontology file is a federation of one component that owns everything", async () => {
  const manifest = await loadManifest(join(writeFolder({ "x.owl": "unread" }), "x.owl"));
  expect(manifest).toMatchObject({ standalone: true, components: [{ name: "ontology" }] });
  expect(manifest.ownerOf(`${EX}anything`)).toBe(0);
});

test("a folder needs exactly one manifest", async () => {
  const text = manifestText();
  expect((await loadManifest(writeFolder({ "federation.yml": text }))).components).toHaveLength(3);
  await expect(loadManifest(writeFolder({}))).rejects.toThrow("has no federation.yaml");
  await expect(load(text, { "federation.yml": text })).rejects.toThrow("has both");
});

test("the digest follows the meaning, not the encoding, order or place", async () => {
  const text = manifestText(LINKS);
  const { digest } = await load(text);
  for (const variant of [
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    manifestText(`links:\n  <${EX}ex#q>: a -> b\n  ex:p:\n    - b -> b\n    - a -> b`).replace("a.ofn", "/data/a.ttl"),
  ]) {
    expect((await load(variant)).digest).toBe(digest);
  }
  expect((await load(text.replace("b->b", "b -> a"))).digest).not.toBe(digest);
});

test.each([
  ["link: {}", 'unknown key "link"'],
  ["motion: { files: [] }", "motion has no files and no tracks"],
  ['links: { "ex:p": [a -> d] }', 'unknown component "d"'],
  ['links: { "ex:p": [a - b] }', '"a - b" is not a pair'],
  ['links: { "ex:p": [] }', "there are no pairs"],
  ['links: { "xe:p": [a -> b] }', 'unknown prefix "xe"'],
  ['links: { "owl:topObjectProperty": [a -> b] }', "owl:topObjectProperty is built in"],
  [`links: { "ex:p": [a -> b], "${EX}ex#p": [b -> a] }`, "the link .* is listed twice"],
  ['transitive: [{ property: "ex:p", along: [a -> a] }]', "ex:p is not a link"],
  [`subProperties: [{ sub: "ex:q", super: "ex:p", along: [b -> b] }]\n${LINKS}`, "links does not list b -> b for ex:q"],
  [`transitive: [{ property: "ex:p" }]\n${LINKS}`, 'a transitive entry has no "along"'],
  ["  d.e: { files: [d.ofn] }", '"d.e" cannot name a component'],
  ["  d: { files: [] }", "component d has no files"],
  ["  a: { files: [d.ofn] }", '"a" is given twice'],
  ['  d: { files: [d.ofn], owns: ["a:*"] }', "d and a .* both own"],
  ['  d: { files: [d.ofn], owns: ["top:a"] }', ".* cannot be claimed"],
  ["  d: { files: [d.ofn], owns: [*Pizza] }", ".* Put a pattern in quotes"],
  ["  d: { files: [d.ofn], owns: [{ file: d.terms }] }", ".*d.terms cannot be read"],
  ["links: [", "not valid YAML"],
])("%s is refused with its line", async (section, message) => {
  await expect(load(manifestText(section))).rejects.toThrow(new RegExp(`federation.yaml:6: ${message}`));
});

describe("ownership", () => {
  test("the pattern with the most literal characters wins, and a tie is refused", async () => {
    const { ownerOf } = await load(
      manifestText(
        '  d: { files: [d.ofn], owns: ["a:*Pie", { file: d.terms }] }\n  e: { files: [e.ofn], owns: ["a:Hot*"] }',
      ),
      {
        "d.terms": `# moved\r\nb:Rex  # a dog\r\n\r\n${EX}c#Tom\r\n`,
      },
    );
    expect(["a#Tart", "a#PorkPie", "b#Rex", "b#Rexy", "c#Tom"].map((name) => ownerOf(EX + name))).toEqual([
      0, 3, 3, 1, 3,
    ]);
    expect(() => ownerOf(`${EX}a#HotPie`)).toThrow("has two owners");
  });

  test("a pattern matches what the regular expression with .* for each star matches", () => {
    const text = (...letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 });
    fc.assert(
      fc.property(text("x", "y", "*"), text("x", "y"), (pattern, name) => {
        const ownerOf = createOwnerLookup(["a"], [{ pattern, owner: 0, file: "", line: 0 }]);
        expect(ownerOf(name) === 0).toBe(new RegExp(`^${pattern.replaceAll("*", ".*")}$`).test(name));
      }),
      { numRuns: 1000, seed: 1 },
    );
  });
});

test.each([
  ["a: { domain: x y, files: [a.ofn] }", "", /federation.yaml:2: "x y" cannot name a domain. Use/],
  ["a: { domain: [x, y], files: [a.ofn] }", "", /federation.yaml:2: expected the name of one domain/],
  [
    "a: { domain: x, files: [a.ofn] }\n  b: { domain: a, files: [b.ofn] }",
    "",
    /federation.yaml:3: "a" is a member of the domain x.*write "domain: x"/,
  ],
  [
    "a: { domain: x, files: [a.ofn] }\n  b: { files: [b.ofn] }",
    'links: { "<urn:r>": [a -> b] }',
    /federation.yaml:4: "a" is a member, and a pair names domains.*write x/,
  ],
])("a mistake about domains names its line and the remedy: %s %s", async (components, rest, message) => {
  const folder = writeFolder({ "federation.yaml": `components:\n  ${components}\n${rest}\n` });
  await expect(loadManifest(folder)).rejects.toMatchObject({
    code: "bad-input",
    message: expect.stringMatching(message),
  });
});
