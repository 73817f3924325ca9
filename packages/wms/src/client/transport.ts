import { refuse, WmsError } from "../error.js";
import { throwIfException } from "../reply/exceptions.js";
import { imageType } from "../reply/image.js";
import { DEFAULT_MAX_BYTES, excerpt, readText } from "../reply/read-xml.js";
import { type Address, describeUrl } from "./address.js";
import { exchange, type Reply } from "./exchange.js";
import type { WmsClientOptions } from "./types.js";
import { abortable, sleep, systemClock } from "./waiting.js";

/** Resolves only with a successful reply that is not an exception report. */
export type Send = (url: string, signal: AbortSignal | undefined) => Promise<Reply>;

const RETRY_STATUSES = [408, 429, 502, 503, 504];
const FIRST_BACKOFF_MS = 500;
/** Timers overflow beyond this and fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;
/** More than any report needs, and little enough that large replies are not decoded twice. */
const REPORT_BYTES = 262_144;

function retryAfterMs(header: string | null, now: number): number | undefined {
  if (!header) return undefined;
  const delay = /^\s*[\d.]+\s*$/.test(header) ? Number(header) * 1000 : Date.parse(header) - now;
  return Number.isNaN(delay) ? undefined : Math.max(0, delay);
}

function checkReply(reply: Reply, address: Address): Reply {
  const { url, status, contentType, bytes, retryAfter } = reply;
  const text = imageType(bytes)
    ? ""
    : readText(bytes.subarray(0, REPORT_BYTES), { contentType }, "invalid-reply");
  throwIfException(text, {}, status);
  if (status >= 200 && status < 300) return reply;
  const denied = status === 401 || status === 403;
  const withheld =
    denied && Object.keys(address.authHeaders).length > 0 && new URL(url).origin !== address.origin;
  const sentences = [
    `${describeUrl(url)} answered HTTP ${status}.`,
    withheld && `Credentials go only to ${address.origin}.`,
    retryAfter && `It asks for a pause (Retry-After: ${retryAfter}).`,
    excerpt(text),
  ];
  throw new WmsError("http-error", sentences.filter(Boolean).join(" "), { status });
}

export function createTransport(address: Address, options: WmsClientOptions): Send {
  const { clock = systemClock, timeoutMs = 30_000, retries = 2, maxRetryDelayMs = 60_000 } = options;
  const { fetch = (url, init) => globalThis.fetch(url, init) } = options;
  const maxBytes = options.limits?.maxBytes ?? DEFAULT_MAX_BYTES;
  if (!(timeoutMs > 0)) refuse("timeoutMs", timeoutMs, "a number above 0");
  if (!(maxRetryDelayMs >= 0)) refuse("maxRetryDelayMs", maxRetryDelayMs, "a number, 0 or more");
  if (!Number.isInteger(retries) || retries < 0) refuse("retries", retries, "a whole number, 0 or more");
  /** `Retry-After` speaks for the whole server, so other tiles wait too. By origin, in epoch ms. */
  const pausedUntil = new Map<string, number>();

  async function attempt(url: string, outer: AbortSignal | undefined): Promise<Reply> {
    let timer: unknown;
    try {
      return await abortable(outer, (signal, fail) => {
        const message = `${describeUrl(url)} did not answer within timeoutMs (${timeoutMs}).`;
        timer = clock.setTimeout(
          () => fail(new WmsError("timeout", message)),
          Math.min(timeoutMs, MAX_TIMER_MS),
        );
        return exchange(url, { fetch, address, maxBytes, signal });
      });
    } finally {
      clock.clearTimeout(timer);
    }
  }

  return async (url, signal) => {
    const { origin } = new URL(url);
    let backoffMs = 0;
    for (let failures = 0; ; failures++) {
      const delayMs = Math.max(backoffMs, (pausedUntil.get(origin) ?? -Infinity) - clock.now());
      if (delayMs > 0) await sleep(clock, Math.min(delayMs, MAX_TIMER_MS), signal);
      backoffMs = Math.min(FIRST_BACKOFF_MS * 2 ** failures, maxRetryDelayMs);
      let reply: Reply;
      try {
        reply = await attempt(url, signal);
      } catch (error) {
        if (failures < retries && error instanceof WmsError && error.code === "network-error") continue;
        throw error;
      }
      if (!RETRY_STATUSES.includes(reply.status)) return checkReply(reply, address);
      const askedMs = retryAfterMs(reply.retryAfter, clock.now());
      if (askedMs !== undefined) {
        if (askedMs > maxRetryDelayMs) return checkReply(reply, address);
        pausedUntil.set(origin, Math.max(pausedUntil.get(origin) ?? -Infinity, clock.now() + askedMs));
        backoffMs = 0;
      }
      if (failures === retries) return checkReply(reply, address);
    }
  };
}
