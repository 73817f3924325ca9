import { HyperlapseError } from "../failure.js";

/** Reads `SCHEME://HOST:PORT`. Returns nothing for text with another scheme, or none. */
export function parseAddress(text: string, scheme: string, defaultPort?: number) {
  if (!text.toLowerCase().startsWith(`${scheme}://`)) return undefined;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const port = Number(url?.port || defaultPort);
  if (url?.hostname && port > 0) return { host: url.hostname.replace(/^\[|\]$/g, ""), port };
  throw new HyperlapseError("bad-address", `"${text}" is not an address. Write it as ${scheme}://HOST:PORT.`);
}
