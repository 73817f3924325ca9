import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { helpReport } from "../../../test/support/help.js";
import { createProgram } from "../src/commands/program.js";
import { run } from "./support/command.js";
import { start } from "./support/service.js";

it("has the commands and flags of its report", async () => {
  await expect(helpReport(createProgram("0"))).toMatchFileSnapshot("../api/commands.api.txt");
});

it("prints its version", async () => {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  expect((await run(["--version"])).stdout).toBe(`${version}\n`);
});

it("registers the routes of its report", async () => {
  const routes = new Map();
  function record({ fastify }) {
    fastify.addHook("onRoute", ({ method, url, bodyLimit = fastify.initialConfig.bodyLimit }) => {
      for (const name of [method].flat()) {
        const body = /GET|HEAD/.test(name) ? "" : `body up to ${bodyLimit} bytes`;
        routes.set(`${url} ${name}`, `${name.padEnd(8)}${url.padEnd(20)}${body}`.trimEnd());
      }
    });
  }
  subscribe("fastify.initialization", record);
  await start().finally(() => unsubscribe("fastify.initialization", record));
  const lines = [...routes.keys()].sort().map((key) => `${routes.get(key)}\n`);
  await expect(lines.join("")).toMatchFileSnapshot("../api/routes.api.txt");
});
