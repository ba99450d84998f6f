import type { Outline, Preview, Replies, Reported } from "../../replies.ts";
import { parameterSettings } from "./parameters.ts";

export type Fields = Readonly<Record<string, string>>;

/** A reply, with the parameters that were in force when it was asked for. */
export type Received<Value> = Reported<Value> & { readonly settings: readonly string[] };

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
): Promise<Received<Routes[Name]>> {
  const body = new URLSearchParams(fields);
  const settings = parameterSettings();
  for (const setting of settings) body.append("param", setting);
  return { ...(await post<Reported<Routes[Name]>>(name, body, signal)), settings };
}

async function post<Reply>(name: string, body: URLSearchParams, signal?: AbortSignal): Promise<Reply> {
  // Unlike the document's own address, this one never holds a password, which fetch would refuse.
  const url = new URL(`console/api/${name}`, location.origin + location.pathname);
  try {
    const response = await fetch(url, { method: "POST", body, signal });
    if (!response.ok) throw new Failure(response.status, (await response.text()).trim());
    return await response.json();
  } catch (error) {
    throw error instanceof Failure ? error : new Failure(0, "the coordinator cannot be reached");
  }
}
