import { decodeText, parseXml, type XmlElement, XmlError } from "@ediza/xml";
import { LensError } from "../error.js";

/** A file's bytes in any encoding, or its text. */
export type FileContent = string | Uint8Array | ArrayBuffer;

export interface ReadLimits {
  /** A string counts one byte a character. */
  maxBytes?: number;
}

export interface ReadOptions {
  /** For a file in a legacy code page other than Windows-1252 that does not say so, such as `"windows-1251"`. */
  encoding?: string;
  limits?: ReadLimits;
}

export function readText(
  content: FileContent,
  { encoding, limits }: ReadOptions,
  defaultMaxBytes: number,
): string {
  const maxBytes = limits?.maxBytes ?? defaultMaxBytes;
  const size = typeof content === "string" ? content.length : content?.byteLength;
  if (size === undefined) throw new LensError("invalid-argument", "Pass the file's bytes or text.");
  checkSize(size, maxBytes);
  return withOwnErrors(() => decodeText(content, { encoding })).trim();
}

export function checkSize(size: number, maxBytes: number): void {
  if (size > maxBytes) {
    throw new LensError(
      "limit-exceeded",
      `The file has ${size} bytes, and the limit is ${maxBytes}. Raise limits.maxBytes if you trust it.`,
    );
  }
}

export function readXml(text: string): XmlElement {
  return withOwnErrors(() => parseXml(text));
}

function withOwnErrors<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    const isLimit = cause.code === "limit-exceeded";
    throw new LensError(isLimit ? "limit-exceeded" : "invalid-file", cause.message, { cause });
  }
}

export function invalidFile(message: string, cause?: unknown): LensError {
  return new LensError("invalid-file", message, cause === undefined ? {} : { cause });
}
