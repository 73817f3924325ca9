import { PassThrough } from "node:stream";
import { checkFinite, checkPositive, checkText } from "../check.js";
import { LocationError } from "../error.js";
import { type NmeaProviderOptions, nmeaProvider } from "../providers/nmea.js";
import { checkProviderOptions, type Provider } from "../providers/provider.js";
import { type ByteStream, RECONNECT_OPTIONS } from "../providers/reconnect.js";

export interface SerialProviderOptions extends NmeaProviderOptions {
  /** Bits per second. Default 9600. Older receivers and marine instruments use 4800. */
  baudRate?: number;
}

const PROBE_MS = 1000;

async function loadSerialPort() {
  try {
    return (await import("serialport")).SerialPort;
  } catch (cause) {
    throw new LocationError(
      "missing-dependency",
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
  checkProviderOptions(options, ["baudRate", ...RECONNECT_OPTIONS]);
  const baudRate = checkFinite("baudRate", checkPositive("baudRate", options.baudRate ?? 9600));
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
      // A device that goes between two reads gives empty ones, which serialport retries for ever. Draining it fails.
      const probe = setInterval(() => {
        if (port.isOpen) port.drain((error) => error && bytes.destroy(error));
      }, PROBE_MS);
      port.on("close", () => {
        clearInterval(probe);
        release();
        bytes.end();
      });
      bytes.on("close", () => {
        clearInterval(probe);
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
