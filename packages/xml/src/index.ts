export { XmlError, type XmlErrorCode } from "./error.js";
export { escapeXml } from "./escape.js";
export type { XmlLimits } from "./limits.js";
export {
  createXmlParser,
  type XmlAttributes,
  type XmlHandler,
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
