import { readFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { SparqlEndpointFetcher } from "fetch-sparql-endpoint";
import { afterAll, beforeAll, expect, test } from "vitest";
import { addressesOf, CLI, launch, lines, ontofed, serve } from "../support/command.ts";
import { protoClient } from "../support/proto-client.ts";
import { fileOf, folderOf, PETS } from "../support/sources.ts";

const WATCH = "examples/border-watch";
const NOW = ["--param", "now=30"];
const LOW_FUEL = readFileSync(`${WATCH}/q1-low-fuel.rq`, "utf8");

let up: ReturnType<typeof launch>;
let grpc: string;
let endpoint: string;

beforeAll(async () => {
  up = launch(process.execPath, [CLI, "up", WATCH, "--max-request", "4", "--allow-origin", "https://Friend.example/"]);
  const { address, http } = await addressesOf(up);
  [grpc, endpoint] = [address, `${http}/sparql`];
});

afterAll(async () => expect(await up.stop()).toMatchObject({ status: 0, stderr: "" }));

test.each([
  ["POST", "application/sparql-results+json"],
  ["GET", "application/sparql-results+xml"],
] as const)("a SPARQL client gets the right rows by %s, as %s", async (method, accept) => {
  const client = new SparqlEndpointFetcher({
    method,
    additionalUrlParams: new URLSearchParams({ param: "now=30" }),
    fetch: (url, init) => {
      const headers = new Headers(init?.headers);
      headers.set("Accept", accept);
      return fetch(url, { ...init, headers });
    },
  });
  const rows = [];
  for await (const row of await client.fetchBindings(endpoint, LOW_FUEL)) rows.push(row);
  expect(rows).toMatchObject([
    {
      plane: { termType: "NamedNode", value: "http://example.org/air#albatross" },
      fuel: { value: "9", datatype: { value: "http://www.w3.org/2001/XMLSchema#integer" } },
    },
  ]);
  expect(await client.fetchAsk(endpoint, "ASK { surface:amber a surface:Vulnerable }")).toBe(false);
});

test("the endpoint negotiates, warns and refuses as HTTP does", async () => {
  const post = (body: string, headers = {}, search = "param=now=30") =>
    fetch(`${endpoint}?${search}`, {
      method: "POST",
      body,
      headers: { "Content-Type": "application/sparql-query", ...headers },
    });
  const csv = await post(LOW_FUEL, { Accept: "text/csv, */*;q=0.1" });
  expect(await csv.text()).toBe("plane,fuel\r\nhttp://example.org/air#albatross,9\r\n");
  expect((await post("ASK { ?x a air:Rocket }")).headers.get("Ontofed-Warning")).toContain("Rocket");
  expect(await (await post(LOW_FUEL, {}, "")).text()).toContain("$now");
  const statuses = [
    await post("SELECT"),
    await post("ASK {}", {}, "param=now=30&default-graph-uri=urn:g"),
    await fetch(`${endpoint}/other`),
    await fetch(endpoint, { method: "PUT" }),
    await post("ASK {}", { Accept: "text/turtle" }),
    await post(" ".repeat(5 << 20)),
    await post("ASK {}", { "Content-Type": "text/plain" }),
  ].map(({ status }) => status);
  expect(statuses).toEqual([400, 400, 404, 405, 406, 413, 415]);
  const renamed = await new Promise((resolve) =>
    get(endpoint, { headers: { Host: "other.invalid" } }, (reply) => resolve(reply.resume().statusCode)),
  );
  expect(renamed).toBe(403);
});

test("the oracle is a node of its own, and the questions work over gRPC", async () => {
  expect(lines((await ontofed("status", grpc)).stdout)).toContainEqual(
    expect.stringMatching(/^motion +primary +up +1 +\d+ +0 +grpc:/),
  );
  expect(await ontofed("motion", grpc, "near(amber, ?ship, 1, $now, $now)", "--format", "tsv", ...NOW)).toMatchObject({
    status: 0,
    stdout: "http://example.org/surface#rapier\nhttp://example.org/surface#sabre\n",
  });
  expect(await ontofed("motion", grpc, "near(amber, beryl, 1, 0, 9)", ...NOW)).toMatchObject({
    status: 1,
    stdout: "no\n",
  });
  const threatened = await ontofed("query", grpc, `${WATCH}/q5-threatened-tanks.rq`, ...NOW, "--param", "soon=40");
  expect(lines(threatened.stdout)).toEqual(["?tank   ?enemy", "badger  jackal", "otter   hornet"]);
  const folder = folderOf({
    "a.rq": "SELECT ?x { ?x a surface:Vulnerable }",
    "b.rq": "SELECT ?x { ?x a surface:Ship }",
  });
  const [narrow, wide] = ["a.rq", "b.rq"].map((name) => join(folder, name));
  expect(await ontofed("contains", grpc, narrow, wide, ...NOW)).toMatchObject({ status: 0, stdout: "contained\n" });
  expect(await ontofed("contains", grpc, wide, narrow, ...NOW)).toMatchObject({ status: 1, stdout: "not contained\n" });
});

test("a go-theory is a source by itself", async () => {
  const plans = `${WATCH}/plans.csv`;
  expect(await ontofed("consistent", plans)).toMatchObject({ status: 0 });
  expect(
    await ontofed("motion", plans, "near(air:buzzard, ?b, 10, 30, 30)", "--distributed", "--format", "tsv"),
  ).toMatchObject({
    status: 0,
    stdout: "air:albatross\n",
  });
});

test("ASK exits with its answer, and an endpoint stays on loopback", async () => {
  const file = join(folderOf({ "ask.rq": "ASK { pets:mitten a pets:Dog }" }), "ask.rq");
  expect(await ontofed("query", PETS, file, "--format", "json")).toMatchObject({
    status: 1,
    stdout: '{"head":{},"boolean":false}\n',
  });
  expect(await ontofed("up", PETS, "--http", "0.0.0.0:0")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--insecure"),
  });
});

test("relate lists the same relations here and over gRPC", async () => {
  const source = fileOf(`FunctionalObjectProperty(a:next) Declaration(Class(a:Step))
    AnnotationAssertion(<urn:ontofed:subClassOf> a:Step "[when, next/when] some allen(b, m)")
    ClassAssertion(a:Step a:wash) ObjectPropertyAssertion(a:next a:wash a:dry)`);
  const server = await serve("up", source);
  for (const where of [source, server.address]) {
    const { stdout } = await ontofed("relate", where, "wash/when", "dry", "--format", "json");
    expect(JSON.parse(stdout)).toMatchObject({ system: "allen", relations: ["b", "m"], warnings: [] });
  }
});

test("the endpoint describes itself, writes graphs, and takes only UTF-8", async () => {
  const description = await fetch(endpoint, { headers: { Accept: "application/n-triples" } });
  expect(await description.text()).toContain(
    `<http://www.w3.org/ns/sparql-service-description#endpoint> <${endpoint}>`,
  );
  const post = (body: string | Buffer, type = "application/sparql-query", accept = "*/*") =>
    fetch(`${endpoint}?param=now=30`, { method: "POST", body, headers: { "Content-Type": type, Accept: accept } });
  const graph = await post("CONSTRUCT WHERE { air:albatross a air:LowFuel }");
  expect(graph.headers.get("Content-Type")).toContain("text/turtle");
  expect(await graph.text()).toContain("air:albatross a air:LowFuel .");
  const refused = [
    await post("DESCRIBE air:albatross", undefined, "text/csv"),
    await post(Buffer.from("ASK { FILTER('\xe9' = '\xe8') }", "latin1")),
    await post("query=ASK{FILTER('%E9'='%E8')}", "application/x-www-form-urlencoded"),
    await post("ASK {}", "application/sparql-query; charset=iso-8859-1"),
    await fetch(`${endpoint}?query=ASK{FILTER('%E9'='%E8')}`),
  ];
  expect(refused.map(({ status }) => status)).toEqual([406, 400, 400, 415, 400]);
});

test("--allow-origin opens the endpoint, and nothing else, to that site's pages", async () => {
  const from = async (origin: string, url: string, method = "GET") => {
    const { status, headers } = await fetch(url, {
      method,
      headers: { Origin: origin, "Sec-Fetch-Site": "cross-site" },
    });
    return [status, headers.get("Access-Control-Allow-Origin")];
  };
  const [friend, ask] = ["https://friend.example", `${endpoint}?param=now=30&query=ASK{}`];
  expect(await from(friend, ask)).toEqual([200, friend]);
  expect(await from(friend, endpoint, "OPTIONS")).toEqual([204, friend]);
  expect(await from("https://other.example", ask)).toEqual([403, null]);
  expect(await from(friend, endpoint.replace("sparql", "metrics"))).toEqual([403, null]);
  expect(await ontofed("up", PETS, "--allow-origin", "friend.example/page")).toMatchObject({ status: 2 });
});

test("graphs, blank nodes, deep brackets and related classes come through gRPC as they do embedded", async () => {
  const folder = folderOf({
    "graph.rq": "CONSTRUCT { [] a ?c } { air:albatross a ?c FILTER(?c = air:LowFuel) }",
    "deep.rq": `ASK { FILTER(${"(".repeat(300)}true${")".repeat(300)}) }`,
  });
  for (const source of [WATCH, grpc]) {
    const run = async (command: string, ...args: string[]) => (await ontofed(command, source, ...args, ...NOW)).stdout;
    expect(await run("query", join(folder, "graph.rq"), "--format", "nt")).toMatch(
      /^_:\w+ <\S+#type> <\S+#LowFuel> \.\n$/,
    );
    expect(await run("query", join(folder, "deep.rq"))).toBe("yes\n");
    expect(lines(await run("superclasses", "Boeing747 and LowFuel"))).toEqual(["Boeing747", "LowFuel"]);
  }
});

test("rows stream as they are found, and an answer that fails midway does not end as a whole one does", async () => {
  // The last individual's text makes the regular expression run past its limit.
  const texts = Array.from({ length: 300 }, (_, at) => (at < 299 ? "a" : `${"a".repeat(60)}!`));
  const axioms = texts.map((text, at) => `DataPropertyAssertion(a:text a:x${at} "${text}")`);
  const { address, http } = await serve("up", fileOf(axioms.join("\n")));
  const client = protoClient(address, "CoordinatorService");
  const whole = "SELECT * { ?x <urn:a#text> ?text }";
  const failing = 'SELECT * { ?x <urn:a#text> ?text FILTER REGEX(?text, "^(a+)+\\\\1?$") }';
  const ask = (query: string, Accept: string) =>
    fetch(`${http}/sparql?${new URLSearchParams({ query, "as-found": "true" })}`, { headers: { Accept } });

  const batches = (await client.stream("Query", { query: whole, asFound: true })).flatMap(
    ({ solutions }) => solutions ?? [],
  );
  expect(batches.map(({ variables, rows }) => variables.length + rows.length)).toEqual([2, 32, 256, 12]);
  expect((await (await ask(whole, "application/json")).json()).results.bindings).toHaveLength(300);
  expect(lines(await (await ask(whole, "text/csv")).text())).toHaveLength(301);
  expect((await (await ask(whole, "application/xml")).text()).match(/<\/?results?>/g)).toHaveLength(602);
  expect((await ask(whole, "image/png")).status).toBe(406);

  const [cut, streaming] = [await ask(failing, "text/csv"), client.stream("Query", { query: failing, asFound: true })];
  expect(cut.status).toBe(200);
  await expect(streaming).rejects.toThrow("regular expression");
  await expect(cut.text()).rejects.toThrow("terminated");
});
