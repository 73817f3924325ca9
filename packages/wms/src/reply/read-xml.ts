import { decodeText, parseXml, type XmlElement, XmlError } from "@ediza/xml";
import type { ClientLimits } from "../client/types.js";
import { refuse, WmsError, type WmsErrorCode } from "../error.js";
import { checkOptionNames } from "../request/option-names.js";

export type ReplyInput = string | Uint8Array | ArrayBuffer;

export interface ReadLimits {
  /** Size of one reply. Default 128 MiB. */
  maxBytes?: number;
  /** Levels of nested XML or JSON. Default 256. */
  maxDepth?: number;
  /** XML elements, JSON values or lines of text in one reply. Default 4,000,000 in capabilities, else 1,000,000. */
  maxElements?: number;
}

export interface ReadOptions {
  /** The HTTP `Content-Type`, for its charset. */
  contentType?: string;
  limits?: ReadLimits;
}

export const DEFAULT_MAX_BYTES = 128 * 2 ** 20;
export const DEFAULT_MAX_DEPTH = 256;
/** For a reply that is held whole, which takes some 250 bytes for each element. */
export const DEFAULT_MAX_ELEMENTS = 1_000_000;

/** A limit that is no number would never be reached. */
export function checkLimits(limits: ClientLimits = {}): void {
  checkOptionNames(limits, ["maxBytes", "maxDepth", "maxElements", "maxPixels", "maxWidth", "maxHeight"]);
  for (const [name, limit] of Object.entries(limits)) {
    if (limit !== undefined && !(typeof limit === "number" && limit > 0))
      refuse(`limits.${name}`, limit, "a number above 0");
  }
}

/** Runs `read`, turning its `XmlError` into a `WmsError` with `code`, or `limit-exceeded`. */
export function translateErrors<T>(code: WmsErrorCode, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    // Advice to raise a limit helps only where this package has that option too.
    const message =
      cause.limit === "maxDepth" || cause.limit === "maxElements" ? cause.message : cause.reason;
    throw new WmsError(cause.code === "limit-exceeded" ? cause.code : code, message, { cause });
  }
}

/** The input in a form that can be sliced, once its size is checked. */
export function checkInput(input: ReplyInput, options: ReadOptions): string | Uint8Array {
  checkLimits(options.limits);
  const maxBytes = options.limits?.maxBytes ?? DEFAULT_MAX_BYTES;
  const size = typeof input === "string" ? input.length : input?.byteLength;
  if (size === undefined) refuse("input", input, "bytes or text, such as `await response.arrayBuffer()`");
  if (size > maxBytes) {
    throw new WmsError("limit-exceeded", `The reply has ${size} bytes, over limits.maxBytes (${maxBytes}).`);
  }
  if (typeof input === "string") return input;
  return ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, size)
    : new Uint8Array(input);
}

export function readText(input: ReplyInput, options: ReadOptions, code: WmsErrorCode): string {
  return translateErrors(code, () =>
    decodeText(checkInput(input, options), { contentType: options.contentType }),
  );
}

export function readXml(text: string, { limits }: ReadOptions, code: WmsErrorCode): XmlElement {
  const { maxDepth = DEFAULT_MAX_DEPTH, maxElements = DEFAULT_MAX_ELEMENTS } = limits ?? {};
  return translateErrors(code, () =>
    parseXml(text, { limits: { maxBytes: Infinity, maxDepth, maxElements } }),
  );
}

export function isHtml(text: string): boolean {
  return /^\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+html|html|head|body|table|div|h[1-6]|p|br|style|meta)[\s/>]/i.test(
    text.slice(0, 1024),
  );
}

const ENTITIES = new Map([
  ["quot", '"'],
  ["apos", "'"],
  ["#39", "'"],
  ["lt", "<"],
  ["gt", ">"],
  ["amp", "&"],
  ["nbsp", " "],
]);

/** The opening words of a page that came in place of the expected reply. */
export function excerpt(text: string): string {
  const words = text
    .slice(0, 16_384)
    .replace(/<(script|style)\b.*?(?:<\/\1>|$)|<!--.*?(?:-->|$)|<[^<>]*>/gis, " ")
    .replace(/&(#?\w+);/g, (reference, name: string) => ENTITIES.get(name) ?? reference)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return words.length > 300 ? `${words.slice(0, 300)}…` : words;
}
