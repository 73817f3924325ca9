import { ContentUriError, show } from "../error.js";
import { encodeUriPart } from "./encode.js";
import { parseUri, type Uri } from "./parse.js";

type Scalar = string | number | bigint | boolean;

export interface ContentUriOptions {
  /** An array repeats its name. `undefined` is left out. */
  query?: Readonly<Record<string, Scalar | readonly Scalar[] | undefined>>;
  fragment?: string;
}

export function isProviderName(authority: unknown): authority is string {
  return typeof authority === "string" && /^[\w.-]+$/.test(authority);
}

export function checkAuthority(authority: string): void {
  if (isProviderName(authority)) return;
  throw new ContentUriError(
    "invalid-argument",
    `An authority is letters, digits and "._-", such as "com.example.notes", not ${show(authority)}.`,
  );
}

function encodeSegment(segment: Scalar): string {
  if (segment === "" || !["string", "number", "bigint", "boolean"].includes(typeof segment)) {
    throw new ContentUriError(
      "invalid-argument",
      `A path segment is non-empty text or a number, not ${show(segment)}.`,
    );
  }
  return `/${encodeUriPart(String(segment))}`;
}

/** Builds a `content://` URI from decoded parts, so `/`, `#`, `?` and `%` in them are safe. `10@media` keeps its `@`. */
export function buildContentUri(
  authority: string,
  segments: readonly Scalar[] = [],
  { query = {}, fragment }: ContentUriOptions = {},
): Uri {
  if (typeof authority !== "string" || authority === "") checkAuthority(authority);
  if (!Array.isArray(segments)) {
    throw new ContentUriError(
      "invalid-argument",
      `Give the path as an array of segments, not ${show(segments)}.`,
    );
  }
  let text = `content://${encodeUriPart(authority, { allow: "@" })}${segments.map(encodeSegment).join("")}`;
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => `${encodeUriPart(name)}=${encodeUriPart(String(value))}`),
  );
  if (pairs.length > 0) text += `?${pairs.join("&")}`;
  return parseUri(fragment ? `${text}#${encodeUriPart(fragment)}` : text);
}
