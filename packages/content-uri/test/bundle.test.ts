import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";

/** What a user's bundler makes of the built package. */
async function bundle() {
  const { outputFiles } = await build({
    stdin: {
      contents: 'export * from "@ediza/content-uri"',
      resolveDir: fileURLToPath(new URL(".", import.meta.url)),
    },
    bundle: true,
    minify: true,
    write: false,
    format: "iife",
    globalName: "uris",
  });
  return outputFiles[0].text;
}

test("the main entry needs only the language: no URL, TextDecoder, Buffer or timers", async () => {
  const program = `
    const uri = uris.parseContentUri("content://com.android.externalstorage.documents/document/primary%3A%E5%86%99");
    const results = [typeof URL, typeof TextDecoder, uris.getFilePath(uri), String(uris.withAppendedId("content://a", 7))];
    const resolver = uris.createResolver();
    resolver.observe("content://a", (change) => results.push(uris.createRouter("a", { n: ":id" }).match(change.uris[0]).params.id));
    resolver.notifyChange("content://a/%F0%9F%93%B7");
    results.join()`;
  expect(runInNewContext(`${await bundle()};${program}`)).toBe(
    "undefined,undefined,/storage/emulated/0/写,content://a/7,📷",
  );
});
