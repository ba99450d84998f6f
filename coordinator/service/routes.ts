import { OPERATIONS } from "../../core/transport/http/operations.ts";
import type { Route } from "../../core/transport/http/route.ts";
import { servePage } from "./console-page.ts";
import type { CoordinatorCall } from "./http-call.ts";

export const ROUTES: readonly Route<CoordinatorCall>[] = [
  {
    path: "/sparql",
    methods: ["GET", "POST"],
    needs: "ask",
    isCrossOrigin: true,
    handle: async (call) => (await import("./sparql.ts")).answerSparql(call),
  },
  ...OPERATIONS,
  { path: "/", methods: ["GET"], needs: "ask", handle: servePage },
  {
    path: "/console/api/*",
    methods: ["POST"],
    needs: "ask",
    handle: async (call) => (await import("./console.ts")).answerConsole(call),
  },
  { path: "/console/*", methods: ["GET"], needs: "ask", handle: servePage },
];
