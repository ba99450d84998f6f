import type { ConceptId } from "../../core/logic/ids.ts";
import type { GlobalId } from "../../core/protocol/messages.ts";
import type { PremiseId } from "../../core/protocol/premises.ts";

interface Nogood {
  readonly individual: GlobalId;
  readonly concept: ConceptId;
  readonly premises: readonly PremiseId[];
  /** The round of the choice. It holds for as long as the assumptions made before that round do. */
  readonly round: number;
}

/**
 * Disjuncts that an individual cannot have, whatever else is chosen. One rollback undoes the choices behind all of
 * a round's clashes, and with these none of them is made again.
 */
export class Nogoods {
  private readonly byIndividual = new Map<GlobalId, Nogood[]>();
  private latestRound = 0;

  add(nogood: Nogood): void {
    if (!this.byIndividual.get(nogood.individual)?.push(nogood)) this.byIndividual.set(nogood.individual, [nogood]);
    this.latestRound = Math.max(this.latestRound, nogood.round);
  }

  of(individual: GlobalId): readonly Nogood[] | undefined {
    return this.latestRound === 0 ? undefined : this.byIndividual.get(individual);
  }

  forgetFrom(round: number): void {
    if (this.latestRound < round) return;
    const kept = [...this.byIndividual.values()].flat().filter((nogood) => nogood.round < round);
    this.byIndividual.clear();
    this.latestRound = 0;
    for (const nogood of kept) this.add(nogood);
  }
}
