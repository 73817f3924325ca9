import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { startMapServer } from "../../../../../test/support/mapserver.js";
import { sharedPath } from "../../../../../test/support/shared-data.js";
import { LAND, MARKUP, openPage, pixelOf, shows, showsColours, until, useChromium } from "./browser.js";
import { startService } from "./service.js";

useChromium();

const [RED, GREEN, BLUE, YELLOW] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 0],
];
const EUROPE = { latitude: 50, longitude: 10, zoom: 5 };
/** Three pixels from where the four squares meet. Stretching EPSG:4326 without warping it misses by far more. */
const CORNERS = [
  [[10, 50], RED, [-3, -3]],
  [[10, 50], GREEN, [3, -3]],
  [[10, 50], BLUE, [-3, 3]],
  [[10, 50], YELLOW, [3, 3]],
];

async function mapServer(options = {}) {
  const server = await startMapServer(options);
  onTestFinished(server.close);
  return server;
}

async function serve(handler) {
  // A tile may still be on its way when a test ends and closes the server behind this one.
  const guarded = async (request, response) => handler(request, response);
  const server = createServer((request, response) =>
    guarded(request, response).catch(() => response.destroy()),
  ).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

async function openLayers() {
  // Each tile is a MapServer process, so the window is small.
  const opened = await openPage((await startService()).url, {
    view: EUROPE,
    viewport: { width: 800, height: 600 },
  });
  const { page, button, openTab } = opened;
  await openTab("Layers");
  async function connect(address) {
    if (await button("Add WMS layers").isVisible()) await button("Add WMS layers").click();
    await page.getByLabel("Server address").fill(address);
    await button("Connect").click();
  }
  async function add(address, title) {
    await connect(address);
    await page.getByRole("checkbox", { name: title }).last().check();
    await button("Done").click();
    await page.getByRole("slider", { name: "Opacity" }).first().fill("100");
  }
  return { ...opened, connect, add };
}

test.each([
  ["Web Mercator", undefined, "EPSG:3857"],
  ["only EPSG:4326", ["EPSG:4326"], "EPSG:4326"],
])("a server with %s lines up, and answers a click", async (_, crs, asked) => {
  const server = await mapServer({ crs });
  const { page, panel, credits, add, outsideRequests } = await openLayers();
  await add(server.url, "Europe");
  await showsColours(page, [
    ...CORNERS,
    [[12, 45], YELLOW, [0, -3]],
    [[7, 55], RED, [0, 3]],
    [
      [8.54, 47.37],
      [0, 0, 0],
    ],
  ]);
  const drawn = server.requests.filter((request) => request.get("REQUEST") === "GetMap");
  expect(new Set(drawn.map((request) => request.get("CRS")))).toEqual(new Set([asked]));
  await shows(credits, "Demo WMS");

  await page.mouse.click(...(await pixelOf(page, [8.54, 47.37])));
  await shows(
    panel.getByRole("region", { name: "Europe" }),
    /southwest.*name Zürich country CH|name Zürich country CH.*southwest/,
  );
  expect(outsideRequests).toEqual([]);
});

test("layers have an opacity, a legend and an order, and come back after a reload", async () => {
  const server = await mapServer();
  const { page, panel, button, connect, openTab } = await openLayers();
  const zurich = [8.54, 47.37];
  await connect(
    ` "${server.url.replace("http://", "")}request=GetMap&amp;layers=cities,quadrants&amp;bbox=1,2" `,
  );
  await shows(panel, "WMS 1.3.0 · 5 layers");
  expect(await page.getByRole("checkbox", { name: "Städte" }).isChecked()).toBe(true);
  await button("Done").click();
  const card = page.getByRole("listitem", { name: "Quadrants" });
  const legend = card.getByRole("img", { name: "Legend of Quadrants" });
  await until(async () => expect(await legend.evaluate((image) => image.naturalHeight)).toBeGreaterThan(50));

  await card.getByRole("slider").fill("50");
  await showsColours(page, [
    [[13.5, 46.6], LAND.map((value, index) => (value + YELLOW[index]) / 2), [4, -4]],
  ]);
  await card.getByRole("slider").fill("100");
  await page.getByRole("listitem", { name: "Städte" }).getByRole("slider").fill("100");
  await showsColours(page, [[zurich, BLUE]]);
  await card.getByRole("button", { name: "Lower layer" }).click();
  await showsColours(page, [[zurich, [0, 0, 0]]]);

  await page.reload();
  await showsColours(page, [...CORNERS, [zurich, [0, 0, 0]]]);
  await openTab("Layers");
  await card.getByRole("button", { name: "Hide layer" }).click();
  await showsColours(page, [[[10, 50], LAND, [-3, 3]]]);
  await card.getByRole("button", { name: "Remove layer" }).click();
  expect(await panel.getByRole("listitem").count()).toBe(1);
});

test("time steps through the server's instants, and a typed one goes to the closest", async () => {
  const days = {
    northwest: "2024-01-01",
    northeast: "2024-01-02",
    southwest: "2024-01-03",
    southeast: "2024-01-04",
  };
  const server = await mapServer({
    editMapfile: (mapfile) =>
      mapfile
        .replace('"ITEMS=name"', '"ITEMS=name,day"')
        .replace(/(?<=ITEMS ")(north|south)\w+/g, (name) => `${name};${days[name]}`)
        .replace(
          '"wms_title" "Quadrants"',
          '$& "wms_timeitem" "day" "wms_timeextent" "2024-01-01/2024-01-04/P1D" "wms_timedefault" "2024-01-02"',
        ),
  });
  const { page, button, add } = await openLayers();
  const showsOnly = (index) =>
    showsColours(
      page,
      CORNERS.map(([at, colour, offset], other) => [at, other === index ? colour : LAND, offset]),
    );
  await add(server.url, "Quadrants");
  await showsOnly(1);
  await button("Later").click();
  await showsOnly(2);
  const time = page.getByRole("textbox", { name: "Time" });
  await time.fill("2031-05-05");
  await time.press("Enter");
  await showsOnly(3);
  expect(await time.inputValue()).toBe("2024-01-04");
  await page.getByRole("slider", { name: "Slide through time" }).press("Home");
  await showsOnly(0);
  await button("Back to the server's defaults").click();
  await showsOnly(1);
});

test("a server's errors are shown in words, and its names as text", async () => {
  const server = await mapServer({
    editMapfile: (mapfile) =>
      mapfile
        .replace('"wms_title" "Demo WMS"', `"wms_title" '${MARKUP}'`)
        .replace(
          '"wms_title" "Städte"',
          `"wms_title" '${MARKUP}' "wms_attribution_title" '${MARKUP}' "wms_attribution_onlineresource" "javascript:throw 1"`,
        )
        .replace("EXTENT -180 -20 180 -10", "EXTENT -180 -90 180 90")
        .replace('"Berlin;DE"', `'${MARKUP};DE'`)
        .replace(/PROCESSING "ITEMS=side".*?ITEMS "east" END/s, 'DATA "lost.shp"'),
  });
  const { page, panel, notices, credits, button, connect, add, openTab } = await openLayers();
  const login = await serve((_, response) =>
    response.setHeader("content-type", "text/html").end("<html><body>Please log in</body></html>"),
  );
  const refusing = await serve((_, response) => response.writeHead(403).end("Members only"));
  for (const [address, words] of [
    ["two words", "is not a web address"],
    [login, "This is a web page, not WMS capabilities. It says: Please log in"],
    [refusing, /answered HTTP 403\. Members only/],
  ]) {
    await connect(address);
    await shows(panel.getByRole("alert"), words);
  }

  await connect(server.url);
  await page.getByRole("checkbox", { name: "Date line" }).check();
  await shows(notices, /Date line cannot be drawn.*Failed to draw layer named 'dateline'/);
  await button("Dismiss").click();
  await add(server.url, MARKUP);
  await shows(page.getByRole("listitem", { name: "Date line" }).getByRole("alert"), "Failed to draw layer");
  await shows(credits, MARKUP);
  await page.mouse.click(...(await pixelOf(page, [13.4, 52.52])));
  await shows(panel, `name ${MARKUP} country DE`);
  expect(await page.locator("b, img[src=x], a[href^=javascript]").count()).toBe(0);

  await server.close();
  await page.reload();
  await openTab("Layers");
  await shows(
    page.getByRole("listitem", { name: "Date line" }).getByRole("alert"),
    /Cannot reach .*ECONNREFUSED/,
  );
});

test("a server that sends no CORS headers and wants a password is read through the service", async () => {
  let server;
  const front = await serve(async ({ url, headers }, response) => {
    if (headers.authorization !== `Basic ${btoa("ann:p@ss")}`) return response.writeHead(403).end();
    const reply = await fetch(new URL(url, server.url));
    response
      .setHeader("content-type", reply.headers.get("content-type"))
      .end(Buffer.from(await reply.arrayBuffer()));
  });
  server = await mapServer({ advertisedUrl: `${front}/wms?map=DEMO&` });
  const { page, add } = await openLayers();
  await add(`${front.replace("//", "//ann:p%40ss@")}/wms?map=DEMO`, "Quadrants");
  await showsColours(page, CORNERS);
});

test("feature info in HTML is shown as its words", async () => {
  let server;
  const front = await serve(async ({ url }, response) => {
    response.setHeader("access-control-allow-origin", "*");
    if (url.includes("REQUEST=GetFeatureInfo")) {
      const table =
        "<table><tr><th>Rock</th><td>Gneiss &amp; schist</td></tr><tr><th>Age</th><td>300</td></tr></table>";
      const extras = '<script>throw 1</script><img src="https://tracker.example/a.png" onerror="throw 1">';
      return response
        .setHeader("content-type", "text/html")
        .end(`<html><body>${extras}${table}</body></html>`);
    }
    const reply = await fetch(new URL(url, server.url));
    if (!url.includes("REQUEST=GetCapabilities")) return response.end(Buffer.from(await reply.arrayBuffer()));
    return response.end(
      (await reply.text()).replace(/(?<=<GetFeatureInfo>).*?(?=<DCPType>)/s, "<Format>text/html</Format>"),
    );
  });
  server = await mapServer({ advertisedUrl: `${front}/wms?map=DEMO&` });
  const { page, panel, add, outsideRequests } = await openLayers();
  await add(`${front}/wms?map=DEMO`, "Quadrants");
  await page.mouse.click(...(await pixelOf(page, [8, 48])));
  await shows(
    panel.getByRole("region", { name: "Quadrants" }),
    /^QUADRANTS Rock · Gneiss & schist Age · 300$/,
  );
  expect(outsideRequests).toEqual([]);
});

test("a tree of a thousand layers opens folded, and is filtered by any word", async () => {
  const layers = Array.from(
    { length: 1000 },
    (_, index) => `<Layer><Name>n${index}</Name><Title>Gewässer ${index}</Title></Layer>`,
  );
  const capabilities = `<WMS_Capabilities version="1.3.0"><Capability><Layer><Title>Root</Title>
    <Layer><Title>Water</Title>${layers.join("")}</Layer><Layer><Name>roads</Name></Layer></Layer></Capability></WMS_Capabilities>`;
  const real = readFileSync(sharedPath("wms", "capabilities", "mapserver-brgm-111-iso-8859-15.xml"));
  const url = await serve((request, response) =>
    response
      .setHeader("access-control-allow-origin", "*")
      .end(request.url.startsWith("/brgm") ? real : capabilities),
  );
  const { page, panel, button, connect } = await openLayers();
  await connect(url);
  await shows(panel, "1,001 layers Root Water roads");
  await button("Layers of Water").click();
  await shows(panel, "Gewässer 99 Show more (900 left)");
  await page.getByLabel("Filter layers").fill("GEWASSER 987");
  await shows(panel, /layers Gewässer 987 Done$/);
  await connect(`${url}/brgm`);
  await shows(panel, /GéoServices.*WMS 1\.1\.1/);
});

test("the night lights preset asks NASA GIBS for its Black Marble, and only once it is chosen", async () => {
  const gibs = "https://gibs.earthdata.nasa.gov/wms/epsg3857/best/wms.cgi";
  const server = await mapServer({
    advertisedUrl: `${gibs}?`,
    editMapfile: (mapfile) => mapfile.replace('NAME "quadrants"', 'NAME "VIIRS_Black_Marble"'),
  });
  const { page, context, credits, button, outsideRequests } = await openLayers();
  await context.route(/^https:/, async (route) => {
    const reply = await fetch(server.url + new URL(route.request().url()).search.slice(1)).catch(
      () => undefined,
    );
    const body = reply ? Buffer.from(await reply.arrayBuffer()) : "";
    await route.fulfill({ headers: { "access-control-allow-origin": "*" }, body });
  });
  expect(outsideRequests).toEqual([]);
  await button("Night lights").click();
  await page.getByRole("slider", { name: "Opacity" }).fill("100");
  await showsColours(page, CORNERS);
  await shows(credits, "NASA GIBS");
  expect(new Set(outsideRequests.map(({ origin, pathname }) => origin + pathname))).toEqual(new Set([gibs]));
});
