import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export const readManifest = (folder) => JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));

/** Every workspace, with the subpaths of its code entries ("." for the main one). */
export const workspaces = ["packages", "examples"].flatMap((group) =>
  readdirSync(join(root, group))
    .filter((name) => existsSync(join(root, group, name, "package.json")))
    .map((name) => {
      const folder = `${group}/${name}`;
      const manifest = readManifest(folder);
      const entries = Object.entries(manifest.exports ?? {}).filter(([, target]) => target.import);
      return { name, folder, manifest, entries, isLibrary: group === "packages" };
    }),
);
