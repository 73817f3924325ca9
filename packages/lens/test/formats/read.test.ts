import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readLens, readLensfun, writeLens } from "../../src/formats/index.js";
import { LensError } from "../../src/index.js";
import { expectFailure } from "../support.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
const LENS_JSON = fixture("formats/lens-v1.json");
const OPENCV = fixture("opencv.yml");
const LENSFUN = fixture("lensfun.xml");
const WEBCAM = {
  model: "brown",
  width: 640,
  height: 480,
  fx: 530,
  fy: 531,
  cx: 325,
  cy: 240,
  coefficients: [-0.25, 0.07, 0.001, -0.0002, 0],
};
const MATRIX = "[[530, 0, 325], [0, 531, 240], [0, 0, 1]]";
const OPENCV_XML = `<opencv_storage><imageSize>640 480</imageSize><K><data>530 0 325 0 531 240 0 0 1</data></K>
  <D><data>-0.25 0.07 1e-3 -2e-4 0.</data></D></opencv_storage>`;
const fisheyeQuery = { width: 600, height: 400, model: "Löwe Fisheye 8mm f/2.8", cropFactor: 1.5 };

test("a version 1 lens.json opens whole", () => {
  const { format, version, ...fields } = JSON.parse(LENS_JSON);
  expect(readLens(LENS_JSON)).toMatchObject(fields);
  expect(JSON.parse(writeLens(readLens(LENS_JSON)))).toEqual({ format, version, ...fields });
});

test.each([
  ["OpenCV's YAML", OPENCV],
  ["OpenCV's XML", OPENCV_XML],
  ["JSON.stringify of a lens", JSON.stringify(readLens(OPENCV))],
  ["NumPy lists", `{"mtx": ${MATRIX}, "dist": [[-0.25, 0.07, 0.001, -0.0002, 0]], "imageSize": [640, 480]}`],
  [
    "other letter case",
    OPENCV.replace("camera_matrix", "CameraMatrix").replace("distortion_coefficients", "distCoeffs"),
  ],
  ["keys with no space after them", OPENCV.replaceAll("data: ", "data:").replace(": 640", ":640")],
  ["a list whose lines are not indented", OPENCV.replace("\n       5.31", "\n5.31")],
  [
    "a recorded ROS topic that breaks off",
    "height: 480\nwidth: 640\nD: [-.25, .07, 1e-3, -2e-4, 0]\nK: [530, 0, 325, 0, 531, 240, 0, 0, 1]\n---\nD: [-.2",
  ],
  ["a YAML alias", `${OPENCV.replace("camera_matrix:", "left: &left")}camera_matrix: *left`],
  [
    "JSON with comments beside the values",
    `/* mine */ { // the "wide" one\n"model": "brown", "url": "file://a", "width": 640, "height": 480, "f_x": 530,
    "fy": 531, /* px */ "cx": 325, "cy": 240, "coefficients": [-.25, 0.07, 0.001, -0.0002, 0], "rms": 0.3 }`,
  ],
  [
    "ROS camera_info",
    `image_width: 640\nimage_height: 480\ncamera_matrix:\n  data: [530, 0, 325, 0, 531, 240, 0, 0, 1]\ndistortion_model: plumb_bob\ndistortion_coefficients:\n  data: [-0.25, 0.07, 0.001, -0.0002, 0]\n`,
  ],
])("reads %s", (_, text) => {
  expect(readLens(text)).toMatchObject(WEBCAM);
});

describe.each([
  ["a byte order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["blank lines around it", (text) => `\n\n${text}\n\n`],
])("a file with %s", (_, save) => {
  test.each([
    ["lens.json", LENS_JSON],
    ["OpenCV", OPENCV],
    ["Lensfun", LENSFUN],
  ])("gives the same %s lens", (_, text) => {
    expect(writeLens(readLens(save(text), fisheyeQuery))).toBe(writeLens(readLens(text, fisheyeQuery)));
  });
});

test("a file typed by hand may have comments, tabs, nulls and other letter case", () => {
  const typed = `// mine\n{ "Model": "Brown ", "name": null, "width": 640, "height": 480, "FX": 530, "coefficients": [-0.25, 0, 0, 0], }`;
  expect(readLens(typed)).toMatchObject({
    model: "brown",
    fy: 530,
    cx: 319.5,
    coefficients: [-0.25, 0, 0, 0],
  });
  expect(readLens(OPENCV.replaceAll("   ", "\t").replace(": 640", ":\u00a0640"))).toMatchObject(WEBCAM);
});

test("a name in another code page reads with its encoding", () => {
  const bytes = Buffer.from(LENS_JSON.replace(/Example.*edition/, "\xcc\xe8\xf0"), "latin1");
  expect(readLens(bytes, { encoding: "windows-1251" }).name).toBe("Мир");
});

test.each([
  ["Cyrillic", "\xcc\xe8\xf0"],
  ["GBK", "\xb1\xb1\xbe\xa9"],
  ["Shift JIS, with a byte that reads as a backslash", "\x95\x5c\x8e\xa6"],
])("a name in %s is refused without its encoding", (_, name) => {
  const bytes = Buffer.from(LENS_JSON.replace(/Example.*edition/, name), "latin1");
  expectFailure(() => readLens(bytes), "invalid-file", /code page.*UTF-8.*encoding/);
});

test("a Western name, or a comment in any code page, needs no encoding", () => {
  expect(readLens(Buffer.from(LENS_JSON, "latin1")).name).toBe("Example 8mm fisheye, café edition");
  expect(readLens(Buffer.from(`${OPENCV}\n# \xb1\xb1\xbe\xa9\n`, "latin1"))).toMatchObject(WEBCAM);
});

test("four OpenCV terms need their model named", () => {
  const text = `{"K": ${MATRIX}, "D": [0.1, 0, 0, 0], "DIM": [640, 480]}`;
  expectFailure(() => readLens(text), "invalid-file", /four coefficients/);
  expect(readLens(text, { openCvModel: "fisheye" }).model).toBe("fisheye");
  expect(readLens(text.replace("{", '{"fisheye_model": 1, ')).model).toBe("fisheye");
  expect(readLens(text.replace("{", '{"fisheye_model": 0, ')).model).toBe("brown");
});

test("a bare Lensfun lens, with decimal commas and version 2 attributes, needs only the size", () => {
  const text = `<lens><model>Mine</model><calibration cropfactor="1,5"><distortion model="ptlens" focal="14" b="-0,01" real-focal="14.5"/></calibration></lens>`;
  expect(readLens(text, { width: 600, height: 400 })).toMatchObject({
    name: "Mine at 14 mm",
    coefficients: [0, -0.01, 0],
    fx: expect.closeTo(362.5 / 1.01, 6),
  });
  expectFailure(() => readLens(text), "invalid-argument", /width and height/);
});

test.each(
  [
    ["", "invalid-file", /empty/],
    ["Dear diary", "invalid-file", /no lens profile/],
    ['{"name": "app"}', "invalid-file", /no lens profile/],
    ["<gpx/>", "invalid-file", /<gpx>/],
    [LENS_JSON.slice(0, 200), "invalid-file", /not valid JSON.*line/],
    [LENS_JSON.replace('"version": 1', '"version": 2'), "unsupported-version", /version 2/],
    [LENS_JSON.replace("1.0004", '"1.0004"'), "invalid-file", /tca.red.0/],
    [LENS_JSON.replace("3001", "-1"), "invalid-file", /width is -1/],
    [OPENCV.replace("image_width", "other"), "invalid-file", /image_width/],
    [OPENCV.replace("0.07", ".Nan"), "invalid-file", /distortion_coefficients/],
    [OPENCV.replace("+02, 0., 3", "+02, 2., 3"), "invalid-file", /skew/],
    [OPENCV.replace("-04, 0. ]", "-04, 0, 0, 0, 0, 0.1, 0, 0, 0 ]"), "invalid-file", /thin-prism/],
    ['{"K": [530, 0, 0, 0, 531, 0, 325, 240, 1], "D": [0, 0, 0, 0, 0]}', "invalid-file", /row by row/],
    [LENSFUN.slice(0, 900), "invalid-file", /line \d+/i],
    [LENSFUN.replace('k1="0.004"', 'k1="much"'), "invalid-file", /10-40mm.*k1.*"much"/],
    [LENSFUN.replace('"poly5"', '"acm"'), "invalid-file", /Weitwinkel.*"acm"/],
    [LENSFUN.replace('version="1"', 'version="3"'), "unsupported-version", /version 3/],
    [`a: ${"[".repeat(100_000)}`, "limit-exceeded", /64 levels/],
    [`${"- ".repeat(100_000)}a`, "limit-exceeded", /64 levels/],
    [`{"a": ${"[".repeat(100)}${"]".repeat(100)}}`, "limit-exceeded", /64 levels/],
    [`a: &a 1\nb: [${"*a, ".repeat(17)}]`, "limit-exceeded", /16 YAML aliases/],
    [LENS_JSON.replace('"vignetting"', '"vigneting"'), "invalid-file", /"vigneting".*"vignetting"/],
    [LENS_JSON.replace("1.0004,", "1,".repeat(20)), "invalid-file", /tca.red.*at most 16/],
    ['{"M1": [], "D1": [], "M2": [], "D2": []}', "invalid-file", /It has \["M1", "D1", "M2", "D2"\]/],
    [`${OPENCV}fisheye_model: { toString: 1 }`, "invalid-file", /fisheye_model is of type Object/],
    ["<a>".repeat(100_000), "limit-exceeded", /256/],
    [" ".repeat(5 * 2 ** 20), "limit-exceeded", /maxBytes/],
  ].map(([text, code, message]) => ({ text, code, message })),
)("names the fault: $message", ({ text, code, message }) => {
  expectFailure(
    () => readLens(text, { ...fisheyeQuery, width: text.startsWith("%") ? undefined : 600 }),
    code,
    message,
  );
});

test("a Lensfun file with one lens follows the photo's sensor where that is known", () => {
  const text = `<lensdatabase><camera><model>Small</model><cropfactor>2</cropfactor></camera>
    <lens><model>Mine 20mm</model><cropfactor>1</cropfactor></lens></lensdatabase>`;
  const radius = (photo) => readLens(text, { width: 601, height: 401, ...photo }).radius;
  expect([{}, { cameraModel: "Small" }, { focal35: 30 }, { focal35: 21 }].map(radius)).toEqual(
    [200, 400, 300, 200].map((pixels) => expect.closeTo(pixels, 9)),
  );
});

test("a compressed file is named as such", () => {
  expectFailure(() => readLens(gzipSync(OPENCV)), "invalid-file", /gzip/);
});

test("several Lensfun files make one database", () => {
  expect(readLensfun([LENSFUN, Buffer.from(LENSFUN)]).lenses).toHaveLength(14);
});

test("a damaged file gives a lens or a LensError", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(LENS_JSON, OPENCV, OPENCV_XML, LENSFUN),
      fc.nat(),
      fc.nat(30),
      fc.string({ maxLength: 4 }),
      (text, at, length, patch) => {
        const start = at % text.length;
        try {
          expect(
            readLens(text.slice(0, start) + patch + text.slice(start + length), fisheyeQuery).cx,
          ).not.toBeNaN();
        } catch (error) {
          expect(error).toBeInstanceOf(LensError);
        }
      },
    ),
    { seed: 2, numRuns: 400 },
  );
});
