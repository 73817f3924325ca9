import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createLens } from "../../src/index.js";
import { rotationOf } from "../calibration/shoot.js";
import { distance, expectFailure, gridOver, largestGap } from "../support.js";

const frame = { width: 3001, height: 2001 };
const camera = { ...frame, fx: 1700, fy: 1710, cx: 1510, cy: 990 };
const tca = { radius: 1000, red: [1.0004, 0.0001, 0.0002], blue: [0.9997] };
const LENSES = {
  "brown with 4 terms": { ...camera, model: "brown", coefficients: [-0.1, 0.02, 0.002, -0.001] },
  "brown with 8 terms": {
    ...camera,
    model: "brown",
    coefficients: [0.6, 0.1, 0.001, 0.002, 0.01, 0.9, 0.2, 0.02],
  },
  fisheye: { ...camera, model: "fisheye", coefficients: [0.05, -0.01, 0.004, 0.001] },
  poly3: { ...frame, fx: 1700, model: "poly3", coefficients: [-0.02], tca },
  poly5: { ...frame, fx: 1700, model: "poly5", coefficients: [-0.03, 0.004] },
  ptlens: { ...frame, fx: 1700, model: "ptlens", coefficients: [0.02, -0.07, 0.03], tca },
  "rectified equisolid": {
    ...frame,
    fx: 1700,
    model: "poly3",
    coefficients: [0.01],
    projection: "equisolid",
    rectify: true,
  },
  "polynomial that undistorts": {
    ...frame,
    fx: 1700,
    model: "polynomial",
    radius: "half-diagonal",
    direction: "undistort",
    coefficients: [1, 0.00275, 0.09198],
  },
};

describe.each(Object.entries(LENSES))("%s", (_, options) => {
  const lens = createLens(options);
  const rotation = rotationOf(3, -2, 10);

  test("undistort and distort undo each other, for every channel and with a rotation", () => {
    expect(lens.foldOver).toBeNull();
    for (const settings of [{}, { channel: "red" }, { channel: "blue", rotation }]) {
      const roundTrip = (pixel) => lens.distort(lens.undistort(pixel, settings), settings);
      expect(largestGap(lens, roundTrip, (pixel) => pixel)).toBeLessThan(1e-8);
    }
  });

  test("rays have unit length and agree with the ideal picture", () => {
    for (const pixel of gridOver(lens)) {
      const [x, y, z] = lens.pixelToRay(pixel, { rotation });
      const pinhole = [lens.cx + (lens.fx * x) / z, lens.cy + (lens.fy * y) / z];
      expect(Math.hypot(x, y, z)).toBeCloseTo(1, 12);
      expect(distance(pinhole, lens.undistort(pixel, { rotation }))).toBeLessThan(1e-7);
      expect(distance(lens.rayToPixel([3 * x, 3 * y, 3 * z], { rotation }), pixel)).toBeLessThan(1e-8);
    }
  });

  test("arrays give what single points give, also in place", () => {
    const pixels = gridOver(lens);
    const flat = Float64Array.from(pixels.flat());
    expect([...lens.undistortPoints(flat)]).toEqual(pixels.flatMap((pixel) => lens.undistort(pixel)));
    expect([...lens.pixelsToRays(flat)]).toEqual(pixels.flatMap((pixel) => lens.pixelToRay(pixel)));
    expect(lens.distortPoints(flat, { output: flat })).toBe(flat);
    expect([...flat]).toEqual(pixels.flatMap((pixel) => lens.distort(pixel)));
  });
});

test.each([
  ["poly3", [0.1], 2 * (0.9 + 0.1 * 4)],
  ["poly5", [0.1, 0.01], 2 * (1 + 0.1 * 4 + 0.01 * 16)],
  ["ptlens", [0.01, 0.02, 0.03], 2 * (0.01 * 8 + 0.02 * 4 + 0.03 * 2 + 0.94)],
  ["polynomial", [1, 0.00275, 0.09198], 2 + 0.00275 * 4 + 0.09198 * 8],
])("%s follows its formula", (model, coefficients, radius) => {
  const lens = createLens({ ...frame, model, coefficients, radius: 500 });
  expect(
    distance(lens.distort([1500 + 600, 1000 + 800]), [1500 + 300 * radius, 1000 + 400 * radius]),
  ).toBeLessThan(1e-9);
});

test.each([
  ["half-short-side", 150],
  ["half-long-side", 200],
  ["half-diagonal", 250],
])("the radius %s", (radius, pixels) => {
  expect(createLens({ model: "polynomial", width: 300, height: 400, coefficients: [1], radius }).radius).toBe(
    pixels,
  );
});

test.each([
  ["rectilinear", Math.sqrt(3)],
  ["equidistant", Math.PI / 3],
  ["equisolid", 1],
  ["stereographic", 2 / Math.sqrt(3)],
  ["orthographic", Math.sqrt(3) / 2],
  ["thoby", 0.998393],
])("the %s projection places a ray 60 degrees off the axis", (projection, radius) => {
  const lens = createLens({ ...frame, model: "poly3", coefficients: [0], fx: 1000, projection });
  const ray = [Math.sqrt(3) / 2, 0, 0.5];
  expect(lens.rayToPixel(ray)[0]).toBeCloseTo(1500 + 1000 * radius, 1);
  expect(distance(lens.pixelToRay(lens.rayToPixel(ray)), ray)).toBeLessThan(1e-12);
});

test("a fisheye sees behind the image plane, where the ideal picture cannot follow", () => {
  const lens = createLens({ ...frame, model: "fisheye", fx: 700, coefficients: [0, 0, 0, 0] });
  expect(distance(lens.pixelToRay([2900, 1000]), [Math.sin(2), 0, Math.cos(2)])).toBeLessThan(1e-12);
  expect(lens.undistort([2900, 1000])).toEqual([Number.NaN, Number.NaN]);
  expect(lens.undistort([1500, 1000])).toEqual([1500, 1000]);
});

describe("fold-over", () => {
  // r - r³/3 peaks at r = 1, with the value 2/3.
  const folding = { ...frame, model: "brown", fx: 1500, coefficients: [-1 / 3, 0, 0, 0] };

  test("is located", () => {
    const { foldOver } = createLens(folding);
    expect(foldOver.idealRadius).toBeCloseTo(1500, 6);
    expect(foldOver.distortedRadius).toBeCloseTo(1000, 6);
    expect(createLens({ ...folding, fx: 3000 }).foldOver).toBeNull();
  });

  test.each([0, 1e-4])("leaves no inverse beyond it, and the inner one before it (p1 %d)", (p1) => {
    const lens = createLens({ ...folding, coefficients: [-1 / 3, 0, p1, 0] });
    expect(lens.undistort([1500 + 1001, 1000])).toEqual([Number.NaN, Number.NaN]);
    expect(distance(lens.undistort(lens.distort([1500 + 1450, 1000])), [2950, 1000])).toBeLessThan(1e-6);
    expect(lens.undistort(lens.distort([1500 + 1800, 1000]))[0]).toBeLessThan(3000);
    expect(lens.distort([1500 + 1800, 1000], { maskFoldOver: true })).toEqual([Number.NaN, Number.NaN]);
  });

  test("counts a pole of the rational model", () => {
    const lens = createLens({ ...folding, coefficients: [0, 0, 0, 0, 0, -1, 0, 0] });
    expect(lens.foldOver.idealRadius).toBeCloseTo(1500, 3);
  });

  test("any inverse that is returned is right, and a lens without a fold has one everywhere", () => {
    const term = (size) => fc.double({ min: -size, max: size, noNaN: true });
    fc.assert(
      fc.property(fc.tuple(term(0.5), term(0.2), term(0.003), term(0.003), term(0.1)), (coefficients) => {
        const lens = createLens({ ...camera, model: "brown", coefficients });
        const radialOnly = createLens({ ...lens, coefficients: coefficients.with(2, 0).with(3, 0) });
        for (const pixel of gridOver(lens, 5)) {
          const ideal = lens.undistort(pixel);
          if (!Number.isNaN(ideal[0])) expect(distance(lens.distort(ideal), pixel)).toBeLessThan(1e-7);
          if (!radialOnly.foldOver) expect(radialOnly.undistort(pixel)[0]).not.toBeNaN();
        }
      }),
      { seed: 3, numRuns: 300 },
    );
  });
});

test("chromatic aberration moves red and blue about green", () => {
  const lens = createLens({ ...frame, model: "poly3", coefficients: [0], tca });
  expect(lens.distort([2500, 1000], { channel: "green" })).toEqual([2500, 1000]);
  expect(lens.distort([2500, 1000], { channel: "red" })[0]).toBeCloseTo(2500.7, 9);
  expect(lens.distort([2500, 1000], { channel: "blue" })[0]).toBeCloseTo(2499.7, 9);
});

test("the vignetting gain undoes the falloff, and is 0 where no light arrives", () => {
  const plain = { ...frame, model: "poly3", coefficients: [0] };
  const lens = createLens({ ...plain, vignetting: { radius: 1000, coefficients: [-0.3, -0.2] } });
  expect([1500, 2500, 3000].map((x) => lens.vignettingGain([x, 1000]))).toEqual([1, 2, 0]);
  expect(createLens(plain).vignettingGain([0, 0])).toBe(1);
});

test("a lens does not change with the arrays it was made from", () => {
  const coefficients = [-0.1, 0, 0, 0];
  const lens = createLens({ ...camera, model: "brown", coefficients });
  coefficients[0] = 5;
  expect(lens.coefficients).toEqual([-0.1, 0, 0, 0]);
});

test.each([
  [{ model: "barrel" }, /model is "barrel"/],
  [{ width: 10.5 }, /width is 10.5/],
  [{ fx: undefined, fy: undefined }, /fx is undefined/],
  [{ fy: -1 }, /fy is -1/],
  [{ cx: Number.NaN }, /cx is NaN/],
  [{ coefficients: [1, 2, 3] }, /is 3, but must be 4 or 5 or 8/],
  [{ coefficients: [0, "0.1", 0, 0] }, /coefficients\[1\] is "0.1"/],
  [{ coefficients: null }, /coefficients is null/],
  [{ model: "polynomial" }, /radius is undefined/],
  [{ projection: "equisolid" }, /brown fixes it/],
  [{ direction: "undistort" }, /direction is "undistort"/],
  [{ tca: { radius: 0, red: [1], blue: [1] } }, /tca.radius is 0/],
])("refuses %o", (change, message) => {
  expectFailure(() => createLens({ ...LENSES["brown with 4 terms"], ...change }), "invalid-lens", message);
});

test("refuses malformed points, and rays without a focal length", () => {
  const lens = createLens(LENSES.poly3);
  expectFailure(() => lens.distort({ x: 1, y: 2 }), "invalid-argument", /\[x, y\]/);
  expectFailure(
    () =>
      lens.distortPoints([
        [1, 2],
        [3, 4],
      ]),
    "invalid-argument",
    /flat list/,
  );
  expectFailure(
    () => lens.distortPoints([1, 2], { output: new Float32Array(4) }),
    "invalid-argument",
    /output.length is 4/,
  );
  expectFailure(() => lens.distort([1, 2], { rotation: [1, 0, 0] }), "invalid-argument", /nine/);
  expectFailure(() => lens.distort([1, 2], { channel: "alpha" }), "invalid-argument", /alpha/);
  expectFailure(
    () => createLens({ ...frame, model: "poly3", coefficients: [0] }).pixelToRay([0, 0]),
    "focal-length-unknown",
    /fx/,
  );
});
