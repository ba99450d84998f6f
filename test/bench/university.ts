// The university federation of the shared cases, running, with questions and updates that are new each time.
import { mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { open, type Reasoner } from "../../client/index.ts";
import { connectOwner } from "../../client/owner.ts";
import { NodeServiceDefinition, UpdateRequest } from "../../proto/generated/ontofed/v1/node.ts";
import { SHARED_CASES } from "../../scripts/project.ts";
import { startServer, writeFolder } from "./servers.ts";

export const UNIVERSITY = join(SHARED_CASES, "real-federations", "university");
let records: string | undefined;
const NEVER = new AbortController().signal;

export interface Running {
  readonly reasoner: Reasoner;
  readonly address: string;
  readonly pid: number;
  /** Changes `people`, with the default check. */
  update(change: Partial<UpdateRequest>): Promise<unknown>;
}

/** The same federation with several copies of every department, each under names of its own. */
export function copiesOfUniversity(scratch: string, copies: number): string {
  const files = readdirSync(UNIVERSITY).filter((name) => /\.(yaml|owx|ttl)$/.test(name));
  const copy = (text: string, at: number): string =>
    text.replace(/^.* a owl:Ontology \.$/m, "").replaceAll("www.Department", `www.DepartmentOfCopy${at}x`);
  const enlarged = files.map((name) => {
    const text = readFileSync(join(UNIVERSITY, name), "utf8");
    const more = name.endsWith(".ttl") ? Array.from({ length: copies - 1 }, (_, at) => copy(text, at + 1)) : [];
    return [name, [text, ...more].join("\n")];
  });
  return writeFolder(scratch, Object.fromEntries(enlarged));
}

/** The same files as the members of one domain. */
export function asOneDomain(scratch: string, source: string): string {
  const files = readdirSync(source).filter((name) => /\.(owx|ttl)$/.test(name));
  const { prefixes, components } = parse(readFileSync(join(source, "federation.yaml"), "utf8"));
  const members = Object.keys(components).map((name) => [
    name,
    { domain: "university", files: components[name].files },
  ]);
  return writeFolder(scratch, {
    ...Object.fromEntries(files.map((name) => [name, readFileSync(join(source, name), "utf8")])),
    "federation.yaml": stringify({ prefixes, components: Object.fromEntries(members) }),
  });
}

export async function whileRunning<Result>(
  source: string,
  scratch: string,
  task: (running: Running) => Promise<Result>,
): Promise<Result> {
  const { address, pid, stop } = await startServer("up", source, "--store", mkdtempSync(join(scratch, "store-")));
  try {
    const [reasoner, owner] = await Promise.all([open(address), connectOwner(address, "people", undefined, NEVER)]);
    const update = (change: Partial<UpdateRequest>): Promise<unknown> => {
      const request = { ...UpdateRequest.decode(new Uint8Array()), ...change };
      return owner.unary(NodeServiceDefinition.methods.update, request, NEVER);
    };
    return await task({ reasoner, address, pid, update }).finally(() => {
      owner.close();
      return reasoner.close();
    });
  } finally {
    await stop();
  }
}

/** Every department has at least 15 graduate courses. */
function course(number: number): string {
  return `<http://www.Department${number % 15}.University0.edu/GraduateCourse${Math.floor(number / 15) % 15}>`;
}

/** No two numbers give the same text, so no answer is remembered. */
export function selectiveQuery(number: number): string {
  return `SELECT ?x ?name${number} { ?x a ub:GraduateStudent ; ub:takesCourse ${course(number)} ; ub:name ?name${number} }`;
}

export function anchoredClass(number: number): string {
  return `ub:Student and (ub:takesCourse value ${course(number)}) and (ub:advisor some ub:Professor)`;
}

/** It names no individual, so it must look at all of some class. */
export function broadClass(number: number): string {
  const [ranks, courses] = [
    ["Full", "Associate", "Assistant"],
    ["ub:Course", "ub:GraduateCourse"],
  ];
  const taught = `ub:teacherOf some ${courses[Math.floor(number / 3) % 2]}`;
  const degree = `ub:${["doctoral", "masters", "undergraduate"][Math.floor(number / 6) % 3]}DegreeFrom some ub:University`;
  return `ub:${ranks[number % 3]}Professor and (${taught}) and (${degree})`;
}

/** Two assertions, and a query whose one row follows from both. */
export function enrolment(number: number): { axioms: string[]; query: string } {
  const student = `<http://www.Department0.University0.edu/VisitingStudent${number}>`;
  return {
    axioms: [`${student} Type ub:Person`, `${student} ub:takesCourse ${course(number)}`],
    query: `SELECT ?course { ${student} a ub:Student ; ub:takesCourse ?course }`,
  };
}

/** Two assertions of the files, and a query whose one row needs the first: a student's course, and its address. */
export function withdrawal(number: number): { axioms: string[]; query: string } {
  const student = `<http://www.Department${number % 15}.University0.edu/GraduateStudent${Math.floor(number / 15)}>`;
  records ??= readFileSync(join(UNIVERSITY, "people-data.ttl"), "utf8");
  const record = records.slice(records.indexOf(`\n${student} a `)).slice(0, 2000);
  const [taken, address] = [/ub:takesCourse (<\S+>)/, /ub:emailAddress ("\S+")/].map((each) => each.exec(record)?.[1]);
  return {
    axioms: [`${student} ub:takesCourse ${taken}`, `${student} ub:emailAddress ${address}`],
    query: `SELECT ?name { ${student} a ub:Student ; ub:takesCourse ${taken} ; ub:name ?name }`,
  };
}
