export { type ErrorCode, OntofedError } from "../core/errors.ts";
export type {
  Answer,
  AskOptions,
  Conclusion,
  ExplainOptions,
  ListOptions,
  OpenOptions,
  QueryOptions,
  Reasoner,
} from "./api.ts";
export { diff, open } from "./open.ts";
