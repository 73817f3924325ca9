import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { root, workspaces } from "../../scripts/workspaces.mjs";
import { expectCommandsWork, expectLibrariesWork, installProject, run, tool } from "./project.js";

// Both tests see the last commit, not the working tree.

test("a git install gives every library, under both names, and both commands", async () => {
  const libraries = workspaces.filter(({ isLibrary }) => isLibrary);
  const project = await installProject(`git+${pathToFileURL(root).href.replace(/\/$/, "")}`);
  await expectLibrariesWork(project, libraries, "@ediza/");
  await expectLibrariesWork(project, libraries, "ediza/");
  await expectCommandsWork(project);
});

test("changesets versions every workspace and the ranges between them", async () => {
  const clone = mkdtempSync(join(tmpdir(), "ediza-release-"));
  onTestFinished(() => rmSync(clone, { recursive: true }));
  await run(root, "git", "clone", "--quiet", root, clone);
  symlinkSync(join(root, "node_modules"), join(clone, "node_modules"));
  const bumps = workspaces.map(({ manifest }) => `"${manifest.name}": minor`).join("\n");
  writeFileSync(join(clone, ".changeset/trial.md"), `---\n${bumps}\n---\n\nA trial release.\n`);

  await run(clone, tool("changeset"), "version");

  const released = workspaces.map(({ folder }) =>
    JSON.parse(readFileSync(join(clone, folder, "package.json"))),
  );
  for (const [index, { version, dependencies }] of released.entries()) {
    expect(version).not.toBe(workspaces[index].manifest.version);
    for (const sibling of released.filter(({ name }) => dependencies?.[name])) {
      expect(dependencies[sibling.name]).toBe(`^${sibling.version}`);
    }
  }
});
