import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { correctImage } from "@ediza/lens";
import { writeLens } from "@ediza/lens/formats";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { calibrate } from "../../src/develop/calibrate.js";
import { correct } from "../../src/develop/correct.js";
import { develop } from "../../src/develop/develop.js";
import { createProgressPrinter } from "../../src/develop/progress.js";
import {
  difference,
  framePaths,
  hyperlapse,
  imageOf,
  load,
  loadFilm,
  photograph,
  saveFrames,
  sway,
  workspace,
} from "./support.js";

const { frames, lens } = await photograph({ angles: sway(6, 4) });

async function shoot(pictures = frames) {
  const space = workspace();
  await saveFrames(space.input, pictures);
  const profile = join(space.root, "true.json");
  writeFileSync(profile, writeLens(lens));
  return { ...space, profile };
}

test("calibrate finds the lens, and correct straightens a photo with its file", async () => {
  const { root, input } = await shoot();
  const [profile, straight] = [join(root, "14mm.yml"), join(root, "straight.png")];
  expect((await hyperlapse(["calibrate", input, "--out", profile])).stdout).toMatch(/Focal length: 26[23]\./);
  expect(readFileSync(profile, "utf8")).toMatch(/^%YAML/);
  expect(
    (await hyperlapse(["correct", join(input, "IMG_0001.png"), "--lens", profile, "--out", straight])).status,
  ).toBe(0);
  const ideal = await correctImage(frames[0], lens, { fit: "fill", interpolation: "cubic" });
  expect(difference(await load(straight), ideal)).toBeLessThan(1.5);
});

test("calibrate writes no profile for a camera at rest", async () => {
  const { input, out } = await shoot([frames[0], frames[0], frames[0]]);
  await expect(calibrate({ input, out })).rejects.toMatchObject({ code: "calibration-refused" });
  expect(existsSync(out)).toBe(false);
});

test("correct goes on past a broken photo, names it, and exits with 1", async () => {
  const { input, out, profile } = await shoot(frames.slice(0, 2));
  writeFileSync(join(input, "IMG_0001.png"), "broken");
  const { status, stderr } = await hyperlapse(["correct", input, "--lens", profile, "--out", out]);
  expect([status, existsSync(join(out, "IMG_0002.png"))]).toEqual([1, true]);
  expect(stderr).toMatch(/1 of 2 photos are not corrected.\nIMG_0001.png: /);
});

test("correct asks for a profile where EXIF names no lens, and never replaces a photo", async () => {
  const { input, out, profile } = await shoot(frames.slice(0, 1));
  expect((await correct({ input, out })).photos[0].problem).toMatch(/names no lens.*--lens/);
  const photo = join(input, "IMG_0001.png");
  await expect(correct({ input: photo, out: input, lens: profile })).rejects.toMatchObject({
    code: "out-in-input",
  });
});

test("correct spares the JPEG that lies beside a photo, and refuses two formats", async () => {
  const { root, input, profile: lens } = await shoot(frames.slice(0, 1));
  const [photo, sibling] = ["IMG_0001.png", "IMG_0001.jpg"].map((name) => join(input, name));
  writeFileSync(sibling, "the camera's own");
  await expect(correct({ input: photo, out: input, lens, format: "jpg" })).rejects.toThrow(
    /IMG_0001.jpg would be replaced/,
  );
  expect(readFileSync(sibling, "utf8")).toBe("the camera's own");
  await expect(correct({ input: photo, out: join(root, "a.jpg"), lens, format: "png" })).rejects.toThrow(
    /not a png file/,
  );
});

test("a file's name cannot steer the terminal", async () => {
  const { input, out, profile } = await shoot(frames.slice(0, 1));
  for (const name of ["a\x1b[2J.txt", "b\x1b[2J.png"]) writeFileSync(join(input, name), "");
  const { stderr } = await hyperlapse(["correct", input, "--lens", profile, "--out", out]);
  expect(stderr).toMatch(/a\uFFFD\[2J.txt.*b\uFFFD\[2J.png/s);
});

describe("develop", () => {
  const expectSteady = async (out) => {
    const film = await loadFilm(out);
    for (const frame of film) expect(difference(frame, film[0])).toBeLessThan(3);
    return film;
  };

  test("takes a profile, a point file, an aspect and a width", async () => {
    const { root, input, out, profile } = await shoot();
    writeFileSync(join(root, "points.csv"), "x;y\n120;110\n360,5;200\n");
    const flags = [
      "--lens",
      profile,
      "--point-file",
      join(root, "points.csv"),
      "--correlate",
      "--aspect",
      "16:9",
      "--width",
      "320",
      "--format",
      "JPEG",
      "--site",
      "37°30'N 119°15'W",
    ];
    const { stdout } = await hyperlapse(["develop", input, "--out", out, "--no-video", ...flags]);
    expect(stdout).toMatch(/Lens: The given profile is used/);
    expect(readFileSync(join(out, "report.html"), "utf8")).toContain("37.50000° N, 119.25000° W");
    expect((await expectSteady(out))[0].shape).toEqual([180, 320, 3]);
  });

  test("takes points only inside a mask, which may lie among the photos", async () => {
    const { input, out, profile } = await shoot();
    const mask = join(input, "mask.png");
    await imageOf({ data: new Uint8Array(480 * 320).fill(255, 480 * 200), shape: [320, 480, 1] }).toFile(
      mask,
    );
    const { report } = await develop({ input, out, mask, lens: profile, video: false });
    expect(Math.min(...report.points.still.map(([, y]) => y))).toBeGreaterThanOrEqual(199);
    expect(await expectSteady(out)).toHaveLength(6);
    await sharp(await sharp(mask).resize(100, 100).toBuffer()).toFile(mask);
    await expect(develop({ input, out, mask })).rejects.toThrow(/mask.png is 100x100/);
  });

  test("still gives frames and a report without ffmpeg, and says what to install", async () => {
    const { input, out, profile } = await shoot();
    const { status, stderr } = await hyperlapse(["develop", input, "--out", out, "--lens", profile], {
      PATH: "",
    });
    expect([status, framePaths(out).length]).toEqual([0, 6]);
    expect(stderr).toMatch(/ffmpeg is needed to make film.mp4.*apt install ffmpeg/);
    expect(readFileSync(join(out, "report.html"), "utf8")).toContain("apt install ffmpeg");
  });

  test.each([
    [["a.CR2", "b.CR2"], /rawtherapee-cli is needed.*Install RawTherapee/],
    [["clip.MP4"], /ffmpeg is needed to read clip.MP4.*Install ffmpeg/],
  ])("says what to install for %s", async (names, message) => {
    const { input, out } = workspace();
    for (const name of names) writeFileSync(join(input, name), name);
    const ending = await hyperlapse(["develop", input, "--out", out], { PATH: "" });
    expect(ending).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  test.each([
    ["--rotate", "45", /0, 90, 180 or 270/],
    ["--frames", "9-3", /range such as 1-100/],
    ["--aspect", "wide", /16:9/],
    ["--max-zoom", "0.5", /from 1 to 10/],
  ])("refuses %s %s", async (flag, value, message) => {
    const ending = await hyperlapse(["develop", "photos", "--out", "out", flag, value]);
    expect(ending).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });
});

test("progress shows the time left, and keeps a log short", () => {
  const lines = [];
  let now = 0;
  const print = createProgressPrinter({ write: (line) => lines.push(line) }, () => now);
  for (let done = 0; done <= 200; done++, now += 1000) print({ stage: "Rendering", done, total: 200 });
  expect(lines).toContain("Rendering 21/200, 3 min left\n");
  expect(lines.slice(-2)).toEqual(["Rendering 196/200, 4 s left\n", "Rendering 200/200\n"]);
  expect(lines).toHaveLength(41);
});
