import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { requirePeer } from "../../../../test/support/peers.js";
import { metresPerUnit } from "../../src/crs/units.js";
import { createReprojection } from "../../src/warp/projection.js";

/** A place inside each built-in grid. */
const GRIDS = {
  2056: [8, 47],
  2154: [2, 47],
  2180: [20, 52],
  2193: [175, -40],
  3006: [16, 62],
  3031: [100, -75],
  3034: [20, 45],
  3035: [-5, 40],
  3067: [25, 63],
  3395: [30, 60],
  3413: [-40, 75],
  4258: [9, 60],
  4283: [140, -25],
  21781: [7, 46.5],
  25828: [-16, 65],
  25837: [38, 68],
  26901: [-177, 52],
  26923: [-46, 58],
  27700: [-2, 53],
  28992: [5, 52],
  31466: [7, 51],
  31469: [14, 52],
};

test.each(Object.entries(GRIDS))("EPSG:%s agrees with PROJ to 5 m", async (code, place) => {
  // The `+init` spelling makes cs2cs read and write east first.
  const output = execFileSync(
    requirePeer("cs2cs"),
    ["-f", "%.9f", "+init=epsg:4326", "+to", `+init=epsg:${code}`],
    {
      input: place.join(" "),
      encoding: "utf8",
    },
  );
  const [x, y] = output.split(/\s+/).map(Number);
  const [ownX, ownY] = (await createReprojection("CRS:84", [`EPSG:${code}`], 1e-5)).toSource(place);
  expect(Math.hypot(ownX - x, ownY - y) * metresPerUnit(`EPSG:${code}`)).toBeLessThan(5);
});
