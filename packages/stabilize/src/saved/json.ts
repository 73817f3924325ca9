import { refuse } from "../checks.js";
import { StabilizeError } from "../error.js";

const MAX_DEPTH = 16;
/** Each costs dozens of bytes of memory, however short its text. A frame has up to 31. */
const MAX_VALUES = 3_500_000;

export function parseJson(content: string | Uint8Array | ArrayBuffer, maxBytes: number): unknown {
  const size = typeof content === "string" ? content.length : content?.byteLength;
  if (typeof size !== "number") refuse("The saved solution", content, "a file's bytes or text");
  if (size > maxBytes)
    throw overLimit(`has ${size} bytes, and the limit is ${maxBytes}. Raise limits.maxBytes if you trust it`);
  const text = (typeof content === "string" ? content : decode(content)).trim();
  checkStructure(text);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const fault = text === "" ? "is empty" : `is not valid JSON (${(cause as Error).message})`;
    throw new StabilizeError("invalid-solution", `The saved solution ${fault}.`, { cause });
  }
}

/** JSON starts with an ASCII character, so UTF-16 shows by a zero byte where it has no byte order mark. */
function decode(content: Uint8Array | ArrayBuffer): string {
  const bytes = ArrayBuffer.isView(content)
    ? new Uint8Array(content.buffer, content.byteOffset, content.byteLength)
    : new Uint8Array(content);
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

function checkStructure(text: string): void {
  let depth = 0;
  let values = 0;
  let isInString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (character === "\\") at++;
    else if (isInString) continue;
    else if (character === ",") values++;
    else if (character === "]" || character === "}") depth--;
    else if (character === "[" || character === "{") {
      if (++depth > MAX_DEPTH) throw overLimit(`nests more than ${MAX_DEPTH} levels deep`);
      values++;
    }
  }
  if (values > MAX_VALUES) throw overLimit(`holds more than ${MAX_VALUES} values`);
}

function overLimit(fault: string): StabilizeError {
  return new StabilizeError("limit-exceeded", `The saved solution ${fault}.`);
}
