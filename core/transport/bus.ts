/** A node's end of the bus. It works in bounded slices, and encodes its own errors in the reply. */
export type NodeHandler = (request: Uint8Array) => Uint8Array | Promise<Uint8Array>;

/** The coordinator's end of the bus. */
export interface Bus {
  /** The nodes are in this process, so a round trip costs next to nothing. */
  readonly isLocal?: boolean;
  /**
   * Hands `payload`, of any size, to the component's handler exactly once, and returns the reply whole.
   * Rejects with a `no-answer` error that names the node if it is lost, and at once if `signal` aborts.
   */
  request(component: string, payload: Uint8Array, signal: AbortSignal): Promise<Uint8Array>;
  close(): Promise<void>;
}
