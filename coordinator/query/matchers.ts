import { setImmediate as pause } from "node:timers/promises";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { namesOfKind } from "../questions/listings.ts";
import type { Retrieval } from "../retrieval/retrieval.ts";
import { SerialQueue } from "../rounds/waiting.ts";
import { Schema, schemaNames } from "./schema.ts";
import { Tables } from "./table.ts";
import { Triples } from "./triples.ts";

/** What one query's basic patterns are matched with. */
export class Matchers {
  readonly retrieval: Retrieval;
  readonly tables: Tables;
  readonly triples: Triples;
  private readonly turns = new SerialQueue();
  private batch: { readonly classes: ClassExpression[]; readonly verdicts: Promise<boolean[]> } | undefined;

  private constructor(retrieval: Retrieval, triples: Triples) {
    this.retrieval = retrieval;
    this.tables = new Tables(retrieval.terms, retrieval.reader.prover.context.signal);
    this.triples = triples;
  }

  static async of(retrieval: Retrieval): Promise<Matchers> {
    const { prover } = retrieval.reader;
    const schema = new Schema(retrieval, await schemaNames(prover));
    return new Matchers(
      retrieval,
      new Triples(retrieval, schema, await namesOfKind(prover, Topic.TOPIC_ANNOTATION_PROPERTY_NAMES)),
    );
  }

  /** Whether every model gives the class a member. Those that are asked together share their tests. */
  async isInhabited(expression: ClassExpression): Promise<boolean> {
    if (!this.batch) {
      const classes: ClassExpression[] = [];
      const verdicts = this.turns.take(async () => {
        await pause();
        this.batch = undefined;
        return this.retrieval.areInhabited(classes);
      });
      this.batch = { classes, verdicts };
    }
    const { classes, verdicts } = this.batch;
    const place = classes.push(expression) - 1;
    return (await verdicts)[place];
  }
}
