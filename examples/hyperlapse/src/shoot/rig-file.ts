import { defaultRig, MotorError, parseRig, type Rig } from "@ediza/motor";
import { HyperlapseError } from "../failure.js";
import { readNamed } from "../read-named.js";

/** The rig reader's own limit, so that a video given by mistake is refused without being read. */
const MAX_RIG_BYTES = 65_536;

export async function loadRig(path: string | undefined): Promise<Rig> {
  if (path === undefined) return defaultRig;
  const content = await readNamed("rig file", path, MAX_RIG_BYTES);
  try {
    return parseRig(content);
  } catch (cause) {
    if (!(cause instanceof MotorError)) throw cause;
    throw new HyperlapseError(cause.code, `${path}: ${cause.message}`, { cause });
  }
}

/** Position 0, or the end of the travel that is nearest to it. */
export function homePosition({ travel }: Rig): number {
  return Math.max(travel.min, Math.min(travel.max, 0));
}

/** A camera program from the command line takes the place of the rig's camera. */
export function withCamera(rig: Rig, command: string[]): Rig {
  if (command.length === 0) return rig;
  // Without this, a stray word such as a unit after a number would be run as a program.
  const dashes = process.argv.indexOf("--");
  if (dashes < 0 || command.length > process.argv.length - dashes - 1) {
    const message = `"${command[0]}" was not expected. To name a camera program, put -- before it.`;
    throw new HyperlapseError("unexpected-argument", message);
  }
  return parseRig({
    ...rig,
    camera: { ...(rig.camera.type === "command" && rig.camera), type: "command", command },
  });
}
