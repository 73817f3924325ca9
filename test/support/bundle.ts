import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, createLogger } from "vite";
import { root } from "../../scripts/workspaces.mjs";

/** Bundles a module as a user's Vite app would, with no settings. Gives the minified script and the warnings. */
export async function bundle(source: string) {
  const cache = join(root, "node_modules/.cache");
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, "bundle-"));
  const warnings = [];
  const collect = (message) => warnings.push(message);
  try {
    writeFileSync(join(folder, "main.js"), source);
    const { output } = await build({
      root: folder,
      configFile: false,
      logLevel: "warn",
      customLogger: { ...createLogger("silent"), warn: collect, warnOnce: collect },
      build: {
        write: false,
        chunkSizeWarningLimit: Number.POSITIVE_INFINITY,
        rolldownOptions: { input: join(folder, "main.js"), output: { codeSplitting: false } },
      },
    });
    return { code: output[0].code, warnings };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
