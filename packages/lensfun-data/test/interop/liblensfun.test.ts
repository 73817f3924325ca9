import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createLens, findLens } from "@ediza/lens";
import { writeLens } from "@ediza/lens/formats";
import { expect, onTestFinished, test } from "vitest";
import { database } from "../../src/index.js";

const DEBIAN_DATA = "/usr/share/lensfun/version_1";
const CHANNELS = ["red", "green", "blue"];
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

function askLibrary(paths) {
  const script = fileURLToPath(new URL("liblensfun.py", import.meta.url));
  return JSON.parse(
    execFileSync("/usr/bin/python3", [script, ...paths], {
      encoding: "utf8",
      maxBuffer: 2 ** 26,
      stdio: "pipe",
    }),
  );
}

test("every lens in the database behaves as in liblensfun, between the measured settings", () => {
  const answers = askLibrary(
    readdirSync(DEBIAN_DATA)
      .filter((name) => name.endsWith(".xml"))
      .map((name) => join(DEBIAN_DATA, name)),
  );
  const agrees = (entry, { points, ...query }) => {
    const lens = findLens({ ...database, lenses: [entry] }, query);
    const rectified = createLens({ ...lens, rectify: true });
    return points.every(
      (point) =>
        CHANNELS.every(
          (channel, index) => distance(lens.distort(point.pixel, { channel }), point.sources[index]) < 0.005,
        ) &&
        Math.abs(lens.vignettingGain(point.pixel) - point.gain) < 1e-4 * Math.max(1, point.gain ** 2) &&
        (entry.projection === "other" || distance(rectified.distort(point.pixel), point.rectified) < 0.3),
    );
  };
  const differing = answers.filter(
    (answer) =>
      !database.lenses
        .filter(
          ({ model, aliases = [], cropFactor }) =>
            [model, ...aliases].includes(answer.model) && Math.fround(cropFactor) === answer.cropFactor,
        )
        .some((entry) => agrees(entry, answer)),
  );
  expect(answers.length).toBeGreaterThan(1150);
  expect(differing.map(({ model }) => model)).toEqual([]);
});

test.each([
  { model: "brown", fx: 1700, cx: 1520, cy: 985, coefficients: [-0.075, 0.012, 0, 0] },
  { model: "fisheye", fx: 1300, coefficients: [0.03, -0.002, 0, 0] },
])("liblensfun reads our export of a $model lens and corrects as we do", (options) => {
  const lens = createLens({
    ...options,
    width: 3000,
    height: 2000,
    tca: { radius: 1800, red: [1.0004, 0.0002, 0.0003], blue: [0.9997] },
    vignetting: { radius: 1000, coefficients: [-0.1, 0.005] },
  });
  const folder = mkdtempSync(join(tmpdir(), "ediza-lensfun-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "export.xml");
  writeFileSync(
    path,
    writeLens(lens, "lensfun", { model: "Mine & yours", cropFactor: 1.5, aperture: 6.3, distance: 3 }),
  );
  const [{ model, points }] = askLibrary([path]);
  expect(model).toBe("Mine & yours");
  for (const { pixel, sources, gain, rectified } of points) {
    expect(distance(lens.distort(pixel), rectified)).toBeLessThan(0.5);
    expect(lens.vignettingGain(pixel)).toBeCloseTo(gain, 4);
    expect(distance(lens.distort(lens.undistort(sources[1]), { channel: "red" }), sources[0])).toBeLessThan(
      0.005,
    );
  }
});
