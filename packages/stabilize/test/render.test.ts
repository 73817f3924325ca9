import { describe, expect, test } from "vitest";
import { createTracker, renderFrame, solve } from "../src/index.js";
import { toneTable } from "../src/light/tone.js";
import { createRandom, sway } from "./support/camera.js";
import { difference, follow, meanOf, paint, photograph } from "./support/pictures.js";

async function develop(settings, options) {
  const { frames, lens, width, height } = await photograph({ width: 240, height: 160, ...settings });
  const solution = solve(follow(createTracker({ width, height, cells: 60 }), frames), { lens, ...options });
  const film = await Promise.all(frames.map((frame, index) => renderFrame(frame, solution, index)));
  return { frames, solution, film };
}

const { normal } = createRandom(3);
const flicker = Array.from({ length: 30 }, () => 0.2 * normal());
const stepsOf = (film, channel) =>
  film.slice(1).map((frame, i) => meanOf(frame, channel) / meanOf(film[i], channel) - 1);
const largest = (values) => Math.max(...values.map(Math.abs));

describe("deflicker", () => {
  test("evens out exposure and colour, and leaves no slow wander", async () => {
    const stops = (frame) => [flicker[frame] + (frame % 2) * 0.1, flicker[frame], flicker[frame]];
    const { frames, film } = await develop({ angles: sway(30, 1), stops });
    expect(largest(stepsOf(frames))).toBeGreaterThan(0.1);
    for (const channel of [0, 1, 2]) expect(largest(stepsOf(film, channel))).toBeLessThan(0.005);
    expect(meanOf(film[29]) / meanOf(film[0])).toBeCloseTo(1, 2);
  });

  test("keeps a sunset's ramp to both ends", async () => {
    const { film } = await develop({ angles: sway(30, 1), stops: (frame) => flicker[frame] - frame / 15 });
    const { film: ideal } = await develop(
      { angles: sway(30, 1), stops: (frame) => -frame / 15 },
      { deflickerFrames: 0 },
    );
    expect(meanOf(film[29]) / meanOf(film[0]) / (meanOf(ideal[29]) / meanOf(ideal[0]))).toBeCloseTo(1, 1);
    expect(largest(stepsOf(film).map((step, i) => step - stepsOf(ideal)[i]))).toBeLessThan(0.006);
  });

  test("evens out frames whose highlights are burnt", async () => {
    const { frames, film } = await develop({
      angles: sway(16, 1),
      level: 190,
      contrast: 90,
      stops: (frame) => flicker[frame],
    });
    expect(frames[0].data.filter((value) => value === 255).length / frames[0].data.length).toBeGreaterThan(
      0.03,
    );
    expect(largest(stepsOf(film))).toBeLessThan(0.01);
  });

  test("keeps one flash from lighting its neighbours", async () => {
    const { frames, film } = await develop({
      angles: sway(16, 0.5),
      level: 70,
      stops: (frame) => (frame === 8 ? 2 : 0),
    });
    for (const frame of film) expect(meanOf(frame) / meanOf(frames[0])).toBeCloseTo(1, 1);
    expect(largest(stepsOf(film))).toBeLessThan(0.01);
  });

  test("can be switched off", async () => {
    const { film } = await develop(
      { angles: sway(3, 0.5), stops: (frame) => frame % 2 },
      { deflickerFrames: 0 },
    );
    expect(stepsOf(film)[0]).toBeGreaterThan(0.3);
  });

  test("applies a gain too slight to move any one dark level, and keeps tones in order", () => {
    const table = Array.from(toneTable(1.03, new Array(9).fill(0), 255));
    const rise = table.slice(12, 24).reduce((sum, value, i) => sum + value - (12 + i), 0) / 12;
    expect(rise).toBeCloseTo(0.39, 0.8);
    expect(table).toEqual(table.toSorted((a, b) => a - b));
  });
});

describe("renderFrame", async () => {
  const { frames, solution, film } = await develop({ angles: sway(4, 2) });

  test("gives the same picture from every frame", () => {
    expect(difference(frames[0], frames[1])).toBeGreaterThan(10);
    expect(film[0].shape).toEqual([solution.output.height, solution.output.width, 3]);
    for (const frame of film) expect(difference(frame, film[0])).toBeLessThan(1.2);
  });

  test("keeps 16 bits", async () => {
    const deep = { data: Uint16Array.from(frames[1].data, (value) => 257 * value), shape: frames[1].shape };
    const { data } = await renderFrame(deep, solution, 1);
    expect(new Set(data).size).toBeGreaterThan(10_000);
    expect(difference({ data: Float32Array.from(data, (value) => value / 257) }, film[1])).toBeLessThan(0.7);
  });

  test("refuses another size, or a frame that the solution lacks", async () => {
    await expect(renderFrame(paint(120, 80), solution, 0)).rejects.toMatchObject({ code: "size-mismatch" });
    await expect(renderFrame(frames[0], solution, 4)).rejects.toThrow(/from 0 to 3/);
  });

  test("throws its own error for a wrong option, and for a solution that lost its methods", async () => {
    await expect(renderFrame(frames[0], solution, 0, { threads: 0 })).rejects.toMatchObject({
      name: "StabilizeError",
      code: "invalid-argument",
      cause: { name: "LensError" },
    });
    await expect(renderFrame(frames[0], JSON.parse(JSON.stringify(solution)), 0)).rejects.toThrow(
      /readSolution/,
    );
  });
});
