export type { Motor } from "../control/motor.js";
export { crc7, type PololuOptions, type ReplyDecoder } from "../pololu/framing.js";
export type { Transport } from "../transport/transport.js";
export {
  createDecoder,
  decode,
  encode,
  replyLength,
  type SmcCommand,
  type SmcFirmware,
  type SmcQuery,
  type SmcReply,
} from "./codec.js";
export { openSmc, type SmcOptions } from "./driver.js";
export {
  errorNames,
  limitNames,
  type SmcErrorName,
  type SmcLimitName,
  type SmcSerialErrorName,
  type SmcVariable,
  serialErrorNames,
} from "./tables.js";
