import { existsSync } from "node:fs";
import { badInput } from "../core/errors.ts";
import type { Manifest } from "../core/federation/model.ts";
import type { Questions } from "../core/logic/questions.ts";
import type { Iri } from "../core/logic/terms.ts";

/** What the writers of answers need to know about a source. */
export interface Outline {
  /** The source is one ontology file, so components go unmentioned. */
  readonly standalone: boolean;
  readonly prefixes: ReadonlyMap<string, Iri>;
  /** Whether a class that `classify` listed has no owner, so that its entries hold only within their components. */
  isCommon(iri: Iri): boolean;
}

/** A source that is ready for questions, wherever its nodes run. */
export interface Connection {
  readonly questions: Omit<Questions, "close">;
  readonly outline: Outline;
  /** Stops all that was started for it. */
  close(): Promise<void>;
}

export function isRemote(source: string): boolean {
  return source.startsWith("grpc://");
}

/** Otherwise an address that lacks its scheme would be reported as a missing file. */
export function requireScheme(source: string): void {
  const [, scheme, address] = /^(https?:\/\/)?((?:\[[\da-f:.]+\]|[\w.-]+):\d+)\/?$/i.exec(source) ?? [];
  if (address === undefined || existsSync(source)) return;
  const advice = scheme ? "the grpc:// address that it printed" : `grpc://${address}`;
  throw badInput(`${source} is not a file. For a running coordinator, write ${advice}`);
}

export function outlineOf(manifest: Manifest): Outline {
  const { standalone, prefixes } = manifest;
  return { standalone, prefixes, isCommon: (iri) => manifest.ownerOf(iri) === undefined };
}
