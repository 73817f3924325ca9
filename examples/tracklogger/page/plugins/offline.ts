import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import type { Plugin } from "vite";

/** Other scripts' fonts are fetched when a name needs them, and fall back to the system's. */
const RARE_FONT = /inter-(?!latin-wght)/;

/** Writes sw.js with the list of this build's files. Their hashed names make it a new worker for each build. */
export function offline(): Plugin {
  let publicFiles: string[] = [];
  return {
    name: "offline",
    configResolved({ publicDir }) {
      publicFiles = readdirSync(publicDir);
    },
    generateBundle: {
      order: "post",
      handler(_, bundle) {
        const assets = Object.keys(bundle).filter(
          (name) => name.startsWith("assets/") && !RARE_FONT.test(name),
        );
        const files = JSON.stringify(["./", ...publicFiles, ...assets.sort()]);
        const cache = `tracklogger-${createHash("sha256").update(files).digest("hex").slice(0, 12)}`;
        const worker = readFileSync(new URL("service-worker.js", import.meta.url), "utf8");
        const source = `const CACHE = "${cache}";\nconst FILES = ${files};\n${worker}`;
        this.emitFile({ type: "asset", fileName: "sw.js", source });
      },
    },
  };
}
