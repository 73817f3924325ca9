import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = process.env.EDIZA_DATA ?? fileURLToPath(new URL("../../../shared/data", import.meta.url));

/** Path of a real-world sample. Samples are read in place, because their licences differ from ours. */
export function sharedPath(...parts: string[]): string {
  const path = join(root, ...parts);
  if (!existsSync(path)) {
    throw new Error(
      `${path} is missing. Put shared/ beside the repository, or set EDIZA_DATA to its data folder.`,
    );
  }
  return path;
}

export function sharedJson(...parts: string[]) {
  return JSON.parse(readFileSync(sharedPath(...parts), "utf8"));
}
