import type { FastifyInstance } from "fastify";
import * as z from "zod";
import { invalid, TrackloggerError } from "../failure.js";
import { webAddress } from "../values.js";
import { queryOf } from "./query.js";
import { signalOf } from "./route.js";

const READING_REQUESTS =
  /^(GetCapabilities|GetMap|GetFeatureInfo|GetLegendGraphic|capabilities|map|feature_info)$/i;
const MAX_REPLY_BYTES = 64 * 2 ** 20;
/** Of all replies that are arriving, since each is held until it is whole. */
const MAX_HELD_BYTES = 2 * MAX_REPLY_BYTES;
const MAX_RUNNING = 64;
const MAX_REDIRECTS = 5;
const TIMEOUT_MS = 60_000;

const querySchema = z.strictObject({ url: webAddress });

/** Relaying anything else would let a server's document, which names its own addresses, call whatever it likes. */
function checkWmsRequest(url: URL): void {
  const requests = [...url.searchParams].filter(([name]) => name.toLowerCase() === "request");
  const isWms = requests.length > 0 && requests.every(([, request]) => READING_REQUESTS.test(request));
  if (isWms && /^https?:$/.test(url.protocol)) return;
  throw invalid(
    "Only GetCapabilities, GetMap, GetFeatureInfo and GetLegendGraphic are relayed, also after a redirect.",
  );
}

async function fetchWms(address: string, signal: AbortSignal): Promise<Response> {
  let url = new URL(address);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    checkWmsRequest(url);
    // The header marks the request as another site's, so that no tracklogger takes it for a position.
    const headers: Record<string, string> = {
      "user-agent": "Ediza-tracklogger",
      "sec-fetch-site": "cross-site",
    };
    const bare = new URL(url);
    if (url.username) {
      const credentials = decodeURIComponent(`${url.username}:${url.password}`);
      headers.authorization = `Basic ${Buffer.from(credentials).toString("base64")}`;
      bare.username = bare.password = "";
    }
    const response = await fetch(bare, { headers, signal, redirect: "manual" });
    const location = response.status >= 300 && response.status < 400 && response.headers.get("location");
    if (!location) return response;
    await response.body?.cancel();
    url = new URL(location, url);
  }
  throw new TrackloggerError("invalid-reply", `The map server redirects more than ${MAX_REDIRECTS} times.`);
}

/** With a script's type, a server's reply would pass for a script of our own origin. */
function harmlessType(type: string): string {
  return /^[\w.+-]+\/[\w.+-]+/.test(type) && !/script|css|wasm/i.test(type)
    ? type
    : "application/octet-stream";
}

export function addWmsRelay(app: FastifyInstance): void {
  let running = 0;
  let heldBytes = 0;

  async function readBody({ body }: Response): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    let bytes = 0;
    try {
      for await (const chunk of body ?? []) {
        bytes += chunk.length;
        heldBytes += chunk.length;
        if (bytes > MAX_REPLY_BYTES)
          throw new TrackloggerError("limit-exceeded", "The map server's reply is over 64 MiB.");
        if (heldBytes > MAX_HELD_BYTES)
          throw new TrackloggerError("busy", "Too many large replies are arriving at once.");
        chunks.push(chunk);
      }
    } finally {
      heldBytes -= bytes;
    }
    return Buffer.concat(chunks);
  }

  app.get("/api/wms", { exposeHeadRoute: false }, async (request, reply) => {
    const { url } = queryOf(request, querySchema);
    if (running >= MAX_RUNNING)
      throw new TrackloggerError("busy", `${MAX_RUNNING} map requests are waiting already.`);
    const timeout = AbortSignal.timeout(TIMEOUT_MS);
    running++;
    try {
      const response = await fetchWms(url, AbortSignal.any([timeout, signalOf(reply)]));
      const body = await readBody(response);
      const type = response.headers.get("content-type") ?? "";
      return reply
        .code(response.status)
        .header("x-relayed", "true")
        .header("content-disposition", "attachment")
        .header(
          "cache-control",
          response.ok && type.startsWith("image/") ? "private, max-age=300" : "no-store",
        )
        .type(harmlessType(type))
        .send(body);
    } catch (cause) {
      if (cause instanceof TrackloggerError) throw cause;
      const { message } = ((cause as Error).cause ?? cause) as Error;
      const [code, reason] = timeout.aborted
        ? (["timeout", `no answer in ${TIMEOUT_MS / 1000} s`] as const)
        : (["network-error", message] as const);
      throw new TrackloggerError(code, `Cannot reach ${new URL(url).host}: ${reason}.`, { cause });
    } finally {
      running--;
    }
  });
}
