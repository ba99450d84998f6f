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

export function outlineOf(manifest: Manifest): Outline {
  const { standalone, prefixes } = manifest;
  return { standalone, prefixes, isCommon: (iri) => manifest.ownerOf(iri) === undefined };
}
