import { describe, expect, test } from "vitest";
import { correctImage, createLens, cropLens, planCorrection } from "../../src/index.js";
import { brown, largestDifference, noise, paint, panAndRoll, ruler } from "./images.js";

const fisheye = (width, height, fx) =>
  createLens({ model: "fisheye", width, height, fx, coefficients: [-0.02, 0.004, 0, 0] });

/** How far the sampled positions lie from `expected`, beyond the ruler's own rounding. */
async function positionError(lens, options, expected) {
  const { image, read, unit } = ruler(lens.width, lens.height);
  const result = await correctImage(image, lens, options);
  let largest = 0;
  let seen = 0;
  for (let y = 0; y < result.shape[0]; y++) {
    for (let x = 0; x < result.shape[1]; x++) {
      const [u, v] = expected([x, y]);
      if (!(u >= 1 && v >= 1 && u <= lens.width - 2 && v <= lens.height - 2)) continue;
      const [foundU, foundV] = read(result, x, y) ?? [Infinity, Infinity];
      largest = Math.max(largest, Math.abs(foundU - u), Math.abs(foundV - v));
      seen++;
    }
  }
  expect(seen).toBeGreaterThan(result.size / 3 / 10);
  return largest - 0.5 / unit;
}

function emptyPixels(result) {
  return result.data.filter((value) => value === 0).length;
}

const white = ({ width, height }) => paint(width, height, 1, Uint8Array, () => 255);

describe("the identity", () => {
  test.each([
    [1, 1],
    [2, 1],
    [1, 70],
    [64, 64],
    [65, 129],
    [333, 77],
  ])("returns the same bytes at %ix%i", async (width, height) => {
    const lens = brown(width, height, 0, { cx: width / 3 - 0.2, cy: height / 2 - 0.4 });
    for (const Samples of [Uint8Array, Uint16Array]) {
      for (const channels of [1, 2, 3, 4]) {
        const image = noise(width, height, channels, Samples);
        for (const interpolation of ["linear", "cubic"]) {
          for (const fit of ["none", "fill", "all"]) {
            const result = await correctImage(image, lens, { interpolation, fit });
            expect([result.shape, result.scale]).toEqual([image.shape, 1]);
            expect(largestDifference(result.data, image.data)).toBe(0);
          }
        }
      }
    }
  });
});

describe("positions keep the tolerance", () => {
  const terms = (model, coefficients) => createLens({ model, width: 400, height: 260, coefficients });
  test.each([
    ["a mild lens", brown(900, 600, -0.05)],
    ["a strong barrel", brown(320, 240, -0.3, { coefficients: [-0.3, 0.1, 0.004, -0.003, -0.01] })],
    ["a strong pincushion", brown(320, 240, 0.4)],
    ["a thumbnail", brown(40, 30, -0.25)],
    ["a picture of two tiles", brown(70, 50, -0.25)],
    ["a fisheye", fisheye(480, 360, 130)],
    ["a lens that folds over", brown(300, 200, -0.7)],
    ["ptlens, which has a kink at the centre", terms("ptlens", [0.03, -0.1, 0.09])],
    ["poly5", terms("poly5", [-0.08, 0.01])],
  ])("for %s", async (_name, lens) => {
    const exact = (pixel) => lens.distort(pixel, { maskFoldOver: true });
    expect(await positionError(lens, { interpolation: "cubic" }, exact)).toBeLessThan(0.02);
  });

  test("when it is tightened or loosened", async () => {
    const lens = brown(320, 240, -0.2);
    expect(await positionError(lens, { tolerancePixels: 0.002 }, lens.distort)).toBeLessThan(0.002);
    const loose = await positionError(lens, { tolerancePixels: 0.5 }, lens.distort);
    expect(loose).toBeGreaterThan(0.02);
    expect(loose).toBeLessThan(0.5);
  });
});

describe("fit", () => {
  const cases = [
    ["barrel", brown(300, 200, -0.1), {}],
    ["pincushion", brown(300, 200, 0.2), {}],
    ["moustache", brown(300, 200, 0, { coefficients: [-0.25, 0.3, 0, 0] }), {}],
    [
      "an off-centre axis",
      brown(200, 300, -0.03, { cx: 70, cy: 190, coefficients: [-0.03, 0, 0.01, 0.02] }),
      {},
    ],
    [
      "a crop without the axis",
      cropLens(brown(600, 400, -0.1), { left: 350, top: 10, width: 240, height: 160 }),
      {},
    ],
    ["a fisheye", fisheye(300, 200, 170), {}],
    ["a turned camera", brown(300, 200, -0.1), { rotation: panAndRoll(4, 7) }],
    ["half the look", brown(300, 200, -0.1), { keepDistortion: 0.5, rotation: panAndRoll(2, 0) }],
  ];

  test.each([
    ...cases,
    ["a lens that folds over", brown(300, 200, -0.7), {}],
    ["a fisheye with blind corners", fisheye(300, 200, 90), {}],
  ])(
    '"fill" leaves no empty border, and gives up no more than it must, for %s',
    async (_name, lens, options) => {
      expect(emptyPixels(await correctImage(white(lens), lens, { ...options, fit: "fill" }))).toBe(0);
      const wider = await correctImage(white(lens), lens, { ...options, fit: "fill", zoom: 0.98 });
      expect(emptyPixels(wider)).toBeGreaterThan(0);
    },
  );

  test.each(cases)('"all" keeps the whole picture, as large as it fits, for %s', (_name, lens, options) => {
    const { width, height, fromSource } = planCorrection(lens, { ...options, fit: "all" });
    let margin = Infinity;
    for (let step = 0; step <= 1000; step++) {
      const [x, y] = [(step / 1000) * width - 0.5, (step / 1000) * height - 0.5];
      for (const [u, v] of [
        [x, -0.5],
        [x, height - 0.5],
        [-0.5, y],
        [width - 0.5, y],
      ].map(fromSource)) {
        margin = Math.min(margin, u + 0.5, v + 0.5, width - 0.5 - u, height - 0.5 - v);
      }
    }
    expect(margin).toBeCloseTo(0, 2);
  });

  test("wins back the field of view that barrel correction discards, and reports the scale", async () => {
    const lens = brown(300, 200, -0.1);
    const [fill, all] = await Promise.all(
      ["fill", "all"].map((fit) => correctImage(white(lens), lens, { fit })),
    );
    expect(fill.scale).toBeCloseTo(100 / (lens.cy - lens.undistort([lens.cx, -0.5])[1]), 6);
    expect(all.scale).toBeCloseTo(150 / (lens.cx - lens.undistort([-0.5, -0.5])[0]), 6);
    const scaled = ([x, y]) =>
      lens.distort([lens.cx + (x - lens.cx) / all.scale, lens.cy + (y - lens.cy) / all.scale]);
    expect(await positionError(lens, { fit: "all" }, scaled)).toBeLessThan(0.02);
  });

  test('"fill" stops at a quarter for a fisheye that covers every scale', async () => {
    const lens = fisheye(200, 200, 55);
    const result = await correctImage(white(lens), lens, { fit: "fill" });
    expect([result.scale, emptyPixels(result)]).toEqual([0.25, 0]);
  });

  test("says why when no scale can do it", () => {
    expect(() => planCorrection(fisheye(300, 200, 70), { fit: "all" })).toThrow(/90 degrees/);
    expect(() => planCorrection(brown(300, 200, 0), { fit: "fill", rotation: panAndRoll(60, 0) })).toThrow(
      /centre of the view/,
    );
  });
});

test("beyond the fold there is background, not a mirror image", async () => {
  const lens = brown(300, 200, -0.7);
  const [x, y] = lens.distort([0, 0]);
  expect(x > 0 && y > 0).toBe(true);
  const result = await correctImage(white(lens), lens, { background: [40] });
  expect([result.get(0, 0, 0), result.get(100, 150, 0)]).toEqual([40, 255]);
});

describe("lens, rotation and crop", () => {
  const lens = brown(400, 300, -0.12);
  const rotation = panAndRoll(3, -5);
  const options = {
    rotation,
    zoom: 1.1,
    crop: { left: 40.5, top: 30, width: 300, height: 200 },
    size: { width: 150, height: 100 },
  };

  test("are one mapping", async () => {
    const expected = ([x, y]) => {
      const ray = [(41 + 2 * x - lens.cx) / 1.1, (30.5 + 2 * y - lens.cy) / 1.1, lens.fx];
      const [u, v, w] = [0, 3, 6].map((row) =>
        ray.reduce((sum, value, column) => sum + value * rotation[row + column], 0),
      );
      return lens.distort([lens.cx + (lens.fx * u) / w, lens.cy + (lens.fy * v) / w]);
    };
    expect(await positionError(lens, options, expected)).toBeLessThan(0.02);
  });

  test("are one resample: a half turn and a crop lose nothing", async () => {
    const image = noise(400, 300, 3);
    const crop = { left: 10, top: 20, width: 100, height: 70 };
    const result = await correctImage(image, lens, { rotation: panAndRoll(0, 180), crop, keepDistortion: 1 });
    const expected = paint(
      100,
      70,
      3,
      Uint8Array,
      (x, y, channel) => image.data[((279 - y) * 400 + 389 - x) * 3 + channel],
    );
    expect(largestDifference(result.data, expected.data)).toBe(0);
  });

  test.each([0, 0.3, 1])(
    "are described by planCorrection, with keepDistortion %f",
    async (keepDistortion) => {
      const { toSource, fromSource, width, height, scale } = planCorrection(lens, {
        ...options,
        keepDistortion,
      });
      expect([width, height, scale]).toEqual([150, 100, 1.1]);
      expect(largestDifference(fromSource(toSource([7, 91])), [7, 91])).toBeLessThan(1e-5);
      expect(await positionError(lens, { ...options, keepDistortion }, toSource)).toBeLessThan(0.02);
    },
  );
});

describe("keepDistortion", () => {
  test.each([
    ["a barrel", brown(200, 130, -0.15)],
    ["a fisheye wider than 180 degrees", fisheye(200, 130, 60)],
    [
      "a lens without a focal length",
      createLens({ model: "poly3", width: 200, height: 130, coefficients: [-0.02] }),
    ],
  ])("1 returns the photo of %s", async (_name, lens) => {
    const image = noise(200, 130, 3);
    expect(largestDifference((await correctImage(image, lens, { keepDistortion: 1 })).data, image.data)).toBe(
      0,
    );
  });

  test("a part moves each point by that part of the way", () => {
    const lens = fisheye(400, 300, 200);
    const [photo, ideal] = [[30, 40], lens.undistort([30, 40])];
    const expected = ideal.map((value, axis) => value + 0.25 * (photo[axis] - value));
    expect(
      largestDifference(planCorrection(lens, { keepDistortion: 0.25 }).toSource(expected), photo),
    ).toBeLessThan(1e-5);
  });
});

describe("chromatic aberration", () => {
  const lens = brown(300, 200, -0.1, { tca: { radius: 100, red: [1.01, 0, 0.002], blue: [0.99] } });
  const ramp = (channels) => paint(300, 200, channels, Uint16Array, (x) => 200 * x);

  test("samples each colour at its own place, and alpha with green", async () => {
    const result = await correctImage(ramp(4), lens);
    for (const [index, channel] of ["red", "green", "blue", "green"].entries()) {
      expect(result.get(30, 20, index) / 200).toBeCloseTo(lens.distort([20, 30], { channel })[0], 1);
    }
  });

  test("can be switched off, and leaves grey images alone", async () => {
    const green = lens.distort([20, 30])[0];
    expect((await correctImage(ramp(3), lens, { tca: false })).get(30, 20, 0) / 200).toBeCloseTo(green, 1);
    expect((await correctImage(ramp(1), lens)).get(30, 20, 0) / 200).toBeCloseTo(green, 1);
  });
});

describe("vignetting", () => {
  const lens = brown(300, 200, -0.1, { vignetting: { radius: 180, coefficients: [-0.9, 0.25] } });
  const falloff = (x, y) => {
    const u2 = ((x - lens.cx) ** 2 + (y - lens.cy) ** 2) / 180 ** 2;
    return 1 - 0.9 * u2 + 0.25 * u2 * u2;
  };
  const encoders = {
    srgb: (light) => (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055),
    linear: (light) => light,
  };

  test.each([
    ["srgb", Uint8Array, 1],
    ["srgb", Uint16Array, 40],
    ["linear", Uint16Array, 40],
  ])("is removed in linear light, so a wall in %s comes out even", async (transfer, Samples, allowed) => {
    const largest = 256 ** Samples.BYTES_PER_ELEMENT - 1;
    const encode = (light) => largest * encoders[transfer](light);
    const photo = paint(300, 200, 4, Samples, (x, y, channel) =>
      channel === 3 ? 99 : encode(0.3 * falloff(x, y)),
    );
    const wall = paint(300, 200, 4, Samples, (_x, _y, channel) => (channel === 3 ? 99 : encode(0.3)));
    expect(
      largestDifference((await correctImage(photo, lens, { transfer })).data, wall.data),
    ).toBeLessThanOrEqual(allowed);
    const untouched = await correctImage(photo, lens, { transfer, vignetting: false });
    expect(largestDifference(untouched.data, wall.data)).toBeGreaterThan(largest / 8);
  });
});

test("cubic leaves fainter rings of blur than linear after a slight correction", async () => {
  const stripes = paint(600, 64, 1, Uint8Array, (x) => 128 + 100 * Math.sin((2 * Math.PI * x) / 5));
  const lowestContrast = async (interpolation) => {
    const row = (await correctImage(stripes, brown(600, 64, -0.02), { interpolation })).data.subarray(
      32 * 600,
      33 * 600,
    );
    const contrasts = Array.from({ length: 118 }, (_, period) => {
      const power = row
        .subarray(5 * period + 5, 5 * period + 10)
        .reduce((sum, value) => sum + (value - 128) ** 2, 0);
      return Math.sqrt((2 * power) / 5) / 100;
    });
    return Math.min(...contrasts);
  };
  expect(await lowestContrast("linear")).toBeLessThan(0.83);
  expect(await lowestContrast("cubic")).toBeGreaterThan(0.92);
});

test.each([
  [{ fit: "cover" }, /fit is "cover", but must be "none" or "fill" or "all"/],
  [{ zoom: 0 }, /zoom is 0/],
  [{ keepDistortion: 2 }, /keepDistortion is 2/],
  [{ rotation: [1, 0, 0] }, /rotation/],
  [{ rotation: 90 }, /rotation/],
  [{ crop: { x: 0, y: 0, width: 5, height: 5 } }, /crop.left is undefined/],
  [{ size: { width: 2.5, height: 5 } }, /width of size is 2.5/],
])("refuses %j", async (options, message) => {
  await expect(correctImage(noise(8, 6, 1), brown(8, 6, 0), options)).rejects.toMatchObject({
    code: "invalid-argument",
    message: expect.stringMatching(message),
  });
});

test("refuses a photo that the lens does not describe, and a bare profile", async () => {
  await expect(correctImage(noise(6, 8, 1), brown(8, 6, 0))).rejects.toMatchObject({ code: "size-mismatch" });
  await expect(correctImage(noise(8, 6, 1), { width: 8, height: 6 })).rejects.toThrow(/createLens/);
});
