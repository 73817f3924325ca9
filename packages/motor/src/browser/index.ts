export type { SerialOptions } from "../transport/opening.js";
export type { Transport } from "../transport/transport.js";
export { openWebSerial, type WebSerialPort } from "./web-serial.js";
