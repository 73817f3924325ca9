import { checkPositive, invalidArgument } from "../check.js";
import { Timer, timerUntil } from "../clock.js";
import { LocationError, sourceFailure } from "../error.js";
import type { ProviderContext } from "./provider.js";

export interface ReconnectOptions {
  /** Wait before the first retry. It doubles with each failure in a row. Default 500. */
  retryDelayMs?: number;
  /** The longest wait between retries. Default 10,000. */
  maxRetryDelayMs?: number;
  /** A link that does not open, or sends nothing, for this long is dropped and opened again. Default 30,000. */
  timeoutMs?: number;
}

export const RECONNECT_OPTIONS = ["retryDelayMs", "maxRetryDelayMs", "timeoutMs"] as const;

/** What a web `ReadableStream` offers in every browser. Safari's cannot be iterated. */
interface ReaderSource {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Uint8Array | string }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** A Node stream, a web `ReadableStream` or any async iterable of bytes or text. */
export type ByteStream = AsyncIterable<Uint8Array | string> | ReaderSource;

/** Opens a link. `signal` aborts when it is to be closed. */
export type OpenStream = (signal: AbortSignal) => ByteStream | Promise<ByteStream>;

/** Decodes one connection. */
export interface Protocol {
  write(chunk: Uint8Array | string): void;
  /** Reports what it still holds. */
  close(): void;
}

export interface Link {
  /** Names the device in messages. */
  label: string;
  open: OpenStream;
  createProtocol(context: ProviderContext): Protocol;
}

async function* chunksOf(stream: ByteStream, signal: AbortSignal): AsyncIterable<Uint8Array | string> {
  if (typeof stream !== "object" || !stream || !("getReader" in stream || Symbol.asyncIterator in stream))
    throw invalidArgument("What open returns", "a stream or an async iterable", stream);
  const onAbort = (stop: () => void) =>
    signal.aborted ? stop() : signal.addEventListener("abort", stop, { once: true });
  if (!("getReader" in stream)) {
    // Ending the iteration closes a Node stream only after its next chunk, which a dead link never sends.
    onAbort(() => (stream as { destroy?(): void }).destroy?.());
    if (!signal.aborted) yield* stream;
    return;
  }
  const reader = stream.getReader();
  onAbort(() => {
    // Cancelling a stream that has failed rejects with the failure, which `read` has already reported.
    reader.cancel().catch(() => {});
    reader.releaseLock();
  });
  while (!signal.aborted) {
    const { done, value } = await reader.read();
    if (done) return;
    yield value!;
  }
}

/** The `start` of a provider that keeps a link open for as long as it runs. */
export function keepConnected(link: Link, options: ReconnectOptions): (context: ProviderContext) => void {
  const retryDelayMs = checkPositive("retryDelayMs", options.retryDelayMs ?? 500);
  const maxRetryDelayMs = checkPositive(
    "maxRetryDelayMs",
    options.maxRetryDelayMs ?? Math.max(retryDelayMs, 10_000),
  );
  const timeoutMs = checkPositive("timeoutMs", options.timeoutMs ?? 30_000);

  return (context) => {
    const { signal, clock } = context;
    const retry = timerUntil(signal, clock);
    let delayMs = retryDelayMs;
    connect();

    function connect(): void {
      const attempt = new AbortController();
      const watchdog = new Timer(clock);
      const protocol = link.createProtocol({
        signal: attempt.signal,
        clock,
        get intervalMs() {
          return context.intervalMs;
        },
        report(fix) {
          delayMs = retryDelayMs;
          context.report(fix);
        },
        fail: context.fail,
        end: context.end,
      });
      signal.addEventListener("abort", hangUp);

      function hangUp(): void {
        signal.removeEventListener("abort", hangUp);
        watchdog.clear();
        attempt.abort();
      }

      function drop(reason: unknown): void {
        if (attempt.signal.aborted) return;
        protocol.close();
        hangUp();
        const error = sourceFailure(link.label, reason);
        context.fail(error);
        if (signal.aborted || error.code === "missing-dependency") return;
        retry.set(Math.min(delayMs, maxRetryDelayMs), connect);
        delayMs *= 2;
      }

      function awaitData(): void {
        watchdog.set(timeoutMs, () =>
          drop(new LocationError("timeout", `${link.label} sent nothing for ${timeoutMs} ms.`)),
        );
      }

      async function read(): Promise<void> {
        awaitData();
        for await (const chunk of chunksOf(await link.open(attempt.signal), attempt.signal)) {
          if (attempt.signal.aborted) return;
          awaitData();
          protocol.write(chunk);
        }
      }

      read().then(() => drop("the connection was closed"), drop);
    }
  };
}
