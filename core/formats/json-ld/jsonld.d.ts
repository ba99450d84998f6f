// The parts of the `jsonld` package that expand a document. Its entry point would also load an HTTP client.
declare module "jsonld/lib/expand.js" {
  interface Step {
    readonly activeCtx: unknown;
    readonly activeProperty?: string | null;
    readonly element: unknown;
    readonly options: object;
  }
  const api: { expand(step: Step): Promise<unknown> };
  export default api;
}

declare module "jsonld/lib/context.js" {
  const api: { getInitialContext(options: object): unknown };
  export default api;
}

declare module "jsonld/lib/ContextResolver.js" {
  export default class ContextResolver {
    constructor(options: { sharedCache: Map<string, unknown> });
  }
}
