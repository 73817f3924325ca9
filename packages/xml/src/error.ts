import type { XmlLimits } from "./limits.js";

export type XmlErrorCode =
  "not-xml" | "malformed" | "truncated" | "unknown-encoding" | "limit-exceeded" | "invalid-argument";

/** A key of `XmlLimits`, or one of the two limits that are fixed. */
export type XmlLimitName = keyof XmlLimits | "maxAttributes" | "maxEntityDepth";

/** What an `XmlError` may carry beside its code and reason. */
export interface XmlErrorDetails {
  line?: number | undefined;
  limit?: XmlLimitName | undefined;
  /** A sentence about an option. It ends the message, and is no part of the reason. */
  advice?: string | undefined;
  cause?: unknown;
}

/** The one error this package throws. `code` is stable; the message is for people. */
export class XmlError extends Error {
  override readonly name = "XmlError";
  readonly code: XmlErrorCode;
  /** The message without its advice about options, for an app whose users cannot pass them. */
  readonly reason: string;
  /** Line of the fault, counted from 1, where there is one. */
  readonly line: number | undefined;
  /** Which limit was passed, when the code is `limit-exceeded`. */
  readonly limit: XmlLimitName | undefined;

  constructor(code: XmlErrorCode, reason: string, details: XmlErrorDetails = {}) {
    const { line, limit, advice, cause } = details;
    super(advice ? `${reason} ${advice}` : reason, cause === undefined ? undefined : { cause });
    this.code = code;
    this.reason = reason;
    this.line = line;
    this.limit = limit;
  }
}

export function overLimit(limit: XmlLimitName, reason: string, line?: number): XmlError {
  const isFixed = limit === "maxAttributes" || limit === "maxEntityDepth";
  const advice = isFixed ? undefined : `Raise limits.${limit} if you trust the document.`;
  return new XmlError("limit-exceeded", reason, { limit, line, advice });
}
