import sharp from "sharp";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../../../test/support/chromium.js";
import { startMapServer } from "../../../../test/support/mapserver.js";
import { renderReport } from "../../src/report/render.js";
import { sampleReport } from "../report/sample-report.js";

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Every request is answered here by `answer`, so none leaves the machine. */
async function open(changes, { answer = (route) => route.abort(), ...options } = {}) {
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  const requests = [];
  await page.route("**", (route) => {
    requests.push(route.request().url());
    return answer(route);
  });
  await page.setContent(renderReport(await sampleReport(changes)));
  return { page, requests };
}

const site = { latitude: 52.5, longitude: 12.5, origin: "EXIF" };
const shown = (page) => page.locator("img.shown").evaluateAll((images) => images.map(({ alt }) => alt));

test("before and after play in step, and the slider picks a frame", async () => {
  const { page, requests } = await open({ site });
  await page.locator("#caption", { hasText: "Frame 2 of 3" }).waitFor();
  await page.getByLabel("Frame", { exact: true }).fill("2");
  expect(await shown(page)).toEqual(["Frame 3 of 3: c.jpg", "Frame 3 of 3: c.jpg"]);
  expect(await page.locator("#play").textContent()).toBe("Play");
  expect(requests).toEqual([]);
});

test("a click loads the site's map from a real WMS server", async () => {
  const server = await startMapServer();
  onTestFinished(() => server.close());
  async function answer(route) {
    const { search } = new URL(route.request().url());
    const reply = await fetch(`${server.url}&${search.slice(1).replace("OSM-WMS", "quadrants")}`);
    await route.fulfill({
      contentType: reply.headers.get("content-type"),
      body: Buffer.from(await reply.arrayBuffer()),
    });
  }
  const { page, requests } = await open({ site }, { answer });
  await page.getByRole("button", { name: "Load the map" }).click();

  const picture = await page.getByAltText("Map of the site").screenshot();
  const [red, green] = await sharp(picture)
    .extract({ left: 50, top: 50, width: 1, height: 1 })
    .raw()
    .toBuffer();
  expect({ red, greenQuadrant: green > 100 }).toEqual({ red: 0, greenQuadrant: true });
  expect(requests).toHaveLength(1);
});

test("a map that does not load is explained and can be tried again", async () => {
  const { page } = await open({ site });
  await page.getByRole("button", { name: "Load the map" }).click();
  await page.getByText("The server sent no map").waitFor();
  expect(await page.getByRole("button", { name: "Load the map" }).isEnabled()).toBe(true);
});

test("names stay text, and the page fits a phone", async () => {
  const name = `</title><i>"lake" & 'ridge'</i>${"x".repeat(200)}`;
  const frames = [{ name, flag: name }, { name }, { name }];
  const { page } = await open(
    { title: name, frames, notes: [name] },
    { viewport: { width: 360, height: 700 } },
  );
  expect(await page.locator("h1").textContent()).toBe(name);
  expect(await page.locator("i").count()).toBe(0);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
});
