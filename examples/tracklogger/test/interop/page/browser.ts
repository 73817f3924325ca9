import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";
import sharp from "sharp";
import { afterAll, beforeAll, expect, onTestFinished, vi } from "vitest";
import { launchChromium } from "../../../../../test/support/chromium.js";

const PATIENCE_MS = 60_000;

export const PHONE = { viewport: { width: 360, height: 720 }, hasTouch: true, isMobile: true };

export const until = <Result>(check: () => Result, interval = 100) =>
  vi.waitFor(check, { timeout: PATIENCE_MS, interval });

/** Waits for an element's visible words, with each run of white space as one space. */
export const shows = (locator: Locator, expected: string | RegExp) =>
  until(async () => expect((await locator.innerText()).replace(/\s+/g, " ")).toMatch(expected));

let browser: Browser;

/** Call it once in each test file. */
export function useChromium() {
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());
}

interface Options extends BrowserContextOptions {
  /** Where the map starts. */
  view?: { latitude: number; longitude: number; zoom: number };
  /** The text of localStorage entries, by key. */
  storage?: Record<string, string>;
}

/** Opens the page as a new user. The test fails if it throws, breaks its security policy or asks an outside host. */
export async function openPage(url: string, { view, storage = {}, ...options }: Options = {}) {
  const entries = { ...storage };
  if (view) entries["tracklogger.view"] = JSON.stringify({ version: 1, value: { ...view, follow: false } });
  const localStorage = Object.entries(entries).map(([name, value]) => ({ name, value }));
  const context = await browser.newContext({
    viewport: { width: 1100, height: 720 },
    locale: "en-GB",
    timezoneId: "UTC",
    reducedMotion: "reduce",
    storageState: { cookies: [], origins: [{ origin: new URL(url).origin, localStorage }] },
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  const faults: string[] = [];
  /** A test that expects some takes them out. */
  const outsideRequests: URL[] = [];
  context.on("weberror", (error) => faults.push(String(error.error().stack)));
  context.on(
    "console",
    (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()),
  );
  context.on("request", (request) => {
    const address = new URL(request.url());
    if (address.protocol.startsWith("http") && address.hostname !== "127.0.0.1")
      outsideRequests.push(address);
  });
  // The browser can reach no outside host, and must not have the service try one for it.
  await context.route(
    ({ pathname, searchParams }) =>
      pathname === "/api/wms" && new URL(searchParams.get("url")).hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return { page, context, outsideRequests, ...partsOf(page) };
}

export function partsOf(page: Page) {
  return {
    panel: page.getByRole("tabpanel"),
    readout: page.getByRole("region", { name: "Position" }),
    notices: page.getByRole("log"),
    status: page.getByTitle("Show the GPS panel"),
    credits: page.getByRole("list", { name: "Map credits" }),
    button: (name: string | RegExp) => page.getByRole("button", { name, exact: true }),
    openTab: (name: string) => page.getByRole("tab", { name }).click(),
  };
}

/** Where the map last came to rest. */
export function viewOf(page: Page) {
  return page.evaluate(() => JSON.parse(localStorage.getItem("tracklogger.view") ?? "{}").value);
}

/** The screen pixel of a position, by the Web Mercator formula and not by the page's own code. */
export async function pixelOf(page: Page, [longitude, latitude]: number[]): Promise<[number, number]> {
  const [view, box] = [await viewOf(page), await page.getByRole("application").boundingBox()];
  const scale = (256 * 2 ** view.zoom) / 360;
  const north = (degrees) => (Math.asinh(Math.tan((degrees * Math.PI) / 180)) * 180) / Math.PI;
  const east = ((longitude - view.longitude + 540) % 360) - 180;
  return [
    box.x + box.width / 2 + east * scale,
    box.y + box.height / 2 - (north(latitude) - north(view.latitude)) * scale,
  ];
}

export async function screenOf(page: Page) {
  const { data, info } = await sharp(await page.screenshot({ scale: "css" }))
    .removeAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const at = (x, y) => [...data.subarray(3 * (Math.floor(y) * info.width + Math.floor(x))).subarray(0, 3)];
  return { data, at };
}

type Probe = [position: number[], colour: number[], offset?: [right: number, down: number]];

/** Waits until the screen has each colour at its position, give or take 6 in each channel. */
export function showsColours(page: Page, probes: Probe[]) {
  return until(async () => {
    const { at } = await screenOf(page);
    const seen = [];
    for (const [position, colour, [right, down] = [0, 0]] of probes) {
      const [x, y] = await pixelOf(page, position);
      const found = at(x + right, y + down);
      seen.push(
        found.length && found.every((value, index) => Math.abs(value - colour[index]) <= 6) ? colour : found,
      );
    }
    expect(seen).toEqual(probes.map(([, colour]) => colour));
  }, 400);
}

export const LAND = [241, 238, 227];
export const SEA = [197, 219, 226];
export const FIRST_TRACK = [217, 72, 15];
export const POSITION = [22, 104, 220];

/** A name that would run or load something if it were ever taken for markup. */
export const MARKUP = `<img src=x onerror="throw 1"><b>Hütte & 山</b>`;
