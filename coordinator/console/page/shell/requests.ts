import type { Outline, Preview, Replies, Reported } from "../../replies.ts";
import { parameterSettings } from "./parameters.ts";

export type Fields = Readonly<Record<string, string>>;

/** A reply, with the parameters that were in force when it was asked for. */
export type Received<Value> = Reported<Value> & { readonly settings: readonly string[] };

/** Hears the pieces of a reply that come ahead of the whole. */
type OnPart = (part: never) => void;

const LINES = "application/x-ndjson";

export class Failure extends Error {
  /** That of HTTP, or 0 if there was no reply. */
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function fetchOutline(signal: AbortSignal): Promise<Outline> {
  return post("outline", new URLSearchParams(), signal);
}

type Routes = Replies & { readonly preview: Preview };

export async function request<Name extends keyof Routes>(
  name: Name,
  fields: Fields = {},
  signal?: AbortSignal,
  onPart?: OnPart,
): Promise<Received<Routes[Name]>> {
  const body = new URLSearchParams(fields);
  const settings = parameterSettings();
  for (const setting of settings) body.append("param", setting);
  return { ...(await post<Reported<Routes[Name]>>(name, body, signal, onPart)), settings };
}

async function post<Reply>(name: string, body: URLSearchParams, signal?: AbortSignal, onPart?: OnPart): Promise<Reply> {
  // Unlike the document's own address, this one never holds a password, which fetch would refuse.
  const url = new URL(`console/api/${name}`, location.origin + location.pathname);
  try {
    const response = await fetch(url, { method: "POST", body, signal });
    if (!response.ok) throw new Failure(response.status, (await response.text()).trim());
    return await (response.headers.get("Content-Type") === LINES ? readLines(response, onPart) : response.json());
  } catch (error) {
    throw error instanceof Failure ? error : new Failure(0, "the coordinator cannot be reached");
  }
}

/** Each line is a piece, but for the last: the whole reply, or why there is none. */
async function readLines<Reply>({ body }: Response, onPart?: OnPart): Promise<Reply> {
  const reader = (body as NonNullable<typeof body>).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() as string;
    for (const { part, failure, reply } of lines.map((line) => JSON.parse(line))) {
      if (failure) throw new Failure(503, failure);
      if (reply) return reply;
      onPart?.(part as never);
    }
  }
  throw new Failure(0, "the coordinator's reply broke off");
}
