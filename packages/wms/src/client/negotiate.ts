import type { Capabilities } from "../capabilities/model.js";
import { parseCapabilities } from "../capabilities/parse.js";
import { WmsError } from "../error.js";
import { isVersion } from "../request/checks.js";
import { getCapabilitiesUrl } from "../request/urls.js";
import type { Version } from "../types.js";
import type { Send } from "./transport.js";
import type { WmsClientOptions } from "./types.js";

export function versionOf({ version }: Capabilities): Version {
  if (isVersion(version)) return version;
  throw new WmsError("unsupported-version", `The server speaks WMS ${version}; 1.1.1 or 1.3.0 is needed.`);
}

/** A server should answer an unknown version with one it has, but some fail instead. */
function mayBeVersionTrouble(error: unknown): boolean {
  if (!(error instanceof WmsError)) return false;
  if (error.code === "http-error") return [400, 500, 501].includes(error.status ?? 0);
  return ["service-exception", "invalid-capabilities", "unsupported-version"].includes(error.code);
}

/** Asks for the preferred version and then, if that yields nothing usable, for the other. */
export async function negotiate(
  url: string,
  send: Send,
  { version = "1.3.0", limits }: WmsClientOptions,
  signal: AbortSignal,
): Promise<Capabilities> {
  async function ask(wanted: Version): Promise<Capabilities> {
    const { bytes, contentType } = await send(getCapabilitiesUrl(url, { version: wanted }), signal);
    const capabilities = parseCapabilities(bytes, { contentType, limits });
    versionOf(capabilities);
    return capabilities;
  }
  try {
    return await ask(version);
  } catch (first) {
    if (!mayBeVersionTrouble(first)) throw first;
    return ask(version === "1.3.0" ? "1.1.1" : "1.3.0").catch((second) => {
      throw mayBeVersionTrouble(second) ? first : second;
    });
  }
}
