import { MotorError, messageOf } from "../core/error.js";
import type { Rig } from "./rig.js";
import { checkRig } from "./schema.js";
import { decodeJsonText } from "./text.js";

const MAX_BYTES = 65_536;
const MAX_FAULTS_SHOWN = 10;

/** Reads a rig from a JSON file's bytes or text, or from an object, and fills in the defaults. */
export function parseRig(source: Uint8Array | ArrayBuffer | string | object): Rig {
  const value = readJson(source instanceof ArrayBuffer ? new Uint8Array(source) : source);
  const version = (value as { version?: unknown } | null)?.version;
  if (typeof version === "number" && version > 1) {
    throw new MotorError(
      "invalid-rig",
      `The rig has version ${version}, and this release reads 1. Upgrade it.`,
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
    throw new MotorError("invalid-rig", `A rig file has at most ${MAX_BYTES} bytes, not ${data.length}.`);
  }
  // trim() also removes a byte-order mark.
  const text = (typeof data === "string" ? data : decodeJsonText(data)).trim();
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
