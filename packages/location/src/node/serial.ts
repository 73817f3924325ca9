import { PassThrough } from "node:stream";
import { checkPositive, checkText } from "../check.js";
import { LocationError } from "../error.js";
import { type NmeaProviderOptions, nmeaProvider } from "../providers/nmea.js";
import type { Provider } from "../providers/provider.js";
import type { ByteStream } from "../providers/reconnect.js";

export interface SerialProviderOptions extends NmeaProviderOptions {
  /** Default 9600. Older receivers and marine instruments use 4800. */
  baudRate?: number;
}

async function loadSerialPort() {
  try {
    return (await import("serialport")).SerialPort;
  } catch (cause) {
    throw new LocationError(
      "missing-peer",
      "A serial receiver needs the serialport package. Run: npm install serialport",
      { cause },
    );
  }
}

/**
 * NMEA 0183 from a serial or USB receiver, which may be unplugged and plugged in again. Needs `serialport`.
 *
 * @example
 * createSerialProvider("/dev/ttyUSB0", { baudRate: 4800 });
 */
export function createSerialProvider(path: string, options: SerialProviderOptions = {}): Provider {
  checkText("path", path);
  const baudRate = checkPositive("baudRate", options.baudRate ?? 9600);
  /** The port is locked while it is open, so a new run waits for the last to let go. */
  let released: Promise<unknown> = Promise.resolve();

  async function open(signal: AbortSignal): Promise<ByteStream> {
    const SerialPort = await loadSerialPort();
    const previous = released;
    let release = () => {};
    released = new Promise<void>((resolve) => {
      release = resolve;
    });
    await previous;

    // serialport's own stream neither ends when the device goes nor closes the port when it is destroyed.
    const bytes = new PassThrough().on("error", () => {});
    try {
      signal.throwIfAborted();
      const port = new SerialPort({ path, baudRate, autoOpen: false });
      await new Promise<void>((resolve, reject) => port.open((error) => (error ? reject(error) : resolve())));
      port.on("error", (error) => bytes.destroy(error));
      port.on("close", () => {
        release();
        bytes.end();
      });
      bytes.on("close", () => {
        if (port.isOpen) port.close(release);
      });
      return port.pipe(bytes);
    } catch (error) {
      release();
      throw error;
    }
  }

  return nmeaProvider("serial", `The receiver at ${path}`, open, options);
}
