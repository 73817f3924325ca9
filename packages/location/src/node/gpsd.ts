import { checkText } from "../check.js";
import {
  checkProviderOptions,
  type Provider,
  type ProviderOptions,
  RECEIVER,
  withDefaults,
} from "../providers/provider.js";
import { keepConnected, RECONNECT_OPTIONS, type ReconnectOptions } from "../providers/reconnect.js";
import { gpsdProtocol } from "./gpsd-protocol.js";
import { checkAddress, openSocket } from "./socket.js";

export interface GpsdProviderOptions extends ProviderOptions, ReconnectOptions {
  /** Default `"127.0.0.1"`. */
  host?: string;
  /** Default 2947. */
  port?: number;
  /** The receiver's path as gpsd knows it. Default: the first with a fix, for as long as it has one. */
  device?: string;
}

/** Fixes from gpsd, which may start later or restart. */
export function createGpsdProvider(options: GpsdProviderOptions = {}): Provider {
  checkProviderOptions(options, ["host", "port", "device", ...RECONNECT_OPTIONS]);
  const { host = "127.0.0.1", port = 2947, device } = options;
  if (device !== undefined) checkText("device", device);
  const label = `gpsd at ${checkAddress({ host, port })}`;

  function open() {
    const socket = openSocket({ host, port });
    socket.write('?WATCH={"enable":true,"json":true};\n');
    return socket;
  }

  return {
    ...withDefaults(options, { name: "gpsd", ...RECEIVER }),
    start: keepConnected(
      { label, open, createProtocol: (context) => gpsdProtocol(label, device, context) },
      options,
    ),
  };
}
