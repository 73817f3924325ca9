import { readFileSync } from "node:fs";
import sharp from "sharp";
import { expect, test } from "vitest";
import { startMapServer } from "../../../../../test/support/mapserver.js";
import {
  LAND,
  openPage,
  PHONE,
  SEA,
  screenOf,
  shows,
  showsColours,
  until,
  useChromium,
  viewOf,
} from "./browser.js";
import { startService } from "./service.js";

useChromium();

const tile = (background) =>
  sharp({ create: { width: 256, height: 256, channels: 3, background } })
    .png()
    .toBuffer();

test("draws land and sea with no network, also across the antimeridian and at the pole", async () => {
  const service = await startService();
  const view = { latitude: 0, longitude: 180, zoom: 2.2 };
  const { page, credits, outsideRequests } = await openPage(service.url, {
    view,
    viewport: { width: 1100, height: 1100 },
  });
  const [siberia, chukotka, outback, antarctica] = [
    [150, 66],
    [-177, 67],
    [125, -21],
    [140, -75],
  ];
  const [pacific, arctic, chukchiSea, southern] = [
    [-150, 0],
    [-160, 76],
    [-169, 69.5],
    [-160, -65],
  ];
  await showsColours(page, [
    ...[siberia, chukotka, outback, antarctica].map((position) => [position, LAND]),
    ...[pacific, arctic, chukchiSea, southern].map((position) => [position, SEA]),
  ]);
  await shows(credits, "Natural Earth");
  expect(outsideRequests).toEqual([]);
});

test("asks for street and satellite tiles only once they are chosen, credits them, and says when they fail", async () => {
  const service = await startService();
  const spot = [8.3, 47.2];
  const { page, context, credits, panel, openTab, outsideRequests } = await openPage(service.url, {
    view: { latitude: 47, longitude: 8, zoom: 5 },
  });
  const [green, brown] = [await tile("#00c800"), await tile("#643200")];
  let isOnline = true;
  const referers = new Set();
  await context.route(/^https:/, async (route) => {
    referers.add(route.request().headers().referer);
    if (!isOnline) return route.abort();
    return route.fulfill({
      contentType: "image/png",
      body: route.request().url().endsWith(".png") ? green : brown,
    });
  });
  await openTab("Layers");
  await shows(credits, "Natural Earth");
  expect(outsideRequests).toEqual([]);

  await page.getByRole("radio", { name: "Street" }).check();
  await showsColours(page, [[spot, [0, 200, 0]]]);
  await shows(credits, "© OpenStreetMap contributors");
  expect(outsideRequests.map(String)).toContain("https://tile.openstreetmap.org/5/16/11.png");
  expect([...referers]).toEqual([service.url]);

  await page.getByRole("radio", { name: "Satellite" }).check();
  await showsColours(page, [[spot, [100, 50, 0]]]);
  await shows(credits, /^Sentinel-2 cloudless by EOX/);
  expect(outsideRequests.map(({ pathname }) => pathname)).toContain(
    "/wmts/1.0.0/s2cloudless_3857/default/g/5/11/16.jpg",
  );

  isOnline = false;
  await page.getByRole("button", { name: "Zoom in" }).click();
  await shows(panel, "Tiles from tiles.maps.eox.at do not load");
});

test("night mode leaves no green or blue in any pixel, keeps every colour of a layer visible, and is remembered", async () => {
  const [service, server] = [await startService(), await startMapServer()];
  await service.report({ latitude: 47, longitude: 2, accuracy: 50_000, bearing: 90 });
  const overlay = {
    id: "a",
    url: server.url,
    layer: "quadrants",
    title: "Q",
    opacity: 1,
    visible: true,
    dimensions: {},
  };
  const { page, openTab } = await openPage(service.url, {
    view: { latitude: 50, longitude: 10, zoom: 5 },
    viewport: { width: 800, height: 600 },
    storage: { "tracklogger.overlays": JSON.stringify({ version: 1, value: [overlay] }) },
  });
  const greenOrBlue = async () =>
    (await screenOf(page)).data.filter((value, index) => index % 3 && value).length;
  try {
    await showsColours(page, [
      [
        [7, 47],
        [0, 0, 255],
      ],
    ]);
    expect(await greenOrBlue()).toBeGreaterThan(0);
    await page.getByRole("button", { name: "Night mode" }).click();
    await page.reload();
    await openTab("Layers");
    await page.getByRole("img", { name: "Legend of Q" }).waitFor();
    // Each quadrant's brightness by the sRGB weights, dimmed to 75%.
    await showsColours(page, [
      [
        [7, 53],
        [41, 0, 0],
      ],
      [
        [13, 53],
        [137, 0, 0],
      ],
      [
        [7, 47],
        [14, 0, 0],
      ],
      [
        [13, 47],
        [177, 0, 0],
      ],
    ]);
    expect(await greenOrBlue()).toBe(0);
  } finally {
    await server.close();
  }
});

test("the demo fits a phone: nothing overflows, targets suit a finger, and the credits stay in sight", async () => {
  const service = await startService({ demo: true });
  const { page, readout, panel, credits, openTab, button, outsideRequests } = await openPage(
    service.url,
    PHONE,
  );
  await shows(readout, /Altitude 2,\d{3} m/);
  const mapHeight = async () => (await page.getByRole("application").boundingBox()).height;
  expect(await mapHeight()).toBeGreaterThan(0.75 * PHONE.viewport.height);

  async function checkLayout() {
    const faults = await page.evaluate(() =>
      [
        ...document.querySelectorAll("button:not(.pill, .link, .handle), select, .figure, .hint, .chips a"),
      ].flatMap((element) => {
        const { left, right, height } = element.getBoundingClientRect();
        const isSmall = element.matches("button, select") && height > 0 && height < 44;
        return left < 0 || right > innerWidth || isSmall ? [element.outerHTML] : [];
      }),
    );
    expect(faults).toEqual([]);
    await credits.getByRole("link").first().click({ trial: true });
    expect(await mapHeight()).toBeGreaterThan(0.4 * PHONE.viewport.height);
  }
  for (const name of ["Places", "Layers", "GPS", "Tracks"]) {
    await openTab(name);
    await checkLayout();
  }
  await button(/^Thousand Island Lake/).tap();
  await shows(panel, /ELEVATION.*Ascent \d+ m/);
  await checkLayout();
  await button("Close panel").tap();
  await until(async () => expect(await mapHeight()).toBeGreaterThan(0.75 * PHONE.viewport.height));
  expect(outsideRequests).toEqual([]);
});

test("the keyboard alone moves the map, asks what is here, saves a place and walks the tabs", async () => {
  const service = await startService();
  const { page, panel } = await openPage(service.url, {
    view: { latitude: 46.02, longitude: 7.74, zoom: 13 },
  });
  const focused = () =>
    page.evaluate(
      () => document.activeElement.getAttribute("aria-label") ?? document.activeElement.textContent,
    );
  async function tabTo(name) {
    for (let presses = 0; presses < 30 && !(await focused()).startsWith(name); presses++)
      await page.keyboard.press("Tab");
    expect(await focused()).toContain(name);
  }

  await tabTo("Map");
  await page.keyboard.press("+");
  await until(async () => expect((await viewOf(page)).zoom).toBe(14));
  await page.keyboard.press("ArrowRight");
  await until(async () =>
    expect((await viewOf(page)).longitude).toBeCloseTo(7.74 + (128 * 360) / 2 ** 22, 5),
  );
  await page.keyboard.press("Enter");
  await shows(panel, /What is here .* of Zermatt.*46\.02000°N, 7\.75099°E.*GeoNames/);
  await tabTo("Save as place");
  await page.keyboard.press("Enter");
  await shows(panel, "New place");
  await page.keyboard.press("Tab");
  // Each of n, f and m is a shortcut outside a field.
  await page.keyboard.type("my inn/farm\n");
  await shows(panel, "my inn/farm No alerts");
  expect((await service.api("GET /api/places")).places).toMatchObject([
    { name: "my inn/farm", latitude: expect.closeTo(46.02, 5) },
  ]);
  await page.keyboard.press("Escape");
  await until(async () => expect(await focused()).toBe("Map"));

  await tabTo("Places");
  await page.keyboard.press("ArrowRight");
  await shows(panel, "BASE MAP");
  await page.keyboard.press("/");
  expect(await focused()).toBe("Search");
});

test("a service with a token asks for it, refuses a wrong one, and takes one from the address", async () => {
  const token = "open+sesame/1";
  const service = await startService({ token });
  await service.report({ latitude: 46, longitude: 8, altitude: 1234 });
  const { page, panel, readout, button } = await openPage(service.url);
  await page.getByLabel("Token").fill("not the token");
  await button("Connect").click();
  await shows(panel, "refuses the token");
  await page.getByLabel("Token").fill(token);
  await button("Connect").click();
  await shows(readout, "1,234 m");

  const linked = await openPage(`${service.url}#token=${encodeURIComponent(token)}`);
  await shows(linked.readout, "1,234 m");
  expect(linked.page.url()).toBe(service.url);
  await linked.page.reload();
  const [download] = await Promise.all([
    linked.page.waitForEvent("download"),
    linked.page.getByRole("link", { name: "GPX" }).click(),
  ]);
  expect(readFileSync(await download.path(), "utf8")).toContain("<ele>1234</ele>");
});

test("ships a licence for each package that it bundles", async () => {
  const service = await startService();
  const [licences, notices] = [await service.api("GET /licenses.txt"), await service.api("GET /notices.txt")];
  const entries = licences.split(/^## (?=\S+ - \d)/m).slice(1);
  const names = entries.map((entry) => entry.split(" ")[0]);
  expect(names).toEqual(
    expect.arrayContaining(["ol", "world-atlas", "preact", "@fontsource-variable/inter", "proj4"]),
  );
  const bare = names.filter(
    (name, index) => !/copyright/i.test(entries[index]) && !notices.includes(`## ${name}`),
  );
  expect(bare).toEqual([]);
});
