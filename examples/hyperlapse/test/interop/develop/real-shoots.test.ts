import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { requirePeer } from "../../../../../test/support/peers.js";
import { sharedPath } from "../../../../../test/support/shared-data.js";
import { framePaths, hyperlapse, workspace } from "../../develop/support.js";
import { measure } from "./opencv.js";

const probe = (path) =>
  JSON.parse(execFileSync(requirePeer("ffprobe"), ["-v", "error", "-show_streams", "-of", "json", path]))
    .streams[0];

test("glacier: the rock holds still while the ice moves", async () => {
  const { out } = workspace();
  await hyperlapse(["develop", sharedPath("lens/glacier"), "--out", out, "--no-video"]);
  const shiftOf = async (part) => (await measure("shift", ...framePaths(out), ...part)).shift;
  expect(await shiftOf([0.1, 0.1, 0.95, 0.35])).toBeLessThan(0.3);
  expect(await shiftOf([0, 0.82, 0.3, 1])).toBeLessThan(0.3);
  expect(await shiftOf([0.3, 0.6, 0.6, 0.75])).toBeGreaterThan(10);
});

test("lund: a walk is smoothed, and its frames keep their place", async () => {
  const { out } = workspace();
  const input = sharedPath("lens/lund");
  const { stdout, stderr } = await hyperlapse(["develop", input, "--out", out]);
  expect(stdout).toContain("Mode: smooth");
  expect(stderr).not.toMatch(/Frame \d/);
  const [before, after] = [await measure("shake", input), await measure("shake", join(out, "frames"))];
  expect(after.shake).toBeLessThan(before.shake / 4);

  const tags = ["-n", "-s3", "-GPSLatitude", "-GPSLongitude", "-GPSAltitude", "-ExposureTime"];
  const tagsOf = (path) => execFileSync(requirePeer("exiftool"), [...tags, path], { encoding: "utf8" });
  expect(tagsOf(framePaths(out)[4])).toMatch(/^55\.69/);
  expect(tagsOf(framePaths(out)[4])).toBe(tagsOf(join(input, "05.jpg")));
  expect(probe(join(out, "film.mp4"))).toMatchObject({
    codec_name: "h264",
    pix_fmt: "yuv420p",
    nb_frames: "16",
  });
});

test("GoPro: a video comes out steadier, at its own rate, whatever its name", async () => {
  const { root, input } = workspace();
  const [clip, out] = [join(root, "concat:walk 100%d é.MP4"), join(root, "out: 100%d")];
  const ffmpeg = (...args) => execFileSync(requirePeer("ffmpeg"), ["-v", "error", ...args]);
  ffmpeg("-i", sharedPath("lens/gopro-max-walk.mp4"), "-map", "0:v", "-frames:v", "45", "-c", "copy", clip);
  ffmpeg("-i", clip, "-q:v", "2", join(input, "%03d.jpg"));
  expect((await hyperlapse(["develop", clip, "--out", out])).stdout).toContain("Mode: smooth");
  const film = probe(join(out, "film.mp4"));
  expect([film.nb_frames, film.r_frame_rate]).toEqual(["45", probe(clip).r_frame_rate]);
  const [before, after] = [await measure("shake", input), await measure("shake", join(out, "frames"))];
  // The camera has already stabilised this clip, so little is left to take out.
  expect(after.shake).toBeLessThan(before.shake);
});

test("correct finds a Canon lens that only the maker note names", async () => {
  const { out } = workspace();
  const { stdout } = await hyperlapse(["correct", sharedPath("lens/exif-canon-efs-18-55.jpg"), "--out", out]);
  expect(stdout).toMatch(/corrected with Canon EF-S 18-55mm f\/3.5-5.6/);
});

test("develop uses the profile that EXIF names, and says so", async () => {
  const { input, out } = workspace();
  const photo = sharedPath("lens/exif-canon-efs-18-55.jpg");
  for (const name of ["1.jpg", "2.jpg"]) copyFileSync(photo, join(input, name));
  const { stdout } = await hyperlapse(["develop", input, "--out", out, "--no-video"]);
  expect(stdout).toMatch(/Lens: Found in Lensfun.*Canon EF-S 18-55mm/);
  expect(JSON.parse(readFileSync(join(out, "lens.json"), "utf8")).name).toMatch(/18-55mm/);
});
