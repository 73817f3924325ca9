// The root is an umbrella that installs from git. npm does not install the dependencies of its linked
// workspaces there, so the root manifest repeats them, along with every entry point and command.
// Without the root's own `bin`, a git install links no command.
// Every manifest with subpaths also gets `typesVersions`, for TypeScript settings that ignore `exports`.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { readManifest, root, workspaces } from "./workspaces.mjs";

const sorted = (object) =>
  Object.fromEntries(Object.entries(object).sort(([a], [b]) => a.localeCompare(b, "en")));

function relocate(target, folder) {
  if (typeof target === "string") return `./${folder}/${target.slice(2)}`;
  return Object.fromEntries(Object.entries(target).map(([key, inner]) => [key, relocate(inner, folder)]));
}

function thirdParty(field) {
  const ranges = {};
  for (const { manifest } of workspaces) {
    for (const [name, range] of Object.entries(manifest[field] ?? {})) {
      if (name.startsWith("@ediza/")) continue;
      if (name in ranges && !isDeepStrictEqual(ranges[name], range)) {
        throw new Error(`${manifest.name} asks for ${name} ${range}, another workspace for ${ranges[name]}.`);
      }
      ranges[name] = range;
    }
  }
  return ranges;
}

function typesVersions(exports = {}) {
  const subpaths = Object.entries(exports).filter(([subpath, target]) => subpath !== "." && target.require);
  const types = subpaths.map(([subpath, target]) => [subpath.slice(2), [target.require.types]]);
  return types.length > 0 ? { "*": Object.fromEntries(types) } : {};
}

function update(folder, fields) {
  const current = readManifest(folder);
  const wanted = { ...current, ...fields };
  for (const [field, value] of Object.entries(fields)) {
    if (Object.keys(value).length === 0) delete wanted[field];
  }
  if (isDeepStrictEqual(current, wanted)) return;
  if (process.argv.includes("--check")) {
    console.error(`${join(folder, "package.json")} is out of step. Run \`npm run sync\`.`);
    process.exitCode = 1;
  } else {
    writeFileSync(join(root, folder, "package.json"), `${JSON.stringify(wanted, null, 2)}\n`);
  }
}

const dependencies = thirdParty("dependencies");
const optionalDependencies = thirdParty("optionalDependencies");
const peers = Object.entries(thirdParty("peerDependencies")).filter(
  ([name]) => !(name in dependencies || name in optionalDependencies),
);
const bin = {};
const exports = {};
const files = [];
for (const { name, folder, manifest, entries } of workspaces) {
  dependencies[manifest.name] = `file:${folder}`;
  for (const [command, path] of Object.entries(manifest.bin ?? {})) bin[command] = `${folder}/${path}`;
  for (const [subpath, target] of entries) exports[`./${name}${subpath.slice(1)}`] = relocate(target, folder);
  files.push(
    `${folder}/{package.json,README.md,LICENSE}`,
    ...manifest.files.map((path) => `${folder}/${path}`),
  );
  update(folder, { typesVersions: typesVersions(manifest.exports) });
}

update(".", {
  bin,
  files,
  exports: { ...exports, "./package.json": "./package.json" },
  typesVersions: typesVersions(exports),
  dependencies: sorted(dependencies),
  optionalDependencies: sorted(optionalDependencies),
  peerDependencies: sorted(Object.fromEntries(peers)),
  peerDependenciesMeta: sorted(Object.fromEntries(peers.map(([name]) => [name, { optional: true }]))),
});
