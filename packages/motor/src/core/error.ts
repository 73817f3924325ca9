/** `invalid-argument` is a value of the wrong kind or an unknown option, and `out-of-range` a number beyond its range. */
export type MotorErrorCode =
  | "invalid-argument"
  | "out-of-range"
  | "limit-exceeded"
  | "unsupported-version"
  | "unsupported-operation"
  | "invalid-reply"
  | "bad-checksum"
  | "refused"
  | "timeout"
  | "missing-dependency"
  | "open-failed"
  | "closed"
  | "not-enabled"
  | "position-unknown"
  | "travel-limit"
  | "interrupted"
  | "link-lost"
  | "controller-restarted"
  | "controller-fault"
  | "low-battery"
  | "unexpected-motion"
  | "command-failed"
  | "stop-unconfirmed"
  | "invalid-rig"
  | "rig-mismatch"
  | "cannot-shoot"
  | "camera-failed"
  | "callback-failed";

export interface MotorErrorOptions {
  cause?: unknown;
  mayBeRunning?: boolean;
}

/** Every failure of this package. `code` is stable; the message is for people. */
export class MotorError extends Error {
  override readonly name = "MotorError";
  readonly code: MotorErrorCode;
  /** Set when the failure ended motion. `false` means that the controller reported standstill. */
  readonly mayBeRunning: boolean | undefined;

  constructor(code: MotorErrorCode, message: string, options: MotorErrorOptions = {}) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.code = code;
    this.mayBeRunning = options.mayBeRunning;
  }
}

export function interrupted(): MotorError {
  return new MotorError("interrupted", "A later command took over from this one.");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Whether noise on the line can explain the failure, so that another try may succeed. */
export function isTransient(error: unknown): error is MotorError {
  return (
    error instanceof MotorError &&
    ["timeout", "invalid-reply", "bad-checksum", "refused"].includes(error.code)
  );
}

/** React Native has no `signal.throwIfAborted()`. */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw signal.reason;
}
