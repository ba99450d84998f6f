import { named } from "../../core/logic/build.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { ConceptId } from "../../core/logic/ids.ts";
import type { ObjectProperty } from "../../core/logic/terms.ts";
import { Level, type Pinned, REACHED } from "../../core/protocol/retrieval.ts";
import { requireConsistent } from "../questions/listings.ts";
import type { Found, Reader, Ref } from "./reader.ts";

const MOST_VERDICTS = 200_000;

export const END = named(REACHED);

/** What a walk along a property starts with. */
export function along(property: ObjectProperty): ClassExpression {
  return { kind: "only", property, filler: END };
}

/** By node. */
type Concepts = readonly ConceptId[];

/** What a coordinator knows of the one model that all of a session's retrieval reads. */
export class Model {
  readonly hasBlocked: boolean;
  /** Copies of blockers can have edges to nominals, which no walk sees. */
  readonly isTangled: boolean;
  private readonly merges = new Map<Ref, readonly [Ref, number]>();
  private readonly merged = new Map<Ref, number[]>();
  /** What tests have shown of the claims that the model leaves in doubt. */
  private readonly verdicts = new Map<string, boolean>();

  private constructor(parts: readonly Pinned[]) {
    this.hasBlocked = parts.some(({ hasBlocked }) => hasBlocked);
    this.isTangled = parts.some(({ hasBlocker }) => hasBlocker) && parts.some(({ hasHub }) => hasHub);
  }

  static of(reader: Reader): Promise<Model> {
    return reader.prover.share("model", () => Model.pin(reader));
  }

  private static async pin(reader: Reader): Promise<Model> {
    await requireConsistent(reader.prover);
    const parts = (await reader.prover.withModel((graph) => reader.askAll("pin", graph.place))) as Pinned[];
    const model = new Model(parts);
    let merges = parts.flatMap((part, node) =>
      part.merges.map(([local, merge]) => ({ individual: reader.refAt(node, local), merge })),
    );
    while (merges.length > 0) {
      const onward: typeof merges = [];
      for (const node of new Set(merges.map(({ merge: [home] }) => home))) {
        const own = merges.filter(({ merge: [home] }) => home === node);
        const found = await reader.ask(node, "resolve", { ids: own.map(({ merge: [, id] }) => id) });
        own.forEach(({ individual, merge: [, , level] }, at) => {
          const next = found[at];
          if (typeof next === "number") model.addMerge(individual, reader.refAt(node, next), level);
          else onward.push({ individual, merge: [next[0], next[1], Math.min(level, next[2])] });
        });
      }
      merges = onward;
    }
    return model;
  }

  private addMerge(individual: Ref, element: Ref, level: number): void {
    this.merges.set(individual, [element, level]);
    if (!this.merged.get(element)?.push(individual, level)) this.merged.set(element, [individual, level]);
  }

  elementOf(individual: Ref): Ref {
    return this.merges.get(individual)?.[0] ?? individual;
  }

  /** At which an individual is its element. */
  levelOfMerge(individual: Ref): number {
    return this.merges.get(individual)?.[1] ?? Level.Proved;
  }

  individualsAt(reader: Reader, element: Ref): Found {
    const merged = this.merged.get(element) ?? [];
    return reader.isIndividual(element) ? [element, Level.Proved, ...merged] : merged;
  }

  /** For the few expressions that walks use again and again. */
  conceptsOf(reader: Reader, expression: ClassExpression): Promise<Concepts> {
    return reader.prover.share(JSON.stringify(expression), () => reader.prepareOne(expression), "schema");
  }

  verdictOn(claim: string): boolean | undefined {
    return this.verdicts.get(claim);
  }

  remember(claim: string, holds: boolean): void {
    if (this.verdicts.size === MOST_VERDICTS) this.verdicts.clear();
    this.verdicts.set(claim, holds);
  }
}
