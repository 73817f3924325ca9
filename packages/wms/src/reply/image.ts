import { WmsError } from "../error.js";
import { excerpt, isHtml, readText } from "./read-xml.js";

const SIGNATURES: readonly [type: string, offset: number, magic: string][] = [
  ["image/png", 0, "\x89PNG"],
  ["image/jpeg", 0, "\xff\xd8\xff"],
  ["image/gif", 0, "GIF8"],
  ["image/webp", 8, "WEBP"],
  ["image/tiff", 0, "II*\0"],
  ["image/tiff", 0, "MM\0*"],
  ["image/tiff", 0, "II+\0"],
];

/** The media type that the first bytes show, for the raster formats that servers use. */
export function imageType(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 12));
  return SIGNATURES.find(([, offset, magic]) => head.startsWith(magic, offset))?.[0];
}

/** The true media type of a reply to a request for `format`. A label alone proves nothing: error pages get it too. */
export function checkImage(
  reply: { bytes: Uint8Array; contentType: string; status: number },
  format: string,
): string {
  const { bytes, contentType, status } = reply;
  const type = imageType(bytes);
  if (type) return type;
  const text = readText(bytes.subarray(0, 16_384), { contentType }, "invalid-reply");
  const errorPage = (isHtml(text) || /^text\/plain/i.test(contentType)) && !format.startsWith("text/");
  if (bytes.length && !errorPage && !/png|jpe?g|gif|webp|tiff/i.test(format)) return contentType || format;
  const got = bytes.length ? `${contentType || "something else"}: ${excerpt(text)}` : "an empty reply.";
  throw new WmsError("invalid-reply", `Expected ${format}, but the server sent ${got}`, { status });
}
