import { NmeaError } from "./error.js";

/** Timers fire at once when asked for more. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** Settles as `pending` does, unless the signal or the time comes first. */
function inTime<Value>(pending: Promise<Value>, signal: AbortSignal | undefined, timeoutMs: number) {
  return new Promise<Value>((resolve, reject) => {
    const giveUp = (reason: unknown) => {
      stopWaiting();
      reject(reason);
    };
    const abort = () => giveUp(signal?.reason);
    const timeOut = () => giveUp(new NmeaError("timeout", `The input gave nothing for ${timeoutMs} ms.`));
    const timer = timeoutMs <= MAX_DELAY_MS ? setTimeout(timeOut, timeoutMs) : undefined;
    function stopWaiting(): void {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
    pending.then(resolve, reject).then(stopWaiting);
  });
}

/** The items of `source`, where a wait for the next ends on the signal or after `timeoutMs`. */
export async function* pull<Item>(
  source: AsyncIterable<Item>,
  signal: AbortSignal | undefined,
  timeoutMs: number,
): AsyncIterable<Item> {
  const iterator = source[Symbol.asyncIterator]();
  let stalled = false;
  try {
    for (;;) {
      stalled = true;
      const { done, value } = await inTime(Promise.resolve(iterator.next()), signal, timeoutMs);
      stalled = false;
      if (done) return;
      yield value;
    }
  } finally {
    const released = Promise.resolve(iterator.return?.());
    if (stalled) {
      // An iterator lets go only after the read that it is stuck in. A Node stream can be made to end that.
      (source as { destroy?(): void }).destroy?.();
      released.catch(() => {});
    } else await released;
  }
}
