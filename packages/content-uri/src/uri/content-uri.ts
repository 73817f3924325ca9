import { checkArray, checkOptions, checkRecord } from "../checks.js";
import { ContentUriError, show } from "../error.js";
import { encodeUriPart } from "./encode.js";
import { parseUri, type Uri } from "./parse.js";

/** What a path segment or a query's value is made from. */
export type UriValue = string | number | bigint | boolean;

export interface ContentUriOptions {
  /** An array repeats its name. `undefined` is left out. */
  query?: Readonly<Record<string, UriValue | readonly UriValue[] | undefined>>;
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

const isUriValue = (value: unknown) =>
  Number.isFinite(value) || ["string", "bigint", "boolean"].includes(typeof value);

function encodeParameter(name: string, value: UriValue): string {
  if (isUriValue(value)) return `${encodeUriPart(name)}=${encodeUriPart(String(value))}`;
  throw new ContentUriError(
    "invalid-argument",
    `The parameter ${show(name)} is text, a number or a boolean, not ${show(value)}.`,
  );
}

function encodeSegment(segment: UriValue): string {
  if (segment === "" || !isUriValue(segment)) {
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
  segments: readonly UriValue[] = [],
  options: ContentUriOptions = {},
): Uri {
  checkOptions(options, ["query", "fragment"], "buildContentUri");
  const { query = {}, fragment } = options;
  if (typeof authority !== "string" || authority === "") checkAuthority(authority);
  checkArray("The path", segments);
  let text = `content://${encodeUriPart(authority, { allow: "@" })}${segments.map(encodeSegment).join("")}`;
  const pairs = Object.entries(checkRecord("query", query)).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => encodeParameter(name, value)),
  );
  if (pairs.length > 0) text += `?${pairs.join("&")}`;
  return parseUri(fragment ? `${text}#${encodeUriPart(fragment)}` : text);
}
