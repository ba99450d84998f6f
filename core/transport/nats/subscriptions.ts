// A server whose permissions are narrowed drops a subscription, and does not bring it back when they are restored.
import type { Msg, NatsConnection, Subscription } from "@nats-io/transport-node";

const renewals = new WeakMap<NatsConnection, Set<() => void>>();

/** Subscribes for as long as the connection lasts, or until the function that it returns is called. */
export function keepSubscribed(
  nats: NatsConnection,
  subject: string,
  receive: (message: Msg) => void,
  queue?: string,
): () => void {
  const callback = (error: Error | null, message: Msg): void => void (error ?? receive(message));
  let subscription: Subscription = nats.subscribe(subject, { queue, callback });
  const renew = (): void => {
    subscription.unsubscribe();
    subscription = nats.subscribe(subject, { queue, callback });
  };
  const all = renewals.get(nats) ?? new Set();
  renewals.set(nats, all.add(renew));
  return () => {
    all.delete(renew);
    subscription.unsubscribe();
  };
}

/** All of them, since the server's notice does not always say which one it dropped. */
export function renewSubscriptions(nats: NatsConnection): void {
  for (const renew of renewals.get(nats) ?? []) renew();
}
