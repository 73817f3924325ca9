export type { OpenOptions } from "../transport/opening.js";
export { openWebSerial, type WebSerialOptions, type WebSerialPort } from "./web-serial.js";
