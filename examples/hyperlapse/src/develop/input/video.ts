import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { createWhole, fingerprint } from "../files.js";
import { MAX_FRAMES } from "../limits.js";
import { runProgram } from "../programs.js";

export interface ExtractedVideo {
  paths: string[];
  framesPerSecond?: number;
}

/** Square pixels, in the colour matrix and range that JPEG readers assume. */
const FILTER = "scale=round(iw*sar):ih:out_color_matrix=bt601:out_range=pc,setsar=1,format=yuvj444p";

/** ffmpeg prints 30000/1001 as 29.97. */
function exactRate(printed: number): number {
  const broadcast = Math.round(printed * 1.001) / 1.001;
  return Math.abs(broadcast - printed) < 0.006 && printed > 10 ? broadcast : printed;
}

/** Unpacks every frame into `scratch`, where a later run finds them again. */
export async function extractVideo(
  path: string,
  scratch: string,
  signal?: AbortSignal,
): Promise<ExtractedVideo> {
  const folder = join(scratch, `video-${await fingerprint(path)}`);
  if (!existsSync(folder)) {
    await createWhole(folder, scratch, async (partial) => {
      await mkdir(partial, { recursive: true });
      // A playlist may name other files, but never an address on the network.
      const source = ["-protocol_whitelist", "file", "-i", `file:${resolve(path)}`, "-map", "0:v:0"];
      const target = ["-vf", FILTER, "-vsync", "passthrough", "-qmin", "1", "-q:v", "1"];
      // One frame beyond the limit shows that the video is too long, without filling the disk.
      target.push("-frames:v", `${MAX_FRAMES + 1}`, "%07d.jpg");
      const log = await runProgram("ffmpeg", ["-nostdin", "-hide_banner", "-nostats", ...source, ...target], {
        purpose: `read ${basename(path)} as a video`,
        cwd: partial,
        signal,
      });
      await writeFile(join(partial, "rate"), /Video:.* ([\d.]+) fps/.exec(log)?.[1] ?? "");
    });
  }
  const names = (await readdir(folder)).filter((name) => name.endsWith(".jpg")).sort();
  return {
    paths: names.map((name) => join(folder, name)),
    framesPerSecond: exactRate(Number(await readFile(join(folder, "rate"), "utf8"))) || undefined,
  };
}
