import { GeocodeError } from "../error.js";
import { unlessAborted } from "./clock.js";
import type { Settings } from "./options.js";

const ADVICE: Readonly<Record<number, string>> = {
  403: " Check that appName identifies your application, and the server's terms.",
  404: " Check that url is the server's base, without /search, /api or /reverse.",
};

async function readText(response: Response, { host, maxBytes }: Settings): Promise<string> {
  const tooLarge = () =>
    new GeocodeError(
      "limit-exceeded",
      `The reply from ${host} is over ${maxBytes} bytes. Lower the limit option, or raise limits.maxBytes.`,
    );
  // React Native's fetch has no body stream.
  if (!response.body?.getReader) {
    const text = await response.text();
    if (text.length > maxBytes) throw tooLarge();
    return text;
  }
  const reader = response.body.getReader();
  const decoder = new TextDecoder();
  let text = "";
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > maxBytes) {
      await reader.cancel();
      throw tooLarge();
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text + decoder.decode();
}

const excerpt = (text: string) =>
  JSON.stringify(
    text
      .slice(0, 4000)
      .replace(/<[^<>]*>/g, " ")
      .replace(/\s+/g, " ")
      .trim()
      .slice(0, 200),
  );

/** Retry-After is a number of seconds or an HTTP date. */
function retryAfterMsOf(response: Response, now: number): number | undefined {
  const header = response.headers.get("retry-after")?.trim() ?? "";
  const delayMs = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - now;
  return Number.isNaN(delayMs) ? undefined : Math.max(0, delayMs);
}

async function exchange(url: string, settings: Settings, signal: AbortSignal): Promise<unknown> {
  const { fetch, headers, host, clock } = settings;
  const response = await fetch(url, { headers: { ...headers }, signal });
  const text = await readText(response, settings);
  const { status } = response;
  if (!response.ok) {
    throw new GeocodeError(
      status === 429 ? "rate-limited" : "http-error",
      `${host} answered HTTP ${status}: ${excerpt(text)}.${ADVICE[status] ?? ""}`,
      {
        status,
        retryAfterMs: retryAfterMsOf(response, clock.now()),
      },
    );
  }
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new GeocodeError("invalid-reply", `The reply from ${host} is not JSON: ${excerpt(text)}.`, {
      status,
      cause,
    });
  }
}

/** One attempt, within the timeout. Rejects with a `GeocodeError`, or with the reason of `signal`. */
export async function requestJson(url: string, settings: Settings, signal: AbortSignal): Promise<unknown> {
  const { host, clock, timeoutMs } = settings;
  if (signal.aborted) throw signal.reason;
  const attempt = new AbortController();
  const abort = () => attempt.abort(signal.reason);
  signal.addEventListener("abort", abort);
  const timer = clock.setTimeout(
    () =>
      attempt.abort(
        new GeocodeError(
          "timeout",
          `${host} did not answer within ${timeoutMs} ms. Raise timeoutMs, or try later.`,
        ),
      ),
    timeoutMs,
  );
  try {
    return await unlessAborted(exchange(url, settings, attempt.signal), attempt.signal);
  } catch (error) {
    if (attempt.signal.aborted) throw attempt.signal.reason;
    if (error instanceof GeocodeError) throw error;
    // Node's fetch says only "fetch failed", and keeps the reason in its cause.
    const reason =
      error instanceof Error ? (error.cause instanceof Error ? error.cause : error).message : String(error);
    throw new GeocodeError("network-error", `Cannot reach ${host}: ${reason}.`, { cause: error });
  } finally {
    clock.clearTimeout(timer);
    signal.removeEventListener("abort", abort);
  }
}
