import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { defaultRig, MotorError, parseRig, type Rig } from "@ediza/motor";
import { HyperlapseError } from "../failure.js";

/** Beyond the rig reader's own limit, so that a video given by mistake is refused without being read. */
const READ_BYTES = 1 << 17;

export async function loadRig(path: string | undefined): Promise<Rig> {
  if (path === undefined) return defaultRig;
  try {
    return parseRig(await buffer(createReadStream(path, { end: READ_BYTES })));
  } catch (cause) {
    const reasons: Record<string, string> = { ENOENT: "There is no such file.", EISDIR: "It is a folder." };
    const reason = reasons[(cause as NodeJS.ErrnoException).code ?? ""] ?? (cause as Error).message;
    const code = cause instanceof MotorError ? cause.code : "unreadable-rig";
    throw new HyperlapseError(code, `${path}: ${reason}`, { cause });
  }
}

/** A camera program from the command line takes the place of the rig's camera. */
export function withCamera(rig: Rig, command: string[]): Rig {
  if (command.length === 0) return rig;
  // Without this, a stray word such as a unit after a number would be run as a program.
  if (!process.argv.includes("--")) {
    const message = `"${command[0]}" was not expected. To name a camera program, put -- before it.`;
    throw new HyperlapseError("unexpected-argument", message);
  }
  return parseRig({
    ...rig,
    camera: { ...(rig.camera.type === "command" && rig.camera), type: "command", command },
  });
}
