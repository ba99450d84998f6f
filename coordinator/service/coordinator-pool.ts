import type { Bus } from "../../core/transport/bus.ts";
import { untilAborted } from "../../core/transport/failures.ts";
import { NatsBus } from "../../core/transport/nats/bus.ts";
import { scopeOf } from "../../core/transport/nats/subjects.ts";
import { Coordinator } from "../coordinator.ts";
import type { Discovery, Snapshot } from "./discovery.ts";

interface PoolEntry {
  readonly key: string;
  readonly snapshot: Snapshot;
  readonly bus: NatsBus;
  readonly coordinator: Coordinator;
  users: number;
}

/** Equal for two snapshots of the same versions on the same nodes. */
export function keyOf(snapshot: Snapshot): string {
  return [...snapshot.values()].map(({ instance, edition }) => `${instance} ${edition}`).join(" ");
}

/** A `Coordinator` for each set of versions in use. What one has compiled and cached holds for that set alone. */
export class CoordinatorPool {
  readonly discovery: Discovery;
  private readonly pool = new Set<PoolEntry>();
  private current: PoolEntry | undefined;
  /** That of the last trial, which becomes the current one if its update is applied. */
  private lastTried: PoolEntry | undefined;
  /** Surveys can end out of order, and an older one must not bring older versions back. */
  private readonly order = new WeakMap<Snapshot, number>();
  private surveys = 0;
  private adopted = 0;
  private closed = false;

  constructor(discovery: Discovery) {
    this.discovery = discovery;
  }

  /** A component that is not lost yet, and keeps the runs waiting without a word. */
  get silent(): string | undefined {
    return this.discovery.greeter.silent ?? [...this.pool].map(({ bus }) => bus.silent).find(Boolean);
  }

  async survey(signal: AbortSignal): Promise<Snapshot> {
    const number = ++this.surveys;
    const surveying = this.discovery.survey((component) =>
      [this.current, this.lastTried].flatMap((entry) => entry?.snapshot.get(component) ?? []),
    );
    const snapshot = await untilAborted(surveying, signal);
    this.order.set(snapshot, number);
    return snapshot;
  }

  /** Rejects with a `Loss` if a node of the snapshot went away. A snapshot that no survey gave is a trial's. */
  async use<T>(
    snapshot: Snapshot,
    signal: AbortSignal,
    task: (coordinator: Coordinator, bus: Bus) => Promise<T>,
  ): Promise<T> {
    const { current, lastTried } = this;
    const earlier =
      current?.coordinator.hasIdleModel || !lastTried?.coordinator.hasIdleModel ? (current ?? lastTried) : lastTried;
    const known = this.entryFor(snapshot);
    const entry = known ?? this.add(snapshot, earlier);
    // A new coordinator takes over from the earlier one, which must last until then.
    const used = known || !earlier ? [entry] : [entry, earlier];
    const number = this.order.get(snapshot);
    if (number === undefined) this.lastTried = entry;
    else if (number > this.adopted) [this.current, this.adopted] = [entry, number];
    for (const each of used) each.users++;
    try {
      return await task(entry.coordinator, entry.bus);
    } catch (error) {
      throw (!signal.aborted && entry.bus.loss) || error;
    } finally {
      for (const each of used) each.users--;
      void this.tidy();
    }
  }

  /** Each session ends after its last question, and its nodes drop what they hold for it. */
  close(): Promise<void> {
    this.closed = true;
    return this.tidy();
  }

  private entryFor(snapshot: Snapshot): PoolEntry | undefined {
    const key = keyOf(snapshot);
    return [...this.pool].find((entry) => entry.key === key && !entry.bus.loss);
  }

  private add(snapshot: Snapshot, earlier: PoolEntry | undefined): PoolEntry {
    const { manifest, greeter } = this.discovery;
    const bus = new NatsBus(greeter.nats, scopeOf(manifest), snapshot, greeter.patience);
    const entry = {
      key: keyOf(snapshot),
      snapshot,
      bus,
      coordinator: new Coordinator(manifest, bus, [], earlier?.coordinator),
      users: 0,
    };
    this.pool.add(entry);
    return entry;
  }

  private async tidy(): Promise<void> {
    const ending: Promise<void>[] = [];
    for (const entry of this.pool) {
      const isWanted = !this.closed && !entry.bus.loss && (entry === this.current || entry === this.lastTried);
      if (entry.users > 0 || isWanted) continue;
      this.pool.delete(entry);
      // A lost node has nothing left to drop.
      const left = entry.coordinator.close().catch(() => undefined);
      ending.push(left.then(() => entry.bus.close()));
    }
    await Promise.all(ending);
  }
}
