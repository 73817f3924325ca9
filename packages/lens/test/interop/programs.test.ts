import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { requirePeer } from "../../../../test/support/peers.js";
import { sharedJson, sharedPath } from "../../../../test/support/shared-data.js";
import { readExif } from "../../src/exif/index.js";
import { readLens, writeLens } from "../../src/formats/index.js";
import { calibrateFromChessboard, createLens } from "../../src/index.js";
import { distance, gridOver } from "../support.js";

const folder = mkdtempSync(join(tmpdir(), "ediza-lens-"));
afterAll(() => rmSync(folder, { recursive: true }));

function openCv(lines, input) {
  const script = ["import cv2, json, sys, numpy as np", "given = json.load(sys.stdin)", ...lines].join("\n");
  return JSON.parse(
    execFileSync("/usr/bin/python3", ["-c", script], { input: JSON.stringify(input), encoding: "utf8" }),
  );
}

const frame = { width: 256, height: 192, fx: 180 };
const ptlens = createLens({ ...frame, model: "ptlens", coefficients: [0.02, -0.07, 0.03] });
const poly3 = createLens({ ...frame, model: "poly3", coefficients: [-0.04] });
const offCentre = createLens({
  ...frame,
  model: "brown",
  cx: 140,
  cy: 90,
  coefficients: [-0.12, 0.02, 0, 0],
});

test("OpenCV opens our files and projects rays to the same pixels", () => {
  const lenses = [
    createLens({ ...offCentre, coefficients: [0.6, 0.1, 0.001, 1e-7, 0.01, 0.9, 0.2, 0.02] }),
    createLens({ ...frame, model: "fisheye", coefficients: [0.05, -0.01, 0, 0] }),
    createLens({ ...poly3, projection: "equisolid" }),
    poly3,
  ];
  const cases = lenses.flatMap((lens, index) =>
    [
      ["yml", "opencv-yaml"],
      ["json", "opencv-json"],
    ].map(([extension, format]) => {
      const path = join(folder, `${index}.${extension}`);
      writeFileSync(path, writeLens(lens, format));
      return { path, rays: gridOver(frame).map((pixel) => lens.pixelToRay(pixel)) };
    }),
  );
  const projected = openCv(
    [
      "results = []",
      "for case in given:",
      "  file = cv2.FileStorage(case['path'], cv2.FILE_STORAGE_READ)",
      "  model = cv2.fisheye if file.getNode('distortion_model').string() == 'equidistant' else cv2",
      "  K, D = (file.getNode(name).mat() for name in ('camera_matrix', 'distortion_coefficients'))",
      "  pixels = model.projectPoints(np.array([case['rays']]), np.zeros(3), np.zeros(3), K, D)[0]",
      "  results.append(pixels.ravel().tolist())",
      "print(json.dumps(results))",
    ],
    cases,
  );
  expect(projected).toHaveLength(8);
  for (const pixels of projected) expect(distance(gridOver(frame).flat(), pixels)).toBeLessThan(0.01);
});

test("we open what OpenCV writes as YAML, JSON and XML", () => {
  const paths = ["yml", "json", "xml"].map((extension) => join(folder, `written.${extension}`));
  openCv(
    [
      "for path in given:",
      "  file = cv2.FileStorage(path, cv2.FILE_STORAGE_WRITE)",
      "  file.write('image_width', 640); file.write('image_height', 480)",
      "  file.writeComment('flags: +fix_aspect_ratio')",
      "  file.write('fisheye_model', 1)",
      "  file.write('camera_matrix', np.array([[530., 0, 325.5], [0, 531, 240], [0, 0, 1]]))",
      "  file.write('distortion_coefficients', np.array([[0.25, -1e-5, 0, 2]]))",
      "  file.release()",
      "print(0)",
    ],
    paths,
  );
  for (const path of paths) {
    expect(readLens(readFileSync(path))).toMatchObject({
      model: "fisheye",
      width: 640,
      height: 480,
      fx: 530,
      fy: 531,
      cx: 325.5,
      cy: 240,
      coefficients: [0.25, -1e-5, 0, 2],
    });
  }
});

test("a matrix that OpenCV wrote in Base64 is named as such", () => {
  const paths = ["yml", "json", "xml"].map((extension) => join(folder, `base64.${extension}`));
  openCv(
    [
      "for path in given:",
      "  file = cv2.FileStorage(path, cv2.FILE_STORAGE_WRITE | cv2.FILE_STORAGE_BASE64)",
      "  file.write('camera_matrix', np.eye(3))",
      "  file.release()",
      "print(0)",
    ],
    paths,
  );
  for (const path of paths) expect(() => readLens(readFileSync(path))).toThrow(/BASE64 flag/);
});

test("four terms and oblong pixels calibrate as in OpenCV", () => {
  const board = sharedJson("lens", "chessboard", "corners.json");
  const views = board.views.map(({ corners }) => corners);
  const [rms, fx, fy, ...terms] = openCv(
    [
      "grid = np.array([[x, y, 0] for y in range(6) for x in range(9)], np.float32)",
      "rms, K, D, *_ = cv2.calibrateCamera([grid] * len(given), np.array(given, np.float32), (640, 480), None, None, flags=cv2.CALIB_FIX_K3)",
      "print(json.dumps([rms, K[0, 0], K[1, 1], *D.ravel()]))",
    ],
    views,
  );
  const { lens, rmsAfter } = calibrateFromChessboard(views, { ...board, terms: 4, squarePixels: false });
  expect(rmsAfter).toBeCloseTo(rms, 4);
  expect(distance([lens.fx, lens.fy], [fx, fy])).toBeLessThan(0.01);
  expect(distance(lens.coefficients, terms)).toBeLessThan(1e-4);
});

/** Runs a program on a 16-bit or 8-bit picture whose red is x and green is y, so its output shows where it sampled. */
function sampledPositions(program, args, Samples) {
  const unit = Samples === Uint16Array ? 256 : 1;
  const ramp = Samples.from(
    { length: 256 * 192 * 3 },
    (_, at) => unit * [Math.floor(at / 3) % 256, Math.floor(at / 768), 0][at % 3],
  );
  const bytes = execFileSync(program, args, { input: new Uint8Array(ramp.buffer) });
  const output = new Samples(Uint8Array.from(bytes).buffer);
  return gridOver({ width: 217, height: 153 }).map(([x, y]) => {
    const at = 3 * (256 * (y + 20) + x + 20);
    return { pixel: [x + 20, y + 20], source: [output[at] / unit, output[at + 1] / unit] };
  });
}

test.each([
  ptlens,
  createLens({ ...offCentre, coefficients: [-0.08, 0, 0, 0] }),
  createLens({ ...frame, model: "polynomial", radius: "half-diagonal", coefficients: [1, 0.00275, 0.09198] }),
])("ImageMagick's Barrel samples where a $model lens does", (lens) => {
  const raw = ["-size", "256x192", "-depth", "16", "-endian", "LSB", "rgb:-"];
  const distort = [
    "-filter",
    "point",
    "-interpolate",
    "bilinear",
    "-distort",
    "Barrel",
    writeLens(lens, "imagemagick"),
  ];
  requirePeer("convert");
  for (const { pixel, source } of sampledPositions(
    "/usr/bin/convert",
    [...raw, ...distort, "rgb:-"],
    Uint16Array,
  )) {
    expect(distance(source, lens.distort(pixel))).toBeLessThan(0.01);
  }
});

test.each([
  [offCentre, 1],
  [poly3, 1.04],
])("ffmpeg's lenscorrection samples where the lens does, to its whole pixel (%#)", (lens, centreGain) => {
  const raw = ["-f", "rawvideo", "-pix_fmt", "rgb24"];
  const args = [
    "-v",
    "error",
    ...raw,
    "-s",
    "256x192",
    "-i",
    "-",
    "-vf",
    writeLens(lens, "ffmpeg"),
    ...raw,
    "-",
  ];
  for (const { pixel, source } of sampledPositions(requirePeer("ffmpeg"), args, Uint8Array)) {
    const expected = lens.distort([
      lens.cx + (pixel[0] - lens.cx) / centreGain,
      lens.cy + (pixel[1] - lens.cy) / centreGain,
    ]);
    // The filter samples half a pixel further right and down, and its output is rounded.
    for (const axis of [0, 1]) expect(Math.abs(source[axis] - 0.5 - expected[axis])).toBeLessThan(0.65);
  }
});

test.each([
  "exif-canon-ef-50.jpg",
  "exif-canon-efs-18-55.jpg",
  "glacier/IMG_8902.jpg",
  "lund/01.jpg",
  "chessboard/left01.jpg",
])("%s reads as ExifTool reads it", (name) => {
  const path = sharedPath("lens", name);
  const tags = ["Make", "Model", "LensModel", "FocalLength", "FocalLengthIn35mmFormat", "FNumber"].map(
    (tag) => `-${tag}`,
  );
  const [known] = JSON.parse(
    execFileSync(requirePeer("exiftool"), ["-json", "-n", ...tags, path], { encoding: "utf8" }),
  );
  const near = (value) => value && expect.closeTo(value, 6);
  expect(readExif(readFileSync(path))).toEqual({
    cameraMaker: known.Make,
    cameraModel: known.Model,
    model: known.LensModel,
    focal: near(known.FocalLength),
    focal35: known.FocalLengthIn35mmFormat,
    aperture: near(known.FNumber),
  });
});

test.each(["jpg", "png", "tif", "webp"])(
  "a lens named only in the XMP of a .%s file is read",
  (extension) => {
    const path = join(folder, `tagged.${extension}`);
    execFileSync("/usr/bin/convert", ["-size", "8x8", "xc:gray", path]);
    execFileSync(requirePeer("exiftool"), [
      "-q",
      "-XMP-aux:Lens=Löwe 14mm f/2.8",
      "-EXIF:FocalLength=14",
      path,
    ]);
    expect(readExif(readFileSync(path))).toEqual({ model: "Löwe 14mm f/2.8", focal: 14 });
  },
);
