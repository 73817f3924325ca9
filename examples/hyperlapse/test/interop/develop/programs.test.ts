import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect, test } from "vitest";
import { requirePeer } from "../../../../../test/support/peers.js";
import {
  contentsOf,
  difference,
  framePaths,
  hyperlapse,
  load,
  loadFilm,
  photograph,
  saveFrames,
  sway,
  workspace,
} from "../../develop/support.js";
import { toDng } from "./dng.js";

const { frames } = await photograph({ angles: sway(3, 1) });
const ffmpeg = (...args) => execFileSync(requirePeer("ffmpeg"), ["-v", "error", ...args]);
const exiftool = (...args) => execFileSync(requirePeer("exiftool"), args, { encoding: "utf8" }).trim();
const colourOf = async (path) => ({ data: (await sharp(path).stats()).channels.map(({ mean }) => mean) });

test("RAW files go through RawTherapee, with or without a template", async () => {
  requirePeer("rawtherapee-cli");
  const { root, input, out } = workspace();
  for (const [i, frame] of frames.entries())
    writeFileSync(join(input, `-raw ${i}.DNG`), toDng(frame, `2014:08:01 06:30:0${i}`));
  writeFileSync(join(input, "-raw 3.DNG"), "broken");
  const before = contentsOf(input);
  const home = { HOME: root, XDG_CONFIG_HOME: root, XDG_CACHE_HOME: root };
  const args = ["develop", input, "--out", out, "--no-video"];

  expect((await hyperlapse(args, home)).stderr).toMatch(/Frame 4, -raw 3.DNG: Cannot be read/);
  const film = await loadFilm(out);
  for (const frame of film) expect(difference(frame, film[0])).toBeLessThan(4);
  expect(exiftool("-s3", "-DateTimeOriginal", framePaths(out)[1])).toBe("2014:08:01 06:30:01");
  const neutral = (await colourOf(framePaths(out)[0])).data[1];

  writeFileSync(join(root, "bright.pp3"), "[Exposure]\nCompensation=1\n");
  await hyperlapse([...args, "--pp3", join(root, "bright.pp3"), "--format", "png"], home);
  expect(await sharp(framePaths(out)[0]).metadata()).toMatchObject({ depth: "ushort", hasProfile: true });
  expect((await colourOf(framePaths(out)[0])).data[1] / 257 / neutral).toBeCloseTo(2 ** (1 / 2.2), 1);
  expect(contentsOf(input)).toEqual(before);
  expect(readdirSync(out)).toEqual(["frames", "lens.json", "report.html", "solution.json"]);
});

test("a 16-bit TIFF from ImageMagick keeps its capture time and orientation", async () => {
  const { root, input, out } = workspace();
  await saveFrames(root, frames);
  for (const name of ["IMG_0001", "IMG_0002"]) {
    execFileSync(requirePeer("convert"), [
      join(root, `${name}.png`),
      "-rotate",
      "270",
      "-depth",
      "16",
      "-endian",
      "MSB",
      join(input, `${name}.tif`),
    ]);
  }
  exiftool("-overwrite_original", "-Orientation#=6", "-DateTimeOriginal=2014:08:01 06:30:00", input);
  await hyperlapse(["develop", input, "--out", out, "--no-video"]);
  const { width, height } = await sharp(framePaths(out)[0]).metadata();
  expect(width / height).toBeCloseTo(1.5, 1);
  expect(exiftool("-s3", "-DateTimeOriginal", framePaths(out)[1])).toBe("2014:08:01 06:30:00");
});

test("a turned HD video keeps its colours on the way in and out", async () => {
  const { root, input, out } = workspace();
  await saveFrames(input, frames, (image) => image.linear([1.4, 0.7, 0.6], [0, 0, 0]).png());
  const [flat, turned, shown] = ["flat.mp4", "turned.mp4", "shown.png"].map((name) => join(root, name));
  const bt709 = ["-vf", "scale=out_color_matrix=bt709,format=yuv420p", "-colorspace", "bt709"];
  ffmpeg("-i", join(input, "IMG_%04d.png"), ...bt709, "-crf", "8", flat);
  ffmpeg("-i", flat, "-c", "copy", "-metadata:s:v", "rotate=90", turned);
  await hyperlapse(["develop", turned, "--out", out, "--fps", "12"]);
  ffmpeg("-i", join(out, "film.mp4"), "-frames:v", "1", "-sws_flags", "accurate_rnd+full_chroma_int", shown);
  const [height, width] = (await load(shown)).shape;
  expect(height / width).toBeCloseTo(1.5, 1);
  expect(
    difference(await colourOf(framePaths(out)[0]), await colourOf(join(input, "IMG_0001.png"))),
  ).toBeLessThan(2.5);
  expect(difference(await colourOf(shown), await colourOf(framePaths(out)[0]))).toBeLessThan(2.5);
});

test("a file that is no video is named", async () => {
  requirePeer("ffmpeg");
  const { root, out } = workspace();
  writeFileSync(join(root, "clip.mp4"), "text");
  const ending = await hyperlapse(["develop", join(root, "clip.mp4"), "--out", out]);
  expect(ending).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/could not read clip.mp4 as a video/),
  });
});
