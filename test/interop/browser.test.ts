import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { root, workspaces } from "../../scripts/workspaces.mjs";
import { bundle } from "../support/bundle.js";
import { launchChromium } from "../support/chromium.js";
import { firstCalls } from "../support/first-calls.mjs";

const server = createServer((_, response) =>
  response.setHeader("content-type", "text/html").end("<!doctype html>"),
);
let browser;

beforeAll(async () => {
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  server.close();
});

test.each(workspaces.filter(({ isLibrary }) => isLibrary))(
  "$name bundles with Vite and runs in Chromium",
  async ({ name }) => {
    const { code, warnings } = await bundle(`
      import * as library from "@ediza/${name}";
      import { firstCalls } from ${JSON.stringify(`${root}test/support/first-calls.mjs`)};
      globalThis.firstCall = () => firstCalls["${name}"].use(library);`);
    expect(warnings).toEqual([]);

    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await page.addScriptTag({ content: code, type: "module" });
    await page.waitForFunction("Boolean(globalThis.firstCall)");
    expect(await page.evaluate("firstCall()")).toEqual(firstCalls[name].expected);
    await page.close();
  },
);

test.each([
  { name: "content-uri", member: "parseUri", maxBytes: 3000 },
  { name: "wms", member: "getMapUrl", maxBytes: 5000 },
])(
  "importing only $member costs under $maxBytes bytes, minified and gzipped",
  async ({ name, member, maxBytes }) => {
    const { code } = await bundle(`import { ${member} } from "@ediza/${name}"; globalThis.kept = ${member};`);
    const { length } = gzipSync(code);
    console.log(`${member}: ${length} bytes`);
    expect(length).toBeLessThan(maxBytes);
  },
);
