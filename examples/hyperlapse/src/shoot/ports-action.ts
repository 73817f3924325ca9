import { listSerialPorts, type SerialPortInfo } from "@ediza/motor/node";
import { printable } from "../printable.js";

const POLOLU = "1ffb";
const SMC_G2_PRODUCTS = ["00a3", "00a5", "00a7", "00a9"];
const ARDUINO_VENDORS = ["2341", "2a03"];
/** FTDI, Prolific, Silicon Labs and WCH. */
const ADAPTER_VENDORS = ["0403", "067b", "10c4", "1a86"];

/** Goes by USB ids alone: opening a port to ask would restart an Arduino, or disturb another device. */
export function guessDevice({ vendorId = "", productId = "" }: SerialPortInfo): string | undefined {
  if (vendorId === POLOLU && SMC_G2_PRODUCTS.includes(productId)) return "Simple Motor Controller G2";
  if (ARDUINO_VENDORS.includes(vendorId)) return "Arduino, perhaps with GRBL";
  return ADAPTER_VENDORS.includes(vendorId)
    ? "USB serial adapter, perhaps to a Tic, an NMX or GRBL"
    : undefined;
}

export async function portsAction({ json }: { json?: boolean }): Promise<void> {
  const ports = (await listSerialPorts()).map((port) => ({ ...port, guess: guessDevice(port) }));
  if (json) {
    console.log(JSON.stringify(ports, null, 2));
    return;
  }
  if (ports.length === 0) {
    console.log("No serial ports were found. Check the cable. A Tic's own USB socket is no serial port.");
  }
  for (const { path, manufacturer, vendorId, productId, guess } of ports) {
    const facts = [path, vendorId && `${vendorId}:${productId}`, manufacturer, guess];
    console.log(printable(facts.filter(Boolean).join("  ")));
  }
}
