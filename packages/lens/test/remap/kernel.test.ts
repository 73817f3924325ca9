import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { toRaster } from "../../src/remap/image.js";
import { createEngine } from "../../src/remap/kernel/engine.js";
import { renderWithKernel } from "../../src/remap/kernel/pipeline.js";
import { renderReference } from "../../src/remap/reference.js";
import { toSettings } from "../../src/remap/settings.js";
import { largestDifference, noise } from "./images.js";

const plain = await createEngine(false);
const shared = await createEngine(true);
afterAll(() => shared.crew.dismiss());

function warpOf(mapping, { planes = 1, gainAt } = {}) {
  return {
    planes,
    gainAt,
    locate(points, outputs) {
      for (let index = 0; index < points.length; index += 2) {
        const [x, y] = mapping(points[index], points[index + 1]);
        for (const [plane, output] of outputs.entries())
          output.set([x + 0.7 * plane, y - 1.3 * plane], index);
      }
    },
  };
}

async function expectSameAsReference(image, [width, height], warp, options) {
  const source = toRaster("image", image);
  const render = async (renderer, engine) => {
    // Samples that a renderer leaves out keep this marker.
    const data = new image.data.constructor(width * height * source.channels).fill(engine ? 7 : 77);
    const target = toRaster("output", { data, shape: [height, width, source.channels] });
    await renderer({ ...toSettings(options, source), source, target, warp }, engine);
    return data;
  };
  const expected = await render(renderReference);
  const actual = await render(renderWithKernel, options.threads > 1 ? shared : plain);
  // 16-bit samples are weighed in 32-bit floats; a gain or a tone curve may widen the last bit's difference.
  const allowed =
    image.data.BYTES_PER_ELEMENT === 1 ? 0 : warp.gainAt || options.gain || options.tone ? 4 : 1;
  expect(largestDifference(actual, expected)).toBeLessThanOrEqual(allowed);
}

const swirl = (x, y) => [0.9 * x + 0.2 * y - 9 + 3 * Math.sin(y / 40), 1.1 * y - 0.1 * x + (x * x) / 3000];

describe.each([Uint8Array, Uint16Array])("the kernel matches the reference on %o", (Samples) => {
  const largest = 256 ** Samples.BYTES_PER_ELEMENT - 1;

  describe.each(["linear", "cubic"])("%s", (interpolation) => {
    test.each([1, 2, 3, 4])("with %i channels", async (channels) => {
      const background = [9, 80, 200, 255].slice(0, channels);
      const image = noise(201, 150, channels, Samples);
      await expectSameAsReference(image, [211, 139], warpOf(swirl), { interpolation, background });
    });

    test("with planes alone on RGB", async () => {
      const warp = warpOf(swirl, { planes: 3 });
      await expectSameAsReference(noise(150, 90, 3, Samples), [141, 93], warp, { interpolation });
    });

    test.each([1, 2, 3, 4])("with planes, shading and tone on %i channels", async (channels) => {
      const warp = warpOf(swirl, {
        planes: channels < 3 ? 1 : 3,
        gainAt: (x, y) => 1 + (x * x + y * y) / 3e4,
      });
      const tone = Array.from({ length: largest + 1 }, (_, sample) => largest - sample);
      const gain = channels < 3 ? 0.8 : [0.5, 1, 1.5];
      await expectSameAsReference(noise(150, 90, channels, Samples), [140, 90], warp, {
        interpolation,
        gain,
        tone,
      });
    });
  });
});

test.each([
  ["a quarter turn", (x, y) => [y / 5 + 0.3, 699 - 5 * x]],
  ["a half turn", (x, y) => [129.2 - x, 699.4 - y]],
  ["jumps between top and bottom", (x, y) => [x + 0.25, Math.floor(y / 64) % 2 ? 699 - y / 9 : y / 9]],
  ["a band that needs ever more rows", (x, y) => [x, y + (x * y * y) / 150_000]],
  ["a hole", (x, y) => (Math.hypot(x - 60, y - 300) < 150 ? [Number.NaN, Number.NaN] : [x + 0.5, y + 0.5])],
  ["a pole", (x, y) => [65 + 900 / (x - 64), 350 + 9000 / (y - 320)]],
  ["a huge reduction", (x, y) => [3000 * (x - 60) + 50, 3000 * (y - 300) + 50]],
  ["one point", () => [17.3, 400.6]],
  ["nothing", () => [-50, -50]],
])("the source ring holds the right rows for %s", async (_name, mapping) => {
  const image = noise(130, 700, 1);
  for (const threads of [1, 3]) {
    const background = threads === 1 ? [5] : "edge";
    await expectSameAsReference(image, [130, 700], warpOf(mapping), {
      interpolation: "cubic",
      threads,
      background,
    });
  }
});

test("the kernel matches the reference for any size, tolerance and curved mapping", async () => {
  const side = fc.integer({ min: 1, max: 150 });
  const terms = fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 8, maxLength: 8 });
  const options = fc.record({
    interpolation: fc.constantFrom("linear", "cubic"),
    threads: fc.constantFrom(1, 2),
    tolerancePixels: fc.constantFrom(0.001, 0.004, 0.02, 1),
    background: fc.constantFrom(undefined, "edge"),
  });
  const format = fc.tuple(fc.constantFrom(1, 2, 3, 4), fc.constantFrom(Uint8Array, Uint16Array));
  await fc.assert(
    fc.asyncProperty(
      side,
      side,
      fc.tuple(side, side),
      format,
      terms,
      options,
      (w, h, size, kind, t, chosen) => {
        const warp = warpOf((x, y) => [
          t[0] / 7 + x * (1 + t[1] / 90) + (y * t[2]) / 90 + (x * y * t[3]) / 3e4,
          t[4] / 7 + y * (1 + t[5] / 90) + (x * t[6]) / 90 + (x * x * t[7]) / 3e4,
        ]);
        return expectSameAsReference(noise(w, h, ...kind), size, warp, chosen);
      },
    ),
    { seed: 3, numRuns: 120 },
  );
});
