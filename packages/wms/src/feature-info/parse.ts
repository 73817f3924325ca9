import { throwIfException } from "../reply/exceptions.js";
import {
  DEFAULT_MAX_DEPTH,
  DEFAULT_MAX_ELEMENTS,
  isHtml,
  type ReadOptions,
  type ReplyInput,
  readText,
  readXml,
} from "../reply/read-xml.js";
import { readJsonFeatures } from "./json.js";
import { checkJsonSize } from "./limits.js";
import type { Feature, FeatureInfo } from "./model.js";
import { readTextFeatures } from "./text.js";
import { readXmlFeatures } from "./xml.js";

/**
 * Reads a GetFeatureInfo reply. The content decides the format, since servers often mislabel it.
 *
 * @example
 * parseFeatureInfo(await response.arrayBuffer()).features[0]?.properties.name;
 */
export function parseFeatureInfo(input: ReplyInput, options: ReadOptions = {}): FeatureInfo {
  const text = readText(input, options, "invalid-reply");
  throwIfException(text, options);
  const result = (format: FeatureInfo["format"], features: Feature[] | undefined): FeatureInfo =>
    features ? { format, features, text } : { format: "unknown", features: [], text };
  const start = text.trimStart();
  const { maxDepth = DEFAULT_MAX_DEPTH, maxElements = DEFAULT_MAX_ELEMENTS } = options.limits ?? {};
  if (start.startsWith("{")) {
    checkJsonSize(start, maxElements, maxDepth);
    return result("json", readJsonFeatures(start));
  }
  if (!start.startsWith("<")) return result("text", readTextFeatures(text, maxElements));
  const labelledHtml = /^text\/html/i.test(options.contentType ?? "") && !start.startsWith("<?xml");
  if (labelledHtml || isHtml(start)) return result("html", []);
  return result("xml", readXmlFeatures(readXml(text, options, "invalid-reply")));
}
