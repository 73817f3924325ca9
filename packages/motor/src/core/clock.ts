/** The source of time. Pass a virtual clock to run hours of motion in milliseconds. */
export interface Clock {
  /** Epoch milliseconds. */
  now(): number;
  setTimeout(callback: () => void, delayMs: number): unknown;
  clearTimeout(handle: unknown): void;
}

/** Real time that never steps: setting the system's date in mid-shoot moves no frame and times no motor. */
export function createSystemClock(): Clock {
  const origin = Date.now() - performance.now();
  return {
    now: () => origin + performance.now(),
    setTimeout: (callback, delayMs) => setTimeout(callback, delayMs),
    clearTimeout: (handle) => clearTimeout(handle as number),
  };
}

/** Resolves after the delay, or at once when `signal` aborts. The caller looks at the signal. */
export function sleep(clock: Clock, delayMs: number, signal?: AbortSignal): Promise<void> {
  if (delayMs <= 0 || signal?.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const wake = () => {
      clock.clearTimeout(timer);
      signal?.removeEventListener("abort", wake);
      resolve();
    };
    // Node truncates a fractional delay, which would wake the caller early.
    const timer = clock.setTimeout(wake, Math.ceil(delayMs));
    signal?.addEventListener("abort", wake);
  });
}
