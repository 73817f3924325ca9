import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { MARKUP, openPage, pixelOf, shows, showsColours, until, useChromium, viewOf } from "./browser.js";
import { startService } from "./service.js";

useChromium();

const PIN = [29, 106, 76];

test("a place is added by a tap, alerts on arriving and leaving, and is moved and deleted", async () => {
  const service = await startService();
  const { page, panel, notices, button, openTab } = await openPage(service.url, {
    view: { latitude: 46.5, longitude: 8, zoom: 14 },
  });
  const hut = [8.015, 46.505];
  await page.mouse.click(...(await pixelOf(page, hut)));
  await button("Save as place").click();
  await page.getByLabel("Name").fill(MARKUP);
  await page.getByLabel("Notes").fill("Water behind the hut");
  await page.getByRole("switch", { name: "Alert on arriving and leaving" }).check();
  await page.getByLabel("Within").selectOption("200\u00a0m");
  await button("Save place").click();
  await shows(panel, `${MARKUP} Alerts within 200 m Water behind the hut`);
  const [saved] = (await service.api("GET /api/places")).places;
  expect(saved).toMatchObject({
    longitude: expect.closeTo(hut[0], 3),
    latitude: expect.closeTo(hut[1], 3),
    radius: 200,
  });

  await service.report({ latitude: 46.504, longitude: 8.015 });
  await shows(notices, `van arrived at ${MARKUP}`);
  await service.report({ latitude: 46.496, longitude: 8.015 });
  await shows(notices, `van left ${MARKUP}`);
  expect(await page.locator("b, img[src=x]").count()).toBe(0);

  await openTab("Layers");
  await showsColours(page, [[hut, PIN, [0, -8]]]);
  const [x, y] = await pixelOf(page, hut);
  await page.mouse.click(x, y - 12);
  await shows(panel, /From you 1\.0\d km N .*RECENT ALERTS van left .* van arrived/);

  await button("Edit").click();
  await page.getByRole("textbox", { name: "Position" }).fill("north of here");
  await button("Save place").click();
  expect(await page.locator("input:invalid").count()).toBe(1);
  await page.getByRole("textbox", { name: "Position" }).fill("N 46° 30.6 E 8° 0.3");
  await page.keyboard.press("Enter");
  await shows(panel, "Position 46.51000°N, 8.00500°E");
  await button("Delete").click();
  await button("Delete for good").click();
  await shows(panel, "No places yet");
  expect((await service.api("GET /api/places")).places).toEqual([]);
});

test("search finds towns, places and coordinates offline, and goes online only when told to", async () => {
  const asked = [];
  const photon = createServer((request, response) => {
    asked.push(request.url);
    const feature = {
      type: "Feature",
      geometry: { type: "Point", coordinates: [7.677, 45.982] },
      properties: { name: "Hörnlihütte" },
    };
    response
      .setHeader("content-type", "application/json")
      .end(JSON.stringify({ type: "FeatureCollection", features: [feature] }));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void photon.close().closeAllConnections());
  await once(photon, "listening");
  const service = await startService();
  await service.api("POST /api/places", { name: "Secret spring", latitude: 10, longitude: 20 });
  const { page, panel, credits, button, outsideRequests } = await openPage(service.url);
  async function find(query) {
    await page.getByRole("searchbox", { name: "Search" }).fill(query);
    await page.keyboard.press("Enter");
  }
  async function goesTo(name, latitude, longitude) {
    await page.getByRole("list", { name: "Results" }).getByRole("button", { name }).first().click();
    await until(async () =>
      expect(await viewOf(page)).toMatchObject({
        latitude: expect.closeTo(latitude, 1),
        longitude: expect.closeTo(longitude, 1),
      }),
    );
  }

  await find("zermatt");
  await shows(panel, /Zermatt .*Switzerland.*GeoNames/);
  await goesTo("Zermatt", 46.02, 7.75);
  await shows(credits, "GeoNames");
  await find("secret");
  await goesTo("Secret spring", 10, 20);
  await shows(panel, "Secret spring No alerts");
  await find("33°30′S 70°30′W");
  await goesTo("33.5", -33.5, -70.5);

  await find("hörnlihütte");
  await shows(panel, "Nothing was found.");
  await page.getByLabel("Look up names with").selectOption("Photon (online)");
  await page.getByLabel("Your own server").fill(`http://127.0.0.1:${photon.address().port}`);
  expect((await service.api("GET /api/settings")).geocoder).toEqual({ service: "offline" });
  await button("Search online").click();
  await shows(panel, /Hörnlihütte.*OpenStreetMap/);
  expect(asked).toHaveLength(1);
  expect(outsideRequests).toEqual([]);
});

test("many places are drawn as a count, which a tap zooms into, and are filtered in the list", async () => {
  const service = await startService();
  const rows = Array.from({ length: 300 }, (_, index) => `Cairn ${index},${46.5 + index / 1e5},8`);
  await service.api("POST /api/import", ["name,lat,lon", ...rows].join("\n"));
  const { page, panel, openTab } = await openPage(service.url, {
    view: { latitude: 46.5, longitude: 8, zoom: 10 },
  });
  const centre = [8, 46.5015];
  await showsColours(page, [[centre, PIN, [0, 8]]]);
  await page.mouse.click(...(await pixelOf(page, centre)));
  await until(async () => expect((await viewOf(page)).zoom).toBe(12));
  await openTab("Places");
  await shows(panel, "Show more (200 left)");
  await page.getByLabel("Filter places").fill("cairn 299");
  await shows(panel, /Add place Cairn 299$/);
});
