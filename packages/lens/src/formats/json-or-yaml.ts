import { parseDocument } from "yaml";
import { LensError } from "../error.js";
import { checkSize, invalidFile } from "./source.js";

/** The YAML parser needs some hundred times a file's size in memory. */
const MAX_YAML_BYTES = 2 ** 20;
const MAX_DEPTH = 64;

export function parseJsonOrYaml(text: string, maxYamlBytes = MAX_YAML_BYTES): Record<string, unknown> {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    checkSize(text.length, maxYamlBytes);
    document = parseYaml(text);
  }
  if (typeof document === "object" && document !== null && !Array.isArray(document))
    return document as Record<string, unknown>;
  throw invalidFile("The file is no lens profile. Expected lens.json, an OpenCV calibration or Lensfun XML.");
}

/** Also reads OpenCV's JSON, whose "0." and comments strict JSON forbids, and text indented with tabs. */
function parseYaml(text: string): unknown {
  const yaml = text
    .replace(/\r\n?/g, "\n")
    .replace(/^%YAML.*|^[ \t]*\/\/.*/gim, "")
    .replace(/^[ \t]+|\u00a0/gm, (blanks) => " ".repeat(blanks.length));
  const isJson = yaml.trimStart().startsWith("{");
  checkDepth(yaml);
  try {
    const document = parseDocument(yaml, { uniqueKeys: false, logLevel: "silent" });
    if (document.errors[0]) throw document.errors[0];
    return document.toJS();
  } catch (cause) {
    const detail = cause instanceof Error ? cause.message.split("\n")[0]!.replace(/:$/, "") : "";
    throw invalidFile(`The lens file is not valid ${isJson ? "JSON" : "YAML"}: ${detail}.`, cause);
  }
}

function checkDepth(yaml: string): void {
  let depth = 0;
  let isTooDeep = new RegExp(`^[ ?-]{${4 * MAX_DEPTH}}`, "m").test(yaml);
  for (let at = 0; at < yaml.length && !isTooDeep; at++) {
    if (yaml[at] === "[" || yaml[at] === "{") isTooDeep = ++depth > MAX_DEPTH;
    else if (yaml[at] === "]" || yaml[at] === "}") depth = Math.max(0, depth - 1);
  }
  if (isTooDeep)
    throw new LensError("limit-exceeded", `The lens file nests more than ${MAX_DEPTH} levels deep.`);
}
