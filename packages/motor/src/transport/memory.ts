import { checkBytes } from "../core/check.js";
import type { Emitter } from "../core/emitter.js";
import { MotorError } from "../core/error.js";
import { createTransportEmitter, type Transport, type TransportEvents } from "./transport.js";

/** Two transports joined in memory: what is written to one arrives at the other. */
export function createTransportPair(): [Transport, Transport] {
  const left = createTransportEmitter();
  const right = createTransportEmitter();
  let open = true;

  const end = (near: Emitter<TransportEvents>, far: Emitter<TransportEvents>): Transport => ({
    on: near.on,
    async write(bytes) {
      if (!open) throw new MotorError("closed", "The transport is closed.");
      const copy = Uint8Array.from(checkBytes(bytes));
      // A real port never answers inside the call to write.
      await undefined;
      far.emit("data", copy);
    },
    async close() {
      if (!open) return;
      open = false;
      await undefined;
      far.emit("close", undefined);
    },
  });
  return [end(left, right), end(right, left)];
}
