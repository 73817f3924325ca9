import { MotorError, messageOf } from "../core/error.js";
import type { Rig } from "./rig.js";
import { checkRig } from "./schema.js";
import { decodeJsonText } from "./text.js";

const MAX_BYTES = 65_536;
const MAX_FAULTS_SHOWN = 10;

/** Reads a rig from a JSON file's bytes or text, or from an object, and fills in the defaults. At most 64 KiB. */
export function parseRig(source: Uint8Array | ArrayBuffer | string | object): Rig {
  const value = readJson(source instanceof ArrayBuffer ? new Uint8Array(source) : source);
  const version = (value as { version?: unknown } | null)?.version;
  if (typeof version === "number" && version > 1) {
    throw new MotorError(
      "invalid-rig",
      `The rig has version ${version}, and this release reads 1. Use a newer release.`,
    );
  }
  const result = checkRig(value);
  if ("rig" in result) return result.rig;
  const faults = result.faults.slice(0, MAX_FAULTS_SHOWN).map((fault) => `\n  ${fault.slice(0, 300)}`);
  throw new MotorError("invalid-rig", `The rig is not valid:${faults.join("")}`);
}

function readJson(source: string | object): unknown {
  if (typeof source !== "string" && !ArrayBuffer.isView(source)) return source;
  const data = source as string | Uint8Array;
  if (data.length > MAX_BYTES) {
    throw new MotorError("invalid-rig", `This is no rig file: it has more than ${MAX_BYTES} bytes.`);
  }
  // Byte-order marks and no-break spaces come from editors and web pages, and are no white space to JSON.
  const text = (typeof data === "string" ? data : decodeJsonText(data)).replace(
    /"(?:[^"\\\n]|\\.)*"?|[^\S\n]/g,
    (match) => (match[0] === '"' ? match : " "),
  );
  if (text.trim() === "") throw new MotorError("invalid-rig", "The rig file is empty.");
  try {
    return JSON.parse(text);
  } catch (cause) {
    const position = /position (\d+)/.exec(messageOf(cause))?.[1];
    const line =
      position === undefined ? "" : ` at line ${text.slice(0, Number(position)).split("\n").length}`;
    const hint =
      "JSON has no comments or trailing commas, and needs straight double quotes and decimal points.";
    throw new MotorError("invalid-rig", `The rig is not JSON${line}: ${messageOf(cause)}. ${hint}`, {
      cause,
    });
  }
}
