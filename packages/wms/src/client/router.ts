import { refuse, show, WmsError } from "../error.js";
import { buildUrl, mergeParams } from "../request/query.js";
import { type Address, describeUrl, resolveUrl } from "./address.js";
import type { Reply } from "./exchange.js";
import type { Send } from "./transport.js";
import type { WmsClientOptions } from "./types.js";

/** Decides where the URLs in the capabilities really lead. */
export interface Router {
  /** Sends an operation's request. `build` turns a base into the whole URL. */
  request(
    advertised: string | undefined,
    build: (base: string) => string,
    signal?: AbortSignal,
  ): Promise<Reply>;
  /** Fetches a link to a plain file. */
  download(link: string, signal?: AbortSignal): Promise<Reply>;
}

/** A server that asks for fewer requests has been reached, and must not get more at another address. */
function isUnreachable(error: unknown): boolean {
  return (
    error instanceof WmsError &&
    error.status !== 429 &&
    ["network-error", "timeout", "http-error"].includes(error.code)
  );
}

export function createRouter(
  address: Address,
  send: Send,
  mode: WmsClientOptions["operationUrls"] = "auto",
): Router {
  if (!["auto", "advertised", "connected"].includes(mode)) {
    refuse("operationUrls", mode, '"auto", "advertised" or "connected"');
  }
  const connected = buildUrl(address.url, {});
  const abandoned = new Set<string>();

  function resolve(link: string | undefined): URL | undefined {
    const url = link ? resolveUrl(link, address.url) : undefined;
    // A server behind a TLS proxy believes that it speaks plain HTTP.
    if (url && `https://${url.host}` === address.origin) url.protocol = "https:";
    return url;
  }

  return {
    async request(advertised, build, signal) {
      const url = resolve(advertised);
      if (!url || mode === "connected" || abandoned.has(url.origin)) return send(build(connected), signal);
      // The connected URL's parameters may hold a key, so they stay with its origin.
      if (url.origin === address.origin)
        return send(build(mergeParams(url.href, connected, url.href)), signal);
      try {
        return await send(build(url.href), signal);
      } catch (error) {
        if (mode === "advertised" || !isUnreachable(error)) throw error;
        const reply = await send(build(connected), signal);
        abandoned.add(url.origin);
        return reply;
      }
    },
    async download(link, signal) {
      const url = resolve(link);
      if (url) return send(url.href, signal);
      throw new WmsError("invalid-capabilities", `The link ${show(describeUrl(link))} is not an HTTP URL.`);
    },
  };
}
