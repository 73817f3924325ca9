export { XmlError, type XmlErrorCode, type XmlErrorDetails, type XmlLimitName } from "./error.js";
export { escapeXml } from "./escape.js";
export type { XmlAttributes, XmlHandler } from "./handler.js";
export type { XmlLimits } from "./limits.js";
export {
  createXmlParser,
  type XmlOptions,
  type XmlParser,
} from "./parser.js";
export { childText, findAttribute, findChild, findChildren } from "./query.js";
export {
  createStreamDecoder,
  type DecodeOptions,
  decodeText,
  type StreamDecoder,
  type TextInput,
} from "./text/decode.js";
export { parseXml, type XmlElement } from "./tree.js";
