export { decodeSentence } from "./decode/decode-sentence.js";
export type { Damage, DamageReason } from "./decode/sentence-reader.js";
export {
  type Chunk,
  createDecoder,
  type Decoder,
  type DecoderEvents,
  type DecoderOptions,
  type DecoderStats,
} from "./decoder.js";
export { type EncodeFixOptions, encodeFix } from "./encode/encode-fix.js";
export { encodeSentence } from "./encode/encode-sentence.js";
export { NmeaError, type NmeaErrorCode } from "./error.js";
export type { NmeaFix, NoFix } from "./fix.js";
export { type ReadOptions, readFixes, type StreamOptions, streamFixes } from "./read-fixes.js";
export type {
  FixType,
  GgaSentence,
  GllSentence,
  GsaSentence,
  GstSentence,
  GsvSentence,
  OtherSentence,
  Quality,
  RmcSentence,
  Satellite,
  Sentence,
  VtgSentence,
  ZdaSentence,
} from "./sentences.js";
