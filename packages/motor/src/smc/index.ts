export { crc7, type PololuOptions, type ReplyDecoder } from "../pololu/framing.js";
export {
  createDecoder,
  decode,
  encode,
  errorNames,
  limitNames,
  replyLength,
  type SmcCommand,
  type SmcFirmware,
  type SmcQuery,
  type SmcReply,
  type SmcVariable,
  serialErrorNames,
  variables,
} from "./codec.js";
export { openSmc, type SmcOptions } from "./driver.js";
