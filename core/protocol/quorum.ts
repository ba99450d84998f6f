// A component has one primary, which the operator chooses, so nothing is ever elected. An update is acknowledged once
// a majority of the component's nodes have stored it, and the primary is always one of them.

/** How many replicas must store an update. */
export function writeQuorum(replicas: number): number {
  return Math.floor((replicas + 1) / 2);
}

/** With the primary gone, how many replicas must be heard to be sure that one has every acknowledged update. */
export function readQuorum(replicas: number): number {
  return replicas - writeQuorum(replicas) + 1;
}
