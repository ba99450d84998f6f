import { Counter, Gauge } from "prom-client";
import type { ServerContext } from "../../core/transport/server-context.ts";
import type { BusEndpoint } from "./bus-endpoint.ts";

export function measureNode(site: ServerContext, endpoint: BusEndpoint): void {
  const registers = [site.metrics];
  const gauge = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect(): void {
        this.set(read());
      },
    });
  gauge("ontofed_node_version", "The version that the node offers.", () => endpoint.state.version);
  gauge("ontofed_node_size", "Its axioms, or the oracle's legs.", () => endpoint.greeting("").size);
  new Counter({
    name: "ontofed_node_requests_total",
    help: "Requests from coordinators.",
    registers,
    collect(): void {
      this.reset();
      this.inc(endpoint.requests);
    },
  });
}
