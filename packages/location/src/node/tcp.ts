import { checkObject } from "../check.js";
import { type NmeaProviderOptions, nmeaProvider } from "../providers/nmea.js";
import type { Provider } from "../providers/provider.js";
import { checkAddress, openSocket } from "./socket.js";

export interface TcpProviderOptions extends NmeaProviderOptions {
  /** Default `"127.0.0.1"`. */
  host?: string;
  /** Default 10110, which is registered for NMEA. */
  port?: number;
}

/** NMEA 0183 from a TCP server, such as a chart plotter or a phone that shares its GPS. */
export function createTcpProvider(options: TcpProviderOptions = {}): Provider {
  checkObject("options", options);
  const { host = "127.0.0.1", port = 10_110 } = options;
  return nmeaProvider(
    "tcp",
    `The receiver at ${checkAddress({ host, port })}`,
    () => openSocket({ host, port }),
    options,
  );
}
