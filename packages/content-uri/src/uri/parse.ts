import { ContentUriError, show } from "../error.js";
import { decodeFormValue, decodeUriPart } from "./decode.js";

/** A URI as `android.net.Uri` reads it. Parts are decoded unless named `encoded…`; an absent part is `null`. */
export interface Uri {
  readonly scheme: string | null;
  /** With any user id: `10@media`. */
  readonly authority: string | null;
  /** Decoded as a whole, so `%2F` and `/` look alike. Prefer `pathSegments`. */
  readonly path: string | null;
  /** The non-empty segments, each decoded by itself. */
  readonly pathSegments: readonly string[];
  readonly lastPathSegment: string | null;
  readonly fragment: string | null;
  readonly query: string | null;
  readonly userInfo: string | null;
  readonly host: string | null;
  /** -1 when there is none. */
  readonly port: number;
  readonly schemeSpecificPart: string;
  readonly encodedAuthority: string | null;
  readonly encodedPath: string | null;
  readonly encodedQuery: string | null;
  readonly encodedFragment: string | null;
  readonly encodedSchemeSpecificPart: string;
  /** True when no `/` follows the scheme, as in `mailto:a@example.com`. Its query getters throw. */
  readonly isOpaque: boolean;
  /** True when there is no scheme. */
  readonly isRelative: boolean;
  /** Each name once, in order. */
  getQueryParameterNames(): string[];
  /** Every value of a name. `+` stays. */
  getQueryParameters(name: string): string[];
  /** The first value of a name, with `+` read as a space. */
  getQueryParameter(name: string): string | null;
  /** False only for `false` in any case and `0`. */
  getBooleanQueryParameter(name: string, fallback: boolean): boolean;
  /** Compares the text, as Android does. */
  equals(other: UriLike): boolean;
  /** The text that was parsed, untouched. */
  toString(): string;
  toJSON(): string;
}

export type UriLike = string | Uri;

const SLASH = 47;

const decodeNullable = (text: string | null) => (text === null ? null : decodeUriPart(text));

function indexOrEnd(text: string, character: string, from: number, end: number): number {
  const index = text.indexOf(character, from);
  return index < 0 || index > end ? end : index;
}

function splitAuthority({
  encodedAuthority,
}: Uri): [userInfo: string | null, host: string | null, port: number] {
  if (encodedAuthority === null) return [null, null, -1];
  const at = encodedAuthority.lastIndexOf("@");
  const address = encodedAuthority.slice(at + 1);
  const colon = address.lastIndexOf(":");
  const digits = address.slice(colon + 1);
  const hasPort = colon >= 0 && !/\D/.test(digits);
  return [
    at < 0 ? null : decodeUriPart(encodedAuthority.slice(0, at)),
    decodeUriPart(hasPort ? address.slice(0, colon) : address),
    hasPort && digits !== "" && Number(digits) < 2 ** 31 ? Number(digits) : -1,
  ];
}

/** Decoded names with their still encoded values. */
function queryPairs(uri: Uri): [name: string, encodedValue: string][] {
  if (uri.isOpaque) {
    throw new ContentUriError(
      "opaque-uri",
      `${show(uri.toString())} has no query parameters, because no "/" follows its scheme. Check isOpaque first.`,
    );
  }
  return (uri.encodedQuery?.split("&") ?? []).map((pair) => {
    const equals = indexOrEnd(pair, "=", 0, pair.length);
    return [decodeUriPart(pair.slice(0, equals)), pair.slice(equals + 1)];
  });
}

// Fields are only declared, so that the constructor writes each once.
class ParsedUri implements Uri {
  declare readonly text: string;
  declare readonly scheme: string | null;
  declare readonly authority: string | null;
  declare readonly path: string | null;
  declare readonly pathSegments: readonly string[];
  declare readonly lastPathSegment: string | null;
  declare readonly fragment: string | null;
  declare readonly encodedAuthority: string | null;
  declare readonly encodedPath: string | null;
  declare readonly encodedQuery: string | null;
  declare readonly encodedFragment: string | null;

  constructor(text: string) {
    const colon = text.indexOf(":");
    let start = colon + 1;
    const queryEnd = indexOrEnd(text, "#", start, text.length);
    const pathEnd = indexOrEnd(text, "?", start, queryEnd);
    const startsWithSlash = start < pathEnd && text.charCodeAt(start) === SLASH;

    let authority: string | null = null;
    if (startsWithSlash && start + 1 < pathEnd && text.charCodeAt(start + 1) === SLASH) {
      const end = indexOrEnd(text, "\\", start + 2, indexOrEnd(text, "/", start + 2, pathEnd));
      authority = text.slice(start + 2, end);
      start = end;
    }

    const isEscaped = text.includes("%");
    const path = startsWithSlash || colon < 0 ? text.slice(start, pathEnd) : null;
    const segments: string[] = [];
    while (path !== null && start < pathEnd) {
      const end = text.charCodeAt(start) === SLASH ? start : indexOrEnd(text, "/", start, pathEnd);
      if (end > start)
        segments.push(isEscaped ? decodeUriPart(text.slice(start, end)) : text.slice(start, end));
      start = end + 1;
    }
    const fragment = queryEnd < text.length ? text.slice(queryEnd + 1) : null;

    this.text = text;
    this.scheme = colon < 0 ? null : text.slice(0, colon);
    this.authority = isEscaped ? decodeNullable(authority) : authority;
    this.path = isEscaped ? decodeNullable(path) : path;
    this.pathSegments = segments;
    this.lastPathSegment = segments.length > 0 ? segments[segments.length - 1]! : null;
    this.fragment = decodeNullable(fragment);
    this.encodedAuthority = authority;
    this.encodedPath = path;
    this.encodedQuery = pathEnd < queryEnd ? text.slice(pathEnd + 1, queryEnd) : null;
    this.encodedFragment = fragment;
  }

  get query() {
    return decodeNullable(this.encodedQuery);
  }

  get userInfo(): string | null {
    return splitAuthority(this)[0];
  }

  get host(): string | null {
    return splitAuthority(this)[1];
  }

  get port(): number {
    return splitAuthority(this)[2];
  }

  get encodedSchemeSpecificPart() {
    const start = this.text.indexOf(":") + 1;
    return this.text.slice(start, indexOrEnd(this.text, "#", start, this.text.length));
  }

  get schemeSpecificPart() {
    return decodeUriPart(this.encodedSchemeSpecificPart);
  }

  get isOpaque() {
    return this.path === null;
  }

  get isRelative() {
    return this.scheme === null;
  }

  getQueryParameterNames(): string[] {
    const pairs = queryPairs(this);
    if (this.encodedQuery?.endsWith("&")) pairs.pop();
    return Array.from(new Set(pairs.map((pair) => pair[0])));
  }

  getQueryParameters(name: string): string[] {
    return queryPairs(this)
      .filter((pair) => pair[0] === name)
      .map((pair) => decodeUriPart(pair[1]));
  }

  getQueryParameter(name: string): string | null {
    const first = queryPairs(this).find((pair) => pair[0] === name);
    return first ? decodeFormValue(first[1]) : null;
  }

  getBooleanQueryParameter(name: string, fallback: boolean) {
    const value = this.getQueryParameter(name)?.toLowerCase();
    return value === undefined ? fallback : value !== "false" && value !== "0";
  }

  equals(other: UriLike) {
    return this.text === String(other);
  }

  toString() {
    return this.text;
  }

  toJSON() {
    return this.text;
  }
}

/** Reads any string as `Uri.parse` does: it never throws on text, and never changes it. A parsed URI passes through. */
export function parseUri(uri: UriLike): Uri {
  if (typeof uri === "string") return new ParsedUri(uri);
  // Recognised by shape, because an app can hold both the ESM and the CommonJS copy of this class.
  if (typeof uri?.getQueryParameters === "function") return uri;
  throw new ContentUriError(
    "invalid-uri",
    `A URI must be a string or a result of parseUri, not ${show(uri)}.`,
  );
}
