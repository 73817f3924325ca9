import type { On } from "../emitter.js";
import type { ProviderFix } from "../fix.js";

/** Over a day at 1 Hz. A loop that falls further behind loses the older half. */
const MAX_BUFFERED = 100_000;

interface Stream {
  on: On<{ fix: ProviderFix; close: undefined }>;
  readonly closed: boolean;
  close(): void;
}

/** A subscription's fixes from this call on. Leaving the loop closes the subscription. */
export function iterate(stream: Stream, signal: AbortSignal | undefined): AsyncIterableIterator<ProviderFix> {
  let buffer: ProviderFix[] = [];
  let head = 0;
  const waiting: (() => void)[] = [];
  const wake = () => {
    for (const resume of waiting.splice(0)) resume();
  };
  stream.on("close", wake);
  stream.on("fix", (fix) => {
    if (buffer.length - head >= MAX_BUFFERED) head += MAX_BUFFERED / 2;
    if (head > buffer.length / 2) [buffer, head] = [buffer.slice(head), 0];
    buffer.push(fix);
    wake();
  });

  return {
    async next() {
      while (head === buffer.length && !stream.closed)
        await new Promise<void>((resume) => waiting.push(resume));
      if (signal?.aborted) throw signal.reason;
      return head < buffer.length
        ? { done: false, value: buffer[head++]! }
        : { done: true, value: undefined };
    },
    async return() {
      head = buffer.length;
      stream.close();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
