export type { OpenOptions, SerialOptions } from "../transport/opening.js";
export type { Transport } from "../transport/transport.js";
export { listSerialPorts, openSerial, type SerialPortInfo } from "./serial.js";
export { createShutdownSignal, type ShutdownSignal } from "./shutdown.js";
export { openTcp, type TcpAddress } from "./tcp.js";
