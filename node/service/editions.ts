import { noAnswer } from "../../core/errors.ts";
import type { Manifest } from "../../core/federation/model.ts";
import { shortDigest } from "../../core/protocol/short-digest.ts";
import type { Loaded, Reasoner } from "./loaded.ts";

/** How many superseded editions are kept for runs in progress. A run whose edition has gone starts again on the current one. */
const MOST_OLD = 4;
const IDLE_MS = 60_000;

/** One version under one manifest. */
export interface Edition extends Loaded {
  readonly id: string;
  readonly manifest: Manifest;
}

interface Entry extends Edition {
  usedAt: number;
}

/** Runs stay on the version that they began with, so a node serves several at once. */
export class Editions {
  private readonly entries = new Map<string, Entry>();
  private readonly offered: () => readonly (Edition | undefined)[];

  /** `offered` gives the editions that new runs may be sent to, which are never dropped. */
  constructor(offered: () => readonly (Edition | undefined)[]) {
    this.offered = offered;
    setInterval(() => this.prune(), IDLE_MS / 4).unref();
  }

  /** Loads the edition, unless it is there already. */
  async obtain(stamp: string, manifest: Manifest, load: () => Promise<Loaded>): Promise<Edition> {
    const identity = JSON.stringify([stamp, manifest.digest, [...manifest.prefixes]]);
    const id = shortDigest(identity);
    const entry = this.entries.get(id) ?? { ...(await load()), id, manifest, usedAt: 0 };
    this.prune();
    entry.usedAt = performance.now();
    this.entries.set(id, entry);
    return entry;
  }

  find(id: string): Edition | undefined {
    return this.entries.get(id);
  }

  use(id: string): Reasoner {
    const entry = this.entries.get(id);
    if (!entry) throw noAnswer("it has moved on from the version that this run began with");
    entry.usedAt = performance.now();
    return entry.reasoner;
  }

  reasoners(): Reasoner[] {
    return [...this.entries.values()].map(({ reasoner }) => reasoner);
  }

  private prune(): void {
    const offered = this.offered();
    // One that has just been superseded may have been idle for long, and still be named in a greeting on its way.
    for (const entry of this.entries.values()) if (offered.includes(entry)) entry.usedAt = performance.now();
    const old = [...this.entries.values()].filter((entry) => !offered.includes(entry));
    for (const [rank, { id, usedAt }] of old.sort((a, b) => b.usedAt - a.usedAt).entries()) {
      if (rank >= MOST_OLD || performance.now() - usedAt > IDLE_MS) this.entries.delete(id);
    }
  }
}
