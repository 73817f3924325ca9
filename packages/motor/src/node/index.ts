export type { OpenOptions } from "../transport/opening.js";
export { listSerialPorts, openSerial, type SerialOptions, type SerialPortInfo } from "./serial.js";
export { createShutdownSignal } from "./shutdown.js";
export { openTcp } from "./tcp.js";
