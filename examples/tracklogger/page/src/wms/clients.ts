import { createWmsClient, type Fetch, type WmsClient } from "@ediza/wms";
import { failureOf, send } from "../service/request.js";

const clients = new Map<string, WmsClient>();

async function relay(address: string, server: URL, signal: AbortSignal): Promise<Response> {
  const url = new URL(address);
  // The relay takes credentials from the URL. As in a direct request, they go to the pasted origin only.
  if (url.origin === server.origin)
    Object.assign(url, { username: server.username, password: server.password });
  const response = await send("GET /api/wms", { query: { url: url.href }, signal });
  if (!response.headers.has("X-Relayed")) {
    const { message } = await failureOf(response);
    // The client's own message already says what it could not reach.
    throw new Error(message.replace(/^Cannot reach \S+: |\.$/g, ""));
  }
  // A new response has no URL, so messages name the WMS server and not the relay.
  return new Response(response.body, response);
}

/** Asks the server itself, and goes through the service if the browser may not, mostly for want of CORS headers. */
function fetchOrRelay(server: URL): Fetch {
  const relayed = new Set<string>();
  return async (url, init) => {
    const { origin } = new URL(url);
    if (!relayed.has(origin)) {
      try {
        return await fetch(url, init);
      } catch {
        init.signal.throwIfAborted();
      }
    }
    try {
      const response = await relay(url, server, init.signal);
      relayed.add(origin);
      return response;
    } catch (error) {
      // The next request tries the direct way again.
      if (!init.signal.aborted) relayed.delete(origin);
      throw error;
    }
  };
}

/** One client for each server, so that its capabilities are fetched once. */
export function clientFor(url: string): WmsClient {
  if (!clients.has(url))
    clients.set(url, createWmsClient(url, { fetch: fetchOrRelay(new URL(url)), retries: 1 }));
  return clients.get(url)!;
}
