import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished } from "vitest";
import { root } from "../../scripts/workspaces.mjs";
import { firstCalls } from "../support/first-calls.mjs";

// `npm run` describes this repository in the environment, which would leak into a user's project.
const env = Object.fromEntries(
  Object.entries(process.env)
    .filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_(ENV|PATH)$|INIT_CWD$)/.test(name),
    )
    .map(([name, value]) => [
      name,
      name === "PATH" ? value.replace(/[^:]*node_modules\/\.bin:/g, "") : value,
    ]),
);

/** Runs a program to its end and gives its output. A failure carries everything it printed. */
export async function run(cwd, program, ...args) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

export const tool = (name) => join(root, "node_modules/.bin", name);

/** An empty project outside the repository, with `specs` installed. It is removed after the test. */
export async function installProject(...specs) {
  const project = mkdtempSync(join(tmpdir(), "ediza user "));
  onTestFinished(() => rmSync(project, { recursive: true, force: true }));
  writeFileSync(join(project, "package.json"), '{ "private": true }');
  copyFileSync(join(root, "test/support/first-calls.mjs"), join(project, "first-calls.mjs"));
  await run(project, "npm", "install", "--prefer-offline", "--engine-strict", ...specs);
  return project;
}

/** Makes each library's first call from ESM and CommonJS, and loads and type-checks all its entries from both. */
export async function expectLibrariesWork(project, libraries, prefix = "@ediza/") {
  const specifiers = libraries.flatMap(({ name, entries }) =>
    entries.map(([path]) => prefix + name + path.slice(1)),
  );
  const names = libraries.map(({ name }) => name);
  for (const [file, load] of [
    ["use.mjs", "await import"],
    ["use.cjs", "require"],
  ]) {
    writeFileSync(
      join(project, file),
      `import("./first-calls.mjs").then(async ({ firstCalls }) => {
        for (const specifier of ${JSON.stringify(specifiers)}) ${load}(specifier);
        const results = [];
        for (const name of ${JSON.stringify(names)}) results.push(await firstCalls[name].use(${load}("${prefix}" + name)));
        console.log(JSON.stringify(results));
      });`,
    );
    // Older Node, Jest and Metro cannot require an ES module, so the CommonJS build must not rely on that.
    const output = await run(project, process.execPath, "--no-experimental-require-module", file);
    expect(JSON.parse(output), file).toEqual(names.map((name) => firstCalls[name].expected));
  }

  const imports = specifiers
    .map((specifier, index) => `export * as entry${index} from "${specifier}";`)
    .join("\n");
  for (const file of ["types.mts", "types.cts"]) writeFileSync(join(project, file), imports);
  await run(project, tool("tsc"), "--noEmit", "--strict", "--module", "node16", "types.mts", "types.cts");
}

export async function expectCommandsWork(project) {
  const npx = (command) => run(project, "npx", "--no", "--", ...command.split(" "));
  const [, report] = (await npx("hyperlapse demo")).match(/^Report: (.*)$/m);
  expect(report.startsWith(project)).toBe(true);
  expect(readFileSync(report, "utf8")).toContain("Drift per frame");

  writeFileSync(
    join(project, "walk.csv"),
    "time,lat,lon\n2024-07-01T10:00:00Z,46.5,8\n2024-07-01T10:01:00Z,46.501,8\n",
  );
  await npx("tracklogger import walk.csv --db log.db");
  expect((await npx("tracklogger export --db log.db --format gpx")).match(/<trkpt /g)).toHaveLength(2);

  const command = join(project, "node_modules/.bin/tracklogger");
  const service = spawn(command, ["serve", "--db", "log.db", "--port", "0"], { cwd: project, env });
  try {
    const [url] = String(await once(service.stdout, "data")).match(/http:\S+/);
    const [, script] = (await (await fetch(url)).text()).match(/<script [^>]*src="([^"]+)"/);
    expect((await fetch(new URL(script, url))).headers.get("content-type")).toContain("javascript");
    expect(await (await fetch(`${url}api/search?q=Zermatt`)).text()).toContain('"Zermatt"');
  } finally {
    service.kill("SIGKILL");
  }
}
