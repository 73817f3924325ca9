export type { Motor } from "../control/motor.js";
export type { Transport } from "../transport/transport.js";
export { createDecoder, decode, type NmxDecoder, type NmxEvent, type NmxReply } from "./decode.js";
export { type NmxOptions, openNmx } from "./driver.js";
export { encode, type NmxCodecOptions, type NmxCommand, type NmxQuery } from "./encode.js";
export { type NmxRunStatusName, runStatusNames } from "./tables.js";
