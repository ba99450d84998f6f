import { membersOf } from "../core/federation/domains.ts";
import { pack, UNSETTLED } from "../core/protocol/rounds.ts";
import { type Exchanged, type Parcel, Phase } from "../proto/generated/ontofed/v1/round.ts";
import type { Compilation, CompileOptions } from "./compile/compilation.ts";
import { FederatedSaturation } from "./saturation/federated-saturation.ts";
import { LabelCache } from "./saturation/label-cache.ts";
import type { Helpers } from "./saturation/threads.ts";

export type Compiling = (warn: CompileOptions["warn"]) => Compilation;

/** A domain's axioms, compiled and saturated for one session. */
export class CompiledDomain {
  readonly compilation: Compilation;
  readonly cache = new LabelCache();
  readonly warnings: string[] = [];
  subsumers: Uint8Array = new Uint8Array();
  private saturation: FederatedSaturation | undefined;

  constructor(compile: Compiling) {
    this.compilation = compile((message) => this.warnings.push(message));
  }

  /** The members of a domain all hear the same, in the same order, and so go on numbering their concepts alike. */
  register(inbox: readonly Parcel[]): void {
    for (const { peer, payload } of inbox.toSorted((one, other) => one.peer - other.peer))
      this.compilation.register(peer, JSON.parse(new TextDecoder().decode(payload)));
  }

  takeRegistrations(): Parcel[] {
    return [...this.compilation.registry.takeUnsent()].flatMap(([domain, registration]) => {
      const payload = new TextEncoder().encode(JSON.stringify(registration));
      return membersOf(this.compilation.compiler.manifest, domain).map((peer) => ({ peer, payload }));
    });
  }

  saturate(phase: Phase, inbox: readonly Parcel[], helpers?: Helpers): Partial<Exchanged> {
    const { compilation } = this;
    compilation.seal();
    this.saturation ??= new FederatedSaturation(compilation.program, compilation.registry, helpers);
    if (phase === Phase.PHASE_ASSESS) this.saturation.assess(inbox);
    const unfinished = phase === Phase.PHASE_SATURATE && !this.saturation.saturate(inbox);
    return { ...this.saturation.takeOutbox(), unfinished };
  }

  finish(): void {
    const { compilation } = this;
    compilation.seal();
    const unsettled = (): number[] => [...compilation.program.reportedClasses, 0].flatMap(() => [UNSETTLED, 0]);
    this.subsumers = this.saturation?.finish(this.cache) ?? pack(unsettled());
    this.saturation = undefined;
  }
}
