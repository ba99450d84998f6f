// The `jsonld` package does the expansion. It knows no lines and recurses freely, so each of its steps is wrapped.
import ContextResolver from "jsonld/lib/ContextResolver.js";
import contexts from "jsonld/lib/context.js";
import expansion from "jsonld/lib/expand.js";
import { badInput, OntofedError } from "../../errors.ts";
import type { Iri } from "../../logic/terms.ts";
import type { OntologyBuilder } from "../builder.ts";
import { isObject, type Json, type JsonArray, type JsonObject, lineOf, lineOfItem, setLine } from "../json.ts";
import type { Source } from "../source.ts";
import { excerpt } from "../text.ts";

/** The objects of the document that are being expanded, outermost first. After a failure, the last is at fault. */
interface Tracing {
  readonly trail: JsonObject[];
  /** For each step under way, how far it has come if it is over an array. */
  readonly lists: ({ readonly items: JsonArray; next: number } | undefined)[];
  readonly builder: OntologyBuilder;
}

interface Event {
  readonly code: string;
  readonly details: { readonly property?: string };
}

interface Failure extends Error {
  readonly details?: { readonly code?: string; readonly cause?: unknown };
}

const expandOne = expansion.expand;
expansion.expand = async (step): Promise<unknown> => {
  const { trail, lists, builder } = step.options as Partial<Tracing>;
  if (!trail || !lists) return expandOne(step);
  builder?.guard.spend(200);
  const element = step.element as Json;
  const list = lists.at(-1);
  const listedAt = list && lineOfItem(list.items, list.next++);
  if (isObject(element)) trail.push(element);
  lists.push(Array.isArray(element) ? { items: element, next: 0 } : undefined);
  // Waiting empties the stack, so depth costs only memory.
  if (typeof element === "object") await undefined;
  const expanded = (await expandOne(step)) as Json;
  lists.pop();
  const owner = isObject(element) ? trail.pop() : trail.at(-1);
  if (isObject(expanded) && owner) {
    setLine(expanded, owner === element ? lineOf(owner) : (listedAt ?? lineOf(owner, step.activeProperty ?? "")));
  }
  return expanded;
};

/** The document in expanded form, where each object has the line that it came from. */
export async function expand(
  root: Json,
  { file, base }: Source,
  builder: OntologyBuilder,
  loadContext: (url: Iri) => Promise<Json>,
): Promise<Json> {
  const trail: JsonObject[] = [];
  const lineAt = (key: string): number => (trail.length > 0 ? lineOf(trail[trail.length - 1], key) : 1);
  const report = ({ event: { code, details } }: { event: Event }): void => {
    const { property = "" } = details;
    if (code !== "invalid property" || property.startsWith("@")) return;
    builder.addUnused("triple", `the key "${excerpt(property)}"`, lineAt(property), "no context defines the key");
  };
  const options = {
    trail,
    lists: [],
    builder,
    base,
    processingMode: "json-ld-1.1",
    keepFreeFloatingNodes: false,
    contextResolver: new ContextResolver({ sharedCache: new Map() }),
    documentLoader: async (url: Iri): Promise<object> => ({ documentUrl: url, document: await loadContext(url) }),
    eventHandler: [report],
  };
  try {
    return (await expansion.expand({ activeCtx: contexts.getInitialContext(options), element: root, options })) as Json;
  } catch (error) {
    if (error instanceof OntofedError) throw error;
    throw badInput(describe(error as Failure), { file, line: lineAt("@context") });
  }
}

function describe(error: Failure): string {
  const cause = error.details?.cause;
  if (cause instanceof OntofedError) return cause.message;
  if (error instanceof RangeError)
    return "@nest within @nest, or terms that are defined by others, go beyond the limit";
  return `not valid JSON-LD${error.details?.code ? ` (${error.details.code})` : ""}: ${excerpt(error.message, 300)}`;
}
