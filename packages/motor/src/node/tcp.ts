import { once } from "node:events";
import { Socket } from "node:net";
import { checkInteger, checkText } from "../core/check.js";
import { MotorError, messageOf } from "../core/error.js";
import { checkOptions } from "../core/options.js";
import { awaitOpening, flushOrGiveUp, OPEN_OPTIONS, type OpenOptions } from "../transport/opening.js";
import type { Transport } from "../transport/transport.js";
import { streamTransport } from "./stream-transport.js";

export interface TcpAddress {
  host: string;
  port: number;
}

/** Connects to a serial bridge in raw mode, such as ser2net or an ESP-Link. Telnet mode would garble `FF` bytes. */
export async function openTcp(address: TcpAddress, options: OpenOptions = {}): Promise<Transport> {
  const host = checkText("address.host", address?.host);
  const port = checkInteger("address.port", address.port, 1, 65_535);
  checkOptions("options", options, OPEN_OPTIONS);
  const socket = new Socket().setNoDelay(true);
  const open = async () => {
    try {
      await once(socket.connect({ host, port }), "connect");
    } catch (cause) {
      const reason = (cause as { code?: string }).code ?? messageOf(cause);
      const message = `${host}:${port} cannot be reached (${reason}). Check the address and that the bridge is on.`;
      throw new MotorError("open-failed", message, { cause });
    }
  };
  try {
    await awaitOpening(`${host}:${port}`, options, open, () => {});
  } catch (error) {
    socket.destroy();
    throw error;
  }
  return streamTransport(socket, async () => {
    await flushOrGiveUp(new Promise<void>((resolve) => socket.end(resolve)));
    socket.destroy();
  });
}
