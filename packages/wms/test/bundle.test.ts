import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";

/** The packages that a user's bundler takes in with these imports. */
async function dependenciesOf(name) {
  const { metafile } = await build({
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
  return [...new Set(dependencies)];
}

test("URLs, tiles and time extents pull in no dependency", async () => {
  const names = "getMapUrl, getFeatureInfoUrl, getTileUrl, parseWmsUrl, splitView, parseTimeExtent, covers";
  expect(await dependenciesOf(names)).toEqual([]);
});

test("capabilities pull in neither proj4 nor zod, which the client has", async () => {
  const heavy = async (name) =>
    (await dependenciesOf(name)).filter((used) => ["proj4", "zod"].includes(used)).sort();
  expect(await heavy("parseCapabilities")).toEqual([]);
  expect(await heavy("createWmsClient")).toEqual(["proj4", "zod"]);
});
