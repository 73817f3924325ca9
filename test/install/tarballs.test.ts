import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { root, workspaces } from "../../scripts/workspaces.mjs";
import { expectCommandsWork, expectLibrariesWork, installProject, run, tool } from "./project.js";

const libraries = workspaces.filter(({ isLibrary }) => isLibrary);
const packed = mkdtempSync(join(tmpdir(), "ediza-tarballs-"));
const tarball = ({ name, manifest }) => join(packed, `ediza-${name}-${manifest.version}.tgz`);

function withSiblingDependencies(workspace) {
  const siblings = workspaces.filter(({ manifest }) => workspace.manifest.dependencies?.[manifest.name]);
  return [workspace, ...siblings.flatMap(withSiblingDependencies)];
}

beforeAll(() => run(root, "npm", "pack", "--workspaces", "--pack-destination", packed));
afterAll(() => rmSync(packed, { recursive: true }));

test("all tarballs together give every library and both commands", async () => {
  const project = await installProject(...workspaces.map(tarball));
  await expectLibrariesWork(project, libraries);
  await expectCommandsWork(project);
});

test.each(libraries)("$name works with only what it declares", async (library) => {
  const project = await installProject(...new Set(withSiblingDependencies(library).map(tarball)));
  await expectLibrariesWork(project, [library]);
});

test.each(workspaces)("$name passes publint", async (workspace) => {
  expect(await run(root, tool("publint"), "--strict", tarball(workspace))).toContain("All good");
});

test.each(libraries)("$name has the right types for every kind of module resolution", async (library) => {
  expect(await run(root, tool("attw"), tarball(library))).toContain("No problems found");
});
