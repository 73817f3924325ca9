import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { HyperlapseError } from "./failure.js";

const MAX_BYTES = 256 * 2 ** 20;

/** Reads a file that the user named. `role` says what it is for, such as "lens profile". */
export async function readNamed(role: string, path: string, maxBytes = MAX_BYTES): Promise<Buffer> {
  try {
    // A pipe has no size, so the reading is bounded too.
    const content =
      (await stat(path)).size <= maxBytes && (await buffer(createReadStream(path, { end: maxBytes })));
    if (content && content.length <= maxBytes) return content;
    throw new Error(
      `it is larger than ${maxBytes < 2 ** 20 ? `${maxBytes / 1024} KiB` : `${maxBytes / 2 ** 20} MiB`}`,
    );
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason =
      code === "ENOENT" ? "there is no such file" : code === "EISDIR" ? "it is a folder" : message;
    throw new HyperlapseError("unreadable-file", `Cannot read the ${role} ${path}: ${reason}.`, { cause });
  }
}
