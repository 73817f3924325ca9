import { createHash } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { open, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

const SAMPLE_BYTES = 32_768;
const SAMPLES = 4;

/** Lets `write` fill a temporary file in `scratch`, then renames it, so that `path` appears whole or not at all. */
export async function createWhole(
  path: string,
  scratch: string,
  write: (partial: string) => Promise<unknown>,
): Promise<void> {
  const partial = join(scratch, `.partial-${crypto.randomUUID()}`);
  try {
    await write(partial);
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true, recursive: true });
    throw error;
  }
}

export function writeWhole(
  path: string,
  content: string | Uint8Array,
  scratch = dirname(path),
): Promise<void> {
  return createWhole(path, scratch, (partial) => writeFile(partial, content, { flush: true }));
}

/** Tells files apart by size and a few samples of content. Unlike a date, that survives a copy to another machine. */
export async function fingerprint(path: string): Promise<string> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const hash = createHash("sha256").update(`${size}`);
    const buffer = Buffer.allocUnsafe(SAMPLE_BYTES);
    for (let sample = 0; sample < SAMPLES; sample++) {
      const position = Math.floor((Math.max(0, size - SAMPLE_BYTES) * sample) / (SAMPLES - 1));
      hash.update(buffer.subarray(0, (await file.read({ buffer, position })).bytesRead));
    }
    return hash.digest("hex").slice(0, 16);
  } finally {
    await file.close();
  }
}

/** Whether `path` is `folder` or lies in it, after following links. Neither has to exist. */
export function isWithin(path: string, folder: string): boolean {
  const route = relative(realPath(folder), realPath(path));
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

function realPath(path: string): string {
  const full = resolve(path);
  if (existsSync(full)) return realpathSync.native(full);
  return dirname(full) === full ? full : join(realPath(dirname(full)), basename(full));
}
