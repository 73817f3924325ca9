import { decodeText, parseXml, type XmlElement, XmlError } from "@ediza/xml";
import { refuse } from "../checks.js";
import { LensError } from "../error.js";
import { checkFileSize, type ReadLimits } from "../limits.js";

/** A file's bytes in any encoding, or its text. */
export type FileContent = string | Uint8Array | ArrayBuffer;

/** For every reader of text. */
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
  const size = typeof content === "string" ? content.length : content?.byteLength;
  if (typeof size !== "number") refuse("The file's content", content, "bytes or text");
  checkFileSize(size, defaultMaxBytes, limits);
  const text = withOwnErrors(() => decodeText(content, { encoding })).trim();
  if (text.startsWith("\x1f")) throw invalidFile("The file is compressed with gzip. Unpack it first.");
  return text;
}

export function readXml(text: string): XmlElement {
  return withOwnErrors(() => parseXml(text, { limits: { maxBytes: Infinity } }));
}

function withOwnErrors<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    const { code, reason, message } = cause;
    // Its advice on limits names options that only the XML parser has.
    if (code === "limit-exceeded") throw new LensError(code, reason, { cause });
    throw new LensError(code === "invalid-argument" ? code : "invalid-file", message, { cause });
  }
}

export function invalidFile(message: string, cause?: unknown): LensError {
  return new LensError("invalid-file", message, { cause });
}

/** A field's name without letter case or separators. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}
