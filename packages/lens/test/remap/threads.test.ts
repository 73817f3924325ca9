import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { countBandsRenderedHere } from "./count-bands.js";
import { largestDifference, noise } from "./images.js";

const wave = ([x, y]) => [x + 2 * Math.sin(y / 90), 0.97 * y + x / 50];
const BANDS = 20;
const image = noise(500, 64 * BANDS, 3);

/** The package keeps its engines between calls, so each test loads a copy of its own. */
async function freshRemap() {
  vi.resetModules();
  return (await import("../../src/remap/remap.js")).remap;
}

const remap = await freshRemap();
const expected = (await remap(image, wave)).data;
const expectRight = (result) => expect(Buffer.compare(result.data, expected)).toBe(0);

function watchWorkers() {
  const workers = [];
  const add = (worker) => workers.push(worker);
  process.on("worker", add);
  onTestFinished(() => void process.off("worker", add));
  return workers;
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

test("a second thread renders bands, and the bytes are the same", async () => {
  const counter = countBandsRenderedHere();
  onTestFinished(counter.restore);
  const remap = await freshRemap();
  await remap(image, wave);
  expect(counter.bands).toBe(BANDS);
  do {
    counter.bands = 0;
    expectRight(await remap(image, wave, { threads: 2 }));
  } while (counter.bands === BANDS);
});

test("concurrent calls do not mix their images", async () => {
  const images = Array.from({ length: 12 }, (_, seed) =>
    noise(90 + 31 * seed, 400 - 20 * seed, 1 + (seed % 4), Uint8Array, seed),
  );
  const together = await Promise.all(
    images.map((one, index) => remap(one, wave, { threads: 1 + (index % 3) })),
  );
  for (const [index, one] of images.entries()) {
    expect(largestDifference(together[index].data, (await remap(one, wave)).data)).toBe(0);
  }
});

test("a mapping that throws rejects its own call only", async () => {
  const failure = new Error("no map here");
  const failing = (pixel) => {
    if (pixel[1] > 700) throw failure;
    return pixel;
  };
  const [first, second] = await Promise.allSettled(
    [failing, wave].map((map) => remap(image, map, { threads: 3 })),
  );
  expect(first.reason).toBe(failure);
  expectRight(second.value);
});

test("an abort rejects with its reason: before the call, in the queue and under way", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  let lowest = 0;
  const aborting = (pixel) => {
    if (pixel[1] > 300) controller.abort("enough");
    lowest = pixel[1];
    return pixel;
  };
  const calls = [
    remap(image, aborting, { signal, threads: 2 }),
    remap(image, wave, { signal }),
    remap(image, wave, { threads: 2 }),
  ];
  const [underWay, queued, other] = await Promise.allSettled(calls);
  expect([underWay.reason, queued.reason]).toEqual(["enough", "enough"]);
  expect(lowest).toBeLessThan(700);
  expectRight(other.value);
  const ahead = remap(image, wave);
  await expect(Promise.race([ahead, remap(image, wave, { signal })])).rejects.toBe("enough");
  await ahead;
});

test("the result is whole when workers die in the middle of a call", async () => {
  const workers = watchWorkers();
  const remap = await freshRemap();
  await remap(image, wave, { threads: 3 });
  await vi.waitFor(() => expect(workers).toHaveLength(2), { timeout: 60_000 });
  const fatal = (pixel) => {
    if (pixel[1] > 600) for (const worker of workers.splice(0)) worker.terminate();
    return wave(pixel);
  };
  expectRight(await remap(image, fatal, { threads: 3 }));
  expectRight(await remap(image, wave, { threads: 3 }));
});

test("idle workers end, and a later call starts new ones", async () => {
  const workers = watchWorkers();
  const remap = await freshRemap();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  await remap(image, wave, { threads: 2 });
  await new Promise(setImmediate);
  const exit = new Promise((resolve) => workers[0].once("exit", resolve));
  vi.runOnlyPendingTimers();
  await exit;
  expectRight(await remap(image, wave, { threads: 2 }));
  await new Promise(setImmediate);
  expect(workers).toHaveLength(2);
});

test.each([
  ["without WebAssembly", () => vi.stubGlobal("WebAssembly", undefined)],
  [
    "where the kernel does not compile",
    () => vi.spyOn(WebAssembly, "compile").mockRejectedValue(new Error("no SIMD")),
  ],
  ["without shared memory", () => vi.stubGlobal("SharedArrayBuffer", undefined)],
  [
    "where the kernel is refused memory",
    () =>
      vi.spyOn(WebAssembly.Memory.prototype, "grow").mockImplementation(() => {
        throw new RangeError("no memory");
      }),
  ],
])("the bytes are the same %s", async (_name, restrict) => {
  const remap = await freshRemap();
  restrict();
  expectRight(await remap(image, wave, { threads: 2 }));
});
