import { type NmeaProviderOptions, nmeaProvider } from "../providers/nmea.js";
import { checkProviderOptions, type Provider } from "../providers/provider.js";
import { RECONNECT_OPTIONS } from "../providers/reconnect.js";
import { checkAddress, openSocket } from "./socket.js";

export interface TcpProviderOptions extends NmeaProviderOptions {
  /** Default `"127.0.0.1"`. */
  host?: string;
  /** Default 10110, which is registered for NMEA. */
  port?: number;
}

/** NMEA 0183 from a TCP server, such as a chart plotter or a phone that shares its GPS. */
export function createTcpProvider(options: TcpProviderOptions = {}): Provider {
  checkProviderOptions(options, ["host", "port", ...RECONNECT_OPTIONS]);
  const { host = "127.0.0.1", port = 10_110 } = options;
  return nmeaProvider(
    "tcp",
    `The receiver at ${checkAddress({ host, port })}`,
    () => openSocket({ host, port }),
    options,
  );
}
