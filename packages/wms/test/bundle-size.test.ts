import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";

/** What a user's bundler makes of one import from the built package. */
async function bundle(name) {
  const { outputFiles, metafile } = await build({
    stdin: {
      contents: `export { ${name} } from "@ediza/wms";`,
      resolveDir: fileURLToPath(new URL(".", import.meta.url)),
    },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
    logLevel: "error",
  });
  const used = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, input]) => input.bytesInOutput > 0,
  );
  const dependencies = used.flatMap(([path]) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? []);
  return { bytes: gzipSync(outputFiles[0].contents).length, dependencies: [...new Set(dependencies)] };
}

test("getMapUrl costs under 5 kB", async () => {
  expect((await bundle("getMapUrl")).bytes).toBeLessThan(5000);
});

test("URLs, tiles and time extents pull in no dependency", async () => {
  const names = "getMapUrl, getFeatureInfoUrl, getTileUrl, parseWmsUrl, splitView, parseTimeExtent, covers";
  expect((await bundle(names)).dependencies).toEqual([]);
});

test("capabilities pull in neither proj4 nor zod, which the client has", async () => {
  const heavy = async (name) =>
    (await bundle(name)).dependencies.filter((used) => ["proj4", "zod"].includes(used)).sort();
  expect(await heavy("parseCapabilities")).toEqual([]);
  expect(await heavy("createWmsClient")).toEqual(["proj4", "zod"]);
});
