import { wrongKind } from "../core/check.js";
import { MotorError } from "../core/error.js";
import { readJson } from "./json.js";
import type { Rig } from "./rig.js";
import { validateRig } from "./schema.js";

const MAX_FAULTS_SHOWN = 10;

/** Reads a rig from a JSON file's bytes or text, or from an object, and fills in the defaults. At most 64 KiB. */
export function parseRig(source: Uint8Array | ArrayBuffer | string | object): Rig {
  if (typeof source === "string") return toRig(readJson(source));
  if (source instanceof ArrayBuffer) return toRig(readJson(new Uint8Array(source)));
  if (!ArrayBuffer.isView(source)) return checkRig(source);
  return toRig(readJson(new Uint8Array(source.buffer, source.byteOffset, source.byteLength)));
}

/** A checked copy. A rig that a program has put together may lack a limit, and every comparison with it would pass. */
export function checkRig(rig: object): Rig {
  if (typeof rig !== "object" || rig === null) throw wrongKind("rig", "a rig, such as parseRig gives", rig);
  return toRig(rig);
}

function toRig(value: unknown): Rig {
  const version = Object.entries(value ?? {}).find(([key]) => key.trim().toLowerCase() === "version")?.[1];
  if (Number.isInteger(version) && Number(version) > 1) {
    const message = `The rig has version ${version}, and this release reads 1. Use a newer release.`;
    throw new MotorError("unsupported-version", message);
  }
  const result = validateRig(value);
  if ("rig" in result) return result.rig;
  const faults = result.faults.slice(0, MAX_FAULTS_SHOWN).map((fault) => `\n  ${fault.slice(0, 300)}`);
  throw new MotorError("invalid-rig", `The rig is not valid:${faults.join("")}`);
}
