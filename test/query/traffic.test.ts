import { expect, onTestFinished, test } from "vitest";
import { startMembers } from "../../client/embedded-members.ts";
import { Coordinator } from "../../coordinator/coordinator.ts";
import { loadComponent } from "../../core/federation/component.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { emptyStatistics } from "../../core/logic/questions.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { ComponentNode } from "../../node/component-node.ts";
import { NodeRequest } from "../../proto/generated/ontofed/v1/round.ts";
import { federationOf, folderOf, ontology } from "../support/sources.ts";
import { brief, PREFIXES } from "./support.ts";

/** A coordinator whose bus keeps every request and reply, from the first. */
async function tapped(source: string, discloses = true) {
  const manifest = await loadManifest(source);
  const handlers = await startMembers(manifest, true);
  for (const [index, { name }] of manifest.components.entries()) {
    if (handlers.has(name)) continue;
    const node = new ComponentNode(manifest, await loadComponent(manifest, index, { keepsAnnotations: true }), {
      discloses,
    });
    handlers.set(name, (request) => node.handle(request));
  }
  const [traffic, requests, warnings]: string[][] = [[], [], []];
  const record = (handle) => async (request: Uint8Array) => {
    const reply = await handle(request);
    traffic.push(Buffer.concat([request, reply]).toString());
    requests.push(NodeRequest.decode(request).body?.$case ?? "");
    return reply;
  };
  const coordinator = new Coordinator(
    manifest,
    new InProcessBus(new Map([...handlers].map(([name, handle]) => [name, record(handle)]))),
  );
  onTestFinished(() => coordinator.close());
  const context = {
    signal: new AbortController().signal,
    strict: false,
    statistics: emptyStatistics(),
    warn: (text: string) => warnings.push(text),
    progress() {},
  };
  return {
    coordinator,
    context,
    requests,
    warnings,
    ask: async (query: string) => brief(await coordinator.query(PREFIXES + query, undefined, context)),
    secrets: () => [...new Set(traffic.join(" ").match(/secret[A-Z]\w*/g))].sort(),
    bytes: () => traffic.join("").length,
  };
}

const patient = (name: string, id: string, age: number) =>
  `ClassAssertion(a:Patient a:${name}) DataPropertyAssertion(a:id a:${name} "${id}") DataPropertyAssertion(a:age a:${name} "${age}"^^xsd:integer)`;
const claim = (prefix: string, name: string, id: string, reason: string) =>
  `DataPropertyAssertion(${prefix}:for ${prefix}:${name} "${id}") DataPropertyAssertion(${prefix}:reason ${prefix}:${name} "${reason}")`;
const PATIENTS = `${patient("secretAnn", "secretOne", 70)} ${patient("secretBob", "secretTwo", 30)} ${patient("secretCy", "secretThree", 80)}
  ObjectPropertyAssertion(a:treatedBy a:secretAnn a:secretDoctor) ObjectPropertyAssertion(a:treatedBy a:secretBob a:secretDoctor)
  AnnotationAssertion(rdfs:label a:secretBob "secretLabel")`;
const claims = (prefix: string) =>
  `${claim(prefix, "secretFirst", "secretOne", "secretHip")} ${claim(prefix, "secretSecond", "secretTwo", "secretKnee")}`;
const join = (prefix: string) => `SELECT ?x ?reason {
  ?x a a:Patient ; a:id ?id ; a:age ?age ; a:treatedBy ?doctor . ?claim ${prefix}:for ?id ; ${prefix}:reason ?reason .
  ?other a:treatedBy ?doctor ; rdfs:label ?label FILTER(?age > 60 && ?x != ?other && STRLEN(?label) > 3) }`;

const sharedDomain = () =>
  folderOf({
    "federation.yaml":
      "components:\n  clinic: { domain: care, files: [clinic.ofn] }\n  insurer: { domain: care, files: [insurer.ofn] }\n",
    "clinic.ofn": ontology(PATIENTS),
    "insurer.ofn": ontology(`${claims("a")} ObjectPropertyAssertion(a:treatedBy a:secretDee a:secretDoctor)`),
  });

test.for([
  ["separate domains", () => federationOf(PATIENTS, claims("b")), "b"],
  ["one shared domain", sharedDomain, "a"],
] as const)("a join over %s puts no name or value on the bus that is not in its answer", async ([, source, prefix]) => {
  const { ask, secrets } = await tapped(source());
  expect(await ask("SELECT (COUNT(DISTINCT ?id) AS ?n) { ?x a:id ?id } GROUP BY ?x HAVING(COUNT(*) > 1)")).toEqual([]);
  expect(secrets()).toEqual([]);
  expect(await ask(join(prefix))).toEqual(["secretAnn secretHip"]);
  expect(secrets()).toEqual(["secretAnn", "secretHip"]);
});

test("edges, equality and classes reach across the members of a domain", async () => {
  const ask = (
    await tapped(
      folderOf({
        "federation.yaml":
          "components:\n  north: { domain: d, files: [north.ofn] }\n  south: { domain: d, files: [south.ofn] }\n",
        "north.ofn":
          ontology(`TransitiveObjectProperty(a:in) InverseFunctionalObjectProperty(a:has) ClassAssertion(a:A a:n)
          ObjectPropertyAssertion(a:in a:n a:mid) ObjectPropertyAssertion(a:has a:n a:key)`),
        "south.ofn": ontology(`ObjectPropertyAssertion(a:in a:mid a:top) ObjectPropertyAssertion(a:has a:s a:key)
          DataPropertyAssertion(a:size a:s "3"^^xsd:integer)`),
      }),
    )
  ).ask;
  expect(await ask("SELECT * { ?x a:in a:top }")).toEqual(["mid", "n", "s"]);
  expect(await ask("SELECT * { ?x a a:A ; a:size ?size ; owl:sameAs ?y FILTER(?x != ?y) }")).toEqual([
    "n 3 s",
    "s 3 n",
  ]);
});

test("after the first question nothing is compiled, and a LIMIT reads little", async () => {
  const many = Array.from({ length: 3000 }, (_, at) => patient(`p${at}`, `id${at}`, at)).join("\n");
  const { ask, coordinator, context, requests, bytes } = await tapped(
    federationOf(`${many} SubClassOf(a:Patient a:Person)`, ""),
  );
  await coordinator.consistent(context);
  requests.length = 0;
  const before = bytes();
  expect(await ask("SELECT * { ?s ?p ?o } LIMIT 10")).toHaveLength(10);
  expect(await ask("SELECT * { ?x a:id 'id7' ; a a:Person ; a:age ?age }")).toEqual(["p7 7"]);
  expect(bytes() - before).toBeLessThan(15_000);
  expect(await coordinator.instances("Person and age some xsd:integer[> 2998]", context)).toEqual(["urn:a#p2999"]);
  expect(await coordinator.propertyValues({ all: true, onlyNew: false }, context)).toHaveLength(6000);
  expect(requests).not.toContain("compile");
});

test("a node that does not disclose shows its labels, and says that it keeps the other annotations", async () => {
  const notes =
    'ClassAssertion(a:A a:x) AnnotationAssertion(rdfs:label a:x "x") AnnotationAssertion(rdfs:comment a:x "secretNote")';
  const { ask, secrets, warnings } = await tapped(federationOf(notes, ""), false);
  expect(await ask("SELECT ?text { ?x rdfs:label ?text }")).toEqual(["x"]);
  expect(warnings).toEqual([]);
  expect(await ask("SELECT ?text { a:x ?p ?text FILTER isLiteral(?text) }")).toEqual(["x"]);
  expect(warnings).toEqual(['"alpha" does not disclose its annotations, other than labels']);
  expect(secrets()).toEqual([]);
});
