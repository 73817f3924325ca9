import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { requirePeer } from "../../../../test/support/peers.js";
import { sharedJson } from "../../../../test/support/shared-data.js";
import { getMapUrl } from "../../src/index.js";

const DATABASE = "/usr/share/proj/proj.db";
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

test("of all two-dimensional EPSG CRSs, exactly those that GDAL treats as north first are swapped", () => {
  const sql = `SELECT code FROM geodetic_crs WHERE auth_name = 'EPSG' AND type = 'geographic 2D'
    UNION ALL SELECT crs.code FROM projected_crs crs
    JOIN coordinate_system axes ON axes.auth_name = 'EPSG' AND axes.code = coordinate_system_code
    WHERE crs.auth_name = 'EPSG' AND dimension = 2`;
  const codes = execFileSync(requirePeer("sqlite3"), ["-readonly", DATABASE, sql], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map(Number);
  const swaps = (code) =>
    getMapUrl("/wms", {
      layers: ["a"],
      crs: `EPSG:${code}`,
      bbox: [1, 2, 3, 4],
      width: 1,
      height: 1,
    }).includes("BBOX=2,1,4,3");
  expect(codes).toHaveLength(6122);
  expect(codes.filter(swaps).sort((a, b) => a - b)).toEqual(sharedJson("wms", "axis-order.json").northFirst);
});

test("the committed tables are what the script generates", () => {
  const folder = mkdtempSync(join(tmpdir(), "epsg-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  execFileSync(process.execPath, [
    here("../../scripts/generate-epsg-tables.mjs"),
    DATABASE,
    join(folder, "tables.ts"),
  ]);
  expect(readFileSync(join(folder, "tables.ts"), "utf8")).toBe(
    readFileSync(here("../../src/crs/epsg-tables.ts"), "utf8"),
  );
});
