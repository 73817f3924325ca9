export { crc7, type PololuOptions, type ReplyDecoder } from "../pololu/framing.js";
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
export { errorNames, type TicProduct } from "./tables.js";
