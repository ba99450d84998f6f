import { Gauge } from "prom-client";
import type { ServerContext } from "../../core/transport/server-context.ts";
import type { StatusResponse } from "../../proto/generated/ontofed/v1/coordinator.ts";

/** What `status` would say at the time of a scrape. */
export function measureFederation(site: ServerContext, status: () => Promise<StatusResponse>): void {
  let asking: Promise<Partial<StatusResponse>> | undefined;
  const gauge = (name: string, help: string, read: (status: Partial<StatusResponse>) => boolean | undefined): Gauge =>
    new Gauge({
      name,
      help,
      registers: [site.metrics],
      async collect(): Promise<void> {
        asking ??= status()
          .catch(() => ({ answerable: false }))
          .finally(() => {
            asking = undefined;
          });
        this.set(Number(read(await asking)));
      },
    });
  gauge("ontofed_federation_answerable", "Whether questions can be answered.", ({ answerable }) => answerable);
  gauge(
    "ontofed_federation_consistent",
    "Whether the federation has a model; NaN if unknown.",
    ({ consistent }) => consistent,
  );
}
