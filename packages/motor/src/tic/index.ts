export type { Motor } from "../control/motor.js";
export { crc7, type PololuOptions, type ReplyDecoder } from "../pololu/framing.js";
export type { Transport } from "../transport/transport.js";
export {
  createDecoder,
  decode,
  encode,
  replyLength,
  type TicCodecOptions,
  type TicCommand,
  type TicQuery,
  type TicReply,
} from "./codec.js";
export { openTic, type TicOptions } from "./driver.js";
export { errorNames, type TicErrorName, type TicProduct } from "./tables.js";
