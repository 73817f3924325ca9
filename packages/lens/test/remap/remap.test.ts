import { runInNewContext } from "node:vm";
import ndarray from "ndarray";
import { describe, expect, test } from "vitest";
import { remap } from "../../src/index.js";
import { largestDifference, noise, paint, ruler } from "./images.js";

const same = (pixel) => pixel;
const wave = ([x, y]) => [x + 2 * Math.sin(y / 30), 0.97 * y + x / 50];
const packed = (view) =>
  paint(view.shape[1], view.shape[0], view.shape[2], view.data.constructor, (x, y, c) => view.get(y, x, c));

describe.each([Uint8Array, Uint16Array])("strides of %o", (Samples) => {
  const fresh = () => noise(140, 140, 4, Samples).data;
  const views = [
    ["a window", () => ndarray(fresh(), [140, 140, 4]).lo(3, 5).hi(131, 77)],
    ["a half turn", () => ndarray(fresh(), [140, 140, 4]).step(-1, -1)],
    ["bottom-up rows", () => ndarray(fresh(), [140, 139, 3]).step(-1)],
    ["a transpose", () => ndarray(fresh(), [90, 140, 3]).transpose(1, 0, 2)],
    ["planes", () => ndarray(fresh(), [3, 140, 90]).transpose(1, 2, 0)],
    ["RGB of RGBA, reversed", () => ndarray(fresh(), [140, 140, 4]).hi(140, 140, 3).step(1, 1, -1)],
    ["data at an odd offset", () => ndarray(fresh().subarray(3), [135, 101, 3])],
  ];

  test.each(views)("reads %s", async (_name, view) => {
    const expected = await remap(packed(view()), wave);
    for (const threads of [1, 2]) {
      expect(largestDifference((await remap(view(), wave, { threads })).data, expected.data)).toBe(0);
    }
  });

  test.each(views)("writes %s, and nothing around it", async (_name, view) => {
    const [output, expected] = [view(), view()];
    const [height, width, channels] = output.shape;
    const image = noise(width, height, channels, Samples, 9);
    const plain = await remap(image, wave);
    paint(width, height, channels, Samples, (x, y, c) => expected.set(y, x, c, plain.get(y, x, c)));
    const result = await remap(image, wave, { output, threads: 2 });
    expect(result.data).toBe(output.data);
    expect(result.get(5, 7, 1)).toBe(plain.get(5, 7, 1));
    expect(largestDifference(output.data, expected.data)).toBe(0);
  });
});

test("the result has the input's kind of samples, in an ordinary buffer of its own", async () => {
  const kinds = [
    [Buffer.from([1, 2, 3, 4, 5, 6]), Uint8Array],
    [Uint8ClampedArray.of(1, 2, 3, 4, 5, 6), Uint8ClampedArray],
    [runInNewContext("Uint16Array.of(1, 2, 3, 4, 5, 6)"), Uint16Array],
  ];
  for (const [data, Samples] of kinds) {
    const result = await remap({ data, shape: [2, 3] }, ([x, y]) => [2 - x, y], { threads: 2 });
    expect(result.shape).toEqual([2, 3]);
    expect(result.data).toStrictEqual(Samples.of(3, 2, 1, 6, 5, 4));
    expect(result.data.buffer).toBeInstanceOf(ArrayBuffer);
  }
});

test("large results stay whole while later ones are made", async () => {
  const size = { width: 4100, height: 2000 };
  const flat = (value) =>
    remap(
      paint(2, 2, 4, Uint8Array, () => value),
      () => [0, 0],
      { size },
    );
  const results = [await flat(1), await flat(2), await flat(3)];
  for (const [index, { data }] of results.entries()) {
    expect(data.buffer.byteLength).toBe(4100 * 2000 * 4);
    expect(Buffer.alloc(data.length, index + 1).equals(data)).toBe(true);
  }
});

test("a side may be longer than 16 bits count", async () => {
  for (const [width, height] of [
    [70_001, 3],
    [3, 70_001],
  ]) {
    const image = noise(width, height, 1);
    const result = await remap(image, ([x, y]) => [width - 1 - x, height - 1 - y], {
      interpolation: "cubic",
    });
    expect(largestDifference(result.data, image.data.toReversed())).toBe(0);
  }
});

test.each([
  ["a ripple with the grid's own period", ([x, y]) => [x + Math.sin((2 * Math.PI * x) / 32), y]],
  ["a saddle", ([x, y]) => [100 + ((x - 100) ** 2 - (y - 100) ** 2) / 300, y]],
  ["a seam", ([x, y]) => [(x + 77.5) % 198, y]],
])("the grid follows %s", async (_name, mapping) => {
  const { image, read } = ruler(200, 200);
  const result = await remap(image, mapping);
  const errors = paint(
    198,
    200,
    1,
    Uint16Array,
    (x, y) => 1000 * Math.abs(read(result, x + 1, y)[0] - mapping([x + 1, y])[0]),
  );
  expect(errors.data.reduce((a, b) => Math.max(a, b))).toBeLessThanOrEqual(22);
});

describe("beyond the source", () => {
  const image = { data: Uint8Array.of(100, 200), shape: [1, 2] };
  const row = async (positions, options) => {
    const size = { width: positions.length, height: 1 };
    return [...(await remap(image, ([x]) => [positions[x] ?? 0, 0], { ...options, size })).data];
  };

  test("a pixel reaches half a step, with no dark fringe", async () => {
    expect(await row([-0.6, -0.4, 0.5, 1.4, 1.6])).toEqual([0, 100, 150, 200, 0]);
  });

  test("the background is a colour, which gain leaves alone, or the edge", async () => {
    const positions = [-Infinity, 1e12, Number.NaN, 0];
    expect(await row(positions, { background: [7], gain: 2, transfer: "linear" })).toEqual([7, 7, 7, 200]);
    expect(await row(positions, { background: "edge" })).toEqual([100, 200, 0, 100]);
  });
});

test("cubic overshoot saturates", async () => {
  for (const [Samples, white] of [
    [Uint8Array, 255],
    [Uint16Array, 65535],
  ]) {
    const step = { data: Samples.of(0, 0, 0, white, white, white), shape: [1, 6] };
    const { data } = await remap(step, ([x, y]) => [x + 0.5, y], { interpolation: "cubic" });
    expect([...data]).toEqual([0, 0, (white + 1) / 2, white, white, white]);
  }
});

test("gain acts on light, then tone on samples, and neither on alpha", async () => {
  const image = { data: Uint8Array.of(128, 128, 250, 128), shape: [1, 1, 4] };
  expect([...(await remap(image, same, { gain: [2, 0.5, 2] })).data]).toEqual([176, 92, 255, 128]);
  const negative = Array.from({ length: 256 }, (_, sample) => 255 - sample);
  const unchanged = negative.toReversed();
  const toned = await remap(image, same, { gain: 2, tone: [negative, unchanged, negative] });
  expect([...toned.data]).toEqual([79, 176, 0, 128]);
});

describe("bad input", () => {
  const image = noise(4, 3, 3);
  test.each([
    [image.data, {}, /image is of type Uint8Array, but must be an ndarray/],
    [{ data: new Float32Array(36), shape: [3, 4, 3] }, {}, /image.data is of type Float32Array/],
    [{ ...image, shape: [3, 2, 6] }, {}, /1 to 4 channels/],
    [{ ...image, shape: [0, 4, 3] }, {}, /height of image is 0/],
    [{ ...image, shape: [4, 4, 3] }, {}, /reaches from sample 0 to 47, but its data holds 36/],
    [{ ...image, shape: [3, 4, 2] }, {}, /reaches from sample 0 to 23, but its data holds 36/],
    [{ ...image, stride: [12, 3] }, {}, /image.stride/],
    [image, { interpolation: "nearest" }, /interpolation is "nearest"/],
    [image, { threads: 0 }, /threads is 0/],
    [image, { threads: "2" }, /threads is "2"/],
    [image, { tolerancePixels: 5 }, /tolerancePixels is 5/],
    [image, { background: [0, 0, 256] }, /3 whole numbers from 0 to 255/],
    [image, { gain: [1, 1] }, /gain is \[1, 1\]/],
    [image, { tone: [1, 2, 3] }, /table of 256 values/],
    [image, { tone: new Array(256).fill(300) }, /tone of 0 is 300/],
    [image, { output: image }, /shares memory/],
    [image, { output: noise(4, 3, 4) }, /output.shape is \[3, 4, 4\], but must be \[3, 4, 3\]/],
    [image, { output: noise(4, 3, 3, Uint16Array) }, /8-bit/],
  ])("is refused by name (%#)", async (input, options, message) => {
    await expect(remap(input, same, options)).rejects.toMatchObject({
      name: "LensError",
      code: "invalid-argument",
      message: expect.stringMatching(message),
    });
  });

  test("a size beyond the limit is refused before any allocation", async () => {
    const size = { width: 100_000, height: 100_000 };
    await expect(remap(image, same, { size })).rejects.toMatchObject({ code: "limit-exceeded" });
  });

  test("a mapping must give pixels", async () => {
    await expect(remap(image, () => ({ x: 1, y: 2 }))).rejects.toThrow(/mapping's result is of type Object/);
  });
});
