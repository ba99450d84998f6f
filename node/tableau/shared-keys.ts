// Keys across the members of a domain. The values of a key travel as a salted digest, to the member that the digest
// picks. Two individuals whose digests meet there are the same.
import { createHash } from "node:crypto";
import { noAnswer } from "../../core/errors.ts";
import { negate } from "../../core/logic/ids.ts";
import { type GlobalId, Message } from "../../core/protocol/messages.ts";
import { countUpTo, keysOf } from "../datatypes/value-set.ts";
import { choose } from "./choices.ts";
import { pinConcept, possibleValues } from "./data-values.ts";
import { CERTAIN, type Deps } from "./dependencies.ts";
import { elementWithId, follow } from "./elements.ts";
import { globalIdOf } from "./facts.ts";
import type { KeyBearer, KeyValue } from "./key-index.ts";
import { bearerOf } from "./keys.ts";
import type { ElementId } from "./layout.ts";
import { identify } from "./merging.ts";
import { mayLiteralsCoincide } from "./opaque-values.ts";
import type { Run } from "./run.ts";

/** More than all the graphs of a domain can hold, so a value with this many to choose from can differ from all. */
const PLENTY = 2 ** 31;
const MOST_LISTED = 2 ** 17;

/** Says whether it changed the graph. */
export function shareKeys(run: Run): boolean {
  if (!run.isShared || !run.holdsIndividuals) return false;
  if (run.program.keys.length > 0 && mayLiteralsCoincide(run)) throw cannotDigest();
  let hasMerged = false;
  for (const [place, key] of run.program.keys.entries()) {
    for (let element = 1; element < run.graph.elementCount; element++) {
      const bearer = bearerOf(run, key, element);
      if (!bearer) continue;
      const open = bearer.values.flat().find((value) => value.identity === undefined && isScarce(run, value));
      if (open) {
        // A choice must wait for what the merges imply.
        if (!hasMerged) pinValue(run, open.element);
        return true;
      }
      hasMerged = sendTuples(run, place, bearer) || hasMerged;
    }
  }
  requireRoom(run);
  return hasMerged;
}

/** Says whether the digest had been sent for another individual. */
export function receiveKey(run: Run, id: GlobalId, digest: string, deps: Deps): boolean {
  if (run.keyBearers.add(digest, { id, deps })) return false;
  const earlier = run.keyBearers.get(digest) as { id: GlobalId; deps: Deps };
  const [one, other] = [earlier.id, id].map((each) => follow(run, elementWithId(run, each, run.self)));
  identify(
    run,
    one.element,
    other.element,
    [earlier.deps, one.deps, other.deps].reduce((a, b) => run.union(a, b), deps),
  );
  return true;
}

function sendTuples(run: Run, place: number, { element, deps, values }: KeyBearer): boolean {
  const { members, node } = run.topology;
  const id = globalIdOf(run, element);
  const tuples = values.reduce(
    (starts: KeyValue[][], list) =>
      starts.flatMap((start) => list.flatMap((value) => (value.identity === undefined ? [] : [[...start, value]]))),
    [[]],
  );
  let hasMerged = false;
  for (const tuple of tuples) {
    const parts = tuple.map(({ identity }) => (typeof identity === "number" ? globalIdOf(run, identity) : identity));
    const text = JSON.stringify([place, ...parts]);
    if (!run.sent.add(`key ${id} ${text}`, 0)) continue;
    const hash = createHash("sha256").update(`${run.salt} ${text}`).digest();
    const [digest, member] = [hash.toString("base64", 0, 15), members[hash.readUInt16LE(16) % members.length]];
    const reasons = tuple.reduce((all, value) => run.union(all, value.deps), deps);
    if (member === node) hasMerged = receiveKey(run, id, digest, reasons) || hasMerged;
    else run.outbox.send(member, Message.Key, id, 0, digest, reasons);
  }
  return hasMerged;
}

/** A digest stands for one value, and which value this is depends on what the other members know. */
function cannotDigest(): Error {
  return noAnswer("a key in a shared domain may depend on the meaning of an unknown datatype. Define the datatype.");
}

function isScarce(run: Run, { element }: KeyValue): boolean {
  const count = countUpTo(possibleValues(run, element).values, PLENTY);
  if (count > MOST_LISTED && count < PLENTY && run.sent.add(`room ${count}`, 0)) {
    const { members, node } = run.topology;
    run.keyRooms.push(count);
    for (const member of members) if (member !== node) run.outbox.send(member, Message.Room, 0, count);
  }
  return count <= MOST_LISTED;
}

/** Each member keeps within its share of the smallest room, so all their values together leave some of it free. */
function requireRoom({ keyRooms, graph, topology }: Run): void {
  const room = Math.min(...keyRooms.items.subarray(0, keyRooms.length));
  if (graph.elementCount * topology.members.length <= room) return;
  throw noAnswer(
    `a key in a shared domain has a value that is not stated, and its ${room} possible values may be too few for ` +
      "all the members' data. State it.",
  );
}

/**
 *   v is the value of a key, and has few values left
 *  ──────────────────────────────────────────────────
 *          v = k  |  v ≠ k    for one of them
 */
function pinValue(run: Run, element: ElementId): void {
  const { graph } = run;
  const { values, deps } = possibleValues(run, element);
  if (values.kind === "branch") throw cannotDigest();
  const keys = keysOf(values);
  let exclusions = deps;
  // Each starts somewhere else, so that values which may differ mostly do.
  const start = Math.imul(globalIdOf(run, element), 0x9e3779b1) >>> 8;
  for (let at = 0; at < keys.length; at++) {
    const pin = pinConcept(run, keys[(start + at) % keys.length]);
    const exclusion = graph.find(element, negate(pin));
    if (!exclusion) {
      choose(
        run,
        [pin, negate(pin)].map((concept) => ({ kind: "concept", element, concept })),
        CERTAIN,
      );
      return;
    }
    exclusions = run.union(exclusions, graph.depsOf(exclusion));
  }
  run.fail(exclusions);
}
