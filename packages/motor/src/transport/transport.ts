import { checkMethods } from "../core/check.js";
import { createEmitter, type Emitter } from "../core/emitter.js";

export interface TransportEvents {
  /** Bytes as they arrive, in pieces of any size. */
  data: Uint8Array;
  /** The other end went away. The event carries the error, if there is one. */
  close: unknown;
}

/** A raw byte stream to one controller. */
export interface Transport {
  /** Sends the bytes in one piece. A throw or a rejection counts as a lost link. */
  write(bytes: Uint8Array): void | Promise<void>;
  on<Name extends keyof TransportEvents>(
    name: Name,
    listener: (event: TransportEvents[Name]) => void,
  ): () => void;
  /** Sends what is still buffered, then releases the port. It may be called more than once. */
  close(): void | Promise<void>;
}

export function createTransportEmitter(): Emitter<TransportEvents> {
  return createEmitter(["data", "close"]);
}

/** Runs `open`, and closes the transport if that fails, so that no port stays locked. */
export async function closingOnFailure<T>(transport: Transport, open: () => Promise<T>): Promise<T> {
  checkMethods("transport", transport, "a Transport, such as openSerial gives", ["write", "on", "close"]);
  try {
    return await open();
  } catch (error) {
    await closeQuietly(transport);
    throw error;
  }
}

export async function closeQuietly(transport: Transport): Promise<void> {
  try {
    await transport.close();
  } catch {
    // A port that is already gone cannot be closed, and needs no closing.
  }
}
