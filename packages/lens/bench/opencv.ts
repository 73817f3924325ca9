import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { ImageLike, Interpolation, Lens } from "@ediza/lens";

export interface Timing {
  cpuMs: number;
  wallMs: number;
}

export interface Run {
  interpolation: Interpolation;
  threads: number;
  reusesOutput: boolean;
}

/** Debian's python3-opencv, kept running so that its runs can alternate with ours. */
export function startOpenCv() {
  const script = fileURLToPath(new URL("opencv-peer.py", import.meta.url));
  const python = spawn("/usr/bin/python3", [script], { stdio: ["pipe", "pipe", "inherit"] });
  const replies = createInterface(python.stdout)[Symbol.asyncIterator]();
  const folder = mkdtempSync(join(tmpdir(), "ediza-lens-"));
  const file = join(folder, "image.raw");

  async function ask(request: object) {
    python.stdin.write(`${JSON.stringify(request)}\n`);
    const { value, done } = await replies.next();
    if (done) throw new Error("OpenCV did not answer. Install Debian's python3-opencv.");
    return JSON.parse(value);
  }

  return {
    load({ data, shape }: ImageLike, lens: Lens): Promise<{ version: string }> {
      writeFileSync(file, data);
      return ask({ load: file, shape, dtype: `uint${8 * data.BYTES_PER_ELEMENT}`, lens });
    },
    remap: (run: Run): Promise<Timing> => ask(run),
    async lastResult(): Promise<ArrayBuffer> {
      await ask({ save: file });
      const { buffer, byteOffset, byteLength } = readFileSync(file);
      return buffer.slice(byteOffset, byteOffset + byteLength);
    },
    close() {
      python.stdin.end();
      rmSync(folder, { recursive: true });
    },
  };
}
