import { expect, test } from "vitest";
import { readLens, writeLens } from "../src/formats/index.js";
import * as ediza from "../src/index.js";

const size = { width: 8, height: 6 };
const profile = { model: "poly3", ...size, fx: 7, coefficients: [0.01] };
const lens = ediza.createLens(profile);
const image = { data: new Uint8Array(48), shape: [6, 8] };
const database = { version: 1, lenses: [], cameras: [], mounts: [] };
const board = { ...size, boardWidth: 2, boardHeight: 2 };
const TEXT_PIXEL = ["1", "2"];

test.each([
  [/"interpolate".*"interpolation"/, () => ediza.correctImage(image, lens, { interpolate: "cubic" })],
  [/"keep_distortion".*"keepDistortion"/, () => ediza.planCorrection(lens, { keep_distortion: 1 })],
  [/"thraeds".*"threads"/, () => ediza.remap(image, (pixel) => pixel, { thraeds: 2 })],
  [/"out".*"output"/, () => lens.distortPoints([1, 2], { out: new Float64Array(2) })],
  [/"CX".*"cx"/, () => ediza.createLens({ ...profile, CX: 3 })],
  [/"apperture".*"aperture"/, () => ediza.matchLens(database, { ...size, apperture: 4 })],
  [/"tolerance".*"tolerancePixels"/, () => writeLens(lens, "ffmpeg", { tolerance: 1 })],
  [/"focal".*"focalLength"/, () => ediza.calibrateFromRotation([], { ...size, focal: 7 })],
  [/options is "cubic"/, () => ediza.correctImage(image, lens, "cubic")],
  [/options is null/, () => lens.undistort([1, 2], null)],
  [/tca is "false"/, () => ediza.correctImage(image, lens, { tca: "false" })],
  [/distortion is 0/, () => ediza.matchLens(database, { ...size, distortion: 0 })],
  [
    /signal is of type AbortController/,
    () => ediza.correctImage(image, lens, { signal: new AbortController() }),
  ],
  [/rotation matrix/, () => lens.undistort([1, 2], { rotation: [2, 0, 0, 0, 2, 0, 0, 0, 1] })],
  [/output is of type Int32Array/, () => lens.distortPoints([1, 2], { output: new Int32Array(2) })],
  [/ray is \[0, 0, null\]/, () => lens.rayToPixel([0, 0, null])],
  [/pixel is \[null, 2\]/, () => ediza.planCorrection(lens).toSource([null, 2])],
  [/mapping's result is \["1", "2"\]/, () => ediza.remap(image, () => TEXT_PIXEL)],
  [/track 0 is "1"/, () => ediza.calibrateFromRotation([[TEXT_PIXEL, TEXT_PIXEL]], size)],
  [/Corner 0 of view 0/, () => ediza.calibrateFromChessboard([new Array(4).fill(TEXT_PIXEL)], board)],
  [/powers is "35"/, () => ediza.calibrateFromDistances([], { ...size, powers: "35" })],
  [/width is undefined/, () => ediza.resizeLens(lens, 0.5)],
  [/crop.left is null/, () => ediza.cropLens(lens, { ...size, left: null, top: 0 })],
  [/degrees is null/, () => ediza.rotateLens(lens, null)],
  [/limits.maxBytes is NaN/, () => readLens("{}", { limits: { maxBytes: Number.NaN } })],
  [/maker is of type Object/, () => writeLens(lens, "lensfun", { maker: {} })],
])("a caller's mistake is named: %s", async (message, call) => {
  await expect(async () => call()).rejects.toMatchObject({
    name: "LensError",
    message: expect.stringMatching(message),
  });
});

test("other fields pass, and so does a rotation that was rounded", () => {
  expect(ediza.createLens({ ...profile, rms: 0.3, channels: 3, source: "me" }).fx).toBe(7);
  const [x] = lens.distort([3.5, 2.5], { rotation: [0.87, -0.5, 0, 0.5, 0.87, 0, 0, 0, 1] });
  expect(x).toBe(3.5);
});
