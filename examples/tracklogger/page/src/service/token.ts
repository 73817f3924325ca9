import { signal } from "@preact/signals";
import { stored } from "../storage/stored.js";

export const token = stored("token", null);
/** The service has answered 401 to the token as it is. */
export const tokenRefused = signal(false);

/** Keeps the token of an address such as `/#token=…`, and takes it out of the address bar. */
export function takeTokenFromAddress(): void {
  const given = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B")).get("token");
  if (!given) return;
  // Anything else cannot be sent in a header, so it is no token.
  token.value = /^[ -~]+$/.test(given) ? given : null;
  history.replaceState(null, "", location.pathname + location.search);
}
