export { canAssign } from "./assignment.ts";
export { Datatypes } from "./datatypes.ts";
export { bearsOnUnknowns, canAssignTogether, canEquateLiterals } from "./opaque-assignment.ts";
export { Unusable } from "./unusable.ts";
export {
  ALL_VALUES,
  complement,
  hasAtLeast,
  intersect,
  isEmpty,
  isEverything,
  onlyValue,
  type ValueSet,
} from "./value-set.ts";
