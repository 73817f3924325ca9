import { checkMethods } from "../core/check.js";
import { MotorError, messageOf } from "../core/error.js";
import { awaitOpening, checkSerialOptions, flushOrGiveUp, type SerialOptions } from "../transport/opening.js";
import { createTransportEmitter, type Transport } from "../transport/transport.js";

interface Reader {
  read(): Promise<{ done: boolean; value?: Uint8Array }>;
  cancel(): Promise<void>;
  releaseLock(): void;
}

interface Writer {
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
  releaseLock(): void;
}

/** The part of Web Serial's `SerialPort` that is used. */
export interface WebSerialPort {
  readonly readable: { getReader(): Reader } | null;
  readonly writable: { getWriter(): Writer } | null;
  open(options: { baudRate: number }): Promise<void>;
  close(): Promise<void>;
}

/** Opens a port from `navigator.serial.requestPort()`. */
export async function openWebSerial(port: WebSerialPort, options: SerialOptions): Promise<Transport> {
  checkMethods("port", port, "a port of Web Serial", ["open", "close"]);
  const { baudRate } = checkSerialOptions(options);
  const open = () =>
    port.open({ baudRate }).catch((cause: unknown) => {
      const message = `The port cannot be opened: ${messageOf(cause)} Close any tab or program that has it.`;
      throw new MotorError("open-failed", message, { cause });
    });
  await awaitOpening("The port", options, open, () => port.close());

  const events = createTransportEmitter();
  const writer = port.writable!.getWriter();
  let reader: Reader | undefined;
  let reading: Promise<void> | undefined;
  let closing: Promise<void> | undefined;

  async function read(): Promise<void> {
    let cause: unknown;
    // A framing or parity error ends one stream and the port offers a new one. After a fatal error it has none.
    let stream = port.readable;
    while (stream && !closing) {
      reader = stream.getReader();
      try {
        for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
          if (chunk.value) events.emit("data", chunk.value);
        }
      } catch (error) {
        cause = error;
      }
      reader.releaseLock();
      stream = port.readable === stream ? null : port.readable;
    }
    if (!closing) events.emit("close", cause);
  }

  async function close(): Promise<void> {
    await flushOrGiveUp(writer.close());
    writer.releaseLock();
    await reader?.cancel().catch(() => {});
    await reading;
    await port.close().catch(() => {});
  }

  return {
    on(name, listener) {
      const unsubscribe = events.on(name, listener);
      if (name === "data") reading ??= read();
      return unsubscribe;
    },
    write: (bytes) => writer.write(bytes),
    close() {
      closing ??= close();
      return closing;
    },
  };
}
