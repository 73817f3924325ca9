import { WmsError } from "../error.js";
import { type Address, describeUrl, resolveUrl } from "./address.js";
import type { Fetch } from "./types.js";

export interface Reply {
  url: string;
  status: number;
  contentType: string;
  retryAfter: string | null;
  bytes: Uint8Array<ArrayBuffer>;
}

const MAX_REDIRECTS = 10;

/** fetch forwards every header but `Authorization` to wherever a redirect points, so with credentials we follow it. */
async function follow(fetch: Fetch, start: string, address: Address, signal: AbortSignal) {
  const names = Object.keys(address.authHeaders);
  let url = start;
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const headers = new URL(url).origin === address.origin ? { ...address.authHeaders } : {};
    const response = await fetch(url, {
      headers,
      signal,
      redirect: Object.keys(headers).length ? "manual" : "follow",
    });
    if (response.type === "opaqueredirect") {
      // A browser hides the target, but drops Authorization by itself if that is another origin.
      if (names.every((name) => name.toLowerCase() === "authorization")) {
        return { url, response: await fetch(url, { headers, signal, redirect: "follow" }) };
      }
      throw new WmsError(
        "http-error",
        `${describeUrl(url)} redirects, and a browser would pass the auth headers on. Use the final URL.`,
      );
    }
    const location = [301, 302, 303, 307, 308].includes(response.status) && response.headers.get("location");
    const next = location && resolveUrl(location, url);
    if (!next) return { url, response };
    response.body?.cancel().catch(() => {});
    url = next.href;
  }
  throw new WmsError("http-error", `${describeUrl(start)} redirects more than ${MAX_REDIRECTS} times.`);
}

async function readBody(response: Response, url: string, maxBytes: number): Promise<Uint8Array<ArrayBuffer>> {
  const check = (size: number) => {
    if (size <= maxBytes) return;
    const message = `The reply from ${describeUrl(url)} is over limits.maxBytes (${maxBytes}).`;
    throw new WmsError("limit-exceeded", message, { status: response.status });
  };
  check(Number(response.headers.get("content-length")) || 0);
  // React Native and node-fetch have no web streams.
  const reader = response.body?.getReader?.();
  if (!reader) {
    const whole = new Uint8Array(await response.arrayBuffer());
    check(whole.length);
    return whole;
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    size += read.value.length;
    if (size > maxBytes) reader.cancel().catch(() => {});
    check(size);
    chunks.push(read.value);
  }
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** One HTTP GET, with its redirects and its whole body. */
export async function exchange(
  url: string,
  {
    fetch,
    address,
    maxBytes,
    signal,
  }: { fetch: Fetch; address: Address; maxBytes: number; signal: AbortSignal },
): Promise<Reply> {
  try {
    const { response, url: last } = await follow(fetch, url, address, signal);
    return {
      url: response.url || last,
      status: response.status,
      contentType: response.headers.get("content-type") ?? "",
      retryAfter: response.headers.get("retry-after"),
      bytes: await readBody(response, url, maxBytes),
    };
  } catch (cause) {
    if (cause instanceof WmsError) throw cause;
    const { message, cause: inner } = Object(cause) as { message?: string; cause?: { message?: string } };
    const cors =
      "location" in globalThis ? " The server may be down, or may not allow this page (CORS)." : "";
    const reason = inner?.message || message || String(cause);
    throw new WmsError("network-error", `Cannot reach ${describeUrl(url)}: ${reason}.${cors}`, { cause });
  }
}
