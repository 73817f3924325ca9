import { fileURLToPath } from "node:url";

export type Command = readonly [program: string, ...args: string[]];

export function develop(input: string, out: string, ...flags: string[]): Command {
  const cli = fileURLToPath(new URL("../bin/hyperlapse.js", import.meta.url));
  return [process.execPath, cli, "develop", input, "--out", out, ...flags];
}

/** ffmpeg's two passes, from JPEG frames to JPEG frames. They leave `transforms.trf` in the working folder. */
export function vidStab(input: string, out: string): Command[] {
  const ffmpeg = ["ffmpeg", "-y", "-v", "error", "-i", `${input}/IMG_%04d.jpg`, "-vf"] as const;
  return [
    [...ffmpeg, "vidstabdetect=tripod=1:shakiness=10:accuracy=15", "-f", "null", "-"],
    [...ffmpeg, "vidstabtransform=tripod=1:interpol=bicubic", "-q:v", "2", `${out}/%04d.jpg`],
  ];
}
