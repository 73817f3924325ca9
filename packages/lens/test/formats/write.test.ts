import fc from "fast-check";
import { expect, test } from "vitest";
import { readLens, readLensfun, writeLens } from "../../src/formats/index.js";
import { createLens } from "../../src/index.js";
import { expectFailure, largestGap } from "../support.js";

const frame = { width: 3000, height: 2000, fx: 1700 };
const LENSES = {
  brown: createLens({ ...frame, model: "brown", cx: 1520, cy: 985, coefficients: [-0.075, 0.012, 0, 0] }),
  tangential: createLens({
    ...frame,
    model: "brown",
    fy: 1710,
    coefficients: [0.6, 0.1, 0.001, 0.002, 0.01, 0.9, 0.2, 0.02],
  }),
  fisheye: createLens({ ...frame, fx: 1000, model: "fisheye", coefficients: [0.03, -0.002, 0, 0] }),
  equisolid: createLens({
    ...frame,
    fx: 1300,
    model: "poly3",
    projection: "equisolid",
    coefficients: [0.01],
  }),
  poly3: createLens({ ...frame, model: "poly3", coefficients: [-0.02] }),
  ptlens: createLens({ ...frame, model: "ptlens", coefficients: [0.02, -0.07, 0.03] }),
  polynomial: createLens({
    ...frame,
    model: "polynomial",
    radius: "half-diagonal",
    coefficients: [1, 0.00275, 0.09198],
  }),
};

const rayGap = (lens, other) =>
  largestGap(
    lens,
    (pixel) => other.rayToPixel(lens.pixelToRay(pixel)),
    (pixel) => pixel,
  );

test.each([
  ...["brown", "tangential", "fisheye", "equisolid", "poly3"].flatMap((name) => [
    [name, "opencv-yaml"],
    [name, "opencv-json"],
  ]),
  ...["brown", "fisheye", "equisolid", "poly3", "ptlens", "polynomial"].map((name) => [name, "lensfun"]),
])("%s written as %s sees every ray at the same pixel", (name, format) => {
  const lens = LENSES[name];
  expect(rayGap(lens, readLens(writeLens(lens, format, { cropFactor: 1.5 }), frame))).toBeLessThan(0.002);
});

test("lens.json keeps every digit and any name", () => {
  const term = fc.double({ min: -1, max: 1, noNaN: true }).map((value) => value || 0);
  fc.assert(
    fc.property(
      fc.array(term, { minLength: 5, maxLength: 5 }),
      fc.string({ unit: "grapheme" }),
      (coefficients, name) => {
        const text = writeLens({ ...LENSES.brown, coefficients, name });
        expect(readLens(new TextEncoder().encode(text))).toMatchObject({ coefficients, name });
      },
    ),
    { seed: 1 },
  );
});

test("Lensfun XML keeps colour fringes, vignetting and names as text", () => {
  const lens = createLens({
    ...LENSES.ptlens,
    tca: { radius: 1800, red: [1.0004, 0.0002, 0.0003], blue: [0.9997] },
    vignetting: { radius: 1000, coefficients: [-0.1, 0.005] },
  });
  const model = 'A & B </model> "14"';
  const text = writeLens(lens, "lensfun", { model, focal: 14, aperture: 4 });
  const back = readLens(text, { ...frame, aperture: 4 });
  expect(readLensfun(text).lenses[0].model).toBe(model);
  const red = { channel: "red" };
  expect(back.rayToPixel(lens.pixelToRay([0, 0], red), red)[0]).toBeCloseTo(0, 4);
  expect(back.vignettingGain([0, 0])).toBeCloseTo(lens.vignettingGain([0, 0]), 6);
  expectFailure(() => writeLens(lens, "lensfun"), "invalid-argument", /aperture/);
});

test("command lines hold the expected terms", () => {
  expect(writeLens(LENSES.ptlens, "imagemagick")).toBe("0.02 -0.07 0.03 1.02 1500 1000");
  const lens = createLens({
    model: "poly5",
    width: 800,
    height: 600,
    radius: "half-diagonal",
    coefficients: [-0.1, 0.02],
  });
  expect(writeLens(lens, "ffmpeg")).toBe(
    "lenscorrection=cx=0.500625:cy=0.500833333:k1=-0.1:k2=0.02:i=bilinear",
  );
});

test.each([
  ["ptlens", "opencv-yaml"],
  ["ptlens", "ffmpeg"],
  ["tangential", "lensfun"],
  ["tangential", "imagemagick"],
  ["fisheye", "ffmpeg"],
])("%s does not fit %s", (name, format) => {
  expectFailure(() => writeLens(LENSES[name], format), "not-exportable", /miss by [\d.e+]+ px/);
});

test("a wider tolerance accepts the closest terms", () => {
  const gap = rayGap(
    LENSES.ptlens,
    readLens(writeLens(LENSES.ptlens, "opencv-yaml", { tolerancePixels: 2 })),
  );
  expect(gap).toBeGreaterThan(0.1);
  expect(gap).toBeLessThan(2);
});

test("names an unknown format, a missing focal length and a term out of range", () => {
  const unscaled = createLens({
    model: "poly5",
    width: 800,
    height: 600,
    radius: "half-diagonal",
    coefficients: [1.5, 0],
  });
  expectFailure(() => writeLens(unscaled, "toString"), "invalid-argument", /opencv-yaml/);
  expectFailure(() => writeLens(unscaled, "opencv-json"), "focal-length-unknown", /fx/);
  expectFailure(() => writeLens(unscaled, "lensfun"), "focal-length-unknown", /focal/);
  expectFailure(() => writeLens(unscaled, "ffmpeg"), "not-exportable", /k1 = 1.50/);
});
