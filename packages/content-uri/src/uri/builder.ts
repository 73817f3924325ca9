import { checkUriPart } from "../checks.js";
import { ContentUriError, show } from "../error.js";
import { encodeUriPart } from "./encode.js";
import { parseUri, type Uri, type UriLike } from "./parse.js";

const encodeNullable = (text: string | null, allow = "") =>
  text === null ? null : encodeUriPart(text, { allow });

const checkNullable = (text: string | null) => (text === null ? null : checkUriPart(text));

/** `Uri.Builder`. Methods encode their argument unless named `encoded…`; `null` removes a part. */
export class UriBuilder {
  private readonly parts: Record<
    "scheme" | "opaque" | "authority" | "path" | "query" | "fragment",
    string | null
  >;

  /** Starts empty, or from the parts of `base` like `buildUpon`. */
  constructor(base: UriLike = "") {
    const uri = parseUri(base);
    this.parts = {
      scheme: uri.scheme,
      opaque: uri.isOpaque ? uri.encodedSchemeSpecificPart : null,
      authority: uri.encodedAuthority,
      path: uri.encodedPath,
      query: uri.isOpaque ? null : uri.encodedQuery,
      fragment: uri.encodedFragment,
    };
  }

  private setHierarchical(part: "authority" | "path" | "query", encoded: string | null): this {
    this.parts.opaque = null;
    this.parts[part] = checkNullable(encoded);
    return this;
  }

  scheme(scheme: string | null): this {
    this.parts.scheme = checkNullable(scheme)?.split("://").join("") ?? null;
    return this;
  }

  opaquePart(text: string | null): this {
    return this.encodedOpaquePart(encodeNullable(text));
  }

  encodedOpaquePart(encoded: string | null): this {
    this.parts.opaque = checkNullable(encoded);
    return this;
  }

  /** Encodes `@` and `:` too. For a user id or a port use `encodedAuthority`. */
  authority(authority: string | null): this {
    return this.encodedAuthority(encodeNullable(authority));
  }

  encodedAuthority(encoded: string | null): this {
    return this.setHierarchical("authority", encoded);
  }

  /** Keeps `/`. */
  path(path: string | null): this {
    return this.encodedPath(encodeNullable(path, "/"));
  }

  encodedPath(encoded: string | null): this {
    return this.setHierarchical("path", encoded);
  }

  /** Appends one segment, encoding any `/` in it. */
  appendPath(segment: string): this {
    return this.appendEncodedPath(encodeUriPart(segment));
  }

  appendEncodedPath(encoded: string): this {
    checkUriPart(encoded);
    const path = this.parts.path ?? "";
    return this.encodedPath(path.endsWith("/") ? path + encoded : `${path}/${encoded}`);
  }

  /** Encodes `&` and `=` too. For parameters use `appendQueryParameter`. */
  query(query: string | null): this {
    return this.encodedQuery(encodeNullable(query));
  }

  encodedQuery(encoded: string | null): this {
    return this.setHierarchical("query", encoded);
  }

  appendQueryParameter(name: string, value: string): this {
    const pair = `${encodeUriPart(name)}=${encodeUriPart(value)}`;
    return this.encodedQuery(this.parts.query ? `${this.parts.query}&${pair}` : pair);
  }

  clearQuery(): this {
    return this.encodedQuery(null);
  }

  fragment(fragment: string | null): this {
    return this.encodedFragment(encodeNullable(fragment));
  }

  encodedFragment(encoded: string | null): this {
    this.parts.fragment = checkNullable(encoded);
    return this;
  }

  build(): Uri {
    return parseUri(this.toString());
  }

  toString(): string {
    const { scheme, opaque, authority, query, fragment } = this.parts;
    if (opaque !== null && scheme === null) {
      throw new ContentUriError(
        "invalid-uri",
        `The opaque part ${show(opaque)} needs a scheme. Call scheme() first.`,
      );
    }
    let path = this.parts.path ?? "";
    if (path !== "" && path[0] !== "/" && (scheme !== null || authority !== null)) path = `/${path}`;
    const body = opaque ?? (authority === null ? "" : `//${authority}`) + path + (query ? `?${query}` : "");
    return (scheme === null ? "" : `${scheme}:`) + body + (fragment ? `#${fragment}` : "");
  }
}
