import { readdir } from "node:fs/promises";
import { promisify } from "node:util";
import type { SerialPort } from "serialport";
import { checkText } from "../core/check.js";
import { MotorError, messageOf } from "../core/error.js";
import { awaitOpening, checkSerialOptions, flushOrGiveUp, type SerialOptions } from "../transport/opening.js";
import type { Transport } from "../transport/transport.js";
import { streamTransport } from "./stream-transport.js";

export interface SerialPortInfo {
  /** What `openSerial` takes. */
  path: string;
  manufacturer?: string;
  serialNumber?: string;
  /** USB ids, as four lower-case hexadecimal digits. */
  vendorId?: string;
  productId?: string;
}

const PROBE_MS = 1000;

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

/** A device that goes between two reads gives empty ones, which serialport retries for ever. Draining it fails. */
function closeWhenGone(port: SerialPort): void {
  const timer = setTimeout(() => {
    if (!port.isOpen) return;
    port.drain((error) => {
      if (!port.isOpen) return;
      if (error) port.close(undefined, error);
      else timer.refresh();
    });
  }, PROBE_MS).unref();
}

/** Opens a serial port raw, at 8N1 without flow control, and locks it against other programs. */
export async function openSerial(path: string, options: SerialOptions): Promise<Transport> {
  checkText("path", path);
  const { baudRate } = checkSerialOptions(options);
  const Port = await loadSerialPort();
  const open = async () => {
    try {
      // Without hupcl: false, closing drops DTR, and the next opening restarts an Arduino and drops its load.
      const port = new Port({ path, baudRate, autoOpen: false, hupcl: false });
      await promisify(port.open.bind(port))();
      closeWhenGone(port);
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
  const Port = await loadSerialPort();
  try {
    return (await Port.list()).map(({ path, manufacturer, serialNumber, vendorId, productId }) => ({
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
