import { once } from "node:events";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { expect, onTestFinished, test, vi } from "vitest";
import { ontofed } from "../support/command.ts";
import { folderOf } from "../support/sources.ts";

/** Serves a text, or lets a function answer. */
async function site(pagesAt) {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    const page = pagesAt(origin)[request.url];
    if (typeof page === "function") page(response);
    else response.writeHead(page ? 200 : 404).end(page);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { origin, asked };
}

const SUB_CLASS_OF = "http://www.w3.org/2000/01/rdf-schema#subClassOf";

test("only fetch uses the network, and it follows imports through a redirect and a cycle", async () => {
  const { origin, asked } = await site((here) => ({
    "/pets": (response) => response.writeHead(303, { location: "/files/pets.ofn" }).end(),
    "/files/pets.ofn": `Ontology(<urn:pets> Import(<${here}/life?v=1&é>) SubClassOf(<urn:a#Dog> <urn:a#Pet>))`,
    "/life?v=1&%C3%A9": `Ontology(Import(<${here}/pets>) SubClassOf(<urn:a#Pet> <urn:a#Alive>))`,
  }));
  const file = join(folderOf({ "main.ofn": `Ontology(Import(<${origin}/pets>))` }), "main.ofn");
  const question = ["entails", file, "--axiom", "Dog SubClassOf Alive"];
  expect(await ontofed(...question)).toMatchObject({ status: 2, stderr: expect.stringContaining("ontofed fetch") });
  expect(asked).toEqual([]);
  expect((await ontofed("fetch", file)).status).toBe(0);
  expect((await ontofed(...question)).status).toBe(0);
  expect((await ontofed("fetch", file)).stdout).toBe("No import is missing.\n");
  expect(asked).toHaveLength(3);

  rmSync(join(file, "../imports"), { recursive: true });
  expect((await ontofed("fetch", file)).status).toBe(0);
  expect((await ontofed(...question)).status).toBe(0);
});

test.each([
  ["Turtle", `<#Dog> <${SUB_CLASS_OF}> <#Pet> .`],
  [
    "RDF/XML",
    `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">
    <rdfs:Class rdf:ID="Dog"><rdfs:subClassOf rdf:resource="#Pet"/></rdfs:Class></rdf:RDF>`,
  ],
])("relative names in %s keep the meaning that they had at their address", async (_, page) => {
  const { origin } = await site(() => ({ "/pets": page }));
  const file = join(folderOf({ "main.ofn": `Ontology(Import(<${origin}/pets>))` }), "main.ofn");
  await ontofed("fetch", file);
  expect((await ontofed("classify", file, "--format", "tsv")).stdout).toBe(`${origin}/pets#Dog\t${origin}/pets#Pet\n`);
});

test("a federation keeps its catalog, and does not download its own components", async () => {
  const { origin, asked } = await site(() => ({ "/upper": "Ontology(SubClassOf(<urn:u#A> <urn:u#B>))" }));
  const entry = '<!-- mine --><uri name="urn:other" uri="other.ofn"/></catalog>';
  const folder = folderOf({
    "federation.yaml": "components: { a: { files: [a.ofn], owns: [] }, b: { files: [b.ofn], owns: [] } }",
    "a.ofn": `Ontology(Import(<${origin}/b>) Import(<${origin}/upper>))`,
    "b.ofn": `Ontology(<${origin}/b> Import(<${origin}/upper>))`,
    "catalog-v001.xml": `<catalog prefer="public">${entry}`,
  });
  expect(await ontofed("fetch", folder)).toMatchObject({ status: 0 });
  expect(asked).toEqual(["/upper"]);
  expect(readFileSync(join(folder, "catalog-v001.xml"), "utf8")).toContain(entry);
  expect((await ontofed("entails", folder, "--axiom", "A SubClassOf B")).status).toBe(0);
});

test.each([
  ["/absent", 2, "HTTP status 404"],
  ["/page", 2, "/page"],
  ["/broken", 3, "HTTP status 503"],
  ["/cut", 3, "cannot be downloaded"],
  ["/silent", 3, "deadline"],
  ["urn:nowhere", 2, "no HTTP address"],
])("an import of %s fails with status %d, and saves nothing", async (path, status, message) => {
  const { origin } = await site(() => ({
    "/page": "<!DOCTYPE html><html><body>Welcome</body></html>",
    "/broken": (response) => response.writeHead(503).end(),
    "/cut": (response) => response.write(`<urn:a> <${SUB_CLASS_OF}> <urn:b> .`, () => response.destroy()),
    "/silent": () => undefined,
  }));
  const folder = folderOf({ "main.ofn": `Ontology(Import(<${path.startsWith("/") ? origin : ""}${path}>))` });
  const result = await ontofed("fetch", join(folder, "main.ofn"), "--timeout", path === "/silent" ? "1" : "60");
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(readdirSync(folder)).toEqual(["main.ofn"]);
});

test("it follows a catalog to another address, and goes on past a dead import", async () => {
  const { origin } = await site(() => ({ "/moved": "Ontology(SubClassOf(<urn:a#A> <urn:a#B>))" }));
  const folder = folderOf({
    "main.ofn": `Ontology(Import(<${origin}/dead>) Import(<urn:upper>))`,
    "catalog-v001.xml": `<catalog><uri name="urn:upper" uri="${origin}/moved"/></catalog>`,
  });
  const file = join(folder, "main.ofn");
  expect(await ontofed("fetch", file)).toMatchObject({
    status: 2,
    stdout: expect.stringContaining("urn:upper ->"),
    stderr: expect.stringMatching(/main.ofn:1: .*dead> answered with HTTP status 404/),
  });
  expect((await ontofed("entails", file, "--axiom", "A SubClassOf B", "--lenient")).status).toBe(0);
});

test.each([
  ["", 1],
  ["127.0.0.1", 0],
])("it honours HTTP_PROXY, with NO_PROXY=%s", async (exceptions, expected) => {
  const { origin, asked } = await site(() => ({ "/upper": "Ontology()" }));
  let tunnels = 0;
  const proxy = createServer().listen(0, "127.0.0.1");
  proxy.on("connect", (_, client) => {
    tunnels++;
    const server = connect(Number(new URL(origin).port), "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    pipeline(client, server, client, () => undefined);
  });
  await once(proxy, "listening");
  onTestFinished(() => {
    vi.unstubAllEnvs();
    proxy.close();
  });
  vi.stubEnv("http_proxy", `http://127.0.0.1:${proxy.address().port}`);
  vi.stubEnv("no_proxy", exceptions);
  const file = join(folderOf({ "main.ofn": `Ontology(Import(<${origin}/upper>))` }), "main.ofn");
  expect(await ontofed("fetch", file)).toMatchObject({ status: 0, stderr: "" });
  expect([asked, tunnels]).toEqual([["/upper"], expected]);
});
