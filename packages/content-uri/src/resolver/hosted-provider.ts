import { ContentUriError } from "../error.js";
import type { Notification, Observers } from "./observers.js";
import type { ProviderPermissions } from "./permissions.js";
import type { ContentProvider } from "./provider.js";

/** A registered provider, with the notifications that wait for its commit. */
export interface HostedProvider {
  provider: ContentProvider;
  permissions: ProviderPermissions;
  notify(notifications: Notification[]): void;
  write<Result>(work: () => Result): Result;
}

function refusePromise<Result>(result: Result): Result {
  if (!(result instanceof Promise)) return result;
  throw new ContentUriError(
    "invalid-argument",
    "A write or transaction returned a promise. It must be synchronous: await its data first, then write.",
  );
}

export function hostProvider(
  provider: ContentProvider,
  permissions: ProviderPermissions,
  observers: Observers,
): HostedProvider {
  const held: Notification[] = [];
  let depth = 0;

  function release() {
    if (depth === 0 && held.length > 0) observers.dispatch(held.splice(0));
  }

  return {
    provider,
    permissions,
    notify(notifications) {
      for (const notification of notifications) held.push(notification);
      release();
    },
    write(work) {
      const heldBefore = held.length;
      const run = () => refusePromise(work());
      depth++;
      try {
        return provider.transaction ? provider.transaction(run) : run();
      } catch (error) {
        // Without transactions nothing was undone, so what the provider announced did happen.
        if (provider.transaction) held.length = heldBefore;
        throw error;
      } finally {
        depth--;
        release();
      }
    },
  };
}
