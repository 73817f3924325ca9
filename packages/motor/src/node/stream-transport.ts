import type { Duplex } from "node:stream";
import { createTransportEmitter, type Transport } from "../transport/transport.js";

/** `release` flushes the stream and closes it. */
export function streamTransport(stream: Duplex, release: () => Promise<void>): Transport {
  const events = createTransportEmitter();
  let ended = false;
  let closing: Promise<void> | undefined;
  const onEnd = (cause?: unknown) => {
    if (ended) return;
    ended = true;
    events.emit("close", cause instanceof Error ? cause : undefined);
  };
  stream.on("error", onEnd).on("close", onEnd).on("end", onEnd);
  let reading = false;

  return {
    on(name, listener) {
      const unsubscribe = events.on(name, listener);
      // The stream keeps what came before anyone listened, such as GRBL's banner.
      if (name === "data" && !reading) {
        reading = true;
        stream.on("data", (chunk: Buffer) => events.emit("data", new Uint8Array(chunk)));
      }
      return unsubscribe;
    },
    write: (bytes) =>
      new Promise((resolve, reject) => {
        // serialport would hold the bytes until the port opens again.
        if (ended) reject(new Error("The port is closed"));
        else stream.write(bytes, (error) => (error ? reject(error) : resolve()));
      }),
    close() {
      ended = true;
      closing ??= release();
      return closing;
    },
  };
}
