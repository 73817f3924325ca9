import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { Browser } from "playwright-core";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../../../test/support/chromium.js";
import * as source from "../../src/index.js";
import { probe } from "../remap/probe.js";

const packageFolder = fileURLToPath(new URL("../..", import.meta.url));
const probeUrl = new URL("../remap/probe.js", import.meta.url);
const { hashes } = await probe(source, false);

describe("the built package in Node", () => {
  // At "beforeExit" nothing keeps the process alive, so a worker that has not ended by then is an idle one.
  const program = (load, expectsWorker) => `
    let alive = 0;
    process.on("worker", (worker) => (alive++, worker.on("exit", () => alive--)));
    import("${probeUrl}").then(async ({ probe }) => {
      const report = await probe(${load}, ${expectsWorker});
      process.once("beforeExit", () => console.log(JSON.stringify({ ...report, alive })));
    });`;

  async function run(flags, load, expectsWorker) {
    const args = [...flags, "--eval", program(load, expectsWorker)];
    return JSON.parse((await promisify(execFile)(process.execPath, args, { cwd: packageFolder })).stdout);
  }

  test.each([
    ["module", 'await import("@ediza/lens")'],
    ["commonjs", 'require("@ediza/lens")'],
  ])("as %s uses a worker, which does not keep the process alive", async (type, load) => {
    const report = await run([`--input-type=${type}`], load, true);
    expect(report).toMatchObject({ hashes, alive: 1 });
    expect(report.partRenderedHere).toBeLessThan(1);
  });

  test("works alone where workers are forbidden", async () => {
    const permission = process.allowedNodeEnvironmentFlags.has("--permission")
      ? "--permission"
      : "--experimental-permission";
    const report = await run([permission, "--allow-fs-read=*"], 'require("@ediza/lens")', false);
    expect(report).toEqual({ hashes, partRenderedHere: 1, alive: 0 });
  });
});

describe("a Vite bundle in Chromium", () => {
  const isolation = {
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Embedder-Policy": "require-corp",
  };
  let browser: Browser;
  let script = "";

  beforeAll(async () => {
    const root = mkdtempSync(join(tmpdir(), "ediza-remap-"));
    const entry = join(root, "main.js");
    writeFileSync(
      entry,
      `import { correctImage, createLens } from ${JSON.stringify(join(packageFolder, "dist/index.js"))};
       import { probe } from ${JSON.stringify(fileURLToPath(probeUrl))};
       globalThis.run = (expectsWorker) => probe({ correctImage, createLens }, expectsWorker);`,
    );
    const { output } = await build({
      root,
      logLevel: "error",
      build: { write: false, rollupOptions: { input: entry } },
    });
    rmSync(root, { recursive: true });
    script = output.find(({ isEntry }) => isEntry).code;
    browser = await launchChromium();
  });

  afterAll(() => browser?.close());

  async function run(headers, expectsWorker) {
    const server = createServer(({ url }, response) => {
      const isScript = url === "/main.js";
      response.writeHead(200, { ...headers, "Content-Type": isScript ? "text/javascript" : "text/html" });
      response.end(isScript ? script : '<script type="module" src="/main.js"></script>');
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const page = await browser.newPage();
    onTestFinished(async () => {
      await page.close();
      server.close();
    });
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return page.evaluate((expects) => globalThis.run(expects), expectsWorker);
  }

  test("runs the kernel on one thread in an ordinary page", async () => {
    expect(await run({}, false)).toEqual({ hashes, partRenderedHere: 1 });
  });

  test("uses a worker in a cross-origin isolated page", async () => {
    const report = await run(isolation, true);
    expect(report.hashes).toEqual(hashes);
    expect(report.partRenderedHere).toBeLessThan(1);
  });

  test("works where the page's policy forbids workers", async () => {
    const report = await run({ ...isolation, "Content-Security-Policy": "worker-src 'none'" }, false);
    expect(report.hashes).toEqual(hashes);
  });
});
