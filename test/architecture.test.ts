import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { satisfies } from "semver";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { root, workspaces } from "../scripts/workspaces.mjs";

/** Which library may import which. Only the examples join the first five. */
const MAY_IMPORT = {
  location: ["nmea"],
  wms: ["xml"],
  "content-uri": [],
  lens: ["xml"],
  motor: [],
  stabilize: ["lens"],
  track: ["nmea", "xml"],
  geocode: [],
  nmea: [],
  xml: [],
  "lensfun-data": [],
};

/** Declared only to hold a dependency's own dependency at a version that supports Node 20. */
const PINS = ["light-my-request"];

const importsOf = (file) =>
  ts.preProcessFile(readFileSync(file, "utf8"), true, true).importedFiles.map(({ fileName }) => fileName);
const packageName = (specifier) => specifier.match(/^(@[^/]+\/)?[^/]+/)[0];

/** What a built file imports from outside its package, itself or through its chunks. */
function externalImports(file, seen = new Set()) {
  if (seen.has(file)) return [];
  seen.add(file);
  return importsOf(file).flatMap((specifier) =>
    specifier.startsWith(".") ? externalImports(resolve(dirname(file), specifier), seen) : specifier,
  );
}

describe.each(workspaces)("$name", ({ name, folder, manifest, isLibrary }) => {
  const home = join(root, folder);
  const declared = Object.keys({
    ...manifest.dependencies,
    ...manifest.peerDependencies,
    ...manifest.optionalDependencies,
  });
  const imports = readdirSync(join(home, "src"), { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .flatMap((path) => importsOf(join(home, "src", path)).map((specifier) => ({ path, specifier })));

  test("has the common shape", () => {
    expect(["README.md", "LICENSE", "test"].filter((path) => !existsSync(join(home, path)))).toEqual([]);
  });

  test("reaches other workspaces by name only", () => {
    const escapes = imports.filter(
      ({ path, specifier }) =>
        specifier.startsWith(".") &&
        relative(home, join(home, "src", dirname(path), specifier)).startsWith(".."),
    );
    expect(escapes).toEqual([]);
  });

  test("declares what it imports", () => {
    const undeclared = imports.filter(
      ({ specifier }) =>
        !specifier.startsWith(".") && !isBuiltin(specifier) && !declared.includes(packageName(specifier)),
    );
    expect(undeclared).toEqual([]);
  });

  test("imports what it depends on", () => {
    const peersOfSiblings = workspaces
      .filter((other) => declared.includes(other.manifest.name))
      .flatMap((other) => Object.keys(other.manifest.peerDependencies ?? {}));
    const used = new Set([
      ...imports.map(({ specifier }) => packageName(specifier)),
      ...peersOfSiblings,
      ...PINS,
    ]);
    const unused = Object.keys(manifest.dependencies ?? {}).filter(
      (dependency) => !used.has(dependency.replace("@types/", "")),
    );
    expect(unused).toEqual([]);
  });

  if (!isLibrary) return;

  test("depends on no library but those the architecture allows", () => {
    const allowed = MAY_IMPORT[name].map((other) => `@ediza/${other}`);
    expect(declared.filter((other) => other.startsWith("@ediza/") && !allowed.includes(other))).toEqual([]);
  });

  test("keeps Node out of its main entry", () => {
    expect(externalImports(join(home, manifest.exports["."].import.default)).filter(isBuiltin)).toEqual([]);
  });
});

test("the umbrella manifest repeats the workspaces", () => {
  const { status, stderr } = spawnSync(process.execPath, [
    join(root, "scripts/sync-umbrella.mjs"),
    "--check",
  ]);
  expect(status, String(stderr)).toBe(0);
});

test("the lock file holds no download address", () => {
  expect(readFileSync(join(root, "package-lock.json"), "utf8")).not.toMatch(/"resolved": "https?:/);
});

test("every locked package supports the oldest Node that the README names", () => {
  const { packages } = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8"));
  const tooNew = Object.entries(packages).filter(
    ([, { engines }]) => !satisfies("20.19.0", engines?.node ?? "*"),
  );
  expect(tooNew.map(([path]) => path)).toEqual([]);
});
