import { MotorError, messageOf } from "../core/error.js";
import { decodeJsonText } from "./text.js";

const MAX_BYTES = 65_536;
/** A rig has three levels. */
const MAX_DEPTH = 16;

const lineAt = (text: string, index: number) => text.slice(0, index).split("\n").length;

/** The value in a rig file's bytes or text. */
export function readJson(source: string | Uint8Array): unknown {
  if (source.length > MAX_BYTES) {
    throw new MotorError("limit-exceeded", `This is no rig file: it has more than ${MAX_BYTES} bytes.`);
  }
  // Byte-order marks and no-break spaces come from editors and web pages, and are no white space to JSON.
  const text = (typeof source === "string" ? source : decodeJsonText(source)).replace(
    /"(?:[^"\\\n]|\\.)*"?|[^\S\n]/g,
    (match) => (match[0] === '"' ? match : " "),
  );
  if (text.trim() === "") throw new MotorError("invalid-rig", "The rig file is empty.");
  const value = parse(text);
  checkStructure(text);
  return value;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const position = firstStray(text) ?? /position (\d+)/.exec(messageOf(cause))?.[1];
    const where = position === undefined ? "" : ` at line ${lineAt(text, Number(position))}`;
    const reason = messageOf(cause).replace(/, (\.\.\.)?".*| in JSON at .*/s, "");
    const hint =
      "JSON has no comments or trailing commas, and needs straight double quotes and decimal points.";
    throw new MotorError("invalid-rig", `The rig is not JSON${where}: ${reason}. ${hint}`, { cause });
  }
}

/** A trailing comma, or a character that JSON has no use for. Engines do not all say where these are. */
function firstStray(text: string): number | undefined {
  const tokens = /"(?:[^"\\\n]|\\.)*"?|true|false|null|(,\s*[\]}]|[^-+.\deE\s:,[\]{}])/g;
  for (const match of text.matchAll(tokens)) if (match[1]) return match.index;
  return undefined;
}

/** `JSON.parse` keeps the last of two equal keys, which would let a pasted `travel` replace the true one unseen. */
function checkStructure(text: string): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: key, 2: colon, index } of text.matchAll(/("(?:[^"\\]|\\.)*")(\s*:)?|[[\]{}]/g)) {
    if (token === "]" || token === "}") open.pop();
    if ((token === "[" || token === "{") && open.push(new Set()) > MAX_DEPTH) {
      throw new MotorError(
        "limit-exceeded",
        `This is no rig file: it is nested more than ${MAX_DEPTH} deep.`,
      );
    }
    if (!key || !colon) continue;
    const keys = open.at(-1)!;
    if (keys.has(key)) {
      throw new MotorError(
        "invalid-rig",
        `Line ${lineAt(text, index)} of the rig gives ${key} a second time. Keep one.`,
      );
    }
    keys.add(key);
  }
}
