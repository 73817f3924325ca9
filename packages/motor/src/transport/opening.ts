import { checkInteger } from "../core/check.js";
import { MotorError, throwIfAborted } from "../core/error.js";
import { checkOptions, MAX_DELAY_MS, type Shape } from "../core/options.js";

export interface OpenOptions {
  /** How long the opening may take. The default is 10000. */
  timeoutMs?: number;
  /** Aborts the opening, and nothing after it. */
  signal?: AbortSignal;
}

export interface SerialOptions extends OpenOptions {
  /** Bits a second. */
  baudRate: number;
}

export const OPEN_OPTIONS: Shape<OpenOptions> = { timeoutMs: [1, MAX_DELAY_MS], signal: "signal" };

export function checkSerialOptions(options: SerialOptions): SerialOptions {
  checkOptions("options", options, { ...OPEN_OPTIONS, baudRate: "later" });
  checkInteger("baudRate", options.baudRate, 1, 1e8);
  return options;
}

/** How long closing waits for buffered bytes, which a dead link never takes. */
const FLUSH_MS = 1000;

/** Waits for a port to open. If it opens after the wait was given up, `release` closes it again. */
export async function awaitOpening<T>(
  what: string,
  { timeoutMs = 10_000, signal }: OpenOptions,
  open: () => Promise<T>,
  release: (opened: T) => unknown,
): Promise<T> {
  throwIfAborted(signal);
  const opening = open();
  let giveUp: (reason: unknown) => void = () => {};
  const givenUp = new Promise<never>((_, reject) => {
    giveUp = reject;
  });
  const onAbort = () => giveUp(signal?.reason);
  const timer = setTimeout(
    () => giveUp(new MotorError("timeout", `${what} did not open in ${timeoutMs} ms.`)),
    timeoutMs,
  );
  signal?.addEventListener("abort", onAbort);
  try {
    return await Promise.race([opening, givenUp]);
  } catch (error) {
    opening.then(release).catch(() => {});
    throw error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  }
}

export async function flushOrGiveUp(flushing: Promise<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const expiry = new Promise((resolve) => {
    timer = setTimeout(resolve, FLUSH_MS);
  });
  await Promise.race([flushing.catch(() => {}), expiry]);
  clearTimeout(timer);
}
