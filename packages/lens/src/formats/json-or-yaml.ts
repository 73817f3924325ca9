import yaml from "js-yaml";
import { LensError } from "../error.js";
import { invalidFile } from "./source.js";

const MAX_DEPTH = 64;
/** An alias shares its value, except as a key, where each use copies it. */
const MAX_ALIASES = 16;

/** A string, so that its content is passed over, or a comment. Each may be open, which keeps the search linear. */
const STRING_OR_COMMENT = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;

export function parseJsonOrYaml(text: string): Record<string, unknown> {
  const lines = text.replace(/\r\n?/g, "\n");
  const document = /^[{[/]/.test(lines) ? parseJson(lines) : parseYaml(lines, "YAML");
  if (typeof document === "object" && document !== null && !Array.isArray(document))
    return document as Record<string, unknown>;
  throw invalidFile("The file is no lens profile. Expected lens.json, an OpenCV calibration or Lensfun XML.");
}

function parseJson(text: string): unknown {
  let depth = 0;
  for (const character of text.replace(STRING_OR_COMMENT, "")) {
    if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > MAX_DEPTH) throw tooDeep();
  }
  try {
    return JSON.parse(text);
  } catch {
    // OpenCV writes comments and "0.", and people leave trailing commas. All but the comments are valid YAML.
    const bare = text.replace(STRING_OR_COMMENT, (found) =>
      found[0] === '"' ? found : found.replace(/.+/g, ""),
    );
    return parseYaml(bare, "JSON");
  }
}

function parseYaml(text: string, language: string): unknown {
  const source = firstDocument(
    text
      // OpenCV's own dialect has "%YAML:1.0", and needs no space after a key.
      .replace(/^%YAML.*/i, "")
      .replace(/^[ \t]+|\u00a0/gm, (blanks) => " ".repeat(blanks.length))
      .replace(/^( *\w+:)(?=\S)/gm, "$1 "),
  );
  checkAliases(source);
  const options = { schema: createSchema(), json: true, maxDepth: MAX_DEPTH };
  try {
    return yaml.load(source, options);
  } catch (cause) {
    const { reason = String(cause), mark } = cause as Partial<yaml.YAMLException>;
    if (reason.includes("maxDepth")) throw tooDeep();
    const place = mark ? ` at line ${mark.line + 1}` : "";
    throw invalidFile(`The lens file is not valid ${language}: ${reason.slice(0, 100)}${place}.`, cause);
  }
}

/** A recording of a ROS topic repeats its message, and may break off within the last. */
function firstDocument(text: string): string {
  const end = text.indexOf("\n---", text.search(/^[^\s#-]/m));
  return end < 0 ? text : text.slice(0, end);
}

/** Takes any tag, such as `!!opencv-matrix`, for plain data, and reads "-.5" as the number that it is. */
function createSchema(): yaml.Schema {
  const kinds = ["mapping", "sequence", "scalar"] as const;
  const resolve = (text: string) => /^[-+]\.\d+(?:e[-+]?\d+)?$/i.test(text);
  return yaml.CORE_SCHEMA.extend({
    explicit: kinds.map((kind) => new yaml.Type("", { kind, multi: true })),
    implicit: [new yaml.Type("!fraction", { kind: "scalar", resolve, construct: Number })],
  });
}

function checkAliases(text: string): void {
  if (!text.includes("&")) return;
  const aliases = text.replace(/^ *#[^"'\n]*$/gm, "").match(/\*[^\s,[\]{}]+/g)?.length ?? 0;
  if (aliases > MAX_ALIASES)
    throw new LensError("limit-exceeded", `The lens file has more than ${MAX_ALIASES} YAML aliases.`);
}

function tooDeep(): LensError {
  return new LensError("limit-exceeded", `The lens file nests more than ${MAX_DEPTH} levels deep.`);
}
