import { readdir } from "node:fs/promises";
import { promisify } from "node:util";
import { checkInteger } from "../core/check.js";
import { MotorError, messageOf } from "../core/error.js";
import { awaitOpening, flushOrGiveUp, type OpenOptions } from "../transport/opening.js";
import type { Transport } from "../transport/transport.js";
import { streamTransport } from "./stream-transport.js";

export interface SerialOptions extends OpenOptions {
  baudRate: number;
}

export interface SerialPortInfo {
  path: string;
  manufacturer?: string;
  serialNumber?: string;
  /** USB ids, as four lower-case hexadecimal digits. */
  vendorId?: string;
  productId?: string;
}

async function loadSerialPort() {
  try {
    return (await import("serialport")).SerialPort;
  } catch (cause) {
    const message = `Serial ports need the serialport package. Run "npm install serialport". (${messageOf(cause).split("\n")[0]})`;
    throw new MotorError("missing-dependency", message, { cause });
  }
}

function adviceFor(reason: string): string {
  if (/permission|access denied/i.test(reason)) {
    return "On Linux, join the dialout group and log in again. On Windows, close the program that has the port.";
  }
  if (/lock|busy|temporarily unavailable/i.test(reason)) return "Close the other program that has it open.";
  return "Check the name and the cable.";
}

/** Opens a serial port raw, at 8N1 without flow control, and locks it against other programs. */
export async function openSerial(path: string, options: SerialOptions): Promise<Transport> {
  const baudRate = checkInteger("baudRate", options?.baudRate, 1, 1e8);
  const SerialPort = await loadSerialPort();
  const open = async () => {
    try {
      // Without hupcl: false, closing drops DTR, and the next opening restarts an Arduino and drops its load.
      const port = new SerialPort({ path, baudRate, autoOpen: false, hupcl: false });
      await promisify(port.open.bind(port))();
      return streamTransport(port, async () => {
        if (!port.isOpen) return;
        await flushOrGiveUp(promisify(port.drain.bind(port))());
        await new Promise((resolve) => port.close(resolve));
      });
    } catch (cause) {
      const reason = messageOf(cause).replace(/^Error:? /, "");
      throw new MotorError("open-failed", `${path} cannot be opened: ${reason}. ${adviceFor(reason)}`, {
        cause,
      });
    }
  };
  return awaitOpening(path, options, open, (transport) => transport.close());
}

/** The serial ports of this computer. */
export async function listSerialPorts(): Promise<SerialPortInfo[]> {
  const SerialPort = await loadSerialPort();
  try {
    return (await SerialPort.list()).map(({ path, manufacturer, serialNumber, vendorId, productId }) => ({
      path,
      ...(manufacturer && { manufacturer }),
      ...(serialNumber && { serialNumber }),
      ...(vendorId && { vendorId: vendorId.toLowerCase() }),
      ...(productId && { productId: productId.toLowerCase() }),
    }));
  } catch (cause) {
    // serialport asks udevadm, which containers and small systems lack.
    if (process.platform === "linux" && (cause as { code?: string }).code === "ENOENT") return listFromDev();
    throw new MotorError("open-failed", `The serial ports cannot be listed: ${messageOf(cause)}.`, { cause });
  }
}

async function listFromDev(): Promise<SerialPortInfo[]> {
  const names = (await readdir("/dev")).filter((name) => /^(tty(USB|ACM|AMA)|rfcomm)\d+$/.test(name));
  return names.sort().map((name) => ({ path: `/dev/${name}` }));
}
