import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { renderFrame } from "@ediza/stabilize";
import ExifReader from "exifreader";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { analyse } from "../../src/develop/analyse.js";
import { develop } from "../../src/develop/develop.js";
import { flaggedFrames } from "../../src/develop/output/report.js";
import {
  contentsOf,
  difference,
  framePaths,
  imageOf,
  load,
  loadFilm,
  photograph,
  saveFrames,
  sway,
  workspace,
} from "./support.js";

const { frames } = await photograph({ width: 240, height: 160, angles: sway(3, 0.5) });
const quick = { video: false, lens: "none" };

async function developed(save, extension, options, pictures = frames) {
  const { input, out } = workspace();
  await saveFrames(input, pictures, save, extension);
  return { ...(await develop({ input, out, ...quick, ...options })), out };
}

/** Comparing at a small size leaves out what compression does. */
async function thumbnail(picture) {
  return { data: await imageOf(picture).resize(24, 16, { fit: "fill" }).raw().toBuffer() };
}

async function expectUprightFilm({ out, project }, pictures = frames) {
  expect(flaggedFrames(project)).toEqual([]);
  expect(framePaths(out)).toHaveLength(3);
  const expected = await thumbnail(await renderFrame(pictures[0], project.solution, 0));
  for (const path of framePaths(out)) {
    expect((await sharp(path).metadata()).orientation ?? 1).toBe(1);
    expect(difference(await thumbnail(await load(path)), expected)).toBeLessThan(3);
  }
}

describe("gives the same upright film from", () => {
  const jpeg = (image) => image.jpeg({ quality: 95 });
  test.each([
    ["JPEG with an upper-case extension", jpeg, "JPG"],
    ["progressive JPEG", (image) => image.jpeg({ quality: 95, progressive: true }), "jpeg"],

    ["PNG with alpha", (image) => image.ensureAlpha().png(), "PNG"],
    ["PNG with a palette", (image) => image.png({ palette: true, effort: 1 }), "png"],
    ["16-bit TIFF", (image) => image.toColourspace("rgb16").tiff({ compression: "lzw" }), "TIF"],
    [
      "16-bit TIFF with a profile",
      (image) => image.withIccProfile("srgb").toColourspace("rgb16").tiff({ compression: "none" }),
      "tiff",
    ],
  ])("%s", async (_, save, extension) => expectUprightFilm(await developed(save, extension)));

  test("CMYK JPEG", async () => {
    const toCmyk = (image) => jpeg(image.withIccProfile("cmyk").toColourspace("cmyk"));
    const data = await sharp(await toCmyk(imageOf(frames[0])).toBuffer())
      .raw()
      .toBuffer();
    await expectUprightFilm(await developed(toCmyk, "jpg"), [{ data, shape: frames[0].shape }]);
  });

  test.each(["b-w", "grey16"])("%s pictures", async (space) => {
    const grey = await load(await imageOf(frames[0]).greyscale().png().toBuffer());
    await expectUprightFilm(
      await developed((image) => image.toColourspace(space).png(), "png", { format: "png" }),
      [grey],
    );
  });

  // How a camera stores an upright picture under each EXIF orientation.
  const stored = {
    2: (image) => image.flop(),
    3: (image) => image.rotate(180),
    4: (image) => image.flip(),
    5: (image) => image.flip().rotate(90),
    6: (image) => image.rotate(270),
    7: (image) => image.flop().rotate(90),
    8: (image) => image.rotate(90),
  };
  test.each([
    [2, 3, 4],
    [5, 6, 7],
    [8, 8, 8],
  ])("EXIF orientations %i, %i and %i", async (...tags) => {
    const save = (image, index) =>
      jpeg(stored[tags[index]](image).withMetadata({ orientation: tags[index] }));
    await expectUprightFilm(await developed(save, "jpg"));
  });

  test("a camera mounted upside down", async () => {
    await expectUprightFilm(await developed((image) => jpeg(image.rotate(180)), "jpg", { rotate: 180 }));
  });

  test("a turn on top of the EXIF orientation", async () => {
    const save = (image) => jpeg(image.rotate(180).withMetadata({ orientation: 6 }));
    await expectUprightFilm(await developed(save, "jpg", { rotate: 90 }));
  });
});

test("PNG output keeps the lower bits of 16-bit input", async () => {
  const deep = frames.map(({ data, shape }) => ({
    data: Uint16Array.from(data, (value) => 200 * value + 7),
    shape,
  }));
  const save = (image) => image.toColourspace("rgb16").tiff({ compression: "none" });
  const { out } = await developed(save, "tif", { format: "png" }, deep);
  const bytes = await sharp(framePaths(out)[1]).toColourspace("rgb16").raw({ depth: "ushort" }).toBuffer();
  const samples = new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
  expect(new Set(samples).size).toBeGreaterThan(10_000);
  expect(mean(samples) / mean(deep[1].data)).toBeCloseTo(1, 1);
});

test.each(["jpg", "png"])("%s frames keep their colour profile, samples and capture time", async (format) => {
  const { input, out } = workspace();
  const timeOf = (index) => `2014:08:0${index + 1} 06:30:00`;
  const save = (image, index) =>
    image
      .withIccProfile("p3")
      .withExif({ IFD2: { DateTimeOriginal: timeOf(index) } })
      .jpeg({ quality: 95 });
  await saveFrames(input, frames, save, "jpg");
  await develop({ input, out, ...quick, format });
  const source = join(input, "IMG_0002.jpg");
  const path = framePaths(out)[1];
  expect((await sharp(path).metadata()).icc).toEqual((await sharp(source).metadata()).icc);
  expect(ExifReader.load(readFileSync(path)).DateTimeOriginal.description).toBe(timeOf(1));
  const redOverBlue = ({ data }) =>
    [0, 2]
      .map((channel) => data.reduce((sum, v, i) => sum + (i % 3 === channel ? v : 0), 0))
      .reduce((a, b) => a / b);
  expect(redOverBlue(await load(path))).toBeCloseTo(redOverBlue(await load(source)), 1.7);
});

test("names each broken or odd-sized frame, keeps its place, and steadies the rest", async () => {
  const { input, out } = workspace();
  const shoot = await photograph({ width: 240, height: 160, angles: sway(10, 0.5) });
  const resizes = { 5: [120, 80], 7: [160, 160] };
  await saveFrames(
    input,
    shoot.frames,
    (image, index) => image.resize(...(resizes[index] ?? [240, 160])).jpeg({ quality: 95 }),
    "jpg",
  );
  const path = (number) => join(input, `IMG_000${number}.jpg`);
  writeFileSync(path(1), "");
  writeFileSync(path(3), readFileSync(path(3)).subarray(0, 4000));
  symlinkSync("nowhere", join(input, "IMG_0011.jpg"));

  const { project, reportPath } = await develop({ input, out, ...quick });

  expect(flaggedFrames(project).map(({ name, reason }) => `${name} ${reason}`)).toEqual([
    expect.stringMatching(/^IMG_0001.jpg Cannot be read/),
    expect.stringMatching(/^IMG_0003.jpg Cannot be read/),
    expect.stringMatching(/^IMG_0006.jpg Is 120x80, not 240x160/),
    expect.stringMatching(/^IMG_0008.jpg Is 160x160, not 240x160/),
    expect.stringMatching(/^IMG_0011.jpg Cannot be read/),
  ]);
  expect(readFileSync(reportPath, "utf8")).toContain("Is 160x160");
  const film = await loadFilm(out);
  expect(film).toHaveLength(11);
  for (const frame of film.toSpliced(7, 1)) expect(difference(frame, film[1])).toBeLessThan(6);
});

test("passes over stray files, takes any name as text, and leaves the input as it was", async () => {
  const { input, out } = workspace();
  const names = ["<b>é 9.png", "<b>é 10.png", "<b>é 100%d.png"];
  for (const [index, name] of names.entries()) await imageOf(frames[index]).png().toFile(join(input, name));
  for (const stray of ["Thumbs.db", "notes.txt", "._IMG_1.png", ".DS_Store", "clip.MOV"])
    writeFileSync(join(input, stray), "x");
  const before = contentsOf(input);

  const { project, notes, reportPath } = await develop({ input, out, ...quick });

  expect(project.inputs.map(({ name }) => name)).toEqual(names);
  expect(notes).toEqual(["Not used as frames: clip.MOV, notes.txt, Thumbs.db."]);
  expect(readFileSync(reportPath, "utf8")).not.toContain("<b>é");
  expect(contentsOf(input)).toEqual(before);
});

test("refuses to write into the input, by whatever path", async () => {
  const { root, input } = workspace();
  await saveFrames(input, frames);
  symlinkSync(input, join(root, "link"));
  const before = contentsOf(input);
  for (const out of [input, join(input, "out"), join(root, "link", "out")]) {
    await expect(develop({ input, out })).rejects.toMatchObject({ code: "out-in-input" });
  }
  mkdirSync(join(root, "frames"));
  copyFileSync(join(input, "IMG_0001.png"), join(root, "frames", "a.png"));
  await expect(develop({ input: join(root, "frames"), out: root })).rejects.toMatchObject({
    code: "out-in-input",
  });
  expect(contentsOf(input)).toEqual(before);
});

test.each(["film.mp4", "lens.json", "report.html", "frames/frame-00001.jpg"])(
  "does not replace a %s that it did not make",
  async (name) => {
    const { input, out } = workspace();
    await saveFrames(input, frames);
    mkdirSync(join(out, "frames"), { recursive: true });
    writeFileSync(join(out, name), "a month's work");
    await expect(develop({ input, out, ...quick })).rejects.toThrow(/would be replaced/);
    expect(readFileSync(join(out, name), "utf8")).toBe("a month's work");
  },
);

test("names frames that are too small, too tall or too many", async () => {
  await expect(developed((image) => image.resize(12, 8).png(), "png")).rejects.toThrow(/frames are 12x8/);
  await expect(developed(undefined, "png", { aspect: 0.25, width: 16_000 })).rejects.toThrow(/pixels high/);
  await expect(analyse({ shots: Array(50_001) }, {}, {})).rejects.toThrow(/more than 50000 frames/);
});

test("says why a folder gives no film", async () => {
  const { root, input, out } = workspace();
  await expect(develop({ input: join(root, "typo"), out })).rejects.toThrow(/typo does not exist/);
  writeFileSync(join(input, "IMG_1.HEIC"), "");
  await expect(develop({ input, out })).rejects.toThrow(/It has IMG_1.HEIC, but needs JPEG/);
  for (const folder of ["CANONMSC", "DCIM/100CANON"]) mkdirSync(join(input, folder), { recursive: true });
  writeFileSync(join(input, "DCIM/100CANON/IMG_0001.CR2"), "");
  await expect(develop({ input, out })).rejects.toThrow(/holds no photos.*try .*DCIM.100CANON/);
  writeFileSync(join(input, "a.jpg"), "text");
  await expect(develop({ input, out })).rejects.toThrow(/at least 2 frames.*a.jpg/);
  writeFileSync(join(input, "b.jpg"), "text");
  await expect(develop({ input, out })).rejects.toThrow(/None of the 2 frames can be read. a.jpg/);
});
