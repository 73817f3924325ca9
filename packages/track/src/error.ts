import type { TrackRemedy } from "./model.js";
import type { TrackLimits } from "./read/options.js";

export type TrackErrorCode =
  | "unknown-format"
  | "unknown-encoding"
  | "malformed"
  | "truncated"
  | "missing-column"
  | "ambiguous"
  | "invalid-point"
  | "invalid-argument"
  | "out-of-order"
  | "limit-exceeded";

/** A key of `TrackLimits`, or a limit that is fixed. The README lists their values. */
export type TrackLimitName =
  | keyof TrackLimits
  | "maxCells"
  | "maxProperties"
  | "maxAttributes"
  | "maxEntityLength"
  | "maxEntityDepth"
  | "maxOutputSize";

/** What a `TrackError` may carry beside its code and reason. */
export interface TrackErrorDetails {
  line?: number | undefined;
  limit?: TrackLimitName | undefined;
  remedies?: readonly TrackRemedy[] | undefined;
  cause?: unknown;
}

/** The one error this package throws. `code` is stable; the message is for people. */
export class TrackError extends Error {
  override readonly name = "TrackError";
  readonly code: TrackErrorCode;
  /** The message without its advice about options, for an app that words its own from `remedies`. */
  readonly reason: string;
  /** The read options that could settle it. */
  readonly remedies: readonly TrackRemedy[];
  /** Line of the fault, counted from 1, where it is known. */
  readonly line: number | undefined;
  /** Which limit was passed, when the code is `limit-exceeded`. */
  readonly limit: TrackLimitName | undefined;

  constructor(code: TrackErrorCode, reason: string, details: TrackErrorDetails = {}) {
    const { line, limit, remedies = [], cause } = details;
    super(withAdvice(reason, remedies), cause === undefined ? undefined : { cause });
    this.code = code;
    this.reason = reason;
    this.remedies = remedies;
    this.line = line;
    this.limit = limit;
  }
}

function adviceFor({ option, field, values }: TrackRemedy): string {
  if (option === "recover") return "Pass recover: true to keep what comes before.";
  if (option === "encoding") return "Pass the file's encoding, or save it as UTF-8.";
  if (option.startsWith("limits.")) return `Raise ${option} if you trust the file.`;
  if (field) return `Choose the column with ${option}.${field}.`;
  return values ? `Pass ${option}: ${values.map(quote).join(" or ")}.` : `Pass ${option}.`;
}

export function withAdvice(reason: string, remedies: readonly TrackRemedy[]): string {
  return [reason, ...remedies.map(adviceFor)].join(" ");
}

/** The same fault with one more way out, and perhaps another sentence about its cause. */
export function withRemedy(error: TrackError, remedy: TrackRemedy, reason = error.reason): TrackError {
  const { code, line, limit, cause, remedies } = error;
  return new TrackError(code, reason, { line, limit, cause, remedies: [...remedies, remedy] });
}

/** A value as a message shows it: short, and with control characters escaped. */
export function quote(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (Object(value) !== value) return String(value);
  if (Array.isArray(value)) return "a list";
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  return kind === "Object" ? "an object" : `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
}

export function invalidArgument(name: string, expected: string, value: unknown): TrackError {
  return new TrackError("invalid-argument", `${name} must be ${expected}, not ${quote(value)}.`);
}

export function overLimit(what: string, value: number, limit: keyof TrackLimits): TrackError {
  return new TrackError("limit-exceeded", `${what} is over the limit of ${value}.`, {
    limit,
    remedies: [{ option: `limits.${limit}` }],
  });
}
