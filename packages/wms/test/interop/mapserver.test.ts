import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startMapServer } from "../../../../test/support/mapserver.js";
import {
  centeredView,
  checkRequest,
  createWmsClient,
  findLayer,
  getMapUrl,
  getTileUrl,
  nearestValue,
} from "../../src/index.js";
import { addLayer, DEMO_BOXES } from "./demo.js";
import { colourAt, decodeImage, inkCentre, misplaced, QUADRANTS, quadrants } from "./pixels.js";

const EUROPE = { layers: ["quadrants"], crs: "EPSG:4326", bbox: [5, 45, 15, 55], width: 100, height: 100 };

const TIMED = `TYPE POLYGON METADATA "wms_timeextent" "2024-01-01/2024-03-01/P1M" "wms_timeitem" "day" END
  PROCESSING "ITEMS=day" CLASSITEM "day"
  FEATURE WKT "POLYGON((5 45,10 45,10 55,5 55,5 45))" ITEMS "2024-01-01" END
  FEATURE WKT "POLYGON((10 45,15 45,15 55,10 55,10 45))" ITEMS "2024-02-01" END
  CLASS STYLE COLOR 255 0 0 END END`;

let server: Awaited<ReturnType<typeof startMapServer>>;
beforeAll(async () => {
  server = await startMapServer({ editMapfile: (mapfile) => addLayer(mapfile, "timed", TIMED) });
});
afterAll(() => server.close());

const download = async (url) => decodeImage(await (await fetch(url)).arrayBuffer());

describe.each(["1.1.1", "1.3.0"])("WMS %s", (version) => {
  let client: ReturnType<typeof createWmsClient>;
  beforeAll(() => {
    client = createWmsClient(server.url, { version, decodeImage });
  });

  test.each(Object.entries(DEMO_BOXES))("%s puts each colour in its corner", async (crs, bbox) => {
    const request = { ...EUROPE, crs, bbox };
    expect(quadrants(await download(getMapUrl(server.url, { ...request, version })))).toEqual(QUADRANTS);
    const map = await client.getMap(request);
    expect([quadrants(map), map.warped]).toEqual([QUADRANTS, false]);
    expect(server.requests.at(-1).get("VERSION")).toBe(version);
  });

  test("the wrong axis order gives a blank map", async () => {
    const axisOrder = version === "1.3.0" ? "east-first" : "north-first";
    expect(quadrants(await client.getMap({ ...EUROPE, axisOrder }))).toEqual(Array(4).fill("white"));
  });

  test("a CRS goes out as the server spells it", async () => {
    expect(quadrants(await client.getMap({ ...EUROPE, crs: "urn:ogc:def:crs:EPSG::4326" }))).toEqual(
      QUADRANTS,
    );
  });

  test("capabilities", async () => {
    const capabilities = await client.getCapabilities();
    expect(capabilities.version).toBe(version);
    expect(findLayer(capabilities, "cities")).toMatchObject({
      title: "Städte",
      queryable: true,
      wgs84Bbox: [5, 45, 15, 55],
    });
    expect(checkRequest(capabilities, EUROPE)).toEqual([]);
  });

  test("transparency and background", async () => {
    const empty = { ...EUROPE, bbox: [50, 0, 60, 10] };
    expect(colourAt(await client.getMap({ ...empty, transparent: true }), 5, 5)).toBe("clear");
    expect(colourAt(await client.getMap({ ...empty, backgroundColor: "#00ffff" }), 5, 5)).toBe("cyan");
  });

  test("the nearest time selects its features", async () => {
    const [dimension] = findLayer(await client.getCapabilities(), "timed").dimensions;
    const at = async (time) =>
      quadrants(await client.getMap({ ...EUROPE, layers: ["timed"], time: nearestValue(dimension, time) }));
    expect(await at("2024-01-10")).toEqual(["red", "white", "red", "white"]);
    expect(await at("2024-01-25")).toEqual(["white", "red", "white", "red"]);
  });

  test.each([undefined, "text/plain", "application/vnd.ogc.gml", "application/json"])(
    "feature info as %s",
    async (infoFormat) => {
      const request = { ...EUROPE, layers: ["cities", "dateline"], infoFormat };
      const { features } = await client.getFeatureInfo({ ...request, pixel: [35.5, 76.2] });
      expect(features.map(({ layer, properties }) => ({ layer, properties }))).toEqual([
        { layer: "cities", properties: { name: "Zürich", country: "CH" } },
      ]);
      expect((await client.getFeatureInfo({ ...request, pixel: [5, 5] })).features).toEqual([]);
    },
  );

  test("feature info on two layers at once, which MapServer cannot give as GeoJSON", async () => {
    const request = { ...EUROPE, layers: ["europe"], pixel: [35.5, 76.2] };
    const { features } = await client.getFeatureInfo(request);
    expect(features.map(({ layer }) => layer).sort()).toEqual(["cities", "quadrants"]);
    await expect(client.getFeatureInfo({ ...request, infoFormat: "application/json" })).rejects.toMatchObject(
      {
        code: "service-exception",
      },
    );
  });

  test("legends, from the style's link and from the operation", async () => {
    for (const request of [{ layer: "quadrants" }, { layer: "quadrants", scale: 1e6 }]) {
      const { bytes, contentType } = await client.getLegend(request);
      const legend = await decodeImage(bytes);
      const colours = Array.from({ length: legend.height }, (_, y) => colourAt(legend, 12, y));
      expect([contentType, [...new Set(colours)].filter((colour) => QUADRANTS.includes(colour))]).toEqual([
        "image/png",
        QUADRANTS,
      ]);
      expect(server.requests.at(-1).has("SCALE")).toBe("scale" in request);
    }
  });

  test("an exception carries the server's code and what was meant", async () => {
    await expect(client.getMap({ ...EUROPE, layers: ["quadrant"] })).rejects.toMatchObject({
      code: "service-exception",
      status: 200,
      exceptions: [{ code: "LayerNotDefined" }],
      message: expect.stringContaining('Did you mean "quadrants"?'),
    });
  });

  test.each([
    ["east below west", { crs: "EPSG:4326", bbox: [170, -20, -170, -10], width: 200, height: 100 }],
    ["past 180", { crs: "EPSG:4326", bbox: [170, -20, 190, -10], width: 200, height: 100 }],
    ["Web Mercator", centeredView([-180, -15], { zoom: 4, width: 200, height: 100 })],
  ])("the antimeridian has no gap: %s", async (_, view) => {
    const map = await client.getMap({ ...view, layers: ["dateline"] });
    expect([2, 98, 101, 197].map((x) => colourAt(map, x, 50))).toEqual([
      "magenta",
      "magenta",
      "cyan",
      "cyan",
    ]);
    expect([99, 100].map((x) => colourAt(map, x, 50))).not.toContain("white");
  });

  test("a view that crosses the antimeridian by one pixel", async () => {
    const map = await client.getMap({
      layers: ["dateline"],
      crs: "EPSG:4326",
      bbox: [170.1, -20, 180.1, -10],
      width: 100,
      height: 100,
    });
    expect([97, 99].map((x) => colourAt(map, x, 50))).toEqual(["magenta", "cyan"]);
  });
});

test("a view over the size limit is joined from parts and matches the whole", async () => {
  const small = await startMapServer({ maxSize: 128 });
  onTestFinished(small.close);
  const request = { ...EUROPE, layers: ["europe"], width: 301, height: 200 };
  const progress = [];
  const client = createWmsClient(small.url, { decodeImage });
  const map = await client.getMap(request, { onProgress: (step) => progress.push(step) });
  expect(progress.at(-1)).toEqual({ done: 6, total: 6 });
  expect(misplaced(map, await download(getMapUrl(server.url, request))).count).toBe(0);
  expect(map.image.shape).toEqual([200, 301, 4]);
  const { features } = await client.getFeatureInfo({ ...request, layers: ["quadrants"], pixel: [290, 190] });
  expect(features[0].properties.name).toBe("southeast");
  await expect(client.getImage(request)).rejects.toThrow(/over the server's limit of 128/);
});

test("a gutter is cropped away, and a pixel ratio of 2 doubles the symbols", async () => {
  const client = createWmsClient(server.url, { decodeImage });
  const [tile, layers] = [{ z: 6, x: 33, y: 22 }, ["cities"]];
  const plain = inkCentre(await download(getTileUrl(server.url, tile, { layers })));
  const dense = await client.getTile(tile, { layers, gutter: 20, pixelRatio: 2, serverType: "mapserver" });
  const dot = inkCentre(dense);
  expect([dense.width, dense.height]).toEqual([512, 512]);
  expect(Math.hypot(dot.x - (2 * plain.x + 0.5), dot.y - (2 * plain.y + 0.5))).toBeLessThan(1);
  expect(dot.area / plain.area).toBeCloseTo(4, 0);
});

test("a server that advertises an address that is down is reached at the connected one", async () => {
  const proxied = await startMapServer({ advertisedUrl: "http://backend.invalid/wms?map=DEMO&" });
  onTestFinished(proxied.close);
  const loopbackOnly = (url, init) =>
    url.startsWith("http://127.0.0.1") ? fetch(url, init) : Promise.reject(new TypeError("down"));
  const client = createWmsClient(proxied.url, { decodeImage, retries: 0, fetch: loopbackOnly });
  expect(quadrants(await client.getMap(EUROPE))).toEqual(QUADRANTS);
  expect((await client.getLegend({ layer: "cities" })).contentType).toBe("image/png");
  expect(proxied.requests).toHaveLength(3);
});

test("MapServer's own error page is quoted", async () => {
  await expect(createWmsClient(server.url.replace("map=DEMO&", "")).getCapabilities()).rejects.toThrow(
    /CGI variable "map" is not set/,
  );
});
