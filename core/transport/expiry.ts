// No client accepts an expired certificate, so a server that has one is not ready, and says so weeks ahead.

import type { Logger } from "pino";
import { Gauge, type Registry } from "prom-client";
import type { Validity } from "./certificates.ts";
import type { Gate } from "./gate.ts";

const DAY_MS = 86_400_000;
const WARN_AHEAD_MS = 30 * DAY_MS;
const INVALID = "its certificate has expired, or is not valid yet";
const REMEDY = "run `ontofed credentials` again, hand out the files, and send SIGHUP";
/** The clock can be set, so no single timer would do. */
const LOOK_EVERY_MS = 1000;

export function watchExpiry(
  gate: Gate,
  log: Logger,
  metrics: Registry,
  setUnready: (reason: string, holds: boolean) => void,
): void {
  if (!gate.validity) return;
  const gauge = new Gauge({
    name: "ontofed_certificate_expiry_timestamp_seconds",
    help: "When the server's certificate, or its authority's, expires.",
    registers: [metrics],
  });
  let said = "";
  const look = (): void => {
    const { from, until } = gate.validity as Validity;
    const now = Date.now();
    const isInvalid = now < from || now > until;
    // Once a day, and whenever something changes.
    const news = `${isInvalid} ${until} ${Math.floor(now / DAY_MS)}`;
    if (news === said) return;
    said = news;
    gauge.set(until / 1000);
    setUnready(INVALID, isInvalid);
    const fields = { expires: new Date(until).toISOString(), remedy: REMEDY };
    if (isInvalid) log.error(fields, INVALID);
    else if (until - now < WARN_AHEAD_MS) log.warn(fields, "its certificate expires soon");
  };
  gate.onChange(look);
  setInterval(look, LOOK_EVERY_MS).unref();
}
