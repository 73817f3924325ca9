import { readFileSync } from "node:fs";
import { readTrack, writeTrack } from "@ediza/track";
import { expect, test } from "vitest";
import { FIRST_TRACK, openPage, POSITION, shows, showsColours, until, useChromium } from "./browser.js";
import { startService } from "./service.js";

useChromium();

const START = { latitude: 46.505, longitude: 8.005, accuracy: 5 };
const WITH_GPS = { permissions: ["geolocation"], geolocation: START, view: { ...START, zoom: 14 } };
const sample = (name) =>
  JSON.parse(readFileSync(new URL(`../../page/fixtures/formats/${name}`, import.meta.url), "utf8"));

async function walk({ context, readout }, latitudes) {
  for (const latitude of latitudes) {
    await context.setGeolocation({ ...START, latitude });
    await shows(readout, `${latitude.toFixed(5)}°N`);
  }
}

/** Of each track, oldest first. A reload asks the browser again for where it already was, so repeats count once. */
async function storedLatitudes(service) {
  const { tracks } = readTrack(await service.api("GET /api/export?format=gpx"));
  return tracks.map(({ segments }) => [...new Set(segments.flat().map(({ latitude }) => latitude))]);
}

test("records through a lost service and a reload, with its route, places and alerts, and syncs later", async () => {
  const service = await startService();
  const route = [
    { latitude: 46.5, longitude: 8.015 },
    { latitude: 46.52, longitude: 8.015 },
  ];
  await service.api("POST /api/import", writeTrack({ tracks: [{ name: "Plan", segments: [route] }] }, "gpx"));
  await service.api("POST /api/places", { name: "Spring", latitude: 46.509, longitude: 8.005, radius: 50 });
  const opened = await openPage(service.url, WITH_GPS);
  const { page, panel, status, notices, button, openTab } = opened;
  await button(/^Plan/).click();
  await until(async () =>
    expect(await page.evaluate(() => localStorage["tracklogger.track"])).toContain("lines"),
  );
  await button("Back").click();
  await button("Record").click();
  await shows(opened.readout, "46.50500°N");
  await walk(opened, [46.506]);
  await until(async () => expect((await storedLatitudes(service)).at(-1)).toEqual([46.505, 46.506]));
  await until(async () =>
    expect(await page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated"),
  );

  await service.kill();
  await shows(status, "Disconnected");
  await walk(opened, [46.507, 46.508]);
  await shows(status, /Disconnected · [23] kept/);
  await page.reload();
  await shows(panel, /[2-4] positions kept in this browser/);
  await walk(opened, [46.509]);
  await shows(notices, "Arrived at Spring");
  await walk(opened, [46.511]);
  await shows(notices, "Left Spring");
  await showsColours(page, [
    [[8.015, 46.513], FIRST_TRACK],
    [[8.005, 46.511], POSITION],
    [[8.005, 46.507], POSITION],
  ]);
  await button("Stop recording").click();
  await opened.context.setGeolocation({ ...START, latitude: 46.512 });
  await button("Record").click();
  await shows(opened.readout, "46.51200°N");

  await service.restart();
  await shows(status, "Recording here");
  await until(async () =>
    expect((await storedLatitudes(service)).slice(1)).toEqual([
      [46.505, 46.506, 46.507, 46.508, 46.509, 46.511],
      [46.512],
    ]),
  );
  await openTab("Places");
  await shows(panel, /left Spring.*arrived at Spring/);
  expect(await notices.innerText()).not.toContain("Browser");
});

test("a batch whose acknowledgement is lost, or that the service cannot store, is sent again and stored once", async () => {
  const service = await startService();
  const opened = await openPage(service.url, { ...WITH_GPS, serviceWorkers: "block" });
  const { page, panel, button } = opened;
  let posts = 0;
  await page.route("**/api/positions", async (route) => {
    if (route.request().method() !== "POST" || ++posts > 2) return route.continue();
    if (posts === 2)
      return route.fulfill({
        status: 507,
        json: { error: { code: "disk-full", message: "The disk is full." } },
      });
    await route.fetch();
    return route.abort();
  });
  await button("Record").click();
  await shows(panel, "1 position kept in this browser");
  await walk(opened, [46.506]);
  await shows(panel, "The disk is full.");
  await until(async () => expect(await panel.innerText()).not.toContain("kept in this browser"));
  expect((await service.api("GET /api/tracks")).tracks).toMatchObject([{ points: 2 }]);
});

test("breaks the line where the page was closed, and refuses a name that the service would", async () => {
  const service = await startService();
  const opened = await openPage(service.url, WITH_GPS);
  const { page, context, notices, button, openTab } = opened;
  await openTab("GPS");
  await page.getByLabel("Device name").fill("receiver");
  await page.keyboard.press("Enter");
  await shows(notices, "the service's own name");
  await button("Record").click();
  await shows(opened.readout, "46.50500°N");
  await walk(opened, [46.506]);
  await until(async () => expect(await storedLatitudes(service)).toEqual([[46.505, 46.506]]));
  await page.goto(`${service.url}notices.txt`);
  await context.setGeolocation({ ...START, latitude: 46.51 });
  await page.goto(service.url);
  await shows(opened.readout, "46.51000°N");
  await walk(opened, [46.511]);
  await until(async () => {
    const { tracks } = readTrack(await service.api("GET /api/export"));
    expect(tracks[0].segments.map((segment) => segment.map(({ latitude }) => latitude))).toEqual([
      [46.505, 46.506],
      [46.51, 46.511],
    ]);
  });
});

test("says how to allow a refused location, and only shows one that is not recorded", async () => {
  const service = await startService();
  const { page, context, notices, readout, button } = await openPage(service.url, { permissions: [] });
  await button("Record").click();
  await shows(notices, "The browser refuses to give its location. Allow it in the site's settings.");
  await button("Record").waitFor();

  await context.setGeolocation(START);
  await context.grantPermissions(["geolocation"]);
  await button("Follow position").click();
  await shows(readout, "46.50500°N, 8.00500°E");
  await showsColours(page, [[[8.005, 46.505], POSITION]]);
  expect((await service.api("GET /api/tracks")).tracks).toEqual([]);
});

test("records without a database, and says that the page must stay open", async () => {
  const service = await startService();
  const { page, notices, button } = await openPage(service.url, WITH_GPS);
  await page.addInitScript(() => {
    indexedDB.open = () => {
      throw new DOMException("Denied", "SecurityError");
    };
  });
  await page.reload();
  await button("Record").click();
  await shows(notices, "Keep this page open");
  await until(async () => expect(await storedLatitudes(service)).toEqual([[46.505]]));
});

test("delivers an outbox of version 1, of more than one batch", async () => {
  const service = await startService();
  const { page } = await openPage(`${service.url}notices.txt`);
  const { database, version, store, entries } = sample("outbox-1.json");
  const long = Array.from({ length: 1200 }, (_, step) => ({
    type: "position",
    device: "Long",
    fix: { latitude: 40 + step / 1e4, longitude: 8, time: 1.8e12 - 1e10 + step * 1000 },
  }));
  await page.evaluate(
    async ([database, version, store, entries]) => {
      const request = indexedDB.open(database, version);
      request.onupgradeneeded = () => {
        const created = request.result.createObjectStore(store, { autoIncrement: true });
        for (const entry of entries) created.add(entry);
      };
      await new Promise((resolve) => request.addEventListener("success", resolve));
      request.result.close();
    },
    [database, version, store, [...entries, ...long]],
  );
  await page.goto(service.url);
  await until(async () =>
    expect((await service.api("GET /api/tracks")).tracks).toMatchObject([
      { device: "Long", points: 1200, recording: true },
      { device: "Phone 4F2A", points: 2, recording: false },
    ]),
  );
  expect(readTrack(await service.api("GET /api/export?format=gpx&tracks=1")).tracks[0].segments[0]).toEqual(
    entries.slice(0, 2).map(({ fix }) => fix),
  );
});
