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

/** Resolves after the delay, or at once when a signal aborts. The caller looks at the signals. */
export function sleep(clock: Clock, delayMs: number, ...signals: (AbortSignal | undefined)[]): Promise<void> {
  if (delayMs <= 0 || signals.some((signal) => signal?.aborted)) return Promise.resolve();
  return new Promise((resolve) => {
    const wake = () => {
      clock.clearTimeout(timer);
      for (const signal of signals) signal?.removeEventListener("abort", wake);
      resolve();
    };
    // Node truncates a fractional delay, which would wake the caller early.
    const timer = clock.setTimeout(wake, Math.ceil(delayMs));
    for (const signal of signals) signal?.addEventListener("abort", wake);
  });
}
