import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../../../test/support/chromium.js";
import { startMapServer } from "../../../../test/support/mapserver.js";
import { centeredView, createWmsClient } from "../../src/index.js";
import { decodeImage, misplaced } from "./pixels.js";

const { resolve } = createRequire(import.meta.url);
const folder = fileURLToPath(new URL("adapters-page", import.meta.url));
const SIZE = 256;
const PAGE = `<!doctype html><link rel="stylesheet" href="/leaflet.css">
  <body style="margin: 0"><div id="map" style="width: ${SIZE}px; height: ${SIZE}px; background: white"></div>
  <script type="module" src="/main.js"></script>`;

const running = {};

beforeAll(async () => {
  const bundle = await build({
    entryPoints: [`${folder}/main.ts`],
    bundle: true,
    format: "esm",
    write: false,
  });
  const files = new Map([
    ["/", ["text/html", PAGE]],
    ["/main.js", ["text/javascript", bundle.outputFiles[0].text]],
    ["/leaflet.css", ["text/css", readFileSync(resolve("leaflet/dist/leaflet.css"))]],
    ...["worker", "shared"].map((part) => [
      `/maplibre/maplibre-gl-${part}.mjs`,
      ["text/javascript", readFileSync(resolve(`maplibre-gl/dist/maplibre-gl-${part}.mjs`))],
    ]),
  ]);
  running.site = createServer((request, response) => {
    const [type, body] = files.get(request.url) ?? ["text/plain", ""];
    // No unsafe-eval: the adapters must work in a locked-down page.
    response
      .writeHead(200, { "Content-Type": type, "Content-Security-Policy": "script-src 'self' blob:" })
      .end(body);
  });
  await new Promise((listening) => running.site.listen(0, "127.0.0.1", listening));
  running.full = await startMapServer();
  running.wgs84 = await startMapServer({ crs: ["EPSG:4326"] });
  running.browser = await launchChromium(["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]);
});

afterAll(() => Promise.all(Object.values(running).map((part) => part.close())));

async function show(library, server, options) {
  const page = await running.browser.newPage({ viewport: { width: SIZE, height: SIZE } });
  onTestFinished(() => page.close());
  await page.goto(`http://127.0.0.1:${running.site.address().port}/`);
  const error = await page.evaluate((args) => window.show(...args), [library, server.url, options]);
  return { page, error };
}

test("the adapters satisfy the libraries' own types", () => {
  const { stdout, status } = spawnSync(process.execPath, [resolve("typescript/bin/tsc"), "-p", folder], {
    encoding: "utf8",
  });
  expect([stdout, status]).toEqual(["", 0]);
});

describe.each(["openlayers", "leaflet", "maplibre"])("%s", (library) => {
  test.each([
    ["plain tiles", "full", {}],
    [
      "warped tiles with a gutter, a pixel ratio and another size",
      "wgs84",
      { gutter: 16, pixelRatio: 2, tileSize: 512 },
    ],
  ])("%s line up with MapServer's own map", async (_, server, options) => {
    const { page, error } = await show(library, running[server], { layers: ["quadrants"], ...options });
    expect(error).toBeUndefined();
    const view = centeredView([10, 50], { zoom: 4, width: SIZE, height: SIZE });
    const expected = await createWmsClient(running.full.url, { decodeImage }).getMap({
      ...view,
      layers: ["quadrants"],
    });
    const { count, coloured } = misplaced(await decodeImage(await page.screenshot()), expected);
    expect(coloured).toBeGreaterThan(30_000);
    expect(count).toBe(0);
  });

  test("the server's error arrives in words", async () => {
    const { error } = await show(library, running.full, { layers: ["quadrant"] });
    expect(error).toMatch(/LayerNotDefined.*Did you mean "quadrants"/s);
  });
});
