import { existsSync } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { HyperlapseError } from "../../failure.js";
import { fingerprint } from "../files.js";
import { runProgram } from "../programs.js";

export interface RawOptions {
  /** A RawTherapee profile. Without one the result is neutral, so that no frame gets its own automatic exposure. */
  pp3?: string;
  /** Convert to 16-bit TIFF, which takes ten times the space of the JPEG made otherwise. */
  deep: boolean;
  /** Receives the converted files, and keeps them for a later run. */
  scratch: string;
  signal?: AbortSignal;
}

/** Resolves to the path of the converted picture. */
export async function convertRaw(path: string, { pp3, deep, scratch, signal }: RawOptions): Promise<string> {
  const name = `raw-${await fingerprint(path)}-${pp3 ? await fingerprint(pp3) : "neutral"}.${deep ? "tif" : "jpg"}`;
  const converted = join(scratch, name);
  if (existsSync(converted)) return converted;

  // RawTherapee sets the extension itself, so the partial file gets a folder of its own.
  const folder = resolve(scratch, `.partial-${crypto.randomUUID()}`);
  await mkdir(folder, { recursive: true });
  try {
    const format = deep ? ["-tz", "-b16"] : ["-j98", "-js3"];
    const profile = pp3 ? ["-p", resolve(pp3)] : [];
    const args = ["-o", join(folder, name), "-q", "-Y", "-a", ...profile, ...format, "-c", resolve(path)];
    await runProgram("rawtherapee-cli", args, { purpose: "convert RAW files", signal });
    if (!existsSync(join(folder, name)))
      throw new HyperlapseError("program-failed", "rawtherapee-cli wrote no picture.");
    await rename(join(folder, name), converted);
    return converted;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
