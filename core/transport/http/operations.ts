import { HttpError, PLAIN_TEXT, type Route } from "./route.ts";

/** What every server has. The probes need no credentials: an orchestrator has none, and they tell nothing. */
export const OPERATIONS: readonly Route[] = [
  {
    path: "/livez",
    methods: ["GET"],
    needs: "nothing",
    handle: ({ response }) => void response.writeHead(200, PLAIN_TEXT).end("alive\n"),
  },
  {
    path: "/readyz",
    methods: ["GET"],
    needs: "nothing",
    handle({ response, site }): void {
      if (site.whyUnready) throw new HttpError(503, `not ready: ${site.whyUnready}`);
      response.writeHead(200, PLAIN_TEXT).end("ready\n");
    },
  },
  {
    path: "/metrics",
    methods: ["GET"],
    needs: "any",
    async handle({ response, site }): Promise<void> {
      const text = await site.metrics.metrics();
      response.writeHead(200, { "Content-Type": site.metrics.contentType }).end(text);
    },
  },
];
