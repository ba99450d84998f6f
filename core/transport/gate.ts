import { createHash } from "node:crypto";
import { createSecureContext } from "node:tls";
import { badInput } from "../errors.ts";
import { type Validity, validityOf } from "./certificates.ts";
import { type Right, readServerCredentials, type ServerCredentials } from "./credentials.ts";
import { firstLineOf } from "./failures.ts";
import { Refusal } from "./refusal.ts";

/** What a call needs: a right, any token that the server accepts, or nothing. */
export type Need = Exclude<Right, "monitor"> | "any" | "nothing";

export const ANYONE = "anyone";

const NEEDED = { ask: "the right to ask", own: "the token of this component's owner" };

export function hashToken(token: string): string {
  return createHash("sha256").update(token).digest("hex");
}

/** Says who is calling a server, and whether they may. Without credentials it lets everyone in. */
export class Gate {
  credentials: ServerCredentials | undefined;
  validity: Validity | undefined;
  private readonly listeners: ((credentials: ServerCredentials) => void)[] = [];
  private readonly file: string | undefined;
  private readonly onRefusal: (refusal: Refusal) => void;

  constructor(file: string | undefined, onRefusal: (refusal: Refusal) => void) {
    this.file = file;
    this.onRefusal = onRefusal;
    this.reload();
  }

  /** Takes up changes to the tokens and the certificate. Connections that are open keep the one that they were shown. */
  reload(): void {
    if (this.file === undefined) return;
    const credentials = readServerCredentials(this.file);
    let validity: Validity;
    try {
      createSecureContext({ cert: credentials.certificate, key: credentials.key });
      validity = validityOf(credentials.certificate, credentials.authority);
    } catch (error) {
      throw badInput(`${this.file}: its certificate and key cannot be used: ${firstLineOf(error)}`);
    }
    const holds = ({ from, until }: Validity): boolean => from <= Date.now() && Date.now() <= until;
    if (this.validity && holds(this.validity) && !holds(validity))
      throw badInput(`${this.file}: its certificate has expired, or is not valid yet`);
    [this.credentials, this.validity] = [credentials, validity];
    for (const listener of this.listeners) listener(credentials);
  }

  /** Calls the listener at once, too, if there are credentials. */
  onChange(listener: (credentials: ServerCredentials) => void): void {
    this.listeners.push(listener);
    if (this.credentials) listener(this.credentials);
  }

  /** Takes an `Authorization` header, and returns the caller's name. */
  admit(authorization: string | undefined, need: Need): string {
    if (!this.credentials || need === "nothing") return ANYONE;
    const token = tokenIn(authorization ?? "");
    if (token === undefined) this.refuse(new Refusal("unauthenticated", "this server needs credentials"));
    // Comparing hashes gives nothing of a token away, however long it takes.
    const sha256 = hashToken(token);
    const grants = this.credentials.accepts.filter((grant) => grant.sha256 === sha256);
    if (grants.length === 0) this.refuse(new Refusal("unauthenticated", "this server does not accept that token"));
    if (need !== "any" && !grants.some(({ right }) => right === need))
      this.refuse(new Refusal("forbidden", `that needs ${NEEDED[need]}, which ${grants[0].name} does not have`));
    return grants[0].name;
  }

  private refuse(refusal: Refusal): never {
    this.onRefusal(refusal);
    throw refusal;
  }
}

/** A browser sends the token as a password, under any user name. */
function tokenIn(authorization: string): string | undefined {
  const [, scheme, value] = /^(bearer|basic) +(\S+)$/i.exec(authorization.trim()) ?? [];
  if (scheme?.toLowerCase() !== "basic") return value;
  const pair = Buffer.from(value, "base64").toString();
  return pair.slice(pair.indexOf(":") + 1);
}
