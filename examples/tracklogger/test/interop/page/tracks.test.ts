import { readFileSync } from "node:fs";
import { readTrack, writeTrack } from "@ediza/track";
import { expect, test } from "vitest";
import {
  FIRST_TRACK,
  LAND,
  MARKUP,
  openPage,
  pixelOf,
  shows,
  showsColours,
  until,
  useChromium,
  viewOf,
} from "./browser.js";
import { startService } from "./service.js";

useChromium();

/** 0.04° north from 46°N, which is 4,446 m, in an hour: 400 m up to a level top, and 200 m down to a level end. */
const climb = Array.from({ length: 401 }, (_, step) => ({
  latitude: 46 + step / 10_000,
  longitude: 8.005,
  altitude:
    1000 + Math.min(400, Math.max(0, 2.5 * (step - 20))) - Math.min(200, Math.max(0, 2 * (step - 260))),
  time: Date.UTC(2024, 5, 1, 8) + step * 9000,
}));
const gpx = (name, points = climb) => writeTrack({ tracks: [{ name, segments: [points] }] }, "gpx");

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("#map", "dragenter", { dataTransfer });
  await page.getByText("Drop to import").waitFor();
  await page.dispatchEvent("#map", "drop", { dataTransfer });
}

test("a dropped file is drawn and measured, its profile points at the map, and a second drop adds nothing", async () => {
  const service = await startService();
  const { page, panel, notices } = await openPage(service.url);
  await shows(panel, "No tracks yet");
  await drop(page, "climb.gpx", gpx(MARKUP));
  await shows(notices, "Imported 1 track and 401 points from climb.gpx.");
  await shows(
    panel,
    `${MARKUP} 1 Jun 2024, 08:00 · 401 points Distance 4.45 km Ascent 400 m Descent 200 m Duration 1:00 h`,
  );
  await shows(panel, "Moving speed 4.4 km/h Highest 1,400 m Lowest 1,000 m");
  await showsColours(page, [
    [[8.005, 46.013], FIRST_TRACK],
    [[8.005, 46.013], LAND, [12, 0]],
  ]);
  expect(await page.locator("b, img[src=x]").count()).toBe(0);

  const profile = page.getByRole("slider", { name: "elevation profile" });
  await profile.press("End");
  await shows(page.getByRole("figure"), "4.45 km · 1,200 m · 0% · 09:00");
  await showsColours(page, [
    [
      [8.005, 46.04],
      [34, 48, 42],
    ],
  ]);
  const { width } = await profile.boundingBox();
  await profile.hover({ position: { x: 42 + (width - 52) / 4, y: 60 } });
  await shows(page.getByRole("figure"), /1\.1\d km · 1,20\d m · 22% · 08:15/);

  await drop(page, "again.gpx", gpx(MARKUP));
  await shows(notices, "again.gpx adds nothing: all of it is stored already.");
});

test("a file that cannot be read says why, and one that can be read two ways asks which", async () => {
  const service = await startService();
  const { page, panel, notices, button } = await openPage(service.url);
  const choose = (name, text) =>
    page
      .locator("input[type=file]")
      .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await choose("letter.txt", "Dear Ann,\nthe weather is fine.");
  await shows(notices, /letter\.txt was not imported\. \w+.{20}/);
  await button("Dismiss").click();

  await choose("walk.csv", "time,lat,lon\n03/04/2024 10:00,46,8\n03/04/2024 10:10,46.01,8");
  await shows(notices, /could have the day or the month first\. Day first ?Month first$/);
  await button("Month first").click();
  await shows(panel, "4 Mar 2024, 10:00 · 2 points");

  await drop(page, "odd.csv", "P,Q\n47,8\n47.01,8");
  await shows(notices, "Which column is the latitude?");
  await button("P").click();
  await shows(notices, "Which column is the longitude?");
  await button("Q").click();
  await shows(panel, /^odd\.csv 2 points Distance 1\.11 km/);

  const whole = gpx("Cut off");
  await drop(page, "cut.gpx", whole.slice(0, whole.length / 2));
  await button("Import what can be read").click();
  await shows(panel, /^Cut off .* (19|20)\d points/);
});

test("a track is opened by a tap, renamed, exported and deleted", async () => {
  const service = await startService();
  await service.api("POST /api/import", gpx("Climb"));
  const { page, panel, button } = await openPage(service.url);
  await until(async () => expect((await viewOf(page))?.latitude).toBeCloseTo(46.02, 1));
  await showsColours(page, [[[8.005, 46.013], FIRST_TRACK]]);
  await page.mouse.click(...(await pixelOf(page, [8.005, 46.013])));
  await button("Rename").click();
  await page.keyboard.type("Über den Pass\n");
  await shows(panel, /^Über den Pass/);

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "KMZ" }).click(),
  ]);
  expect(readTrack(readFileSync(await download.path())).tracks).toMatchObject([
    { name: "Über den Pass", segments: [{ length: 401 }] },
  ]);

  await button("Delete").click();
  await button("Keep").click();
  expect((await service.api("GET /api/tracks")).tracks).toHaveLength(1);
  await button("Delete").click();
  await button("Delete for good").click();
  await shows(panel, "No tracks yet");
  await showsColours(page, [[[8.005, 46.013], LAND]]);
});

test("a live track grows on the map and in its statistics, and catches up after a restart", async () => {
  const service = await startService();
  const { page, panel, status, button } = await openPage(service.url, {
    view: { latitude: -16.795, longitude: 180, zoom: 14 },
  });
  await service.report({ latitude: -16.795, longitude: 179.99 });
  await service.report({ latitude: -16.795, longitude: 179.998 });
  await showsColours(page, [[[179.994, -16.795], FIRST_TRACK]]);
  await button(/^van/).click();
  await shows(panel, "2 points Distance 853 m");

  await service.kill();
  await shows(status, "Disconnected");
  await service.restart();
  await service.report({ latitude: -16.795, longitude: -179.994 });
  await shows(panel, "3 points Distance 1.71 km");
  await button("Zoom to track").click();
  await showsColours(page, [
    [[-179.997, -16.795], FIRST_TRACK],
    [[179.994, -16.795], FIRST_TRACK],
  ]);
  await button("Finish").click();
  await until(async () => expect((await service.api("GET /api/tracks")).tracks[0].recording).toBe(false));
});
