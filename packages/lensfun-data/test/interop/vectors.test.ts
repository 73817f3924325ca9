import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { findLens } from "@ediza/lens";
import { readExif } from "@ediza/lens/exif";
import { expect, onTestFinished, test } from "vitest";
import { sharedJson, sharedPath } from "../../../../test/support/shared-data.js";
import { database } from "../../src/index.js";

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const worst = (points, error) => Math.max(...points.map(error));

test.each(sharedJson("lens", "lensfun.json"))("distortion of $model at $focal mm", ({ points, ...query }) => {
  const lens = findLens(database, query);
  expect(worst(points, ({ ideal, distorted }) => distance(lens.distort(ideal), distorted))).toBeLessThan(
    0.005,
  );
  expect(worst(points, ({ ideal, distorted }) => distance(lens.undistort(distorted), ideal))).toBeLessThan(
    0.01,
  );
});

test.each(sharedJson("lens", "lensfun-tca.json"))("TCA of $model at $focal mm", ({ points, ...query }) => {
  const lens = findLens(database, query);
  for (const channel of ["red", "green", "blue"]) {
    expect(
      worst(points, (point) => distance(lens.distort(point.ideal, { channel }), point[channel])),
    ).toBeLessThan(0.005);
  }
});

test.each(sharedJson("lens", "lensfun-vignetting.json"))(
  "vignetting of $model at $focal mm f/$aperture",
  ({ points, ...query }) => {
    const lens = findLens(database, query);
    expect(
      worst(points, ({ distorted, gain }) => Math.abs(lens.vignettingGain(distorted) - gain)),
    ).toBeLessThan(1e-4);
  },
);

test.each([
  ["exif-canon-ef-50.jpg", "Canon EF 50mm f/1.8 MkII at 50 mm", [0.00099, -0.00582, 0.00498]],
  ["exif-canon-efs-18-55.jpg", "Canon EF-S 18-55mm f/3.5-5.6 at 18 mm", [0, 0.003658, -0.04063]],
])("the EXIF of %s leads to its lens, as measured on the nearest sensor", (file, name, coefficients) => {
  const info = readExif(readFileSync(sharedPath("lens", file)));
  expect(findLens(database, { ...info, width: 1920, height: 1280 })).toMatchObject({ name, coefficients });
});

test("the committed data is what the script makes of Debian's package", () => {
  const folder = mkdtempSync(join(tmpdir(), "ediza-lensfun-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const own = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
  const target = join(folder, "lensfun.ts");
  execFileSync(process.execPath, [
    "--import",
    "tsx",
    own("scripts/generate.ts"),
    "/usr/share/lensfun/version_1",
    target,
  ]);
  expect(readFileSync(target).equals(readFileSync(own("data/lensfun.ts")))).toBe(true);
});
