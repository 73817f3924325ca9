import type { Clock } from "./types.js";

export const systemClock: Clock = {
  now: () => Date.now(),
  setTimeout: (callback, delayMs) => setTimeout(callback, delayMs),
  clearTimeout: (handle) => clearTimeout(handle as number),
};

/** React Native's signals have neither `throwIfAborted` nor, in older versions, a reason. */
const reasonOf = (signal: AbortSignal): unknown =>
  signal.reason ?? Object.assign(new Error("The call was aborted."), { name: "AbortError" });

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw reasonOf(signal);
}

/**
 * Runs `work` with a signal of its own, which aborts once the call has failed. The call rejects as soon as
 * `outer` aborts or `work` calls `fail`, even if `work` pays its signal no heed.
 */
export async function abortable<T>(
  outer: AbortSignal | undefined,
  work: (signal: AbortSignal, fail: (reason: unknown) => void) => Promise<T>,
): Promise<T> {
  throwIfAborted(outer);
  const controller = new AbortController();
  let onAbort = () => {};
  try {
    return await new Promise<T>((resolve, reject) => {
      onAbort = () => reject(reasonOf(outer!));
      outer?.addEventListener("abort", onAbort);
      work(controller.signal, reject).then(resolve, reject);
    });
  } catch (error) {
    controller.abort(error);
    throw error;
  } finally {
    outer?.removeEventListener("abort", onAbort);
  }
}

export async function sleep(clock: Clock, delayMs: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: unknown;
  try {
    await abortable(
      signal,
      () =>
        new Promise<void>((resolve) => {
          timer = clock.setTimeout(resolve, delayMs);
        }),
    );
  } finally {
    clock.clearTimeout(timer);
  }
}

/** One run of `work` for all who ask while it lasts. It is aborted only when the last of them gives up. */
export function shared<T>(work: (signal: AbortSignal) => Promise<T>): (signal?: AbortSignal) => Promise<T> {
  let current: { promise: Promise<T>; controller: AbortController; waiting: number } | undefined;
  return async (signal) => {
    throwIfAborted(signal);
    if (!current) {
      const controller = new AbortController();
      current = { promise: work(controller.signal), controller, waiting: 0 };
    }
    const run = current;
    run.waiting++;
    try {
      return await abortable(signal, () => run.promise);
    } finally {
      if (--run.waiting === 0) {
        current = undefined;
        run.controller.abort();
      }
    }
  };
}

/** Runs `work` on each item, `limit` at a time. The first failure aborts the rest. */
export async function forEachLimited<T>(
  items: readonly T[],
  limit: number,
  outer: AbortSignal | undefined,
  work: (item: T, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  let next = 0;
  await abortable(outer, (signal) =>
    Promise.all(
      Array.from({ length: limit }, async () => {
        while (next < items.length && !signal.aborted) await work(items[next++]!, signal);
      }),
    ),
  );
}
