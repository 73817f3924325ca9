import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startMapServer } from "../../../../test/support/mapserver.js";
import { centeredView, createWmsClient, tileView } from "../../src/index.js";
import { addLayer, DEMO_BOXES, densify, square } from "./demo.js";
import { colourAt, decodeImage, inkCentre, misplaced } from "./pixels.js";

function editMapfile(mapfile) {
  const squares = [];
  for (let x = -180; x < 180; x += 20) {
    for (let y = x % 40 ? -80 : -60; y < 80; y += 40) {
      squares.push(
        `FEATURE WKT "POLYGON((${x} ${y},${x + 20} ${y},${x + 20} ${y + 20},${x} ${y + 20},${x} ${y}))" END`,
      );
    }
  }
  return densify(
    addLayer(mapfile, "board", `TYPE POLYGON ${squares.join("\n")} CLASS STYLE COLOR 255 0 0 END END`),
  );
}

const servers = {};
const connect = (name, options = {}) => createWmsClient(servers[name].url, { decodeImage, ...options });
const clients = {};

beforeAll(async () => {
  const all = [...Object.keys(DEMO_BOXES), "EPSG:3413"];
  const offers = { all, "EPSG:4326": ["EPSG:4326"], "EPSG:3857": ["EPSG:3857"], "EPSG:3035": ["EPSG:3035"] };
  for (const [name, crs] of Object.entries(offers)) {
    servers[name] = await startMapServer({ crs, editMapfile });
    clients[name] = connect(name);
  }
});
afterAll(() => Promise.all(Object.values(servers).map((server) => server.close())));

async function expectWithinOnePixel(client, source, request, options = {}) {
  const [warped, native] = [await client.getMap(request, options), await clients.all.getMap(request)];
  expect([warped.sourceCrs, warped.warped, native.warped]).toEqual([source, true, false]);
  const { count, coloured } = misplaced(warped, native);
  expect(coloured).toBeGreaterThan(2000);
  expect(count).toBe(0);
}

describe.each(["1.1.1", "1.3.0"])("WMS %s", (version) => {
  test.each(Object.entries(DEMO_BOXES))("warping into %s is within 1 px of MapServer", async (crs, bbox) => {
    const source = ["EPSG:4326", "CRS:84"].includes(crs) ? "EPSG:3857" : "EPSG:4326";
    const client = connect(source, { version });
    // Wide enough to show the squares' outer edges, where a mere stretch would be wrong.
    const [west, south, east, north] = bbox;
    const wide = square((west + east) / 2, (south + north) / 2, (east - west) * 1.6);
    await expectWithinOnePixel(client, source, {
      layers: ["quadrants"],
      crs,
      bbox: wide,
      width: 320,
      height: 300,
    });
  });
});

test("the comparison notices a shift of two pixels", async () => {
  const request = { layers: ["quadrants"], crs: "EPSG:4326", bbox: [0, 40, 20, 60], width: 200, height: 200 };
  const shifted = await clients.all.getMap({ ...request, bbox: [0.2, 40, 20.2, 60] });
  expect(misplaced(shifted, await clients.all.getMap(request)).count).toBeGreaterThan(100);
});

test.each([
  ["the whole world", "EPSG:4326", { ...tileView({ z: 0, x: 0, y: 0 }), layers: ["board"] }],
  ["a tile at the world's corner", "EPSG:4326", { ...tileView({ z: 2, x: 3, y: 0 }), layers: ["board"] }],
  [
    "the antimeridian",
    "EPSG:4326",
    { ...centeredView([178, -15], { zoom: 4, width: 320, height: 200 }), layers: ["dateline"] },
  ],
  [
    "the north pole",
    "EPSG:4326",
    { crs: "EPSG:3413", bbox: square(0, 0, 3e6), width: 300, height: 300, layers: ["board"] },
  ],
  [
    "a projected source",
    "EPSG:3035",
    { ...centeredView([10, 50], { zoom: 4, width: 300, height: 300 }), layers: ["quadrants"] },
  ],
  [
    "transparency",
    "EPSG:4326",
    { ...tileView({ z: 4, x: 8, y: 5 }), layers: ["quadrants"], transparent: true },
  ],
])("%s", (_, source, request) => expectWithinOnePixel(clients[source], source, request));

test("nearest-neighbour warping", () =>
  expectWithinOnePixel(
    clients["EPSG:4326"],
    "EPSG:4326",
    { ...tileView({ z: 4, x: 8, y: 5 }), layers: ["quadrants"] },
    { interpolation: "nearest" },
  ));

test.each([4, 10, 18])("a symbol keeps its place and size at zoom %d", async (zoom) => {
  const request = { ...centeredView([8.54, 47.37], { zoom, width: 61, height: 61 }), layers: ["cities"] };
  const [warped, native] = [
    inkCentre(await clients["EPSG:4326"].getMap(request)),
    inkCentre(await clients.all.getMap(request)),
  ];
  expect(Math.hypot(warped.x - native.x, warped.y - native.y)).toBeLessThan(1);
  expect(warped.area / native.area).toBeGreaterThan(0.5);
  expect(warped.area / native.area).toBeLessThan(2);
});

test("what Web Mercator cannot show stays transparent", async () => {
  const map = await clients["EPSG:3857"].getMap({
    layers: ["board"],
    crs: "CRS:84",
    bbox: [-180, -90, 180, 90],
    width: 360,
    height: 180,
  });
  expect([2, 7, 20, 40, 177].map((y) => colourAt(map, 30, y))).toEqual([
    "clear",
    "white",
    "red",
    "white",
    "clear",
  ]);
});

test("feature info on a warped view", async () => {
  const request = {
    ...centeredView([8.54, 47.37], { zoom: 8, width: 301, height: 201 }),
    layers: ["cities"],
  };
  const at = async (pixel) => (await clients["EPSG:4326"].getFeatureInfo({ ...request, pixel })).features;
  expect(await at([150, 100])).toMatchObject([{ properties: { name: "Zürich" } }]);
  expect(await at([150, 130])).toEqual([]);
});

test("a server's CRS without a built-in definition needs one passed in", async () => {
  const server = await startMapServer({ crs: ["EPSG:3044"], editMapfile });
  onTestFinished(server.close);
  const request = { ...tileView({ z: 5, x: 16, y: 10 }), layers: ["quadrants"] };
  await expect(createWmsClient(server.url, { decodeImage }).getMap(request)).rejects.toMatchObject({
    code: "unknown-projection",
  });
  const projections = { "epsg:3044": "+proj=utm +zone=32 +ellps=GRS80" };
  await expectWithinOnePixel(createWmsClient(server.url, { decodeImage, projections }), "EPSG:3044", request);
});
