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
export type { DatingOptions } from "./fixes/fix-builder.js";
export {
  type FixLog,
  type ReadFixesOptions,
  readFixes,
  type StreamFixesOptions,
  streamFixes,
} from "./read-fixes.js";
export type {
  FixQuality,
  FixType,
  GgaSentence,
  GllSentence,
  GsaSentence,
  GstSentence,
  GsvSentence,
  OtherSentence,
  RmcSentence,
  Satellite,
  Sentence,
  VtgSentence,
  ZdaSentence,
} from "./sentences.js";
