import { once } from "node:events";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { afterAll, beforeAll, expect, it } from "vitest";
import { launchChromium } from "../../../../test/support/chromium.js";
import { until } from "./peers.js";

let browser;
let server;

beforeAll(async () => {
  const entry = fileURLToPath(new URL("page.ts", import.meta.url));
  const [{ output }] = await build({
    configFile: false,
    logLevel: "error",
    build: { write: false, lib: { entry, formats: ["es"] } },
  });
  server = createServer((request, response) => {
    const isScript = request.url === "/page.js";
    response.setHeader("content-type", `${isScript ? "text/javascript" : "text/html"}; charset=utf-8`);
    response.end(isScript ? output[0].code : '<script type="module" src="/page.js"></script>');
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

async function visit(options) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return { context, seen: () => page.evaluate(() => globalThis.seen) };
}

it("follows Chromium's position into and out of an alert", async () => {
  const { context, seen } = await visit({
    permissions: ["geolocation"],
    geolocation: { latitude: 46.5, longitude: 8, accuracy: 12 },
  });
  await until(async () => expect((await seen()).crossings).toEqual(["enter"]));
  expect((await seen()).fixes[0]).toStrictEqual({
    latitude: 46.5,
    longitude: 8,
    accuracy: 12,
    time: expect.any(Number),
    provider: "browser",
  });

  await context.setGeolocation({ latitude: 46.6, longitude: 8, accuracy: 5 });
  await until(async () => expect((await seen()).crossings).toEqual(["enter", "exit"]));
  expect((await seen()).fixes.at(-1)).toMatchObject({ latitude: 46.6, accuracy: 5 });

  await context.setGeolocation(null);
  await until(async () => expect((await seen()).changes.at(-1)).toContain("cannot find its position"));
});

it("says that the user refused", async () => {
  const { seen } = await visit({ permissions: [] });
  await until(async () => expect((await seen()).changes.at(-1)).toContain("refuses to give its location"));
  expect((await seen()).fixes).toEqual([]);
});
