import { badInput } from "../core/errors.ts";
import type { ReadingOptions } from "../core/logic/ontology.ts";
import type { QuestionContext } from "../core/logic/questions.ts";
import { type Connection, isRemote, requireScheme } from "./connection.ts";
import type { EmbeddingOptions } from "./embedded.ts";

export interface ConnectOptions extends ReadingOptions, EmbeddingOptions {
  readonly distributed?: boolean;
  /** The path of a client's credentials, for a running coordinator. */
  readonly credentials?: string;
}

/** Each way is imported only when it is taken: gRPC and NATS take longer to load than a small question does. */
export async function connect(source: string, how: ConnectOptions, context: QuestionContext): Promise<Connection> {
  const { distributed, credentials } = how;
  if (isRemote(source)) {
    if (distributed) throw badInput(`${source} is already running; --distributed is for local sources`);
    if (how.lenient || how.catalog !== undefined)
      throw badInput(`${source} has read its files already; give --lenient or --catalog to \`up\` or \`node\``);
    return (await import("./remote.ts")).connectRemote(source, credentials, context);
  }
  requireScheme(source);
  if (distributed) return (await import("./distributed.ts")).connectDistributed(source, context, how);
  return (await import("./embedded.ts")).connectEmbedded(source, context, how);
}
