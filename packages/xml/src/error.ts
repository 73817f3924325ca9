export type XmlErrorCode = "not-xml" | "malformed" | "truncated" | "unknown-encoding" | "limit-exceeded";

/** The one error this package throws. `code` is stable; the message is for people. */
export class XmlError extends Error {
  override readonly name = "XmlError";
  readonly code: XmlErrorCode;
  /** Line of the fault, counted from 1, where there is one. */
  readonly line: number | undefined;

  constructor(code: XmlErrorCode, message: string, options: { line?: number; cause?: unknown } = {}) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.code = code;
    this.line = options.line;
  }
}
