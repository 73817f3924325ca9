import { parseWmsUrl } from "@ediza/wms";
import { expect, test } from "vitest";
import { renderReport } from "../../src/report/render.js";
import { sampleReport } from "./sample-report.js";

const render = async (changes) => renderReport(await sampleReport(changes));
const textOf = (page) => page.replace(/<[^>]*>/g, "");

test("states drift, flicker, kept area and flagged frames", async () => {
  const text = textOf(await render());
  expect(text).toContain("Drift12.0 → 0.06 px");
  expect(text).toContain("Flicker9.5 → 0.20 %");
  expect(text).toContain("Area kept81 %540 × 360 px");
  expect(text).toContain("Frame 3, c.jpg: Too few points.");
});

test("unmeasured frames and a lens that folds leave no NaN in the page", async () => {
  const page = await render({
    frames: [{ name: "a.jpg" }, { name: "b.jpg", brightnessBefore: 0, brightnessAfter: 0 }],
    previews: [],
    lens: { origin: "", facts: [], distort: ([x, y]) => (x > 500 ? [Number.NaN, Number.NaN] : [x, y]) },
  });
  expect(page).toContain("not measured");
  expect(page.replace(/<script>.*/s, "")).not.toMatch(/NaN|undefined|Infinity/);
});

test("without a position it says how to give one", async () => {
  const page = await render();
  expect(page).toContain("--site LAT,LON");
  expect(page).not.toContain("data-url");
});

test.each([
  [37.68, -119.17],
  [-16.8, 179.999],
  [90, 0],
  [-89.99, -180],
])("the map at %d, %d stays on the globe and has its marker on the site", async (latitude, longitude) => {
  const page = await render({ site: { latitude, longitude, origin: "EXIF" } });
  const url = page.match(/data-url="([^"]*)"/)[1].replaceAll("&#38;", "&");
  const [west, south, east, north] = parseWmsUrl(url).request.bbox;
  const [, left, top] = page.match(/cx="([-\d.]+)%" cy="([-\d.]+)%"/);
  expect(Math.max(-west, east)).toBeLessThanOrEqual(180);
  expect(Math.max(-south, north)).toBeLessThanOrEqual(90);
  expect(Number(left)).toBeCloseTo((100 * (longitude - west)) / (east - west), 1);
  expect(Number(top)).toBeCloseTo((100 * (north - latitude)) / (north - south), 1);
});
