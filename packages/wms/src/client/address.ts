import { refuse, WmsError } from "../error.js";
import { urlText } from "../request/query.js";
import type { UrlInput } from "../types.js";
import type { Auth } from "./types.js";

export interface Address {
  /** Absolute, without credentials. */
  url: string;
  origin: string;
  /** For `origin` alone. */
  authHeaders: Record<string, string>;
}

/** An HTTP URL, or `undefined` for anything else. */
export function resolveUrl(url: string, base: string | undefined): URL | undefined {
  try {
    const resolved = new URL(url, base);
    return /^https?:$/.test(resolved.protocol) ? resolved : undefined;
  } catch {
    return undefined;
  }
}

/** A URL for messages: its query may hold a key, and its start a password. */
export function describeUrl(url: string): string {
  return url.replace(/[?#].*/s, "").replace(/(^|\/\/)[^/]*@/, "$1");
}

function basic(credentials: string): Record<string, string> {
  return { Authorization: `Basic ${btoa(credentials)}` };
}

/** One character for each byte that the escapes stand for, as `btoa` wants it. */
const unescapeBytes = (text: string) =>
  text.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));

/** An unset environment variable must not go out as "undefined", and no secret may show in the message. */
function checkAuth(auth: Auth): void {
  const given: Record<string, unknown> = Object(auth);
  const forms: unknown[][] = [];
  if ("username" in given) forms.push([given.username, given.password]);
  if ("token" in given) forms.push([given.token]);
  if (typeof given.headers === "object" && given.headers) forms.push(Object.values(given.headers));
  if (forms.length > 0 && forms.flat().every((secret) => typeof secret === "string")) return;
  throw new WmsError(
    "invalid-argument",
    "auth must be { username, password }, { token } or { headers }, with text for each value.",
    { field: "auth" },
  );
}

function authHeaders(auth: Auth): Record<string, string> {
  checkAuth(auth);
  if ("username" in auth) {
    if (auth.username.includes(":")) refuse("auth.username", auth.username, "free of colons");
    return basic(unescapeBytes(encodeURIComponent(`${auth.username}:${auth.password}`)));
  }
  const headers = "token" in auth ? { Authorization: `Bearer ${auth.token}` } : { ...auth.headers };
  for (const [name, value] of Object.entries(headers)) {
    // fetch would refuse these too, but with the secret in its message.
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /[^\t\x20-\x7e\xa0-\xff]/.test(value)) {
      refuse("auth", name, "a valid HTTP header, with no line break in its value");
    }
  }
  return headers;
}

export function parseAddress(input: UrlInput, auth: Auth | undefined): Address {
  const text = urlText("url", input);
  const page = (globalThis as { location?: { href?: string } }).location?.href;
  // Only a path is taken as relative: "example.org/wms" is a pasted address that lost its scheme.
  const url = resolveUrl(text, /^\s*\.{0,2}\//.test(text) ? page : undefined);
  if (!url) refuse("url", describeUrl(text), "a URL that starts with http:// or https://");
  const embedded = url.username ? basic(unescapeBytes(`${url.username}:${url.password}`)) : {};
  url.username = "";
  url.password = "";
  return { url: url.href, origin: url.origin, authHeaders: auth ? authHeaders(auth) : embedded };
}
